import fc from "fast-check";
import { expect, test } from "vitest";
import { compileExpression, interpolateTable } from "../src/index.js";

test("a table interpolates linearly, is constant beyond its ends, and knows its slope", () => {
  const k = interpolateTable([
    [0, 1],
    [1, 2],
    [2, 3],
    [4, -1],
  ]);
  expect([-5, 0, 0.5, 3, 4, Infinity].map(k.value)).toEqual([1, 1, 1.5, 1, -1, -1]);
  expect(k.breaks).toEqual([0, 2, 4]);
  const data = compileExpression("k(2*t)", { functions: { k } });
  expect([-1, 0.3, 1.5, 3].map((t) => data.derivative(0)(t, 0, 0, 0))).toEqual([0, 2, -4, 0]);
});

test("the range of a table is that of its ends and the rows between them", () => {
  const place = fc.double({ min: -2, max: 40, noNaN: true });
  const property = fc.property(
    fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 1, maxLength: 37, size: "max" }),
    place,
    place,
    (values, a, b) => {
      const table = interpolateTable(values.map((value, k) => [k, value]));
      const [from, to] = [Math.min(a, b), Math.max(a, b)];
      const seen = [table.value(from), table.value(to), ...values.filter((_, k) => k > from && k <= to)];
      expect(table.range(from, to)).toEqual([Math.min(...seen), Math.max(...seen)]);
    },
  );
  fc.assert(property, { seed: 1 });
});

test.each([
  [[], /at least one row/],
  [[[0, 1], [1]], /row 2 of the table needs two numbers/],
  [
    [
      [0, 1],
      [0, 2],
    ],
    /row 2 of the table repeats the argument 0/,
  ],
  [
    [
      [0, 1],
      [2, 2],
      [1, 3],
    ],
    /row 3 of the table has the argument 1 after 2/,
  ],
])("refuses %j", (rows, message) => expect(() => interpolateTable(rows)).toThrow(message));
