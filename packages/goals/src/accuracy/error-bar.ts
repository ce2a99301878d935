// A bar should hold the error, yet not be far above it. The sum Σ ‖R‖·‖Gζ‖ is a bound, but mostly 10 to 100 times too large,
// since its terms cancel. So the bar combines several sharper signs of error. Their margins were fitted to random problems with
// known solutions; docs/accuracy.md has the method and the figures.
import type { Bounds } from "./error-sources.js";
import type { ByDirection, Direction } from "./ladder.js";

/** What is known of a goal's error in one direction. */
export interface Signs extends Bounds {
  /** The change of the goal with the degree. */
  readonly change: number;
  /** ‖R‖·‖Gζ‖ on the cell in which a value at a point is taken. It is 0 for an integral. */
  readonly ofOwnCell: number;
  /** If the point is a vertex of tetrahedra, Σ ‖R‖·‖Gζ‖ over those, for the part of R from unresolved sources. Else 0. */
  readonly ofVertex: number;
  /** For a field at a point: how much its change varies over that cell, times the share that the cell has left. */
  readonly variation?: number;
}

/** The factor on each sign. */
interface Margins {
  readonly change: number;
  /** The higher degree is taken to leave at least this share of the change. */
  readonly leastShare: number;
  /** The margin of the cells' contributions is `cells` times the share left to the power `cellsPower`. */
  readonly cells: number;
  readonly cellsPower: number;
  readonly ownCell: number;
  readonly vertex: number;
  readonly misfit: number;
}

const MARGINS: ByDirection<Margins> = {
  time: { change: 1.8, leastShare: 0.15, cells: 0.17, cellsPower: 0, ownCell: 0.56, vertex: 0, misfit: 0.63 },
  space: { change: 3.1, leastShare: 0.003, cells: 0.72, cellsPower: 0.25, ownCell: 0.3, vertex: 2.8, misfit: 0.11 },
};
const MARGIN_OF_VARIATION = 4.5;
/** The variation shows most of the error at a point. The cells' contributions then need only this share of their margin. */
const CELLS_BESIDE_VARIATION = 0.43;
/** A change below this share of the variation is round-off. */
const SAME_VALUE = 1e-8;
/** Each further dimension lets more of the error in space cancel. */
const MARGIN_BY_DIMENSION = 0.79;
const MARGIN_OF_UNSEEN = 0.5;
const SHARE_THAT_ADDS_UP = 0.6;
/** A bar of this share of its scale, or more, is widened by the largest factor. */
const FAR_OFF = 0.1;
const LARGEST_WIDENING = 2.5;
/** A change is at most its bound, if the goal has an adjoint of its own. With a shared one it may be this much larger. */
const UNEXPLAINED = 20;

/** Whether a goal changes with the degree by more than its adjoint explains, as it does where prescribed data set it. */
export function isUnexplained({ change, ofChange }: Signs): boolean {
  return Math.abs(change) > UNEXPLAINED * ofChange;
}

/** The variation, unless both degrees give the very same value. It is then prescribed, or fixed by a symmetry. */
function effectiveVariation({ change, variation = 0 }: Signs): number {
  return Math.abs(change) > SAME_VALUE * variation ? variation : 0;
}

/** About which share of the square of a bar comes from the variation. Only the goal's own cell can lower that. */
export function shareOfVariation(signs: Signs, bar: number): number {
  return bar > 0 ? Math.min(1, ((MARGIN_OF_VARIATION * effectiveVariation(signs)) / bar) ** 2) : 0;
}

/** The part of a goal's error bar that one direction causes, in a domain of this dimension. */
export function errorBar(direction: Direction, signs: Signs, dimension: number): number {
  const { change, ofError, ofChange, ofCells, ofOwnCell, ofVertex, ofMisfit, variation } = signs;
  const margins = MARGINS[direction];
  // The change is about the error of the lower rung. The higher one has this share of it left.
  const observedShare = ofChange === 0 || isUnexplained(signs) ? 1 : Math.min(1, ofError / ofChange);
  const shareLeft = Math.max(observedShare, margins.leastShare);
  const cellsMargin = margins.cells * (variation === undefined ? 1 : CELLS_BESIDE_VARIATION);
  const ofResolved = Math.hypot(
    margins.change * shareLeft * change,
    // A change can vanish by chance, but the next four cannot.
    cellsMargin * shareLeft ** margins.cellsPower * ofCells,
    margins.ownCell * ofOwnCell,
    margins.vertex * shareLeft * ofVertex,
    MARGIN_OF_VARIATION * effectiveVariation(signs),
    margins.misfit * ofMisfit,
  );
  const byDimension = direction === "space" ? MARGIN_BY_DIMENSION ** (dimension - 1) : 1;
  // Where the residual is larger than the change, both rungs miss the same thing, such as cycles in the data.
  const unseen = Math.max(0, ofError - ofChange);
  return Math.hypot(byDimension * ofResolved, MARGIN_OF_UNSEEN * unseen);
}

/**
 * The error that a run must rule out before it stops. In time, the contributions of many like intervals can add up where a
 * bar expects them to cancel, as in a train of pulses. Refinement in time is cheap, so the run takes no such risk.
 */
export function worstCase(direction: Direction, bar: number, { ofError }: Bounds): number {
  return direction === "time" ? Math.max(bar, SHARE_THAT_ADDS_UP * ofError) : bar;
}

/** Widens a bar that is a large share of its scale. So far from convergence, estimates come out too small. */
export function widened(bar: number, scale: number): number {
  return bar * (1 + (LARGEST_WIDENING - 1) * Math.min(1, bar / (FAR_OFF * scale || Infinity)));
}
