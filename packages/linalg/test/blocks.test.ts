import { expect, test } from "vitest";
import { factorize, MemoryLimitError } from "../src/index.js";
import { BlockAlgebra, fromRuns, lowerTriangle, transposed } from "../src/internal.js";

let seed = 1;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));
const dense = (rows, columns) => list(rows, () => list(columns, random));
const sparse = (a) =>
  fromRuns(
    a[0].length,
    a.map((entries) => ({ first: 0, entries })),
  );
const times = (a, b) => a.map((row) => b[0].map((_, j) => row.reduce((sum, entry, k) => sum + entry * b[k][j], 0)));

function blockOf(algebra, a) {
  const block = algebra.block(a.length, a[0].length);
  a.forEach((row, i) => algebra.view(block).set(row, i * block.stride));
  return block;
}

function distance(algebra, block, a) {
  const view = algebra.view(block);
  return Math.max(...a.flatMap((row, i) => row.map((entry, j) => Math.abs(entry - view[i * block.stride + j]))));
}

test.each([1, 6, 11, 13, 29])("products with a block of %d columns", (columns) => {
  const algebra = new BlockAlgebra();
  const [a, x, t] = [dense(7, 9), dense(9, columns), dense(columns, 5)];
  const [left, right] = [algebra.block(7, columns), algebra.block(9, 5)];
  algebra.multiply(left, "set", algebra.rowMap(sparse(a)), blockOf(algebra, x), 3);
  algebra.multiply(left, "add", algebra.rowMap(sparse(a)), blockOf(algebra, x), -2);
  algebra.mix(right, "set", algebra.columnMap(transposed(sparse(t))), blockOf(algebra, x));
  expect(distance(algebra, left, times(a, x))).toBeLessThan(1e-14);
  expect(distance(algebra, right, times(x, t))).toBeLessThan(1e-14);
});

test.each([
  [1, 0, 1],
  [70, 3, 6],
  [301, 1, 50],
])("a factor of size %d solves the columns from %d to %d, and leaves the others", (size, first, end) => {
  const width = 9;
  const runs = list(size, (i) => {
    const start = Math.max(0, i - width);
    return { first: start, entries: list(i - start + 1, (k) => (start + k === i ? 2 * width : random())) };
  });
  const factor = factorize(lowerTriangle(fromRuns(size, runs)));
  const x = dense(size, end + 2);
  const algebra = new BlockAlgebra();
  const block = blockOf(algebra, x);
  algebra.solve(algebra.factor(factor), block, first, end);
  for (let j = first; j < end; j++) {
    const column = Float64Array.from(x, (row) => row[j]);
    factor.solve(column, column);
    column.forEach((value, i) => (x[i][j] = value));
  }
  expect(distance(algebra, block, x)).toBeLessThan(1e-14);
});

test("memory is used again, and keeps to its limit", () => {
  const algebra = new BlockAlgebra(1e6);
  for (let round = 0; round < 5; round++) algebra.release(algebra.block(10_000, 8));
  algebra.block(10_000, 8);
  expect(() => algebra.block(10_000, 8)).toThrow(MemoryLimitError);
});
