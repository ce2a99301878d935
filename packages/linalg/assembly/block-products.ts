// Products with blocks of vectors. A block is stored by rows, and its numbers of rows and of columns are multiples of four.
import { addProduct } from "./layout";

/** Sets two doubles to `factor` times a sum, plus their old values if those are to be kept. */
function put(at: usize, sum: v128, factor: v128, keep: bool): void {
  v128.store(at, keep ? addProduct(v128.load(at), sum, factor) : f64x2.mul(sum, factor));
}

/** One row of a sparse matrix times 4 × `chunks` columns. The compiler drops the unused sums, as `chunks` is a constant. */
function multiplyRow(
  chunks: i32,
  columns: usize,
  end: usize,
  values: usize,
  x: usize,
  stride: usize,
  y: usize,
  factor: v128,
  keep: bool,
): void {
  let sum0 = f64x2.splat(0), sum1 = sum0, sum2 = sum0, sum3 = sum0; // prettier-ignore
  let sum4 = sum0, sum5 = sum0, sum6 = sum0, sum7 = sum0; // prettier-ignore
  for (; columns < end; columns += 4, values += 8) {
    const entry = v128.load64_splat(values);
    const from = x + stride * load<u32>(columns);
    sum0 = addProduct(sum0, entry, v128.load(from));
    sum1 = addProduct(sum1, entry, v128.load(from, 16));
    if (chunks > 1) {
      sum2 = addProduct(sum2, entry, v128.load(from, 32));
      sum3 = addProduct(sum3, entry, v128.load(from, 48));
    }
    if (chunks > 2) {
      sum4 = addProduct(sum4, entry, v128.load(from, 64));
      sum5 = addProduct(sum5, entry, v128.load(from, 80));
    }
    if (chunks > 3) {
      sum6 = addProduct(sum6, entry, v128.load(from, 96));
      sum7 = addProduct(sum7, entry, v128.load(from, 112));
    }
  }
  inline.always(put(y, sum0, factor, keep));
  inline.always(put(y + 16, sum1, factor, keep));
  if (chunks < 2) return;
  inline.always(put(y + 32, sum2, factor, keep));
  inline.always(put(y + 48, sum3, factor, keep));
  if (chunks < 3) return;
  inline.always(put(y + 64, sum4, factor, keep));
  inline.always(put(y + 80, sum5, factor, keep));
  if (chunks < 4) return;
  inline.always(put(y + 96, sum6, factor, keep));
  inline.always(put(y + 112, sum7, factor, keep));
}

/** Sets Y to scale · A X, or adds that to it, for a matrix A that is sparse by rows. Both blocks have this stride. */
export function multiplyBlock(
  rows: u32,
  starts: usize,
  columns: usize,
  values: usize,
  x: usize,
  y: usize,
  stride: usize,
  scale: f64,
  keep: bool,
): void {
  const factor = f64x2.splat(scale);
  for (let row: u32 = 0; row < rows; row++, y += stride) {
    const start = load<u32>(starts + 4 * row);
    const first = columns + 4 * start;
    const end = columns + 4 * load<u32>(starts + 4 * row, 4);
    if (keep && first == end) continue;
    const entries = values + 8 * start;
    let c: usize = 0;
    for (; c + 128 <= stride; c += 128) {
      inline.always(multiplyRow(4, first, end, entries, x + c, stride, y + c, factor, keep));
    }
    const left = stride - c;
    if (left == 96) inline.always(multiplyRow(3, first, end, entries, x + c, stride, y + c, factor, keep));
    else if (left == 64) inline.always(multiplyRow(2, first, end, entries, x + c, stride, y + c, factor, keep));
    else if (left == 32) inline.always(multiplyRow(1, first, end, entries, x + c, stride, y + c, factor, keep));
  }
}

/**
 * Sets Y to X Tᵀ, or adds that to it. For each four rows of T, `ranges` has the first and the end of the columns that they
 * use, and `values` has those columns one after the other.
 */
