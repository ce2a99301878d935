import { addProducts } from "@st/linalg/internal";

let products = new Float64Array(0);

/**
 * Adds the lower triangle of BᵀB to a square matrix of this order. B has the first `count` of the ascending columns `used`,
 * and zeros in all others. `packed` holds those columns one after the other, each with so many lines.
 */
export function addGram(
  { packed, lines, used, count }: { packed: Float64Array; lines: number; used: Int32Array; count: number },
  sum: Float64Array,
  order: number,
): void {
  if (products.length < count * count) products = new Float64Array(count * count);
  products.fill(0, 0, count * count);
  addProducts(packed, count, packed, count, lines, { values: products, first: 0, stride: count });
  for (let a = 0; a < count; a++) {
    const row = used[a] * order;
    for (let b = 0; b <= a; b++) sum[row + used[b]] += products[a * count + b];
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
