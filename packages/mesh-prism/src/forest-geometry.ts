import type { AffineMap, Domain } from "@st/core";
import { edgeMatrix, range, spatialShapes, unitVector, withRoom } from "@st/core/internal";

/**
 * Where the simplices of a forest lie. Each is held by its place in the reference coordinates of its root. These are
 * dyadic and hence exact, so congruent simplices have the very same Jacobian however small or far away they are.
 */
export class ForestGeometry {
  /** For each root, an id that it shares with the roots that differ from it by a shift. */
  readonly rootShapes: Int32Array;
  /** For each simplex, an index into `frames`. */
  frameOf: Int32Array;
  /** The edge vectors of simplices in the reference coordinates of their roots: d! for each level at most. */
  private readonly frames: (readonly (readonly number[])[])[];
  private readonly frameIds = new Map<string, number>();
  private readonly childFrames: number[][] = [];
  /** For each simplex, its first vertex in the reference coordinates of its root. */
  private offsets: Float64Array;
  private readonly rootJacobians: Float64Array;
  private readonly domain: Domain;
  private readonly children: readonly AffineMap[];

  constructor(domain: Domain, children: readonly AffineMap[]) {
    const { dimension: d, cellCount } = domain;
    this.domain = domain;
    this.children = children;
    this.frames = [range(d).map((axis) => unitVector(d, axis))];
    this.frameOf = new Int32Array(cellCount);
    this.offsets = new Float64Array(cellCount * d);
    const roots = spatialShapes(domain, (root, edges) => edgeMatrix(domain, root, edges));
    this.rootShapes = roots.shapes;
    this.rootJacobians = roots.matrices;
  }

  /** Records that `simplex` is the child with this index of `parent`. */
  addChild(simplex: number, parent: number, index: number): void {
    const d = this.domain.dimension;
    const frame = this.frameOf[parent];
    this.childFrames[frame] ??= this.children.map((child) => this.intern(frame, child));
    this.frameOf = withRoom(this.frameOf, simplex + 1);
    this.offsets = withRoom(this.offsets, (simplex + 1) * d);
    this.frameOf[simplex] = this.childFrames[frame][index];
    for (let i = 0; i < d; i++) {
      let offset = this.offsets[parent * d + i];
      for (let j = 0; j < d; j++) offset += this.children[index].origin[j] * this.frames[frame][j][i];
      this.offsets[simplex * d + i] = offset;
    }
  }

  /** Coordinate i of the first vertex of a simplex. */
  origin(simplex: number, root: number, i: number): number {
    const { dimension: d, vertices, cells } = this.domain;
    const row = (this.rootShapes[root] * d + i) * d;
    let offset = 0;
    for (let j = 0; j < d; j++) offset += this.rootJacobians[row + j] * this.offsets[simplex * d + j];
    return vertices[cells[root * (d + 1)] * d + i] + offset;
  }

  /** Entry (i, j) of the Jacobian of the simplices with this root shape and frame. */
  jacobian(rootShape: number, frame: number, i: number, j: number): number {
    const d = this.domain.dimension;
    let entry = 0;
    for (let k = 0; k < d; k++) entry += this.rootJacobians[(rootShape * d + i) * d + k] * this.frames[frame][j][k];
    return entry;
  }

  /** The index in `frames` of a child's frame, which is added if it is new. */
  private intern(parentFrame: number, child: AffineMap): number {
    const parent = this.frames[parentFrame];
    const edges = child.axes.map((axis) =>
      axis.map((_, i) => axis.reduce((sum, step, j) => sum + step * parent[j][i], 0)),
    );
    const key = edges.join();
    if (!this.frameIds.has(key)) {
      this.frameIds.set(key, this.frames.length);
      this.frames.push(edges);
    }
    return this.frameIds.get(key) as number;
  }
}