export function mixColumns(
  rows: u32,
  ranges: usize,
  values: usize,
  x: usize,
  xStride: usize,
  y: usize,
  yStride: usize,
  keep: bool,
): void {
  const one = f64x2.splat(1);
  for (let row: u32 = 0; row < rows; row += 4, x += 4 * xStride, y += 4 * yStride) {
    let entry = values;
    for (let c: usize = 0, range = ranges; c < yStride; c += 32, range += 8) {
      let left0 = f64x2.splat(0), left1 = left0, left2 = left0, left3 = left0; // prettier-ignore
      let right0 = left0, right1 = left0, right2 = left0, right3 = left0; // prettier-ignore
      const end = x + 8 * load<u32>(range, 4);
      for (let from = x + 8 * load<u32>(range); from < end; from += 8, entry += 32) {
        const left = v128.load(entry);
        const right = v128.load(entry, 16);
        let factor = v128.load64_splat(from);
        left0 = addProduct(left0, left, factor);
        right0 = addProduct(right0, right, factor);
        factor = v128.load64_splat(from + xStride);
        left1 = addProduct(left1, left, factor);
        right1 = addProduct(right1, right, factor);
        factor = v128.load64_splat(from + 2 * xStride);
        left2 = addProduct(left2, left, factor);
        right2 = addProduct(right2, right, factor);
        factor = v128.load64_splat(from + 3 * xStride);
        left3 = addProduct(left3, left, factor);
        right3 = addProduct(right3, right, factor);
      }
      const to = y + c;
      inline.always(put(to, left0, one, keep));
      inline.always(put(to + 16, right0, one, keep));
      inline.always(put(to + yStride, left1, one, keep));
      inline.always(put(to + yStride + 16, right1, one, keep));
      inline.always(put(to + 2 * yStride, left2, one, keep));
      inline.always(put(to + 2 * yStride + 16, right2, one, keep));
      inline.always(put(to + 3 * yStride, left3, one, keep));
      inline.always(put(to + 3 * yStride + 16, right3, one, keep));
    }
  }
}

/** Sets y to a y + b x. */
export function combineBlocks(y: usize, a: f64, x: usize, b: f64, bytes: usize): void {
  const own = f64x2.splat(a);
  const other = f64x2.splat(b);
  for (const end = y + bytes; y < end; y += 32, x += 32) {
    v128.store(y, addProduct(f64x2.mul(own, v128.load(y)), other, v128.load(x)));
    v128.store(y, addProduct(f64x2.mul(own, v128.load(y, 16)), other, v128.load(x, 16)), 16);
  }
}

/** The sum of the products of all entries. */
export function dotBlocks(x: usize, y: usize, bytes: usize): f64 {
  let left = f64x2.splat(0);
  let right = left;
  for (const end = y + bytes; y < end; y += 32, x += 32) {
    left = addProduct(left, v128.load(x), v128.load(y));
    right = addProduct(right, v128.load(x, 16), v128.load(y, 16));
  }
  const sum = f64x2.add(left, right);
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/**
 * Sets each row of Y to a sum of entrywise products of a row of X and a row of W. For each row, `starts` tells where its
 * terms begin in `pairs`, which has the two row numbers of each. All blocks have this stride, a multiple of 64 bytes.
 */
export function sumProducts(rows: u32, starts: usize, pairs: usize, x: usize, w: usize, y: usize, stride: usize): void {
  for (let row: u32 = 0; row < rows; row++, y += stride) {
    const first = pairs + 8 * load<u32>(starts + 4 * row);
    const end = pairs + 8 * load<u32>(starts + 4 * row, 4);
    for (let c: usize = 0; c < stride; c += 64) {
      let sum0 = f64x2.splat(0), sum1 = sum0, sum2 = sum0, sum3 = sum0; // prettier-ignore
      for (let pair = first; pair < end; pair += 8) {
        const a = x + c + stride * load<u32>(pair);
        const b = w + c + stride * load<u32>(pair, 4);
        sum0 = addProduct(sum0, v128.load(a), v128.load(b));
        sum1 = addProduct(sum1, v128.load(a, 16), v128.load(b, 16));
        sum2 = addProduct(sum2, v128.load(a, 32), v128.load(b, 32));
        sum3 = addProduct(sum3, v128.load(a, 48), v128.load(b, 48));
      }
      v128.store(y + c, sum0);
      v128.store(y + c, sum1, 16);
      v128.store(y + c, sum2, 32);
      v128.store(y + c, sum3, 48);
    }
  }
}
