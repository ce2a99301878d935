import fc from "fast-check";
import { expect, test } from "vitest";
import { addProducts } from "../src/dense-products.js";

const size = fc.integer({ min: 1, max: 23 });
/** Small integers, whose sums of products are exact in any order. */
const filled = (length, seed) => new Float64Array(length).map((_, k) => ((k * k + seed * k) % 17) - 8);

test("dense products of any size are added to their submatrix, and to nothing else", () => {
  const property = fc.property(size, size, size, fc.boolean(), (rows, given, inner, isSymmetric) => {
    const columns = isSymmetric ? rows : given;
    const a = filled(rows * inner + 5, 3);
    const b = isSymmetric ? a : filled(columns * inner, 7);
    const target = { values: filled(2 + rows * (columns + 3), 1), first: 2, stride: columns + 3 };
    const expected = target.values.slice();
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < (isSymmetric ? i + 1 : columns); j++) {
        for (let k = 0; k < inner; k++) expected[2 + i * target.stride + j] += a[i * inner + k] * b[j * inner + k];
      }
    }
    addProducts(a, rows, b, columns, inner, target);
    expect(target.values).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
