// The L2 projection of a source onto polynomials, by adaptive quadrature:
//
//  1. Every piece gets a Gauss rule, and a larger one if the pieces are few. A smaller rule estimates its error.
//  2. Where interval bounds show that a narrow feature may lie between the points, the piece is integrated again.
//  3. The pieces with the largest errors are subdivided, until the errors are negligible or a budget is spent.
//
// So singular data and kinks are integrated in depth, and resolved data cost nothing further.
import type { DataFunction } from "@st/core";
import type { Pieces, ProjectedData } from "../features/pieces.js";
import { resolveFeatures } from "../features/resolve-features.js";
import { createFrame, type Frame } from "../sample-data.js";
import { type Child, childrenOf, composeFrame, PieceProjector } from "./piece-projector.js";
import type { ModalSampling } from "./sampling.js";

/** By dimension: about so many points cover the cylinder, or a face, on any mesh, so that narrow sources are seen. */
const LEAST_POINTS = [1, 2000, 20_000, 40_000, 40_000];
/** In units of those: the points that larger rules may use, and likewise splitting. */
const SPARE_POINTS = 2.5;
const MOST_EXTRA_POINTS = 7;
/**
 * The quadrature error that is allowed, relative to the squared projection error of the data. That is a lower bound for
 * eta².
 */
const TOLERANCE = 1e-7;
/** Relative to the squared norm of the data: errors below this are their own round-off. */
const DATA_ROUND_OFF = 1e-21;

/** In one round, the pieces are split whose error is at least this share of the largest. */
const SPLIT_SHARE = 0.25;
const MOST_ROUNDS = 80;

/** A node in the tree of subdivisions. */
interface Piece {
  readonly frame: Frame;
  readonly share: number;
  readonly moments: Float64Array;
  rest: number;
  /** Infinite if the piece is too large to trust. */
  readonly error: number;
  children?: Piece[];
}

/** Whether halving a piece would leave too few digits to keep its points off its boundary. */
function isTiny(frame: Frame): boolean {
  for (let i = 0; i < 4; i++) {
    const extent = Math.abs(frame[4 + i]) + Math.abs(frame[8 + i]) + Math.abs(frame[12 + i]) + Math.abs(frame[16 + i]);
    if (extent > 0 && extent < 1e-10 * Math.abs(frame[i])) return true;
  }
  return false;
}

/** Replaces the projection on a piece by the one that follows from those on its descendants. */
function gather(piece: Piece, childMaps: readonly Child[]): void {
  const { children, moments } = piece;
  if (!children) return;
  const n = moments.length;
  moments.fill(0);
  children.forEach((child, c) => {
    gather(child, childMaps);
    const { restriction } = childMaps[c];
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) moments[j] += (restriction[i * n + j] * child.moments[i]) / childMaps.length;
    }
  });
  piece.rest = 0;
  children.forEach((child, c) => {
    let rest = child.rest;
    for (let i = 0; i < n; i++) {
      let difference = child.moments[i];
      for (let j = 0; j < n; j++) difference -= childMaps[c].restriction[i * n + j] * moments[j];
      rest += difference * difference;
    }
    piece.rest += rest / childMaps.length;
  });
}

/** Subdivides pieces, the worst first. */
class Splitter {
  /** The weighted rests of all pieces that were made so far. */
  newRests = 0;
  private readonly projector: PieceProjector;
  private readonly childMaps: readonly Child[];
  private readonly largestShare: number;

  constructor(projector: PieceProjector, childMaps: readonly Child[], leastPoints: number) {
    this.projector = projector;
    this.childMaps = childMaps;
    // A piece needs share × leastPoints points. One split multiplies its points by the number n of children, so it is
    // split only if it lacks more than the factor √n. The result is then as near to the target as it can be.
    this.largestShare = (projector.rule.count * Math.sqrt(childMaps.length)) / leastPoints;
  }

  /** The weighted error of the last projection. */
  errorAt(share: number): number {
    return share > this.largestShare ? Infinity : share * this.projector.error;
  }

  /** Splits the worst pieces until the errors add up to `allowed`, or until `budget` pieces are split. */
  improve(roots: readonly Piece[], allowed: () => number, budget: number): void {
    let leaves = [...roots];
    let splitsLeft = budget;
    for (let round = 0; round < MOST_ROUNDS && leaves.length > 0; round++) {
      leaves = leaves.filter(({ error, frame }) => error > 0 && !isTiny(frame));
      const worst = leaves.reduce((most, { error }) => Math.max(most, error), 0);
      // Pieces that are too large to trust have an infinite error. They are split whatever the budget.
      const isBudgeted = worst < Infinity;
      if (isBudgeted && splitsLeft <= 0) break;
      if (isBudgeted && leaves.reduce((total, { error }) => total + error, 0) <= allowed()) break;
      leaves = leaves.flatMap((leaf) => {
        if (leaf.error < SPLIT_SHARE * worst) return leaf;
        if (isBudgeted && splitsLeft <= 0) return leaf;
        if (isBudgeted) splitsLeft--;
        leaf.children = this.childMaps.map(({ map }) => this.child(leaf, map));
        return leaf.children;
      });
    }
    for (const root of roots) gather(root, this.childMaps);
  }

