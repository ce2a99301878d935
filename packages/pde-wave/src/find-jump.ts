import { type Coefficient, type Domain, inRegion, valueAt } from "@st/core";
import { cellCorners } from "@st/core/toolkit";

/** The search follows so many lines through the cells, each in so many pieces. */
const LINES = 300;
const PIECES = 16;
/** Multiples of these, modulo 1, spread evenly. */
const IRRATIONALS = [2, 3, 5].map(Math.sqrt);
/** After so many halvings, continuous data differ by next to nothing between the ends of a piece. */
const HALVINGS = 40;
/** A jump counts if it is this share of the data's size. */
const LEAST_JUMP = 1e-3;

/** Follows the half of [from, to] on which f changes more. Returns where that ends, and the change that is left. */
function narrowDown(f: (s: number) => number, from: number, to: number): { place: number; change: number } {
  let left = f(from);
  let right = f(to);
  for (let i = 0; i < HALVINGS && left !== right; i++) {
    const middle = (from + to) / 2;
    const value = f(middle);
    if (Math.abs(value - left) > Math.abs(right - value)) {
      to = middle;
      right = value;
    } else {
      from = middle;
      left = value;
    }
  }
  return { place: from, change: Math.abs(right - left) };
}

/**
 * The k-th of a sequence of lines through a cell. Each goes from a corner to the opposite facet, as s goes from 0 to 1.
 */
function lineThrough(corners: readonly number[][], k: number): (s: number) => number[] {
  const start = corners[k % corners.length];
  const facet = corners.filter((corner) => corner !== start);
  const weights = facet.map((_, i) => ((k + 1) * IRRATIONALS[i]) % 1);
  const total = weights.reduce((sum, weight) => sum + weight);
  const end = start.map((_, axis) => facet.reduce((sum, corner, i) => sum + (weights[i] / total) * corner[axis], 0));
  return (s) => start.map((from, axis) => from + s * (end[axis] - from));
}

/** A point at which data jump at t = 0, if a search along lines finds one. */
export function findJump(coefficient: Coefficient, domain: Domain): number[] | undefined {
  if (typeof coefficient === "number") return undefined;
  let size = 0;
  let largest = { change: 0, point: [0] };
  for (let k = 0; k < LINES; k++) {
    const cell = Math.floor((k * domain.cellCount) / LINES);
    const data = inRegion(coefficient, domain.regions[domain.cellRegions[cell]]);
    const line = lineThrough(cellCorners(domain, cell), k);
    const f = (s: number): number => valueAt(data, [0, ...line(s)]);
    // The ends are left out, since data may be undefined on the boundary.
    const knot = (piece: number): number => (piece + 0.01) / (PIECES + 0.02);
    for (let piece = 0; piece < PIECES; piece++) {
      const { place, change } = narrowDown(f, knot(piece), knot(piece + 1));
      size = Math.max(size, Math.abs(f(place)));
      if (change > largest.change) largest = { change, point: line(place) };
    }
  }
  return largest.change > LEAST_JUMP * size ? largest.point : undefined;
}
