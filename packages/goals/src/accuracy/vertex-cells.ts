// In three dimensions the error peaks at the vertices of the mesh. If a narrow source has its centre there, all cells round
// the vertex miss it alike, and their errors add up. That is also where users put their probes.
import type { Mesh } from "@st/core";
import { locateFromBefore } from "../quantities/locate.js";

const DIMENSION = 3;
/** A point counts as being at a vertex if its barycentric coordinate for that is above this. */
const AT_VERTEX = 0.9;
/** Two corners are one if they are closer than this share of a cell's size. */
const SAME_CORNER = 1e-6;

/** A coordinate in space of a corner of a prism's tetrahedron. Corner 0 is the origin of its map. */
function coordinateOf({ origins, jacobians, shapes }: Mesh, cell: number, corner: number, axis: number): number {
  const n = DIMENSION + 1;
  const edge = corner === 0 ? 0 : jacobians[(shapes[cell] * n + axis) * n + corner];
  return origins[cell * n + axis] + edge;
}

function distance(mesh: Mesh, cell: number, corner: number, [x, y, z]: readonly number[]): number {
  const alongX = Math.abs(coordinateOf(mesh, cell, corner, 1) - x);
  const alongY = Math.abs(coordinateOf(mesh, cell, corner, 2) - y);
  return alongX + alongY + Math.abs(coordinateOf(mesh, cell, corner, 3) - z);
}

/** If a point (t, x, y, z) is at a vertex of the mesh in space, the prisms of all times that have this vertex. Else none. */
export function cellsAtVertex(mesh: Mesh, point: readonly number[]): number[] {
  if (mesh.domain.dimension !== DIMENSION) return [];
  const { cell: own, reference } = locateFromBefore(mesh, point);
  const [, a, b, c] = reference;
  const ownCorner = [1 - a - b - c, a, b, c].findIndex((coordinate) => coordinate > AT_VERTEX);
  if (ownCorner < 0) return [];
  const vertex = [1, 2, 3].map((axis) => coordinateOf(mesh, own, ownCorner, axis));
  const tolerance = SAME_CORNER * distance(mesh, own, ownCorner === 0 ? 1 : 0, vertex);
  const cells: number[] = [];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let corner = 0; corner <= DIMENSION; corner++) {
      if (distance(mesh, cell, corner, vertex) < tolerance) cells.push(cell);
    }
  }
  return cells;
}
