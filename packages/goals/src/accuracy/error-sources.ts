// The error of a goal is (R, Gζ) exactly: R is the residual of the solution, G the operator of the residuals, and ζ the
// error of the goal's adjoint. So ‖R‖·‖Gζ‖ on a cell bounds what the cell contributes. The change of the adjoint with the
// degree stands in for ζ. R holds the data that the mesh does not resolve, which no comparison of solutions can see.
import type { Estimate } from "@st/fosls";
import { type ByDirection, DIRECTIONS } from "./ladder.js";

/** What is known of a solution's error on each cell, before any goal comes in. */
export interface CellErrors {
  /** ‖R‖², by the direction that it calls for. */
  readonly residuals: ByDirection<Float64Array>;
  /** ‖Ge‖², where e is the change of the solution with the degree. */
  readonly changes: ByDirection<Float64Array>;
  /**
   * Where nothing diffuses, a solution and an adjoint that are both too coarse fade before they meet, and their product on
   * each cell is small. So this share of the bound ‖R‖·‖Gζ‖ over the whole cylinder counts too.
   */
  readonly fading: number;
}

/** Where the error of a goal comes from. */
export interface ErrorSources {
  /** For each cell, its part of the bound. */
  readonly indicators: ByDirection<Float64Array>;
  /** Σ ‖R‖·‖Gζ‖ over the cells. */
  readonly bounds: ByDirection<number>;
  /** Σ ‖Ge‖·‖Gζ‖: the same bound for the change of the goal with the degree. */
  readonly changeBounds: ByDirection<number>;
}

/** The sum of all entries. */
export function total(values: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k];
  return sum;
}

/**
 * Shares each cell's squared residual out between time and space. What varies too fast in a direction belongs to it. The rest
 * goes by the direction in which the solution changes with the degree.
 */
export function residualParts(estimate: Estimate, changes: ByDirection<Float64Array>): ByDirection<Float64Array> {
  const { indicators, inTime, atStart, smooth, oscillationIndicators: boundary } = estimate;
  const time = new Float64Array(indicators.length);
  const space = new Float64Array(indicators.length);
  for (let cell = 0; cell < indicators.length; cell++) {
    const change = changes.time[cell] + changes.space[cell];
    const shareOfTime = change > 0 ? changes.time[cell] / change : 0;
    time[cell] = inTime[cell] + boundary.inTime[cell] + shareOfTime * (atStart[cell] + smooth[cell]);
    space[cell] = Math.max(0, indicators[cell] + boundary.indicators[cell] - time[cell]);
  }
  return { time, space };
}

/** @param adjoints For each cell, ‖Gζ‖². */
export function errorSources(
  { residuals, changes, fading }: CellErrors,
  adjoints: ByDirection<Float64Array>,
): ErrorSources {
  const indicators = { time: new Float64Array(adjoints.time.length), space: new Float64Array(adjoints.time.length) };
  const bounds = { time: 0, space: 0 };
  const changeBounds = { time: 0, space: 0 };
  const wholeAdjoint = total(adjoints.time) + total(adjoints.space);
  const wholeResidual = total(residuals.time) + total(residuals.space);
  const spread = wholeResidual > 0 ? fading * Math.sqrt(wholeAdjoint / wholeResidual) : 0;
  for (const direction of DIRECTIONS) {
    const residual = residuals[direction];
    const adjoint = adjoints[direction];
    for (let cell = 0; cell < adjoint.length; cell++) {
      indicators[direction][cell] = Math.sqrt(residual[cell] * adjoint[cell]) + spread * residual[cell];
      changeBounds[direction] += Math.sqrt(changes[direction][cell] * adjoint[cell]);
    }
    bounds[direction] = total(indicators[direction]);
  }
  return { indicators, bounds, changeBounds };
}
