import type { ErrorSources } from "./error-sources.js";
import { type ByDirection, DIRECTIONS } from "./ladder.js";

const OF_BOUND = 0.3;
const OF_CHANGE = 1;

/** The error bar of a goal on the top rung. */
export function errorBar(
  changes: ByDirection<number>,
  { bounds, changeBounds }: Omit<ErrorSources, "indicators">,
): number {
  let bar = 0;
  for (const direction of DIRECTIONS) {
    const left = changeBounds[direction] > 0 ? Math.min(1, bounds[direction] / changeBounds[direction]) : 1;
    bar += Math.max(OF_BOUND * bounds[direction], OF_CHANGE * left * Math.abs(changes[direction]));
  }
  return bar;
}
