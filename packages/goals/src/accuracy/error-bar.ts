// A bar should hold the error, yet not be far above it. The sum Σ ‖R‖·‖Gζ‖ is a bound, but mostly 10 to 100 times too large,
// since its terms cancel. So the bar combines four sharper signs of error. Their margins were fitted to random problems with
// known solutions; docs/accuracy.md has the method and the figures.
import type { Bounds, CellErrors } from "./error-sources.js";
import type { ByDirection, Direction } from "./ladder.js";

interface Margins {
  readonly change: number;
  /** The margin of the cells' contributions is `cells` times the share left to the power `cellsPower`. */
  readonly cells: number;
  readonly cellsPower: number;
  readonly misfit: number;
}

/** What the margins depend on besides the direction. */
type Setting = Pick<CellErrors, "dimension" | "isDiffusive">;

const MARGINS: ByDirection<Margins> = {
  time: { change: 2.65, cells: 0.11, cellsPower: -0.5, misfit: 0.92 },
  space: { change: 4.9, cells: 0.7, cellsPower: 0.25, misfit: 0.07 },
};
/** Each further dimension lets more of a cell's error in space cancel. */
const MARGIN_BY_DIMENSION = 0.85;
/** A wave carries the errors of all cells on its path, and they add up. */
const MARGIN_OF_WAVES = 4.8;
/** No degree gains more than this on the one below. */
const LEAST_SHARE_LEFT = 0.003;
const MARGIN_OF_UNSEEN = 0.5;
const SHARE_THAT_ADDS_UP = 0.6;
/** A bar of this share of its scale, or more, is widened by the largest factor. */
const FAR_OFF = 0.1;
const LARGEST_WIDENING = 2.5;
/** A change is at most its bound, if the goal has an adjoint of its own. With a shared one it may be this much larger. */
const UNEXPLAINED = 20;

/** Whether a goal changes with the degree by more than its adjoint explains, as it does where prescribed data set it. */
export function isUnexplained(change: number, { ofChange }: Bounds): boolean {
  return Math.abs(change) > UNEXPLAINED * ofChange;
}

/**
 * The part of a goal's error bar that one direction causes.
 *
 * @param change The change of the goal with the degree in that direction.
 */
export function errorBar(direction: Direction, change: number, bounds: Bounds, setting: Setting): number {
  const { ofError, ofChange, ofCells, ofMisfit } = bounds;
  const margins = MARGINS[direction];
  // The change is about the error of the lower rung. The higher one has this share of it left.
  const shareLeft = ofChange === 0 || isUnexplained(change, bounds) ? 1 : Math.min(1, ofError / ofChange);
  const byDimension = direction === "space" ? MARGIN_BY_DIMENSION ** (setting.dimension - 1) : 1;
  const byEquation = setting.isDiffusive ? 1 : MARGIN_OF_WAVES;
  const byConvergence = Math.max(shareLeft, LEAST_SHARE_LEFT) ** margins.cellsPower;
  // Where the residual is larger than the change, both rungs miss the same thing, such as cycles in the data.
  const unseen = Math.max(0, ofError - ofChange);
  return Math.hypot(
    margins.change * shareLeft * change,
    // A change can vanish by chance, but the cells' contributions cannot.
    margins.cells * byDimension * byEquation * byConvergence * ofCells,
    margins.misfit * ofMisfit,
    MARGIN_OF_UNSEEN * unseen,
  );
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
