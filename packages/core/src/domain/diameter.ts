import type { Simplices } from "./simplices.js";

/** The search starts from at most so many vertices, and computes at most about so many distances. */
const MOST_STARTS = 2000;
const MOST_DISTANCES = 1e7;

/**
 * The largest distance between the vertices in `outline`. If very many of them could attain it, a close lower bound.
 */
export function diameterOf({ dimension, vertices }: Simplices, outline: readonly number[]): number {
  const distance = (a: number, b: number): number => {
    let squares = 0;
    for (let i = 0; i < dimension; i++) squares += (vertices[a * dimension + i] - vertices[b * dimension + i]) ** 2;
    return Math.sqrt(squares);
  };
  const farthest = (from: number): number =>
    outline.reduce((best, vertex) => (distance(from, vertex) > distance(from, best) ? vertex : best));
  const a = farthest(outline[0]);
  const b = farthest(a);
  // Of two vertices that are farther apart than a and b, one lies outside the ball with the diameter ab.
  const outside = outline.filter((v) => distance(a, v) ** 2 + distance(b, v) ** 2 > distance(a, b) ** 2);
  const stride = Math.ceil(outside.length / Math.min(MOST_STARTS, 1 + MOST_DISTANCES / outline.length));
  const starts = outside.filter((_, k) => k % stride === 0);
  return starts.reduce((longest, v) => Math.max(longest, distance(v, farthest(v))), distance(a, b));
}
