// The product A Bᵀ of dense matrices that are stored by rows. Each entry is the sum along two rows, taken two terms at a time.
import { addProduct } from "./layout";

function put(at: usize, pairs: v128, lastOfA: usize, lastOfB: usize, isOdd: bool): void {
  const sum = f64x2.extract_lane(pairs, 0) + f64x2.extract_lane(pairs, 1);
  store<f64>(at, isOdd ? sum + load<f64>(lastOfA) * load<f64>(lastOfB) : sum);
}

/** Sets a 3 × 3 tile of C from three rows of A and of B, each `length` bytes long. The nine sums stay in registers. */
function setTile(a: usize, b: usize, length: usize, c: usize, stride: usize): void {
  let sum00 = f64x2.splat(0), sum01 = sum00, sum02 = sum00; // prettier-ignore
  let sum10 = sum00, sum11 = sum00, sum12 = sum00; // prettier-ignore
  let sum20 = sum00, sum21 = sum00, sum22 = sum00; // prettier-ignore
  const twice = length + length;
  for (const end = a + (length & ~15); a < end; a += 16, b += 16) {
    const b0 = v128.load(b);
    const b1 = v128.load(b + length);
    const b2 = v128.load(b + twice);
    let factor = v128.load(a);
    sum00 = addProduct(sum00, factor, b0);
    sum01 = addProduct(sum01, factor, b1);
    sum02 = addProduct(sum02, factor, b2);
    factor = v128.load(a + length);
    sum10 = addProduct(sum10, factor, b0);
    sum11 = addProduct(sum11, factor, b1);
    sum12 = addProduct(sum12, factor, b2);
    factor = v128.load(a + twice);
    sum20 = addProduct(sum20, factor, b0);
    sum21 = addProduct(sum21, factor, b1);
    sum22 = addProduct(sum22, factor, b2);
  }
  const isOdd = (length & 8) != 0;
  inline.always(put(c, sum00, a, b, isOdd));
  inline.always(put(c + 8, sum01, a, b + length, isOdd));
  inline.always(put(c + 16, sum02, a, b + twice, isOdd));
  c += stride;
  inline.always(put(c, sum10, a + length, b, isOdd));
  inline.always(put(c + 8, sum11, a + length, b + length, isOdd));
  inline.always(put(c + 16, sum12, a + length, b + twice, isOdd));
  c += stride;
  inline.always(put(c, sum20, a + twice, b, isOdd));
  inline.always(put(c + 8, sum21, a + twice, b + length, isOdd));
  inline.always(put(c + 16, sum22, a + twice, b + twice, isOdd));
}

/**
 * Sets C to A Bᵀ. The rows of A and B have `length` bytes, and their numbers are multiples of three. If A is B, the tiles
 * above the diagonal are left out.
 */
export function multiplyDense(a: usize, rows: usize, b: usize, columns: usize, length: usize, c: usize): void {
  const stride = columns << 3;
  for (let i: usize = 0; i < rows; i += 3) {
    const end = a == b ? i + 3 : columns;
    for (let j: usize = 0; j < end; j += 3) {
      inline.always(setTile(a + i * length, b + j * length, length, c + i * stride + (j << 3), stride));
    }
  }
}