  private child(parent: Piece, map: Child["map"]): Piece {
    const frame = composeFrame(parent.frame, map, createFrame());
    const share = parent.share / this.childMaps.length;
    this.projector.project(frame);
    const { moments, rest } = this.projector;
    this.newRests += share * rest;
    return { frame, share, moments: moments.slice(), rest, error: this.errorAt(share) };
  }
}

/** The largest rule with at most so many points, as its number of extra points a direction. */
function extraPoints(modes: ModalSampling, allowed: number): number {
  const { factors } = modes.cell.entities[modes.entity];
  const points = (extra: number): number => factors.reduce((all, n, f) => all * (modes.degrees[f] + 1 + extra) ** n, 1);
  let extra = 1;
  while (extra < MOST_EXTRA_POINTS && points(extra + 1) <= Math.min(allowed, 2000)) extra++;
  return extra;
}

/** The indices of the errors that may be worth splitting: all infinite ones, and about `count` of the largest. */
function worstIndices(errors: Float64Array, negligible: number, count: number): number[] {
  const notable = errors.filter((error) => error > negligible && error < Infinity);
  const least = notable.length > count ? notable.sort()[notable.length - count] : negligible;
  const indices: number[] = [];
  for (let k = 0; k < errors.length; k++) if (errors[k] > negligible && errors[k] >= least) indices.push(k);
  return indices;
}

/** Projects data onto the polynomials of each piece. */
export function projectPieces(data: DataFunction, pieces: Pieces): ProjectedData {
  const { mesh, modes, shares, slowDegree, effort } = pieces;
  const count = shares.length;
  const entity = modes.cell.entities[modes.entity];
  const leastPoints = effort * LEAST_POINTS[entity.dimension];
  const sparePoints = SPARE_POINTS * leastPoints * shares.reduce((all, share) => all + share, 0);
  const projector = new PieceProjector(mesh, data, modes, extraPoints(modes, sparePoints / count));
  const childMaps = childrenOf(modes);
  // Bounds take the place of a dense grid of points.
  const splitter = new Splitter(projector, childMaps, data.bounds && !data.bounds.isSampled ? 0 : leastPoints);
  const n = modes.count;
  const moments = new Float64Array(count * n);
  const rests = new Float64Array(count);
  const slowRests = new Float64Array(count);
  const errors = new Float64Array(count);
  const frame = createFrame();
  let totalSquare = 0;
  for (let k = 0; k < count; k++) {
    projector.project(pieces.frameOf(k, frame));
    for (let mode = 0; mode < n; mode++) moments[k * n + mode] = projector.moments[mode];
    rests[k] = projector.rest;
    slowRests[k] = projector.rule.slowPart(projector.remainder, slowDegree);
    errors[k] = splitter.errorAt(shares[k]);
    totalSquare += shares[k] * projector.square;
  }
  if (data.bounds && entity.dimension > 0) {
    for (const k of resolveFeatures(data, data.bounds, pieces, { moments, rests, slowRests })) errors[k] = 0;
  }

  const totalRest = rests.reduce((total, rest, k) => total + shares[k] * rest, 0);
  const spare = sparePoints / projector.rule.count + effort * (16 * childMaps.length + count / 4);
  const budget = Math.ceil(spare / childMaps.length);
  const allowed = (): number => TOLERANCE * Math.max(totalRest, splitter.newRests) + DATA_ROUND_OFF * totalSquare;
  const indices = worstIndices(errors, allowed() / count, budget);
  const roots = indices.map((k) => ({
    frame: pieces.frameOf(k, createFrame()),
    share: shares[k],
    moments: moments.subarray(k * n, (k + 1) * n),
    rest: rests[k],
    error: errors[k],
  }));
  splitter.improve(roots, allowed, budget);
  indices.forEach((k, root) => {
    const { rest } = roots[root];
    // The first pass tells which share of the error is slow in time, unless it saw next to nothing of that error.
    const slowShare = rests[k] > 0.01 * rest ? slowRests[k] / rests[k] : 0.5;
    slowRests[k] = rest * slowShare;
    rests[k] = rest;
  });
  return { moments, rests, slowRests };
}
