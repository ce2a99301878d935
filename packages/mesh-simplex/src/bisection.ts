// Maubach's form of newest vertex bisection. An n-simplex is a list of corners (x₀, …, xₙ) with a tag k. It is cut at
// the midpoint z of the edge x₀xₖ into
//
//   side 0: (x₀, …, xₖ₋₁, z, xₖ₊₁, …, xₙ)     side 1: (x₁, …, xₖ, z, xₖ₊₁, …, xₙ),
//
// both with the tag k − 1, or n after 1. For a triangle with the tag 2:
//
//                 x₂
//               / |
//             /   |          side 0: (x₀, x₁, z)
//           z   1 |          side 1: (x₁, x₂, z)
//         /   \   |
//       /   0   \ |
//     x₀ -------- x₁
//
// The descendants of a Kuhn simplex with the tag n are Kuhn simplices again after every n generations. Any simplex is
// an affine image of a Kuhn simplex, so there are finitely many shapes.
import { range } from "@st/core/internal";

/** The tag of an n-simplex that is `generation` bisections away from a root. */
export function tagOf(n: number, generation: number): number {
  return n - (generation % n);
}

/** The coordinates of the corners of a child. */
export function childCorners(
  corners: readonly (readonly number[])[],
  tag: number,
  side: number,
): (readonly number[])[] {
  const middle = corners[0].map((value, i) => (value + corners[tag][i]) / 2);
  return corners.map((corner, i) => {
    if (i < tag) return corners[i + side];
    return i === tag ? middle : corner;
  });
}

/** The sides taken on a path, which is a 1 followed by one bit for each bisection. */
export function sidesOf(path: number): number[] {
  const length = 31 - Math.clz32(path);
  return range(length).map((step) => (path >> (length - 1 - step)) & 1);
}
