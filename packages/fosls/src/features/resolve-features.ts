// Integrates data again on the pieces where a feature may hide from the Gauss points, the worst first and within a
// budget.
import { type DataBounds, type DataFunction, referenceCell } from "@st/core";
import { Features } from "@st/core/internal";
import { memo } from "../memo.js";
import { createFrame } from "../sample-data.js";
import type { ModalSampling } from "../forms/sampling.js";
import { IteratedIntegral } from "./iterated-integral.js";
import type { Projection } from "./moment-sums.js";
import { factorsOf, middleOf, type Pieces, type ProjectedData } from "./pieces.js";
import { findSuspects } from "./suspects.js";
import { noteUnresolved } from "./unresolved.js";

/** The estimated error of a panel, relative to the integral of the data's size. True errors are mostly far smaller. */
const TOLERANCE = 1e-4;
/** The same for data that jump, where the estimates are sharp. */
const TOLERANCE_AT_JUMPS = 3e-5;
/**
 * In samples: the work after which pieces that the Gauss points do well on are left to them, and the most work of all.
 */
const USUAL_WORK = 3e5;
const MOST_WORK = 1e8;
/** The Gauss points do well if they are likely to miss less than this share of the data's size in all. */
const HARMLESS_SHARE = 1e-4;
/** Beyond this work that share grows in proportion, since a jump along a surface may cut many thousands of cells. */
const MUCH_WORK = 3e6;
/** A piece that could hide this share of the data's size is never left to the Gauss points. */
const LARGE_SHARE = 1e-2;
/** So many results are kept for the next mesh, which has mostly the same cells. */
const MAX_KEPT = 20_000;

interface Resolved extends Projection {
  readonly mass: number;
  readonly work: number;
  readonly exhausted: boolean;
}

const kept = new WeakMap<DataFunction, WeakMap<ModalSampling, Map<string, Resolved>>>();

/**
 * About the integral of |g − background| over each piece, from the mean of g there. The background is the mean nearest
 * to 0.
 */
function massesOf({ moments }: ProjectedData, { shares, modes }: Pieces): Float64Array {
  const n = modes.count;
  const means = shares.map((_, k) => moments[k * n]);
  const lowest = means.reduce((least, mean) => Math.min(least, mean));
  const highest = means.reduce((most, mean) => Math.max(most, mean));
  const background = Math.min(Math.max(0, lowest), highest);
  return shares.map((share, k) => (share * Math.abs(means[k] - background)) / modes.one[0]);
}

/** Forecasts from the corrections so far how much the Gauss points miss on the pieces that are left. */
class ErrorForecast {
  private sum = 0;
  private squares = 0;
  private weights = 0;
  private squaredWeights = 0;

  /** A piece that could have hidden `weight` did hide `correction`. */
  add(correction: number, weight: number): void {
    this.sum += correction;
    this.squares += correction ** 2;
    this.weights += weight;
    this.squaredWeights += weight ** 2;
  }

  /** For pieces whose weights have this sum and none is above `largest`. Errors of both signs partly cancel. */
  forecast(weights: number, largest: number): number {
    const noise = Math.sqrt(this.squares);
    const bias = Math.max(0, Math.abs(this.sum) - 2 * noise) / this.weights;
    return bias * weights + noise * Math.sqrt((weights * largest) / this.squaredWeights);
  }
}

/** Corrects a first projection by Gauss points where a feature hides from them. Returns the indices of those pieces. */
export function resolveFeatures(
  data: DataFunction,
  bounds: DataBounds,
  pieces: Pieces,
  projected: ProjectedData,
): number[] {
  const { modes, shares, slowDegree, effort, mesh } = pieces;
  const suspects = findSuspects(bounds, pieces)
    .map(({ index, height }) => ({ index, height, weight: height * shares[index] }))
    .sort((a, b) => b.weight - a.weight);
  if (suspects.length === 0) return [];
  const factors = factorsOf(pieces);
  const degrees = modes.degrees.filter((_, f) => factors[f] > 0);
  const integral = new IteratedIntegral(
    data,
    bounds,
    factors.filter((n) => n > 0),
    degrees,
  );
  const known = memo(
    memo(kept, data, () => new WeakMap()),
    modes,
    () => new Map<string, Resolved>(),
  );
  if (known.size > MAX_KEPT) known.clear();
  const { measure } = referenceCell(factors);
  const tolerance = (bounds.features & Features.jump ? TOLERANCE_AT_JUMPS : TOLERANCE) / effort;
  const frame = createFrame();
  const corrections = new ErrorForecast();
  // The weights from each suspect on. They are summed from the small end, as they span many orders of magnitude.
  const weightsLeft = new Float64Array(suspects.length + 1);
  for (let s = suspects.length - 1; s >= 0; s--) weightsLeft[s] = weightsLeft[s + 1] + suspects[s].weight;
  // One point on a narrow peak would overstate the mass, so a suspect counts only once it is resolved.
  const masses = massesOf(projected, pieces);
  const sampledMass = masses.reduce((sum, own) => sum + own);
  for (const { index } of suspects) masses[index] = 0;
  let mass = masses.reduce((sum, own) => sum + own);
  let work = 0;
  const done: number[] = [];
  for (const [s, { index, height, weight }] of suspects.entries()) {
    if (weightsLeft[s] <= tolerance * mass) break;
    const scale = Math.max(mass, sampledMass);
    const missed = work > USUAL_WORK * effort ? corrections.forecast(weightsLeft[s], weight) : Infinity;
    const harmless = (HARMLESS_SHARE / effort) * Math.max(1, work / MUCH_WORK) * scale;
    if (weight < LARGE_SHARE * scale && missed < harmless) break;
    if (work > MOST_WORK * effort) {
      noteUnresolved(mesh, "data", middleOf(pieces, index));
      raiseRest(projected, index, measure * height ** 2);
      done.push(index);
      continue;
    }

    // The errors on the pieces are independent. A power of 4 lets the next mesh find the same result again.
    const allowed = (tolerance * mass * measure) / (shares[index] * Math.sqrt(suspects.length));
    const absolute = 4 ** Math.floor(Math.log2(allowed) / 2);
    const key = [...pieces.frameOf(index, frame), slowDegree, absolute, effort].join();
    const result = memo(known, key, (): Resolved => {
      const projection = integral.project(frame, slowDegree, absolute, tolerance, (MOST_WORK * effort) / 2);
      return { ...projection, mass: integral.mass, work: integral.work, exhausted: integral.exhausted };
    });
    const toMass = shares[index] / modes.one[0];
    corrections.add(toMass * (result.moments[0] - projected.moments[index * modes.count]), weight);
    mass += result.mass * (shares[index] / measure);
    work += result.work;
    done.push(index);
    if (result.exhausted) {
      work = Math.max(work, MOST_WORK * effort + 1);
      noteUnresolved(mesh, "data", middleOf(pieces, index));
    }
    projected.moments.set(result.moments, index * modes.count);
    projected.rests[index] = result.rest;
    projected.slowRests[index] = result.slowRest;
  }
  return done;
}

/** Raises the projection error of a piece that could not be integrated, so that the estimator has it refined. */
function raiseRest({ rests, slowRests }: ProjectedData, index: number, squaredHeight: number): void {
  const added = Math.max(0, Math.min(squaredHeight, Number.MAX_VALUE ** 0.5) / 8 - rests[index]);
  rests[index] += added;
  slowRests[index] += added / 2;
}
