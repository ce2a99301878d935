import type { ReferenceCell } from "@st/core";
import type { Forest } from "./forest.js";

/**
 * Prism c is the product of interval `intervals[c]` of the time forest and simplex `simplices[c]` of the space forest.
 */
export interface Prisms {
  readonly reference: ReferenceCell;
  readonly time: Forest;
  readonly space: Forest;
  readonly intervals: Int32Array;
  readonly simplices: Int32Array;
  /** Whether splits in time are left out. */
  readonly steady?: boolean;
}

/** Whether all prisms have the same level in time and the same level in space, so that nothing hangs. */
export function isProduct({ time, space, intervals, simplices }: Prisms): boolean {
  return (
    intervals.every((interval) => time.levels[interval] === time.levels[intervals[0]]) &&
    simplices.every((simplex) => space.levels[simplex] === space.levels[simplices[0]])
  );
}
