// Substitution with many right-hand sides. `x` has a row of `stride` bytes for each unknown, in elimination order, and four
// spare rows of zeros. The first `bytes` of each row are solved for, four columns at a time.
import { addProduct, COLUMN, HEADER, ROW_NUMBERS, stripBytes, stripCount, TILE, triangleBytes } from "./layout";

/** Four doubles. */
const CHUNK: usize = 32;

function subtractPair(at: usize, left: v128, right: v128): void {
  v128.store(at, f64x2.sub(v128.load(at), left));
  v128.store(at, f64x2.sub(v128.load(at, 16), right), 16);
}

/** Subtracts the product of a strip of `length` > 0 bytes and the rows from `known` on, from the four rows `to`. */
function subtractProduct(
  strip: usize,
  length: usize,
  known: usize,
  stride: usize,
  to0: usize,
  to1: usize,
  to2: usize,
  to3: usize,
): void {
  let left0 = f64x2.splat(0), left1 = left0, left2 = left0, left3 = left0; // prettier-ignore
  let right0 = left0, right1 = left0, right2 = left0, right3 = left0; // prettier-ignore
  const end = strip + length;
  do {
    const left = v128.load(known);
    const right = v128.load(known, 16);
    let factor = v128.load64_splat(strip);
    left0 = addProduct(left0, left, factor);
    right0 = addProduct(right0, right, factor);
    factor = v128.load64_splat(strip, 8);
    left1 = addProduct(left1, left, factor);
    right1 = addProduct(right1, right, factor);
    factor = v128.load64_splat(strip, 16);
    left2 = addProduct(left2, left, factor);
    right2 = addProduct(right2, right, factor);
    factor = v128.load64_splat(strip, 24);
    left3 = addProduct(left3, left, factor);
    right3 = addProduct(right3, right, factor);
    strip += COLUMN;
    known += stride;
  } while (strip < end);
  inline.always(subtractPair(to0, left0, right0));
  inline.always(subtractPair(to1, left1, right1));
  inline.always(subtractPair(to2, left2, right2));
  inline.always(subtractPair(to3, left3, right3));
}

/** Subtracts the product of a transposed strip of `length` > 0 bytes and the four rows `from`, from the rows from `to` on. */
function subtractTransposed(
  strip: usize,
  length: usize,
  to: usize,
  stride: usize,
  from0: usize,
  from1: usize,
  from2: usize,
  from3: usize,
): void {
  const left0 = f64x2.neg(v128.load(from0)), right0 = f64x2.neg(v128.load(from0, 16)); // prettier-ignore
  const left1 = f64x2.neg(v128.load(from1)), right1 = f64x2.neg(v128.load(from1, 16)); // prettier-ignore
  const left2 = f64x2.neg(v128.load(from2)), right2 = f64x2.neg(v128.load(from2, 16)); // prettier-ignore
  const left3 = f64x2.neg(v128.load(from3)), right3 = f64x2.neg(v128.load(from3, 16)); // prettier-ignore
  const end = strip + length;
  do {
    let factor = v128.load64_splat(strip);
    let left = addProduct(v128.load(to), left0, factor);
    let right = addProduct(v128.load(to, 16), right0, factor);
    factor = v128.load64_splat(strip, 8);
    left = addProduct(left, left1, factor);
    right = addProduct(right, right1, factor);
    factor = v128.load64_splat(strip, 16);
    left = addProduct(left, left2, factor);
    right = addProduct(right, right2, factor);
    factor = v128.load64_splat(strip, 24);
    v128.store(to, addProduct(left, left3, factor));
    v128.store(to, addProduct(right, right3, factor), 16);
    strip += COLUMN;
    to += stride;
  } while (strip < end);
}

/** value − the entry at `entry` × known */
function less(value: v128, entry: usize, known: v128): v128 {
  return f64x2.sub(value, f64x2.mul(v128.load64_splat(entry), known));
}

/** Solves with a diagonal tile, in the four rows from `y` on. */
function solveTile(tile: usize, y: usize, stride: usize, bytes: usize): void {
  for (const end = y + bytes; y < end; y += 16) {
    const y0 = f64x2.mul(v128.load(y), v128.load64_splat(tile));
    const y1 = f64x2.mul(less(v128.load(y + stride), tile + 8, y0), v128.load64_splat(tile, 40));
    let y2 = less(less(v128.load(y + 2 * stride), tile + 16, y0), tile + 48, y1);
    y2 = f64x2.mul(y2, v128.load64_splat(tile, 80));
    const y3 = less(less(less(v128.load(y + 3 * stride), tile + 24, y0), tile + 56, y1), tile + 88, y2);
    v128.store(y, y0);
    v128.store(y + stride, y1);
    v128.store(y + 2 * stride, y2);
    v128.store(y + 3 * stride, f64x2.mul(y3, v128.load64_splat(tile, 120)));
  }
}

