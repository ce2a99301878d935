import { InputError } from "@st/core";
import { SettingKey } from "@st/core/internal";

/** Chooses the cells to refine from their squared indicators: 1 marks a cell, 0 leaves it. */
export type Marking = (indicators: Float64Array) => Uint8Array;

/** Indicators that differ by less than this share are equal but for round-off. */
const TIE_TOLERANCE = 1e-9;

/** Throws unless 0 < θ ≤ 1. */
export function checkTheta(theta: number): void {
  if (!(theta > 0 && theta <= 1)) throw new InputError(`theta must be in (0, 1], but is ${theta}`, SettingKey.theta);
}

/**
 * Dörfler marking: the fewest cells whose squared indicators add up to the share θ of their sum. θ = 1 marks all.
 *
 * Round-off decides nothing: a share that is met up to round-off counts as met, and of cells that tie, the first are
 * taken.
 *
 * @example
 * ```ts
 * import { dorfler } from "st-fem/adapt";
 *
 * // Two cells hold 70% of the sum.
 * console.log(dorfler(0.7)(Float64Array.of(1, 4, 2, 3))); // 0, 1, 0, 1
 * ```
 */
export function dorfler(theta = 0.5): Marking {
  checkTheta(theta);
  return (indicators) => {
    const marks = new Uint8Array(indicators.length);
    let sum = 0;
    for (let cell = 0; cell < indicators.length; cell++) sum += indicators[cell];
    if (!(sum > 0)) return marks;
    if (theta === 1) return marks.fill(1);
    // The cells below this hold less than the share 1 − θ together. So none of them is marked, and they need no
    // sorting.
    const least = ((1 - theta) * sum * (1 - TIE_TOLERANCE)) / indicators.length;
    const candidates = indicators.filter((indicator) => indicator >= least);
    const descending = candidates.sort().reverse();
    const wanted = theta * sum * (1 - TIE_TOLERANCE);
    let count = 0;
    let markedSum = 0;
    while (count < descending.length && markedSum < wanted) markedSum += descending[count++];
    // First the cells that are clearly above the smallest marked indicator, then those that tie with it.
    const threshold = descending[count - 1];
    for (const bound of [threshold * (1 + TIE_TOLERANCE), threshold * (1 - TIE_TOLERANCE)]) {
      for (let cell = 0; cell < indicators.length && count > 0; cell++) {
        if (marks[cell] === 1 || indicators[cell] < bound) continue;
        marks[cell] = 1;
        count--;
      }
    }
    return marks;
  };
}

/**
 * Maximum marking: the cells P with eta(P) ≥ θ max eta(P).
 *
 * @example
 * ```ts
 * import { adapt, maximum } from "st-fem/adapt";
 * import { unitInterval } from "st-fem/core";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const equation = heat({ source: 2, initial: 1 });
 * const run = adapt({ equation, mesh: prismMesh(unitInterval()), marking: maximum(0.7), maxSteps: 5 });
 * for await (const { cells, eta } of run) console.log(cells, eta);
 * ```
 */
export function maximum(theta = 0.5): Marking {
  checkTheta(theta);
  return (indicators) => {
    const bound =
      theta ** 2 * (1 - TIE_TOLERANCE) * indicators.reduce((most, indicator) => Math.max(most, indicator), 0);
    return Uint8Array.from(indicators, (indicator) => Number(indicator > 0 && indicator >= bound));
  };
}
