// What is tabulated for a product element is the Kronecker product of the tables of its factors, which are far smaller.
import type { Functionals } from "@st/core";
import type { ElementFactors } from "@st/elements/internal";

/**
 * A table with a column for each function of a product element, from those of its factors. In its rows, time runs
 * slowest.
 */
export function kronecker(
  { time, space, indices }: ElementFactors,
  inTime: Float64Array,
  inSpace: Float64Array,
): Float64Array {
  const table = new Float64Array(inTime.length * inSpace.length);
  for (let i = 0, row = 0; i < inTime.length; i += time.size) {
    for (let j = 0; j < inSpace.length; j += space.size, row += indices.length) {
      for (let a = 0; a < time.size; a++) {
        const factor = inTime[i + a];
        if (factor === 0) continue;
        for (let b = 0; b < space.size; b++) table[row + indices[a * space.size + b]] = factor * inSpace[j + b];
      }
    }
  }
  return table;
}

/** The two groups of functionals whose product lies on this entity of a prism. */
export function functionalFactors(
  { time, space }: ElementFactors,
  entity: number,
): Record<"time" | "space", Functionals> {
  const { length } = space.cell.entities;
  return {
    time: time.functionals.find((group) => group.entity === Math.floor(entity / length)) as Functionals,
    space: space.functionals.find((group) => group.entity === entity % length) as Functionals,
  };
}
