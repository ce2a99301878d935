import type { BoundaryFacets, CellPoint } from "@st/core";
import { clampToSimplex } from "@st/core/internal";
import { tagOf } from "./bisection.js";
import { INTERIOR } from "./extrusion.js";
import { cornerOf, type Triangulation } from "./triangulation.js";

/**
 * The binary trees of the bisections that lead to the cells of a mesh. They are recovered from the depth-first order of
 * the cells and their generations. An inner node has the number of the first cell on its side 1, which no other node
 * shares. A leaf has the negative number ~cell.
 */
export class BisectionTree {
  private readonly mesh: Triangulation;
  private readonly orders: Uint16Array;
  /** The node of each root. */
  private readonly tops: Int32Array;
  /** For each inner node, its nodes on side 0 and on side 1. */
  private readonly children: Int32Array;

  constructor(mesh: Triangulation, orders: Uint16Array) {
    const { frames, roots, extrusion } = mesh;
    const { generations } = extrusion.frames;
    const children = new Int32Array(2 * frames.length);
    let cell = 0;
    const build = (generation: number): number => {
      const isLeaf = generations[frames[cell]] === generation;
      if (isLeaf) return ~cell++;
      const first = build(generation + 1);
      const node = cell;
      children[2 * node] = first;
      children[2 * node + 1] = build(generation + 1);
      return node;
    };
    this.mesh = mesh;
    this.orders = orders;
    this.children = children;
    this.tops = new Int32Array(roots[roots.length - 1] + 1).map(() => build(0));
  }

  locate(point: ArrayLike<number>): CellPoint | undefined {
    const { extrusion } = this.mesh;
    const found = extrusion.locate(point);
    if (!found) return undefined;
    const { root, weights } = found;
    let node = this.tops[root];
    for (let generation = 0; node >= 0; generation++) {
      // The midpoint takes equal weights from both ends of the edge, until one end has none left.
      const tag = tagOf(extrusion.n, generation);
      const side = Number(weights[0] < weights[tag]);
      const shared = Math.min(weights[0], weights[tag]);
      weights[side * tag] -= shared;
      if (side === 1) for (let i = 0; i < tag; i++) weights[i] = weights[i + 1];
      weights[tag] = 2 * shared;
      node = this.children[2 * node + side];
    }
    const reference = new Float64Array(extrusion.n);
    for (let j = 0; j < extrusion.n; j++) reference[j] = weights[cornerOf(this.orders[~node], j + 1)];
    clampToSimplex(reference);
    return { cell: ~node, reference };
  }

  /** Hands the boundary facets of the roots down to the cells. */
  boundaryFacets(): BoundaryFacets {
    const { extrusion } = this.mesh;
    const { n } = extrusion;
    const cells: number[] = [];
    const entities: number[] = [];
    const parts: number[] = [];
    const visit = (node: number, generation: number, opposite: number, part: number): void => {
      if (node < 0) {
        let vertex = 0;
        while (cornerOf(this.orders[~node], vertex) !== opposite) vertex++;
        cells.push(~node);
        const allVertices = (1 << (n + 1)) - 1;
        const mask = allVertices - (1 << vertex);
        entities.push(mask - 1);
        parts.push(part);
        return;
      }
      // A facet without one end of the edge goes to the child at the other end, and is opposite the midpoint there.
      const tag = tagOf(n, generation);
      let shifted = opposite < tag ? opposite - 1 : opposite;
      if (opposite === 0) shifted = tag;
      if (opposite !== 0) visit(this.children[2 * node], generation + 1, opposite, part);
      if (opposite !== tag) visit(this.children[2 * node + 1], generation + 1, shifted, part);
    };
    this.tops.forEach((node, root) => {
      extrusion.facetParts(root).forEach((part, corner) => {
        if (part !== INTERIOR) visit(node, 0, corner, part);
      });
    });
    return { cells: Int32Array.from(cells), entities: Uint8Array.from(entities), parts: Int32Array.from(parts) };
  }
}
