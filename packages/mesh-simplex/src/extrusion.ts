// Each prism of a time interval and a spatial cell (a₀, …, a_d) is cut into a staircase of n = d + 1 simplices. The one
// that rises at i has a₀, …, aᵢ at the bottom and aᵢ, …, a_d at the top, and the tag n. For d = 1:
//
//     t   a₀ ------- a₁
//     ^   |  i = 0 / |
//     |   |     /    |
//     |   |  / i = 1 |
//     |   a₀ ------- a₁
//
// All cells sort their vertices by one height, so neighbours bisect their common faces alike. Every n-th uniform
// generation is then conforming, which is why closure ends on any domain. The height is linear, and rises along each
// axis, so that a grid is cut into Kuhn simplices however its vertices are numbered.
import { type Domain, Face, type MeshOptions } from "@st/core";
import { HEIGHT_SLOPES, range, spatialShapes, TimeAxis } from "@st/core/internal";
import { Frames } from "./frames.js";

/** The part of a facet that is not on the boundary. */
export const INTERIOR = -3;

/** The roots of all bisections. Root `(interval * cellCount + cell) * n + rise` lies over that cell of the domain. */
export class Extrusion {
  readonly domain: Domain;
  readonly endTime: number;
  readonly timeIntervals: number;
  readonly axis: TimeAxis;
  /** Whether t = 0 and t = T are joined. */
  readonly periodic: boolean;
  /** The dimension of space-time. */
  readonly n: number;
  readonly frames: Frames;
  /** For each spatial cell, an index into `steps`. */
  readonly stepShapes: Int32Array;
  /** d × d matrices by rows, whose column j is the edge from aⱼ to aⱼ₊₁. */
  readonly steps: Float64Array;
  /** For each spatial cell, the local indices of a₀, …, a_d. */
  private readonly ascending: Uint8Array;

  constructor(domain: Domain, options: Required<MeshOptions>) {
    const { dimension: d, cells, vertices } = domain;
    const n = d + 1;
    this.domain = domain;
    this.axis = new TimeAxis(options);
    this.endTime = options.endTime;
    this.timeIntervals = this.axis.count;
    this.n = n;
    this.periodic = options.periodic;
    this.frames = new Frames(n);
    this.ascending = new Uint8Array(cells.length);
    const heights = new Float64Array(vertices.length / d).map((_, vertex) => this.height(vertex));
    for (let first = 0; first < cells.length; first += n) {
      const local = range(n).sort((i, j) => heights[cells[first + i]] - heights[cells[first + j]]);
      this.ascending.set(local, first);
    }
    const { shapes, matrices } = spatialShapes(domain, (cell, edges) => {
      for (let j = 0; j < d; j++) {
        const from = this.vertex(cell, j);
        const to = this.vertex(cell, j + 1);
        for (let i = 0; i < d; i++) edges[i * d + j] = vertices[to * d + i] - vertices[from * d + i];
      }
    });
    this.stepShapes = shapes;
    this.steps = matrices;
  }

  /** The cell of the domain below a root. */
  spatialCell(root: number): number {
    return ((root / this.n) | 0) % this.domain.cellCount;
  }

  /** The time interval of a root. */
  interval(root: number): number {
    return Math.floor(root / (this.n * this.domain.cellCount));
  }

  /** For the facet opposite each corner of a root, its part of the boundary or {@link INTERIOR}. */
  facetParts(root: number): number[] {
    const { n, domain } = this;
    const interval = this.interval(root);
    const cell = this.spatialCell(root);
    const rise = root % n;
    return range(n + 1).map((j) => {
      // Without one of the two copies of the rising vertex, a facet is a step of the staircase, its top or its bottom.
      if (j === rise) return rise === 0 && interval === this.timeIntervals - 1 ? Face.final : INTERIOR;
      if (j === rise + 1) return j === n && interval === 0 ? Face.initial : INTERIOR;
      // Any other facet lies over the facet of the spatial cell that lacks the same vertex.
      const missing = j > rise ? j - 1 : j;
      const part = domain.facetBoundaries[cell * n + this.ascending[cell * n + missing]];
      return part < 0 ? INTERIOR : part;
    });
  }

  /** A root that holds the point (t, x, …), and the barycentric coordinates in it. */
  locate(point: ArrayLike<number>): { root: number; weights: number[] } | undefined {
    const { n, domain, timeIntervals } = this;
    const time = this.axis.positionOf(point[0]);
    const slack = 1e-10 + 8 * Number.EPSILON * timeIntervals;
    if (point.length !== n || !(time >= -slack && time <= timeIntervals + slack)) return undefined;
    const found = domain.locate(Array.from(point).slice(1));
    if (!found) return undefined;
    const local = [Math.max(0, 1 - found.reference.reduce((a, b) => a + b)), ...found.reference];
    const weights = range(n).map((j) => local[this.ascending[found.cell * n + j]]);
    const interval = Math.min(Math.max(0, Math.floor(time)), timeIntervals - 1);
    // The weights at the top add up to the time within the interval; they are taken from the last vertices.
    let top = Math.max(0, time - interval);
    let rise = n - 1;
    for (; rise > 0 && top > weights[rise]; rise--) top -= weights[rise];
    top = Math.min(top, weights[rise]);
    weights.splice(rise, 1, weights[rise] - top, top);
    return { root: (interval * domain.cellCount + found.cell) * n + rise, weights };
  }

  /** The vertex aⱼ of a spatial cell. */
  vertex(cell: number, j: number): number {
    return this.domain.cells[cell * this.n + this.ascending[cell * this.n + j]];
  }

  /** The height of a vertex of the domain, which orders the vertices. */
  height(vertex: number): number {
    const { dimension: d, vertices, cells } = this.domain;
    let height = 0;
    for (let i = 0; i < d; i++) height += HEIGHT_SLOPES[i] * (vertices[vertex * d + i] - vertices[cells[0] * d + i]);
    return height;
  }
}
