// Red refinement of a triangle. A point ij is the midpoint of the vertices i and j, and the children are numbered as
// `edgewiseChildren(2)` lists them:
//
//     22
//     | \                   child   vertices, in order
//     | 3 \
//     02 -- 12                0     00 01 02
//     | \ 1 | \               1     01 02 12
//     | 0 \ | 2 \             2     01 11 12
//     00 -- 01 -- 11          3     02 12 22
import { cartesianProduct, range } from "../util/combinatorics.js";

/** The midpoint of the vertices i ≤ j of a simplex; a vertex itself if they are equal. */
export type Midpoint = readonly [number, number];

/**
 * The 2ⁿ children of an n-simplex under Freudenthal's edgewise subdivision: bisection for n = 1, red refinement for
 * n = 2 and Bey's for n = 3.
 *
 * A child is a path of midpoints from (0, m) to (m, n) on which each step raises one of the two indices. In this vertex
 * order a Kuhn simplex has Kuhn children, so repeated subdivision gives at most n! shapes, and simplices that order
 * their shared vertices alike have children that do so too.
 */
export function edgewiseChildren(n: number): Midpoint[][] {
  return cartesianProduct(range(n).map(() => [1, 0])).map((steps) => {
    const path: Midpoint[] = [[0, steps.filter((step) => step === 0).length]];
    for (const step of steps) {
      const [i, j] = path[path.length - 1];
      path.push(step === 0 ? [i + 1, j] : [i, j + 1]);
    }
    return path;
  });
}

/** The coordinates of a midpoint in the unit n-simplex. */
export function midpointCoordinates(n: number, [i, j]: Midpoint): number[] {
  return range(n).map((axis) => (Number(i === axis + 1) + Number(j === axis + 1)) / 2);
}
