import type { SymmetricMatrix } from "@st/linalg";

const CHUNK_LENGTH = 1 << 16;
const CACHE_SIZE = 1 << 16;

/**
 * A symmetric matrix in the Matrix Market coordinate format, in chunks of text. Every value reads back exactly.
 *
 * @example
 * ```ts
 * import { matrixMarket } from "st-fem/io";
 *
 * // The lower triangle of [[2, -1], [-1, 2]], by rows.
 * const matrix = {
 *   size: 2,
 *   rowStarts: Int32Array.of(0, 1, 3),
 *   columns: Int32Array.of(0, 0, 1),
 *   values: Float64Array.of(2, -1, 2),
 * };
 * console.log([...matrixMarket(matrix)].join(""));
 * ```
 */
export function* matrixMarket({ size, rowStarts, columns, values }: SymmetricMatrix): Iterable<string> {
  // Printing a double is the main cost, and congruent cells give the same few values over and over.
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const cachedValues = new Float64Array(CACHE_SIZE).fill(NaN);
  const cachedTexts = new Array<string>(CACHE_SIZE).fill("");
  let chunk = `%%MatrixMarket matrix coordinate real symmetric\n${size} ${size} ${rowStarts[size]}\n`;
  for (let row = 0; row < size; row++) {
    const prefix = `${row + 1} `;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const slot = (Math.imul(words[2 * entry] ^ words[2 * entry + 1], 0x9e3779b1) >>> 16) % CACHE_SIZE;
      if (cachedValues[slot] !== values[entry]) {
        cachedValues[slot] = values[entry];
        cachedTexts[slot] = ` ${values[entry]}\n`;
      }
      chunk += prefix + (columns[entry] + 1) + cachedTexts[slot];
    }
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}
