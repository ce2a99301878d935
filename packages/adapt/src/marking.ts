import { InputError } from "@st/core";
import { SettingKey } from "@st/core/internal";

/** Chooses the cells to refine from their squared indicators: 1 marks a cell, 0 leaves it. */
export type Marking = (indicators: Float64Array) => Uint8Array;

/** Indicators closer than this are equal but for round-off. */
const TIE = 1e-9;

/** Throws unless 0 < θ ≤ 1. */
export function checkTheta(theta: number): void {
  if (!(theta > 0 && theta <= 1)) throw new InputError(`theta must be in (0, 1], but is ${theta}`, SettingKey.theta);
}

/**
 * Dörfler marking: as few cells as hold the share θ of the sum of the indicators. θ = 1 marks all.
 *
 * Round-off decides nothing. A share that is met but for it counts as met, and among indicators that are equal but for
 * it, the first ones are taken.
 */
export function dorfler(theta = 0.5): Marking {
  checkTheta(theta);
  return (indicators) => {
    const marks = new Uint8Array(indicators.length);
    let sum = 0;
    for (let cell = 0; cell < indicators.length; cell++) sum += indicators[cell];
    if (!(sum > 0)) return marks;
    if (theta === 1) return marks.fill(1);
    // Cells below this cannot make up the unmarked share, so they need no sorting.
    const least = ((1 - theta) * sum * (1 - TIE)) / indicators.length;
    const candidates = indicators.filter((indicator) => indicator >= least);
    const descending = candidates.sort().reverse();
    const wanted = theta * sum * (1 - TIE);
    let count = 0;
    for (let marked = 0; count < descending.length && marked < wanted; count++) marked += descending[count];
    // First the cells that are clearly above the smallest marked indicator, then those that tie with it.
    const threshold = descending[count - 1];
    for (const bound of [threshold * (1 + TIE), threshold * (1 - TIE)]) {
      for (let cell = 0; cell < indicators.length && count > 0; cell++) {
        if (marks[cell] === 1 || indicators[cell] < bound) continue;
        marks[cell] = 1;
        count--;
      }
    }
    return marks;
  };
}

/** Maximum marking: the cells with eta(P) ≥ θ max eta(P). */
export function maximum(theta = 0.5): Marking {
  checkTheta(theta);
  return (indicators) => {
    const bound = theta ** 2 * (1 - TIE) * indicators.reduce((most, indicator) => Math.max(most, indicator), 0);
    return Uint8Array.from(indicators, (indicator) => Number(indicator > 0 && indicator >= bound));
  };
}
