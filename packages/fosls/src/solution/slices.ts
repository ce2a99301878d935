import { InputError, isSimplex, type Mesh } from "@st/core";
import { checkArgument, range } from "@st/core/internal";

/** d-simplices that tile the domain at one time. */
export interface Slice {
  readonly count: number;
  /** The cell that holds each simplex. */
  readonly cells: Int32Array;
  /** The d + 1 corners of each simplex, each with its d + 1 reference coordinates in that cell. */
  readonly references: Float64Array;
}

type Corner = readonly number[];

/** The monotone paths through an m × n grid. They triangulate the product of two simplices. */
function staircases(m: number, n: number): [number, number][][] {
  if (m < 1 || n < 1) return [];
  const shorter = m === 1 && n === 1 ? [[]] : [...staircases(m - 1, n), ...staircases(m, n - 1)];
  return shorter.map((path) => [...path, [m - 1, n - 1]]);
}

/**
 * The section of a simplex by a plane, as simplices. `heights` are the signed distances of its vertices from the plane.
 * The section is a product of two simplices: that of the vertices before the plane, and that of those after it.
 */
function cutSimplex(vertices: readonly Corner[], heights: readonly number[]): Corner[][] {
  const before = range(vertices.length).filter((v) => heights[v] <= 0);
  const after = range(vertices.length).filter((v) => heights[v] > 0);
  const between = (a: number, b: number): Corner =>
    vertices[a].map((start, i) => start + (heights[a] / (heights[a] - heights[b])) * (vertices[b][i] - start));
  return (
    staircases(before.length, after.length)
      // A vertex on the cut gives the same corner with every partner, so a path must leave it at once.
      .filter((path) => path.every(([i], k) => k === 0 || path[k - 1][0] !== i || heights[before[i]] < 0))
      .map((path) => path.map(([i, j]) => between(before[i], after[j])))
  );
}

/** The section of a mesh at time t. Where cells meet at t it lies in the earlier ones, but for t = 0. */
export function sliceAt(mesh: Mesh, t: number): Slice {
  checkArgument("sliceAt", "a mesh", mesh);
  const { reference, origins, shapes, jacobians, endTime } = mesh;
  if (!(t >= 0 && t <= endTime)) throw new InputError(`the time ${t} is not between 0 and ${endTime}`);
  const n = reference.dimension;
  const vertices = reference.vertices.map((vertex) => reference.entities[vertex].origin);
  const ends = reference.factors[0];
  const heights = new Array<number>(ends + 1);
  const cells: number[] = [];
  const references: number[] = [];
  // Times that differ by round-off are one, so that each point of the domain lies in just one cell.
  const slack = 1e-14 * t;
  const direction = t > 0 ? -1 : 1;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    let after = 0;
    for (let v = 0; v <= ends; v++) {
      const height = direction * (origins[cell * n] + (v > 0 ? jacobians[shapes[cell] * n * n + v - 1] : 0) - t);
      heights[v] = Math.abs(height) <= slack ? 0 : height;
      if (heights[v] > 0) after++;
    }
    if (after === 0 || after > ends) continue;
    const simplices = isSimplex(reference)
      ? cutSimplex(vertices, heights)
      : [vertices.slice(0, n).map((corner) => corner.with(0, heights[0] / (heights[0] - heights[1])))];
    for (const simplex of simplices) {
      cells.push(cell);
      references.push(...simplex.flat());
    }
  }
  return { count: cells.length, cells: Int32Array.from(cells), references: Float64Array.from(references) };
}
