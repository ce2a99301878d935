// Products of the small dense matrices of one cell. They are copied to the SIMD kernels and back, which pays from a few
// hundred multiplications on.
import { borrowKernels, FREE_ADDRESS } from "./cholesky/kernels.js";

/** A matrix by rows inside a larger array. */
export interface Submatrix {
  readonly values: Float64Array;
  /** The index of entry (0, 0), and the distance between rows. */
  readonly first: number;
  readonly stride: number;
}

/** The kernel works on so many rows at a time. What it makes of those beyond a matrix is never read. */
const TILE_ROWS = 3;
/** A product with fewer multiplications is done in place. */
const LEAST_KERNEL_WORK = 500;

function wholeTiles(rows: number): number {
  return TILE_ROWS * Math.ceil(rows / TILE_ROWS);
}

/** The product of two rows of length n that start at these indices. */
export function rowProduct(a: Float64Array, i: number, b: Float64Array, j: number, n: number): number {
  let sum = 0;
  for (let k = 0; k < n; k++) sum += a[i + k] * b[j + k];
  return sum;
}

/**
 * Adds A Bᵀ to C, where A has `rows` rows of length `inner` and B has `columns` of them. If A is B itself, only the lower
 * triangle of C is changed.
 */
export function addProducts(
  a: Float64Array,
  rows: number,
  b: Float64Array,
  columns: number,
  inner: number,
  { values, first, stride }: Submatrix,
): void {
  const isSymmetric = a === b;
  if (rows * columns * inner < LEAST_KERNEL_WORK) {
    for (let i = 0; i < rows; i++) {
      const end = isSymmetric ? i + 1 : columns;
      for (let j = 0; j < end; j++) values[first + i * stride + j] += rowProduct(a, i * inner, b, j * inner, inner);
    }
    return;
  }
  // These are indices of doubles in the kernels' memory.
  const width = wholeTiles(columns);
  const left = FREE_ADDRESS / 8;
  const right = isSymmetric ? left : left + wholeTiles(rows) * inner;
  const product = right + width * inner;
  const kernels = borrowKernels(8 * (product + wholeTiles(rows) * width));
  const { doubles, run } = kernels;
  kernels.contents = undefined;
  doubles.set(a.length === rows * inner ? a : a.subarray(0, rows * inner), left);
  if (!isSymmetric) doubles.set(b.length === columns * inner ? b : b.subarray(0, columns * inner), right);
  run.multiplyDense(8 * left, wholeTiles(rows), 8 * right, width, 8 * inner, 8 * product);
  for (let i = 0; i < rows; i++) {
    const end = isSymmetric ? i + 1 : columns;
    const to = first + i * stride;
    const from = product + i * width;
    for (let j = 0; j < end; j++) values[to + j] += doubles[from + j];
  }
}
