// How finely a film samples a solution in time and in space, so that it stays within a budget of values.
import { isSimplex, type Mesh } from "@st/core";
import { range } from "@st/core/internal";
import { sliceAt } from "@st/fosls";
import { medianTime, startsFast } from "../drawing/times.js";
import { latticeSize } from "./lattice.js";

/** The numbers of equal steps in time to choose from. Each divides the first, so any two films have times in common. */
const STEP_COUNTS = [40, 20, 10, 5];
/** Simplices are cut anew at each time, so their frames share neither corners nor tables of the basis. */
const SIMPLEX_COST = 4;
/** After a fast start, further frames lie at these shares of the end time. */
const EARLY_SHARES = [0.001, 0.002, 0.005, 0.01];
/** At most so many frames are added at the times that were asked for. */
const MOST_ASKED_TIMES = 8;
/** By dimension: the spacing of a lattice at which a polynomial looks smooth, as a share of the longest axis. */
const FINE_SPACING = [1 / 256, 1 / 48, 1 / 20];
/** By dimension: the most divisions of a lattice. */
const MOST_DIVISIONS = [256, 24, 8];

/** The times of the frames. `budget` is the number of points that all frames together should have. */
export function filmTimes(mesh: Mesh, asked: readonly number[], budget: number): number[] {
  const { endTime } = mesh;
  if (mesh.steady) return [endTime];
  const pieces = [0.01, 0.3, 0.8].reduce((sum, share) => sum + sliceAt(mesh, share * endTime).count / 3, 0);
  const leastPoints = pieces * latticeSize(mesh.domain.dimension, 2) * (isSimplex(mesh.reference) ? SIMPLEX_COST : 1);
  const count = STEP_COUNTS.find((each) => each * leastPoints <= budget) ?? Math.min(...STEP_COUNTS);
  const early = startsFast(medianTime(mesh), endTime) ? EARLY_SHARES : [];
  const shares = [...range(count + 1).map((k) => k / count), ...early];
  const times = [...shares.map((share) => share * endTime), ...[...new Set(asked)].slice(0, MOST_ASKED_TIMES)];
  const rounded = times.map((time) => Math.min(endTime, Number(time.toPrecision(14))));
  return [...new Set(rounded)].sort((a, b) => a - b);
}

/** The divisions of the lattice on a piece of this size. */
export function divisionsFor(d: number, size: number, spacing: number): number {
  return Math.max(1, Math.min(MOST_DIVISIONS[d - 1], Math.round(size / spacing)));
}

/** The finest spacing at which the lattices of all frames, whose pieces have these sizes, stay within the budget. */
export function latticeSpacing(d: number, sizes: readonly Float64Array[], budget: number): number {
  let spacing = FINE_SPACING[d - 1];
  for (; spacing < 1; spacing *= 1.2) {
    let points = 0;
    for (const ofFrame of sizes) for (const size of ofFrame) points += latticeSize(d, divisionsFor(d, size, spacing));
    if (points <= budget) break;
  }
  return spacing;
}
