import { TupleTable, withRoom } from "@st/core/internal";
import { tagOf } from "./bisection.js";
import type { Triangulation } from "./triangulation.js";

/** A mesh after some bisections, and where its cells come from. */
export interface Bisected {
  readonly triangulation: Triangulation;
  readonly parents: Int32Array;
  /** For each cell, a 1 followed by the side of each bisection since its parent. */
  readonly paths: Int32Array;
}

/**
 * A working copy of a mesh. A bisected cell keeps its number for side 0 and side 1 is appended; a linked list keeps the
 * depth-first order.
 */
export class Bisector {
  private readonly start: Triangulation;
  private readonly n: number;
  private count: number;
  private corners: Int32Array;
  private frames: Int32Array;
  private paths: Int32Array;
  /** The cell that follows among the descendants of the same old cell, or 0. */
  private next: Int32Array;
  private readonly oldVertexCount: number;
  /** The bisected edges. Edge e has the midpoint `oldVertexCount + e`. */
  private readonly edges: TupleTable;
  private readonly twins: readonly Map<number, number>[];
  private readonly edge = new Int32Array(2);
  /**
   * For each vertex, the value of `edges.count` after the last bisection of an edge at that vertex. It spares most
   * look-ups of edges.
   */
  private stamps: Int32Array;

  /** `expected` is a guess at the number of cells in the end. */
  constructor(start: Triangulation, expected: number) {
    this.start = start;
    this.n = start.extrusion.n;
    this.count = start.frames.length;
    this.corners = new Int32Array(expected * (this.n + 1));
    this.corners.set(start.corners);
    this.frames = new Int32Array(expected);
    this.frames.set(start.frames);
    this.paths = new Int32Array(expected).fill(1);
    this.next = new Int32Array(expected);
    this.oldVertexCount = start.vertices.length / (this.n + 1);
    this.edges = new TupleTable(2, (expected - this.count) / 2 ** (this.n - 1));
    this.stamps = new Int32Array(this.oldVertexCount);
    this.twins = start.twins.map((map) => new Map(map));
  }

  /** Replaces a cell by its 2^times descendants. */
  bisect(cell: number, times: number): void {
    for (let left = times - 1; left >= 0; left--) {
      // The cell itself goes on as side 0.
      const side1 = this.bisectOnce(cell);
      this.bisect(side1, left);
    }
  }

  isConforming(): boolean {
    for (let cell = 0; cell < this.count; cell++) if (this.hasBisectedEdge(cell, 0)) return false;
    return true;
  }

  /** Bisects the cells with a bisected edge until none is left. This gives the smallest conforming refinement. */
  close(): void {
    for (let since = 0; since < this.edges.count;) {
      const knownEdges = this.edges.count;
      const knownCells = this.count;
      for (let cell = 0; cell < this.count; cell++) {
        // A cell that passed the last sweep can only have been hit since that began.
        if (!this.hasBisectedEdge(cell, cell < knownCells ? since : 0)) continue;
        do this.bisectOnce(cell);
        while (this.hasBisectedEdge(cell, 0));
      }
      since = knownEdges;
    }
  }

  /** The refined mesh, with its cells in depth-first order. */
  finish(): Bisected {
    const { start, count } = this;
    const width = this.n + 1;
    const corners = new Int32Array(count * width);
    const frames = new Int32Array(count);
    const roots = new Int32Array(count);
    const parents = new Int32Array(count);
    const paths = new Int32Array(count);
    for (let parent = 0, cell = 0; cell < count; parent++) {
      let source = parent;
      do {
        for (let i = 0; i < width; i++) corners[cell * width + i] = this.corners[source * width + i];
        frames[cell] = this.frames[source];
        roots[cell] = start.roots[parent];
        paths[cell] = this.paths[source];
        parents[cell++] = parent;
        source = this.next[source];
      } while (source > 0);
    }
    const triangulation = {
      extrusion: start.extrusion,
      vertices: this.vertices(),
      corners,
      frames,
      roots,
      twins: this.twins,
    };
    return { triangulation, parents, paths };
  }

  private vertices(): Float64Array {
    const width = this.n + 1;
    const { tuples, count } = this.edges;
    const vertices = new Float64Array((this.oldVertexCount + count) * width);
    vertices.set(this.start.vertices);
    for (let edge = 0, k = this.start.vertices.length; edge < count; edge++) {
      const a = tuples[2 * edge] * width;
      const b = tuples[2 * edge + 1] * width;
      for (let i = 0; i < width; i++) vertices[k++] = (vertices[a + i] + vertices[b + i]) / 2;
    }
    return vertices;
  }

  /** Returns the number of side 1. */
  private bisectOnce(cell: number): number {
    const other = this.count++;
    if (other === this.frames.length) this.grow();
    const { n, corners, frames, paths, next } = this;
    const table = this.start.extrusion.frames;
    const frame = frames[cell];
    const tag = tagOf(n, table.generations[frame]);
    const first = cell * (n + 1);
    const second = other * (n + 1);
    const middle = this.midpoint(corners[first], corners[first + tag]);
    for (let i = 0; i <= n; i++) corners[second + i] = corners[first + (i < tag ? i + 1 : i)];
    corners[first + tag] = corners[second + tag] = middle;
    frames[cell] = table.child(frame, 0);
    frames[other] = table.child(frame, 1);
    paths[cell] *= 2;
    paths[other] = paths[cell] + 1;
    next[other] = next[cell];
    next[cell] = other;
    return other;
  }

  private grow(): void {
    this.frames = withRoom(this.frames, this.count);
    this.paths = withRoom(this.paths, this.count);
    this.next = withRoom(this.next, this.count);
    this.corners = withRoom(this.corners, this.frames.length * (this.n + 1));
  }

  /** The midpoint of an edge, which is added if it is new. On a periodic side, the twin edge is bisected with it. */
  private midpoint(a: number, b: number): number {
    const known = this.edges.count;
    const middle = this.oldVertexCount + this.edges.add(this.sorted(a, b));
    if (this.edges.count > known) {
      if (middle >= this.stamps.length) this.stamps = withRoom(this.stamps, middle + 1);
      this.stamps[a] = this.stamps[b] = this.edges.count;
      for (const map of this.twins) {
        const from = map.get(a);
        const to = map.get(b);
        if (from !== undefined && to !== undefined) map.set(middle, this.midpoint(from, to));
      }
    }
    return middle;
  }

  /** Whether a cell has a bisected edge. It may overlook the first `since` of them. */
  private hasBisectedEdge(cell: number, since: number): boolean {
    const { corners, stamps } = this;
    const first = cell * (this.n + 1);
    for (let i = first + this.n; i > first; i--) {
      if (stamps[corners[i]] <= since) continue;
      for (let j = first; j < i; j++) {
        if (stamps[corners[j]] > since && this.edges.find(this.sorted(corners[i], corners[j])) >= 0) return true;
      }
    }
    return false;
  }

  private sorted(a: number, b: number): Int32Array {
    this.edge[0] = Math.min(a, b);
    this.edge[1] = Math.max(a, b);
    return this.edge;
  }
}
