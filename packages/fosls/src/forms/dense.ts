/** A matrix by rows inside a larger array. */
export interface Block {
  readonly values: Float64Array;
  /** The index of entry (0, 0), and the distance between rows. */
  readonly first: number;
  readonly stride: number;
}

/** Adds the products of four rows of a with four rows of b to a tile of c. The sixteen sums stay in registers. */
// prettier-ignore
function addTile(a: Float64Array, i: number, b: Float64Array, j: number, n: number, c: Float64Array, at: number, stride: number): void {
  let c00 = 0, c01 = 0, c02 = 0, c03 = 0, c10 = 0, c11 = 0, c12 = 0, c13 = 0;
  let c20 = 0, c21 = 0, c22 = 0, c23 = 0, c30 = 0, c31 = 0, c32 = 0, c33 = 0;
  for (const end = i + n; i < end; i++, j++) {
    const b0 = b[j], b1 = b[j + n], b2 = b[j + 2 * n], b3 = b[j + 3 * n];
    let x = a[i];
    c00 += x * b0; c01 += x * b1; c02 += x * b2; c03 += x * b3;
    x = a[i + n];
    c10 += x * b0; c11 += x * b1; c12 += x * b2; c13 += x * b3;
    x = a[i + 2 * n];
    c20 += x * b0; c21 += x * b1; c22 += x * b2; c23 += x * b3;
    x = a[i + 3 * n];
    c30 += x * b0; c31 += x * b1; c32 += x * b2; c33 += x * b3;
  }
  c[at] += c00; c[at + 1] += c01; c[at + 2] += c02; c[at + 3] += c03; at += stride;
  c[at] += c10; c[at + 1] += c11; c[at + 2] += c12; c[at + 3] += c13; at += stride;
  c[at] += c20; c[at + 1] += c21; c[at + 2] += c22; c[at + 3] += c23; at += stride;
  c[at] += c30; c[at + 1] += c31; c[at + 2] += c32; c[at + 3] += c33;
}

/** The product of two rows of length n that start at these indices. */
export function rowProduct(a: Float64Array, i: number, b: Float64Array, j: number, n: number): number {
  let sum = 0;
  for (let k = 0; k < n; k++) sum += a[i + k] * b[j + k];
  return sum;
}

/**
 * Adds A Bᵀ to C, where A has `rows` rows of length `inner` and B has `columns` of them. If A is B itself, only the
 * lower triangle of C is sure to be right.
 */
export function addProducts(
  a: Float64Array,
  rows: number,
  b: Float64Array,
  columns: number,
  inner: number,
  c: Block,
): void {
  const { values, first, stride } = c;
  const tiledRows = rows - (rows % 4);
  const tiledColumns = columns - (columns % 4);
  for (let i = 0; i < tiledRows; i += 4) {
    const end = a === b ? i + 4 : tiledColumns;
    for (let j = 0; j < end; j += 4) addTile(a, i * inner, b, j * inner, inner, values, first + i * stride + j, stride);
  }
  for (let i = 0; i < rows; i++) {
    const end = a === b ? i + 1 : columns;
    for (let j = i < tiledRows ? tiledColumns : 0; j < end; j++) {
      values[first + i * stride + j] += rowProduct(a, i * inner, b, j * inner, inner);
    }
  }
}

/**
 * Sets C to A B, where A has `rows` rows of length `inner`, and B and C have rows of length n. It suits a short
 * `inner`: three rows of B are added at a time.
 */
export function combineRows(
  a: Float64Array,
  rows: number,
  inner: number,
  b: Float64Array,
  n: number,
  c: Float64Array,
): void {
  for (let i = 0; i < rows; i++) {
    const to = i * n;
    const first = i * inner;
    let k = inner % 3;
    const a0 = k > 0 ? a[first] : 0;
    const a1 = k > 1 ? a[first + 1] : 0;
    const second = k > 1 ? n : 0;
    for (let j = 0; j < n; j++) c[to + j] = a0 * b[j] + a1 * b[second + j];
    for (; k < inner; k += 3) {
      const x = a[first + k];
      const y = a[first + k + 1];
      const z = a[first + k + 2];
      for (let j = 0, from = k * n; j < n; j++, from++)
        c[to + j] += x * b[from] + y * b[from + n] + z * b[from + 2 * n];
    }
  }
}