/** Solves with a transposed diagonal tile, in the four rows from `y` on. */
function solveTransposedTile(tile: usize, y: usize, stride: usize, bytes: usize): void {
  for (const end = y + bytes; y < end; y += 16) {
    const y3 = f64x2.mul(v128.load(y + 3 * stride), v128.load64_splat(tile, 120));
    const y2 = f64x2.mul(less(v128.load(y + 2 * stride), tile + 88, y3), v128.load64_splat(tile, 80));
    let y1 = less(less(v128.load(y + stride), tile + 56, y3), tile + 48, y2);
    y1 = f64x2.mul(y1, v128.load64_splat(tile, 40));
    const y0 = less(less(less(v128.load(y), tile + 24, y3), tile + 16, y2), tile + 8, y1);
    v128.store(y, f64x2.mul(y0, v128.load64_splat(tile)));
    v128.store(y + stride, y1);
    v128.store(y + 2 * stride, y2);
    v128.store(y + 3 * stride, y3);
  }
}

/** Solves L Y = X for the records from `at` up to `end`. */
export function forwardBlock(at: usize, end: usize, x: usize, stride: usize, bytes: usize): void {
  while (at < end) {
    const own = x + stride * load<u32>(at);
    const width = load<u32>(at, 4);
    const strips = load<i32>(at, 8);
    at += HEADER;
    for (let i: usize = 0; i < width; i += 4) {
      const rows = own + i * stride;
      for (let c: usize = 0; i > 0 && c < bytes; c += CHUNK) {
        const y = rows + c;
        inline.always(subtractProduct(at, i * COLUMN, own + c, stride, y, y + stride, y + 2 * stride, y + 3 * stride));
      }
      at += i * COLUMN;
      inline.always(solveTile(at, rows, stride, bytes));
      at += TILE;
    }
    for (let i = 0; i < strips; i++, at += stripBytes(width)) {
      const to0 = x + stride * load<u32>(at);
      const to1 = x + stride * load<u32>(at, 4);
      const to2 = x + stride * load<u32>(at, 8);
      const to3 = x + stride * load<u32>(at, 12);
      const strip = at + ROW_NUMBERS;
      for (let c: usize = 0; c < bytes; c += CHUNK) {
        inline.always(subtractProduct(strip, width * COLUMN, own + c, stride, to0 + c, to1 + c, to2 + c, to3 + c));
      }
    }
  }
}

/** Solves Lᵀ Y = X for the records from the one at `record` back to the one at `start`. */
export function backwardBlock(start: usize, record: usize, x: usize, stride: usize, bytes: usize): void {
  while (true) {
    const own = x + stride * load<u32>(record);
    const width = load<u32>(record, 4);
    const tiles = stripCount(width);
    let at = record + HEADER + triangleBytes(tiles);
    for (let i = load<i32>(record, 8); i > 0; i--, at += stripBytes(width)) {
      const y0 = x + stride * load<u32>(at);
      const y1 = x + stride * load<u32>(at, 4);
      const y2 = x + stride * load<u32>(at, 8);
      const y3 = x + stride * load<u32>(at, 12);
      const strip = at + ROW_NUMBERS;
      for (let c: usize = 0; c < bytes; c += CHUNK) {
        inline.always(subtractTransposed(strip, width * COLUMN, own + c, stride, y0 + c, y1 + c, y2 + c, y3 + c));
      }
    }
    for (let i = tiles - 1; i >= 0; i--) {
      const strip = record + HEADER + triangleBytes(i);
      const rows = own + 4 * i * stride;
      inline.always(solveTransposedTile(strip + i * TILE, rows, stride, bytes));
      for (let c: usize = 0; i > 0 && c < bytes; c += CHUNK) {
        const y = rows + c;
        inline.always(
          subtractTransposed(strip, i * TILE, own + c, stride, y, y + stride, y + 2 * stride, y + 3 * stride),
        );
      }
    }
    if (record == start) return;
    record -= load<u32>(record, 12);
  }
}

function copyRow(to: usize, from: usize, bytes: usize): void {
  let c: usize = 0;
  for (; c + 16 <= bytes; c += 16) v128.store(to + c, v128.load(from + c));
  if (c < bytes) store<f64>(to + c, load<f64>(from + c));
}

/** Fills `x` with `bytes` of the rows of a block in the given order, and with zeros. */
export function gatherRows(
  order: usize,
  size: u32,
  block: usize,
  blockStride: usize,
  x: usize,
  stride: usize,
  bytes: usize,
): void {
  const lastChunk = (bytes - 1) & ~(CHUNK - 1);
  for (let i: u32 = 0; i < size; i++, x += stride) {
    v128.store(x + lastChunk, f64x2.splat(0));
    v128.store(x + lastChunk, f64x2.splat(0), 16);
    inline.always(copyRow(x, block + blockStride * load<u32>(order + 4 * i), bytes));
  }
  memory.fill(x, 0, 4 * stride);
}

/** Undoes `gatherRows`. */
export function scatterRows(
  order: usize,
  size: u32,
  block: usize,
  blockStride: usize,
  x: usize,
  stride: usize,
  bytes: usize,
): void {
  for (let i: u32 = 0; i < size; i++, x += stride) {
    inline.always(copyRow(block + blockStride * load<u32>(order + 4 * i), x, bytes));
  }
}
