import type { DataFunction } from "@st/core";
import { Features } from "@st/core/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compileExpression } from "../src/index.js";
import { abbreviations, functions } from "../src/operations.js";

function boundsOn(f: DataFunction, [t0, t1]: number[], [x0, x1]: number[]) {
  const result = new Float64Array(3);
  f.bounds!.over(Float64Array.of(t0, x0, 0, 0, t0, x1, 0, 0, t1, x0, 0, 0, t1, x1, 0, 0), 4, Features.all, result);
  return result;
}

const arities = [
  ...Object.entries(functions).map(([name, { arity }]) => [name, arity]),
  ...Object.entries(abbreviations).map(([name, [arity]]) => [name, arity]),
];
const calls = arities.map(([name, arity]) => `${name}(x${arity === 2 ? ", t" : ""})`);
const others = ["x/t", "x^5", "x^-2", "x^-3", "x^1.5", "x*t - x^4", "x < t", "x >= t ? x : -t", "!(x > 0 && t < 1)"];

test.each([...calls, ...others])("the bounds of %s hold its values", (text) => {
  const f = compileExpression(text) as DataFunction;
  const span = fc.tuple(fc.integer({ min: -400, max: 400 }), fc.integer({ min: 1, max: 400 }));
  const share = fc.integer({ min: 1, max: 96 });
  const property = fc.property(span, span, share, share, (inTime, inSpace, a, b) => {
    const [times, places] = [inTime, inSpace].map(([start, length]) => [start / 100, (start + length) / 100]);
    const [lower, upper] = boundsOn(f, times, places);
    let value;
    try {
      value = f(times[0] + (inTime[1] * a) / 9701, places[0] + (inSpace[1] * b) / 9703, 0, 0);
    } catch {
      return true;
    }
    return value >= lower - 1e-12 && value <= upper + 1e-12;
  });
  fc.assert(property, { seed: 3, numRuns: 100 });
});

test.each([
  ["x*(1 - x)*sin(pi*x)*exp(-t)", 0],
  ["sqrt(x) + (x > 1)", 0],
  ["100*x + 3*(0.3 < t < 0.3001)", 3],
  ["100*x + 3*exp(-((x - 0.3)/1e-4)^2)", 3],
])("%s hides %d on the unit square", (text, height) => {
  expect(boundsOn(compileExpression(text) as DataFunction, [0, 1], [0, 1])[2]).toBeCloseTo(height, 10);
});
