// Prescribed data that jump have infinite energy: the indicators at the jump never fall, and would draw all refinement.
// A jump shows as an oscillation that withstands refinement. While it does, each indicator is weighted by the width h_x
// of its cell, which aims at the error in a weaker norm.
import { type Mesh, shapeSizes } from "@st/core";
import type { Estimate } from "@st/fosls";
import type { Step } from "./step.js";

/** An oscillation below this share of eta takes no part in marking. */
const NEGLIGIBLE_OSCILLATION = 1e-3;
/** A step is compared with the last one whose worst cell was so many times wider, which is two bisections ago. */
const WIDTH_RATIO = 3;
/** The data jump if more than this share of that step's oscillation is left. */
const REMAINING_SHARE = 0.7;
/** An oscillation above this share of the largest counts as equal to it. */
const TIE = 1 - 1e-6;

/** What marking remembers of a step. */
export type MarkingRecord = Pick<Step, "oscillation" | "oscillationWidth">;

/** The width h_x of the cell with the largest oscillation; or nothing, if the oscillation is negligible. */
export function oscillationWidth(mesh: Mesh, estimate: Estimate): number | undefined {
  if (!(estimate.oscillation > NEGLIGIBLE_OSCILLATION * estimate.eta)) return undefined;
  const { indicators } = estimate.oscillationIndicators;
  const largest = indicators.reduce((most, indicator) => Math.max(most, indicator), 0);
  const sizes = shapeSizes(mesh);
  // Data that vary only in time give cells of different widths the same oscillation. Round-off must not choose among them.
  const widthIfWorst = (cell: number): number =>
    indicators[cell] >= TIE * largest ? sizes[2 * mesh.shapes[cell] + 1] : 0;
  return indicators.reduce((widest, _, cell) => Math.max(widest, widthIfWorst(cell)), 0);
}

/** Whether the oscillation of a step has withstood the refinement since earlier ones. */
export function dataJump(oscillation: number, width: number, earlier: readonly MarkingRecord[]): boolean {
  const coarser = earlier.findLast((step) => (step.oscillationWidth ?? 0) > WIDTH_RATIO * width);
  return coarser !== undefined && oscillation > REMAINING_SHARE * coarser.oscillation;
}
