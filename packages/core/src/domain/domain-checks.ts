import type { CellLocator } from "./cell-locator.js";
import { factorial } from "../util/combinatorics.js";
import { formatPoint, InputError } from "../input/errors.js";
import { edgeMatrix, type Simplices } from "./simplices.js";
import { determinant } from "../util/small-matrix.js";
import { TupleTable } from "../util/tuple-table.js";

/** A cell is degenerate if its volume is below this fraction of the cube on its longest edge. */
const FLATNESS = 1e-12;

/** The two sides of a facet, as bits. */
const FRONT = 1;
const BACK = 2;

/** A spatial mesh with the numbers by which messages call its cells. */
interface LabelledMesh extends Simplices {
  label(cell: number): number;
}

/** The facets of a spatial mesh. */
export interface Facets {
  readonly table: TupleTable;
  /** For each cell, the facet opposite each of its vertices. */
  readonly ofCells: Int32Array;
  /** For each facet, how many cells have it. */
  readonly cellCounts: Uint8Array;
}

function describe({ dimension, vertices }: Simplices, corners: Int32Array): string {
  return Array.from(corners, (v) => formatPoint(vertices.subarray(v * dimension, (v + 1) * dimension))).join(", ");
}

/** Cells overlap, or touch without sharing their vertices. */
export class NonConformingError extends InputError {}

function nonConforming(cause: string): InputError {
  return new NonConformingError(`the mesh is not conforming: ${cause}`, "domain");
}

/** Refuses cells without volume. Returns the total volume, and the sign of each cell's determinant. */
export function checkCells(mesh: LabelledMesh): { measure: number; orientations: Int8Array } {
  const { dimension, cells, cellCount } = mesh;
  const edges = new Float64Array(dimension * dimension);
  const orientations = new Int8Array(cellCount);
  let measure = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    edgeMatrix(mesh, cell, edges);
    let longest = 0;
    for (const entry of edges) longest = Math.max(longest, Math.abs(entry));
    const volume = determinant(edges, dimension);
    if (!(Math.abs(volume) > FLATNESS * longest ** dimension)) {
      const corners = describe(mesh, cells.subarray(cell * (dimension + 1), (cell + 1) * (dimension + 1)));
      const cause = Number.isFinite(longest) ? "enclose no volume" : "are not all finite";
      throw new InputError(`cell ${mesh.label(cell)} is degenerate: its vertices ${corners} ${cause}`, "domain");
    }
    orientations[cell] = Math.sign(volume);
    measure += Math.abs(volume);
  }
  return { measure: measure / factorial(dimension), orientations };
}

/** Numbers the facets, and refuses one with two cells on the same side. */
export function matchFacets(mesh: LabelledMesh, orientations: Int8Array): Facets {
  const { dimension, cells, cellCount } = mesh;
  const table = new TupleTable(dimension, cells.length / 2 + 16);
  const ofCells = new Int32Array(cells.length);
  const sides = new Uint8Array(cells.length);
  const facet = new Int32Array(dimension);
  for (let cell = 0; cell < cellCount; cell++) {
    const first = cell * (dimension + 1);
    for (let opposite = 0; opposite <= dimension; opposite++) {
      for (let i = 0; i < dimension; i++) facet[i] = cells[first + (i < opposite ? i : i + 1)];
      const id = table.add(facet);
      // Leaving out vertex i gives the facet the sign (−1)ⁱ in the cell. Its two cells must give it opposite signs.
      const sign = opposite % 2 === 0 ? orientations[cell] : -orientations[cell];
      const side = sign > 0 ? FRONT : BACK;
      if (sides[id] & side) {
        throw nonConforming(`cell ${mesh.label(cell)} overlaps another cell at the facet ${describe(mesh, facet)}`);
      }
      sides[id] |= side;
      ofCells[first + opposite] = id;
    }
  }
  const cellCounts = sides.subarray(0, table.count).map((taken) => (taken === (FRONT | BACK) ? 2 : 1));
  return { table, ofCells, cellCounts };
}

/**
 * Refuses a boundary that runs through or along another cell, as it does at a hanging vertex, at a vertex that is
 * listed twice and where cells overlap. Returns the vertices on the boundary.
 */
export function checkNoOverlap(
  mesh: LabelledMesh,
  { table, ofCells, cellCounts }: Facets,
  locator: CellLocator,
): number[] {
  const { dimension, vertices, cells } = mesh;
  const outline = new Set<number>();
  const centre = new Float64Array(dimension);
  for (let k = 0; k < ofCells.length; k++) {
    if (cellCounts[ofCells[k]] !== 1) continue;
    const cell = Math.floor(k / (dimension + 1));
    const facet = table.tuples.subarray(ofCells[k] * dimension, (ofCells[k] + 1) * dimension);
    centre.fill(0);
    for (const vertex of facet) {
      outline.add(vertex);
      for (let i = 0; i < dimension; i++) centre[i] += vertices[vertex * dimension + i] / dimension;
    }
    const other = locator.locate(centre, (candidate) => candidate !== cell);
    if (!other) continue;
    throw nonConforming(
      `cells ${mesh.label(cell)} and ${mesh.label(other.cell)} meet at ${formatPoint(centre)} without sharing a facet; ` +
        "look for a hanging vertex, a vertex that is listed twice, or an overlap",
    );
  }
  for (const vertex of outline) {
    const point = vertices.subarray(vertex * dimension, (vertex + 1) * dimension);
    const lacksVertex = (cell: number): boolean =>
      !cells.subarray(cell * (dimension + 1), (cell + 1) * (dimension + 1)).includes(vertex);
    const other = locator.locate(point, lacksVertex);
    if (other)
      throw nonConforming(
        `the vertex ${formatPoint(point)} lies in cell ${mesh.label(other.cell)}, which does not list it`,
      );
  }
  return [...outline];
}
