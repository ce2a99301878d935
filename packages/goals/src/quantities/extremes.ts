// The largest value of a density. A lattice on every piece finds the likely ones, and in those it shrinks round its best point.
import { type Batch, pieceCount, type Site } from "./cover.js";
import { notFinite } from "./integrate.js";
import type { Piece } from "./piece.js";
import { degreesOf, Sampler, type Subject } from "./sampler.js";

/** Lattices are made finer for as long as the points of all pieces together have no more coordinates than this. */
const COORDINATE_BUDGET = 150_000;
/** At most so many pieces are searched closely. */
const SEARCHED_PIECES = 12;
/** A piece is searched if this share of the spread of its samples, over the lattice's divisions, would lift it above the best value so far. */
const HIDDEN_SHARE = 0.5;
/** The divisions of the shrinking lattice. Halving it then keeps the neighbours of its best point inside. */
const SEARCH_DIVISIONS = 4;
/** How often it is halved in every searched piece, and in all in the best. The error in the value falls fourfold each time. */
const FIRST_HALVINGS = 3;
const ALL_HALVINGS = 12;

/** A point in a cell. */
export interface Spot {
  readonly site: Site;
  readonly cell: number;
  readonly reference: Float64Array;
}

interface Candidate extends Spot {
  readonly piece: Piece;
  /** The value there, times the sign. */
  readonly score: number;
  /** What the piece may reach between the samples. */
  readonly bound: number;
}

/** What is compared: a scalar itself, and else the length. */
export function magnitudeAt(sampler: Sampler, rank: number, point: number): number {
  return rank === 0 ? sampler.values[0][point] : sampler.lengthAt(point);
}

/** Divisions for each factor: these at least, and more while the batches are few. */
export function affordableDivisions(batches: readonly Batch[], least: readonly number[], most: number): number[] {
  const count = pieceCount(batches);
  let divisions = [...least];
  while (Math.min(...divisions) < most) {
    const finer = divisions.map((n) => 2 * n);
    const coordinates = batches[0].piece.lattice(finer).length;
    if (count * coordinates > COORDINATE_BUDGET) break;
    divisions = finer;
  }
  return divisions;
}

/** The pieces that may hold the largest score, the likeliest first. */
function candidates(subject: Subject, batches: readonly Batch[], sign: number): Candidate[] {
  const density = subject.densityOn(-1);
  const least = degreesOf(subject.solution, density).map((degree) => Math.max(degree, density.formula ? 2 : 1));
  const divisions = affordableDivisions(batches, least, density.formula && !density.formula.affine ? 64 : 8);
  const n = subject.solution.space.mesh.reference.dimension;
  const coarsest = Math.min(...divisions);
  const best: Candidate[] = [];
  let highest: Candidate | undefined;
  for (const { site, piece, cells } of batches) {
    const points = piece.lattice(divisions);
    const sampler = new Sampler(subject, site, points);
    for (const cell of cells) {
      sampler.sample(cell);
      let score = -Infinity;
      let lowest = Infinity;
      let at = 0;
      for (let p = 0; p < sampler.inputs.count; p++) {
        const value = sign * magnitudeAt(sampler, density.rank, p);
        if (Number.isNaN(value) || value === Infinity) throw notFinite(sampler, p);
        if (value > score) at = p;
        score = Math.max(score, value);
        if (value > -Infinity) lowest = Math.min(lowest, value);
      }
      const bound = score + (HIDDEN_SHARE * (score - lowest)) / coarsest;
      const isHighest = !highest || score > highest.score;
      if (!isHighest && best.length === SEARCHED_PIECES && !(bound > best[SEARCHED_PIECES - 1].bound)) continue;
      const candidate = { site, cell, piece, score, bound, reference: points.subarray(at * n, (at + 1) * n) };
      if (isHighest) highest = candidate;
      best.push(candidate);
      best.sort((a, b) => b.bound - a.bound).splice(SEARCHED_PIECES);
    }
  }
  return highest ? [highest, ...best.filter((candidate) => candidate !== highest)] : best;
}

/** Climbs to the largest score near a candidate. A piece is convex, so a copy shrunk round one of its points lies in it. */
function climb(subject: Subject, start: Candidate, sign: number, from: number, to: number): Candidate {
  const { rank } = subject.densityOn(-1);
  const { factors, dimension: n } = subject.solution.space.mesh.reference;
  const lattice = start.piece.lattice(factors.map(() => SEARCH_DIVISIONS));
  let { score, reference } = start;
  for (let halving = from; halving <= to; halving++) {
    const centre = reference;
    const points = lattice.map((coordinate, k) => centre[k % n] + (coordinate - centre[k % n]) / 2 ** halving);
    const sampler = new Sampler(subject, start.site, points);
    sampler.sample(start.cell);
    for (let p = 0; p < sampler.inputs.count; p++) {
      const value = sign * magnitudeAt(sampler, rank, p);
      if (!(value > score)) continue;
      score = value;
      reference = points.slice(p * n, (p + 1) * n);
    }
  }
  return { ...start, score, reference };
}

/** Where a density is largest (`sign` 1) or least (`sign` −1). */
export function findExtreme(subject: Subject, batches: readonly Batch[], sign: number): Spot {
  const [first, ...others] = candidates(subject, batches, sign);
  let best = climb(subject, first, sign, 0, FIRST_HALVINGS);
  for (const candidate of others) {
    if (candidate.bound <= best.score) break;
    const climbed = climb(subject, candidate, sign, 0, FIRST_HALVINGS);
    if (climbed.score > best.score) best = climbed;
  }
  return climb(subject, best, sign, FIRST_HALVINGS, ALL_HALVINGS);
}
