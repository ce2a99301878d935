// Cuts hexahedra, prisms and pyramids into tetrahedra.
//
// Each quadrilateral face is cut along the diagonal through its vertex of the lowest number. That depends on the face
// alone, so the two elements at a face agree, and the mesh is conforming. The element's own lowest vertex then lies on
// the diagonals of all its faces, and joining it to the triangles of the other faces fills the element: with 6, 3 or 2
// tetrahedra. If the element is so warped that one of these would be flat or inverted, its centre is joined to all faces.
//
//     7 ─── 6          5            4         Gmsh's numbering of the corners
//    ╱│    ╱│        ╱ │ ╲        ╱ │ ╲
//   4 ─── 5 │       3 ─── 4      3 ─┼─ 2
//   │ 3 ──│ 2       │  2  │      │ ╱ ╲ │
//   │╱    │╱        │╱   ╲│      │╱   ╲│
//   0 ─── 1         0 ─── 1      0 ─── 1
import { InputError } from "@st/core";
import { determinant, formatPoint, range } from "@st/core/internal";
import type { CellList } from "./cell-list.js";

interface Solid {
  readonly singular: string;
  readonly plural: string;
  /** The corners of each face, anticlockwise as seen from outside. */
  readonly faces: readonly (readonly number[])[];
}

/** By the number of corners. */
// prettier-ignore
const SOLIDS: Readonly<Record<number, Solid>> = {
  5: { singular: "pyramid", plural: "pyramids", faces: [[0, 3, 2, 1], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]] },
  6: { singular: "prism", plural: "prisms", faces: [[0, 2, 1], [3, 4, 5], [0, 1, 4, 3], [1, 2, 5, 4], [2, 0, 3, 5]] },
  8: {
    singular: "hexahedron",
    plural: "hexahedra",
    faces: [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]],
  },
};

/** A tetrahedron with less than this share of its element's volume is a sliver, which we avoid if we can. */
const SLIVER = 0.01;

/** The triangles of a face, with its orientation. A vertex that is listed twice counts once. */
export function faceTriangles(face: readonly number[]): number[][] {
  const distinct = [...new Set(face)];
  const lowest = distinct.indexOf(Math.min(...distinct));
  const at = (steps: number): number => distinct[(lowest + steps) % distinct.length];
  return range(Math.max(0, distinct.length - 2)).map((k) => [at(0), at(k + 1), at(k + 2)]);
}

/** Adds the tetrahedra of elements to a list of cells. */
export class SolidCutter {
  /** How many elements of each kind were cut. */
  readonly counts = new Map<Solid, number>();
  /** The vertices of one of the two triangles of each quadrilateral face. */
  readonly faceHalves: number[] = [];
  /** The coordinates of the centres that became vertices. */
  private readonly centres: number[] = [];
  private readonly edges = new Float64Array(9);
  private readonly vertices: Float64Array;
  private readonly cells: CellList;

  constructor(vertices: Float64Array, cells: CellList) {
    this.vertices = vertices;
    this.cells = cells;
  }

  /** Cuts the element with these vertices, in Gmsh's order. */
  cut(corners: Int32Array, tag: number): void {
    const solid = SOLIDS[corners.length];
    this.counts.set(solid, (this.counts.get(solid) ?? 0) + 1);
    const faces = solid.faces.map((face) => faceTriangles(face.map((corner) => corners[corner])));
    for (const halves of faces) if (halves.length === 2) this.faceHalves.push(...halves[0]);
    const surface = faces.flat();

    const lowest = Math.min(...corners);
    const opposite = surface.filter((triangle) => !triangle.includes(lowest));
    const fromCorner = this.leastShare(this.pointOf(lowest), opposite);
    if (fromCorner > SLIVER) return this.join(lowest, opposite, tag);

    const points = Array.from(new Set(corners), (vertex) => this.pointOf(vertex));
    const centre = range(3).map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
    const fromCentre = this.leastShare(centre, surface);
    if (!(fromCorner > 0 || fromCentre > 0)) {
      const places = points.map(formatPoint).join(", ");
      throw new InputError(`the ${solid.singular} ${tag} is twisted or flat: its corners are ${places}`, "domain");
    }
    if (fromCorner >= fromCentre) return this.join(lowest, opposite, tag);
    this.join((this.vertices.length + this.centres.length) / 3, surface, tag);
    this.centres.push(...centre);
  }

  /** The coordinates of the given vertices, followed by those of the centres. */
  allVertices(): Float64Array {
    const all = new Float64Array(this.vertices.length + this.centres.length);
    all.set(this.vertices);
    all.set(this.centres, this.vertices.length);
    return all;
  }

  private pointOf(vertex: number): Float64Array {
    return this.vertices.subarray(3 * vertex, 3 * vertex + 3);
  }

  private join(apex: number, triangles: readonly number[][], tag: number): void {
    for (const triangle of triangles) this.cells.add([apex, ...triangle], tag);
  }

  /** The least share in the volume among the tetrahedra from `apex` to the triangles; negative if one is inverted. */
  private leastShare(apex: ArrayLike<number>, triangles: readonly number[][]): number {
    const { edges, vertices } = this;
    const volumes = triangles.map((triangle) => {
      for (let k = 0; k < 9; k++) edges[k] = vertices[3 * triangle[Math.floor(k / 3)] + (k % 3)] - apex[k % 3];
      return determinant(edges, 3);
    });
    const total = volumes.reduce((sum, volume) => sum + volume, 0);
    return total === 0 ? 0 : Math.min(...volumes.map((volume) => volume / total));
  }
}
