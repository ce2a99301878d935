import { range } from "@st/core/internal";
import { distance, largest, randomNumbers } from "./numbers.js";
import { demand, rulesFor } from "./rules.js";

function samples(): Record<string, number[]> {
  const random = randomNumbers();
  return {
    "random indicators": range(200).map(random),
    "a single cell": [0.3],
    "two cells": [1, 2],
    "equal indicators": range(64).map(() => 0.1),
    "indicators of very different sizes": range(200).map(() => 1e-30 ** random()),
    "indicators that are all 0 but one": range(50).map((cell) => (cell === 31 ? 2 : 0)),
    "indicators that are all 0": range(10).map(() => 0),
  };
}

/**
 * Checks a marking rule: it gives a 0 or 1 for each cell, marks one with the largest indicator, and depends on nothing
 * but the ratios of the indicators. Throws a {@link ConformanceError} if not.
 *
 * @example
 * ```ts
 * import { dorfler } from "st-fem/adapt";
 * import { checkMarking } from "st-fem/conformance";
 *
 * checkMarking(dorfler(0.3));
 * console.log("the rule passes");
 * ```
 */
export function checkMarking(marking: (indicators: Float64Array) => Uint8Array): void {
  for (const [name, values] of Object.entries(samples())) {
    const rule = rulesFor(`for ${name}, the marking`);
    const indicators = Float64Array.from(values);
    const marks = rule("it returns a Uint8Array with a 0 or 1 for each cell", () => {
      const result = marking(indicators);
      demand(result instanceof Uint8Array, "it returned something else");
      demand(result.length === values.length, `there are ${result.length} marks for ${values.length} cells`);
      demand(largest(result) <= 1, `one mark is ${largest(result)}; the direction of a split is chosen later`);
      return result.slice();
    });
    rule("it leaves the indicators as they are", () => {
      demand(distance(indicators, values) === 0, "they changed; sort a copy");
    });
    rule("it marks a cell with the largest indicator, without which the loop need not converge", () => {
      const most = largest(values);
      const isMarked = values.some((value, cell) => value === most && marks[cell] === 1);
      demand(most === 0 || isMarked, `cell ${values.indexOf(most)} is not marked`);
    });
    rule("the same indicators get the same marks", () => {
      demand(distance(marking(Float64Array.from(values)), marks) === 0, "a second call gave other marks");
    });
    rule("the marks do not depend on the units", () => {
      for (const power of [-100, 100]) {
        const scaled = marking(Float64Array.from(values, (value) => value * 2 ** power));
        demand(distance(scaled, marks) === 0, `indicators 2^${power} times as large gave other marks`);
      }
    });
  }
}
