// The limits of double precision. In the matrix, the L2 term of a flux is (h_x / L)² times as large as its divergence
// term. So it is lost in the round-off of that term near h_x / L = 1e-8, and a little earlier for higher degrees.
import { type Domain, shapeSizes, Split } from "@st/core";
import { hasLocalWeights } from "@st/fosls/internal";
import type { MarkedCell } from "./direction.js";
import type { Step } from "./step.js";

/** A cell that is narrower than this share of the domain's diameter is not split in space. */
const LEAST_RELATIVE_SIZE = 1e-8;
/** From this relative size down, round-off can reach the size of eta. */
const RISKY_RELATIVE_SIZE = 2e-6;
/** Nor is a cell split that is smaller than this share of its coordinates, which is 64 times their round-off. */
const LEAST_RESOLUTION = 2 ** -46;

/** Whether a split would make the cell with this centre, (t, x, y, z), too small. */
export function isTooSmall(
  split: number,
  cell: Pick<MarkedCell, "sizeInTime" | "sizeInSpace">,
  centre: Float64Array,
  { diameter }: Domain,
): boolean {
  const farthest = Math.max(Math.abs(centre[1]), Math.abs(centre[2]), Math.abs(centre[3]));
  const leastWidth = Math.max(LEAST_RELATIVE_SIZE * diameter, LEAST_RESOLUTION * farthest);
  if (split & Split.space && cell.sizeInSpace < leastWidth) return true;
  return (split & Split.time) > 0 && cell.sizeInTime < LEAST_RESOLUTION * centre[0];
}

/** A rise of eta by less than this share is the error of the solver or of the quadrature. */
const HARMLESS_RISE = 1e-6;

/**
 * Whether round-off has spoilt a step. The spaces are nested, so with resolved boundary data nothing else lets eta
 * rise. Local weights change with the mesh, so there it may; but they also keep small cells clear of round-off.
 */
export function isSpoiltByRoundOff({ eta, oscillation, solution }: Step, lastEta: number): boolean {
  if (eta <= lastEta * (1 + HARMLESS_RISE)) return false;
  const hasUnresolvedData = oscillation > eta / 10;
  if (hasUnresolvedData) return false;
  if (hasLocalWeights(solution.space)) return false;
  const { mesh } = solution.space;
  const sizes = shapeSizes(mesh);
  return mesh.shapes.some((shape) => sizes[2 * shape + 1] < RISKY_RELATIVE_SIZE * mesh.domain.diameter);
}
