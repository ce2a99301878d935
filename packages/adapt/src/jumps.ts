// Prescribed data that jump have infinite energy: the indicators at the jump never fall, and would draw all refinement.
// A jump shows as an oscillation that does not fall under refinement. While that lasts, the marker multiplies each
// squared indicator by the width h_x of its cell, which aims at the error in a weaker norm.
//
// The test needs two numbers from each earlier step. They are part of a step's report, so a resumed run has them too.
import { type Mesh, shapeSizes } from "@st/core";
import type { Estimate } from "@st/fosls";
import type { Step } from "./step.js";

/**
 * An oscillation below this share of eta takes no part in marking. It adds at most a millionth to the squared
 * indicators.
 */
const NEGLIGIBLE_OSCILLATION = 1e-3;
/**
 * A step is compared with the last one whose worst cell was more than this many times wider. That is two bisections
 * ago: 3 lies between the ratios 2 and 4, so round-off cannot decide.
 */
const WIDTH_RATIO = 3;
/**
 * The data count as jumping if more than this share of that step's oscillation is left. At a jump all of it stays, and
 * an oscillation that falls like √h or faster keeps at most half.
 */
const REMAINING_SHARE = 0.7;
/** An oscillation above this share of the largest counts as equal to it. */
const TIE_SHARE = 1 - 1e-6;

/** What marking remembers of a step. */
export type MarkingRecord = Pick<Step, "oscillation" | "oscillationWidth">;

/** The width h_x of the cell with the largest oscillation; or nothing, if the oscillation is negligible. */
export function oscillationWidth(mesh: Mesh, estimate: Estimate): number | undefined {
  if (!(estimate.oscillation > NEGLIGIBLE_OSCILLATION * estimate.eta)) return undefined;
  const { indicators } = estimate.oscillationIndicators;
  const largest = indicators.reduce((most, indicator) => Math.max(most, indicator), 0);
  const sizes = shapeSizes(mesh);
  // Data that vary only in time give cells of different widths the same oscillation. Round-off must not choose among
  // them.
  const widthIfWorst = (cell: number): number =>
    indicators[cell] >= TIE_SHARE * largest ? sizes[2 * mesh.shapes[cell] + 1] : 0;
  return indicators.reduce((widest, _, cell) => Math.max(widest, widthIfWorst(cell)), 0);
}

/**
 * Whether the oscillation of a step has failed to fall since an earlier, coarser one. `width` is its {@link
 * oscillationWidth}.
 */
export function dataHaveJump(oscillation: number, width: number, earlier: readonly MarkingRecord[]): boolean {
  const coarser = earlier.findLast((step) => (step.oscillationWidth ?? 0) > WIDTH_RATIO * width);
  return coarser !== undefined && oscillation > REMAINING_SHARE * coarser.oscillation;
}
