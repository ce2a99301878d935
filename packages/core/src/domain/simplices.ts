// A cell of a spatial mesh lists its vertices in ascending order, and local facet i is the one opposite vertex i:
//
//     v2
//     | \
//     1   0            v0 < v1 < v2
//     |     \
//     v0 - 2 - v1
//
// A facet of the mesh is addressed by `cell * (d + 1) + i`. So an interior facet has two indices, one from each side.
import { range } from "../util/combinatorics.js";

/** The bare geometry of a spatial mesh. */
export interface Simplices {
  readonly dimension: number;
  readonly vertices: Float64Array;
  readonly cells: Int32Array;
  readonly cellCount: number;
}

/** The coordinates of the vertices of a cell of a spatial mesh. */
export function cellCorners({ dimension: d, vertices, cells }: Simplices, cell: number): number[][] {
  return range(d + 1).map((v) => range(d).map((i) => vertices[cells[cell * (d + 1) + v] * d + i]));
}

/** Writes the Jacobian of a cell of a spatial mesh, by rows: column j is the edge from vertex 0 to vertex j + 1. */
export function edgeMatrix({ dimension: d, vertices, cells }: Simplices, cell: number, edges: Float64Array): void {
  const first = cell * (d + 1);
  for (let i = 0; i < d; i++) {
    const origin = vertices[cells[first] * d + i];
    for (let j = 0; j < d; j++) edges[i * d + j] = vertices[cells[first + j + 1] * d + i] - origin;
  }
}

/** Moves reference coordinates that round-off put outside the unit simplex onto it. */
export function clampToSimplex(reference: Float64Array): void {
  let total = 0;
  for (let i = 0; i < reference.length; i++) {
    reference[i] = Math.max(0, reference[i]);
    total += reference[i];
  }
  if (total > 1) for (let i = 0; i < reference.length; i++) reference[i] /= total;
}

/** The vertices of the facet with this index into `facetBoundaries`, ascending. */
export function facetVertices({ dimension: d, cells }: Simplices, facet: number): number[] {
  const opposite = facet % (d + 1);
  return [...cells.subarray(facet - opposite, facet - opposite + d + 1)].toSpliced(opposite, 1);
}
