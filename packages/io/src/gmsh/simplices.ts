import { InputError } from "@st/core";
import { formatPoint } from "@st/core/internal";
import { CellList } from "./cell-list.js";
import { flatten } from "./flatten.js";
import type { MshFile } from "./msh-file.js";
import { SolidCutter } from "./solids.js";

/** The cells of a file as simplices over the nodes that they use. */
export interface Simplices {
  readonly dimension: number;
  readonly vertices: Float64Array;
  /** How many of the vertices are nodes of the file. Any others are centres of its elements. */
  readonly vertexCount: number;
  readonly cells: Int32Array;
  /** For each node of the file its vertex, or −1. */
  readonly nodeVertices: Int32Array;
  /** Element i became the cells from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  /** For each cell, the tag of its element. */
  readonly cellLabels: Float64Array;
  /** The vertices of one of the two triangles of each quadrilateral face of each element. */
  readonly faceHalves: readonly number[];
}

/** Diagonals count as equal within this fraction, so that round-off does not decide how a rectangle is cut. */
const TIE = 1e-4;

/** The corner, 0 or 1, at which the shorter of a quadrilateral's inner diagonals starts. */
function diagonalStart(vertices: Float64Array, quad: Int32Array, tag: number): number {
  const along = (from: number, to: number, axis: number): number =>
    vertices[2 * quad[to % 4] + axis] - vertices[2 * quad[from] + axis];
  const side = (from: number, corner: number): number =>
    along(from, from + 2, 0) * along(from, corner, 1) - along(from, from + 2, 1) * along(from, corner, 0);
  const squared = (from: number): number => along(from, from + 2, 0) ** 2 + along(from, from + 2, 1) ** 2;
  const cost = (from: number): number => {
    const ratio = -side(from, from + 1) / side(from, from + 3);
    return ratio > 1e-6 && ratio < 1e6 ? squared(from) : Infinity;
  };
  if (Math.min(cost(0), cost(1)) < Infinity) return cost(1) < (1 - TIE) * cost(0) ? 1 : 0;
  const corners = Array.from(quad, (vertex) => formatPoint(vertices.subarray(2 * vertex, 2 * vertex + 2))).join(", ");
  throw new InputError(`the quadrilateral ${tag} is twisted or flat: its corners are ${corners}`, "domain");
}

function usedNodes(file: MshFile, dimension: number): { nodeVertices: Int32Array; coordinates: Float64Array } {
  const { count, width, corners } = file.elements[dimension];
  const used = new Uint8Array(file.nodes.count);
  for (let k = 0; k < width * count; k++) if (corners[k] >= 0) used[corners[k]] = 1;
  let vertexCount = 0;
  const nodeVertices = new Int32Array(used.length).map((_, node) => (used[node] ? vertexCount++ : -1));
  const coordinates = new Float64Array(3 * vertexCount);
  nodeVertices.forEach((vertex, node) => {
    if (vertex >= 0) for (let i = 0; i < 3; i++) coordinates[3 * vertex + i] = file.nodes.coordinates[3 * node + i];
  });
  return { nodeVertices, coordinates };
}

/** Cuts a quadrilateral in two. Some programs write a triangle as a quadrilateral with one corner twice. */
function cutQuadrilateral(vertices: Float64Array, quad: Int32Array, tag: number, cells: CellList): void {
  const addTriangle = (first: number): void =>
    cells.add(
      [0, 1, 2].map((i) => quad[(first + i) % 4]),
      tag,
    );
  const doubled = quad.findIndex((vertex, i) => vertex === quad[(i + 1) % 4]);
  if (doubled >= 0) return addTriangle(doubled + 1);
  const first = diagonalStart(vertices, quad, tag);
  addTriangle(first);
  addTriangle(first + 2);
}

/** Turns elements into simplices: it takes their corners, and cuts those that have too many. */
export function toSimplices(file: MshFile, dimension: number, elements: Int32Array, notes: string[]): Simplices {
  const { width, corners, tags, higherOrder } = file.elements[dimension];
  const { nodeVertices, coordinates } = usedNodes(file, dimension);
  const vertices = flatten(coordinates, dimension, notes);
  const cells = new CellList(dimension + 1, elements.length);
  const solids = new SolidCutter(vertices, cells);
  const starts = new Int32Array(elements.length + 1);
  const own = new Int32Array(width);
  elements.forEach((element, index) => {
    let count = 0;
    for (; count < width && corners[width * element + count] >= 0; count++)
      own[count] = nodeVertices[corners[width * element + count]];
    if (count === dimension + 1) cells.add(own, tags[element]);
    else if (dimension === 2) cutQuadrilateral(vertices, own, tags[element], cells);
    else solids.cut(own.subarray(0, count), tags[element]);
    starts[index + 1] = cells.count;
  });
  if (higherOrder)
    notes.push("The mesh has higher-order cells. Only their corners are used, so curved sides become straight.");
  if (dimension === 2 && cells.count > elements.length)
    notes.push(`Quadrilaterals are split into two triangles each: ${cells.count - elements.length} of them.`);
  if (solids.counts.size > 0) {
    const counts = Array.from(solids.counts, ([{ singular, plural }, n]) => `${n} ${n === 1 ? singular : plural}`);
    notes.push(`The mesh has ${counts.join(", ")}, so it is cut into ${cells.count} tetrahedra.`);
  }
  return {
    dimension,
    vertices: solids.allVertices(),
    vertexCount: vertices.length / dimension,
    cells: cells.vertices.subarray(0, cells.count * (dimension + 1)),
    cellLabels: cells.labels,
    nodeVertices,
    starts,
    faceHalves: solids.faceHalves,
  };
}
