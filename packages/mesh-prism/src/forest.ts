import type { Domain } from "@st/core";
import { clampToSimplex, invertSmall, maskMembers, placeOfFacet, range, TupleTable, withRoom } from "@st/core/internal";
import { EntityTree } from "./entity-tree.js";
import { ForestGeometry } from "./forest-geometry.js";
import { type Subdivision, subdivision } from "./subdivision.js";

/** A simplex of a forest and a point in its reference coordinates. */
export interface ForestPoint {
  readonly simplex: number;
  readonly reference: Float64Array;
}

/**
 * The simplices of a domain with all their descendants so far. A prism is a pair of a simplex of the forest over the
 * time axis and one of the forest over space. Forests only grow, so all refinements of a mesh share them.
 */
export class Forest {
  readonly domain: Domain;
  readonly subdivision: Subdivision;
  readonly entities: EntityTree;
  readonly geometry: ForestGeometry;
  /** The number of faces of a simplex, of all dimensions and with itself. */
  readonly faceCount: number;
  /** `faces[simplex * faceCount + mask − 1]` is the entity with the vertices in `mask`. */
  faces: Int32Array;
  /** For each simplex, the number of splits since its root. */
  levels: Int32Array;
  /** For each simplex, the cell of the domain that it lies in. */
  roots: Int32Array;
  /** For each simplex, its parent, or −1 for a root. */
  parents: Int32Array;
  /** The number of simplices. */
  count: number;
  /** For each simplex, its first child, or 0 if it has not been split. */
  private firstChildren: Int32Array;
  private readonly faceDimensions: readonly number[];
  private readonly childInverses: readonly Float64Array[];

  constructor(domain: Domain) {
    const { dimension: d, cells, cellCount, facetBoundaries } = domain;
    this.domain = domain;
    this.subdivision = subdivision(d);
    this.geometry = new ForestGeometry(domain, this.subdivision.children);
    this.faceCount = 2 ** (d + 1) - 1;
    this.count = cellCount;
    this.levels = new Int32Array(cellCount);
    this.roots = this.levels.map((_, cell) => cell);
    this.parents = new Int32Array(cellCount).fill(-1);
    this.firstChildren = new Int32Array(cellCount);

    const members = range(this.faceCount).map((face) => maskMembers(face + 1));
    const table = new TupleTable(d + 1, 3 * cellCount);
    const corners = new Int32Array(d + 1);
    this.faceDimensions = members.map((list) => list.length - 1);
    this.faces = new Int32Array(cellCount * this.faceCount).map((_, k) => {
      const first = Math.floor(k / this.faceCount) * (d + 1);
      const list = members[k % this.faceCount];
      for (let i = 0; i <= d; i++) corners[i] = i < list.length ? cells[first + list[i]] : -1;
      return table.add(corners);
    });
    this.entities = new EntityTree(table.count, this.subdivision);
    facetBoundaries.forEach((part, facet) => {
      this.entities.boundaries[this.faces[placeOfFacet(d, facet)]] = part;
    });
    this.childInverses = this.subdivision.children.map(({ axes }) => {
      const inverse = new Float64Array(d * d);
      invertSmall(axes.flat(), d, inverse);
      return inverse;
    });
  }

  /** The first of the 2^d consecutive children of a simplex, which is split on first use. */
  firstChild(simplex: number): number {
    if (this.firstChildren[simplex] === 0) this.split(simplex);
    return this.firstChildren[simplex];
  }

  /** The simplices that hold a point, one for each level that exists there, from the root down. */
  descend(point: ArrayLike<number>): ForestPoint[] {
    const root = this.domain.locate(point);
    if (!root) return [];
    const chain = [{ simplex: root.cell, reference: root.reference }];
    let last = chain[0];
    while (this.firstChildren[last.simplex] > 0) {
      last = this.inChild(last);
      chain.push(last);
    }
    return chain;
  }

  /** Numbers the faces of a child as pieces of those of its parent, in this forest's numbering or in another. */
  inheritFaces({ faces, entities }: Pick<Forest, "faces" | "entities">, child: number): void {
    const { faceCount } = this;
    const parent = this.parents[child];
    const inParent = this.subdivision.faces[child - this.firstChildren[parent]];
    for (let face = 0; face < faceCount; face++) {
      const { host, piece } = inParent[face];
      faces[child * faceCount + face] = entities.piece(
        faces[parent * faceCount + host],
        this.faceDimensions[host],
        piece,
      );
    }
  }

  /** The child that a point lies deepest in. */
  private inChild({ simplex, reference: point }: ForestPoint): ForestPoint {
    const d = point.length;
    const reference = new Float64Array(d);
    const candidate = new Float64Array(d);
    let best = 0;
    let bestDepth = -Infinity;
    this.subdivision.children.forEach(({ origin }, child) => {
      // The depth is the smallest barycentric coordinate. That of vertex 0 is what the others leave of 1.
      let depth = 1;
      let remainder = 1;
      for (let j = 0; j < d; j++) {
        candidate[j] = 0;
        for (let i = 0; i < d; i++) candidate[j] += (point[i] - origin[i]) * this.childInverses[child][i * d + j];
        depth = Math.min(depth, candidate[j]);
        remainder -= candidate[j];
      }
      depth = Math.min(depth, remainder);
      if (depth <= bestDepth) return;
      best = child;
      bestDepth = depth;
      reference.set(candidate);
    });
    clampToSimplex(reference);
    return { simplex: this.firstChildren[simplex] + best, reference };
  }

  private split(parent: number): void {
    const { faceCount } = this;
    const first = this.count;
    this.count += this.subdivision.children.length;
    this.faces = withRoom(this.faces, this.count * faceCount);
    this.levels = withRoom(this.levels, this.count);
    this.roots = withRoom(this.roots, this.count);
    this.parents = withRoom(this.parents, this.count);
    this.firstChildren = withRoom(this.firstChildren, this.count);
    this.firstChildren[parent] = first;
    for (let child = first; child < this.count; child++) {
      this.levels[child] = this.levels[parent] + 1;
      this.roots[child] = this.roots[parent];
      this.parents[child] = parent;
      this.geometry.addChild(child, parent, child - first);
      this.inheritFaces(this, child);
    }
  }
}
