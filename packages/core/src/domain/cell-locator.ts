import type { CellPoint } from "../cell/reference-cell.js";
import { clampToSimplex, edgeMatrix, type Simplices } from "./simplices.js";
import { invertSmall } from "../util/small-matrix.js";

/** A point counts as inside a cell if no barycentric coordinate is below minus this, and minus its own round-off. */
const INSIDE_TOLERANCE = 1e-10;
/** The relative round-off of a point's coordinates. */
const COORDINATE_ERROR = 8 * Number.EPSILON;
const LEAF_SIZE = 8;

/** Finds the cell that holds a point, with a tree of bounding boxes. */
export class CellLocator {
  private readonly mesh: Simplices;
  private readonly order: Int32Array;
  /** For each node, the lower and then the upper corner of its box. */
  private readonly boxes: number[] = [];
  /** For each node, its range in `order` and the node that follows its subtree. */
  private readonly nodes: number[] = [];
  private readonly edges: Float64Array;
  private readonly inverse: Float64Array;

  constructor(mesh: Simplices) {
    const { dimension: d, vertices, cells, cellCount } = mesh;
    this.mesh = mesh;
    this.edges = new Float64Array(d * d);
    this.inverse = new Float64Array(d * d);
    this.order = new Int32Array(cellCount).map((_, cell) => cell);
    const centres = new Float64Array(cellCount * d);
    for (let k = 0; k < cells.length; k++) {
      const cell = Math.floor(k / (d + 1));
      for (let i = 0; i < d; i++) centres[cell * d + i] += vertices[cells[k] * d + i];
    }
    this.build(centres, 0, cellCount);
  }

  /** The cell in which the point lies deepest, among those that `accept` allows. */
  locate(point: ArrayLike<number>, accept: (cell: number) => boolean = () => true): CellPoint | undefined {
    const { boxes, nodes } = this;
    const d = this.mesh.dimension;
    const reference = new Float64Array(d);
    let best: CellPoint | undefined;
    let bestDepth = 0;
    for (let node = 0; 3 * node < nodes.length;) {
      let inside = true;
      for (let i = 0; i < d; i++)
        inside &&= point[i] >= boxes[2 * d * node + i] && point[i] <= boxes[2 * d * node + d + i];
      const afterSubtree = nodes[3 * node + 2];
      const isLeaf = afterSubtree === node + 1;
      if (inside && isLeaf) {
        for (let k = nodes[3 * node]; k < nodes[3 * node + 1]; k++) {
          const depth = accept(this.order[k]) ? this.depth(this.order[k], point, reference) : -1;
          if (depth <= bestDepth) continue;
          bestDepth = depth;
          best = { cell: this.order[k], reference: reference.slice() };
        }
      }
      node = inside ? node + 1 : afterSubtree;
    }
    if (best) clampToSimplex(best.reference);
    return best;
  }

  /** The smallest barycentric coordinate of the point in a cell, plus the allowed slack. */
  private depth(cell: number, point: ArrayLike<number>, reference: Float64Array): number {
    const { dimension: d, vertices, cells } = this.mesh;
    edgeMatrix(this.mesh, cell, this.edges);
    invertSmall(this.edges, d, this.inverse);
    let slack = INSIDE_TOLERANCE;
    let remainder = 1;
    let smallest = 1;
    for (let j = 0; j < d; j++) {
      reference[j] = 0;
      for (let i = 0; i < d; i++) {
        reference[j] += this.inverse[j * d + i] * (point[i] - vertices[cells[cell * (d + 1)] * d + i]);
        slack += COORDINATE_ERROR * Math.abs(this.inverse[j * d + i] * point[i]);
      }
      remainder -= reference[j];
      smallest = Math.min(smallest, reference[j]);
    }
    return Math.min(smallest, remainder) + slack;
  }

  /** Appends the subtree for a range of `order`. Nodes are stored depth first. */
  private build(centres: Float64Array, start: number, end: number): void {
    const { boxes, nodes } = this;
    const d = this.mesh.dimension;
    const node = nodes.length / 3;
    nodes.push(start, end, 0);
    for (let i = 0; i < 2 * d; i++) boxes.push(i < d ? Infinity : -Infinity);
    const middle = end - start > LEAF_SIZE ? this.partition(centres, start, end) : start;
    if (middle > start && middle < end) {
      this.buildChild(node, centres, start, middle);
      this.buildChild(node, centres, middle, end);
    } else {
      this.encloseCells(node, start, end);
    }
    nodes[3 * node + 2] = nodes.length / 3;
  }

  private buildChild(parent: number, centres: Float64Array, start: number, end: number): void {
    const { boxes } = this;
    const d = this.mesh.dimension;
    const own = 2 * d * parent;
    const child = boxes.length;
    this.build(centres, start, end);
    for (let i = 0; i < d; i++) {
      boxes[own + i] = Math.min(boxes[own + i], boxes[child + i]);
      boxes[own + d + i] = Math.max(boxes[own + d + i], boxes[child + d + i]);
    }
  }

  private encloseCells(node: number, start: number, end: number): void {
    const { dimension: d, vertices, cells } = this.mesh;
    for (let i = 0; i < d; i++) {
      let lower = Infinity;
      let upper = -Infinity;
      for (let k = start; k < end; k++) {
        for (let corner = 0; corner <= d; corner++) {
          const coordinate = vertices[cells[this.order[k] * (d + 1) + corner] * d + i];
          lower = Math.min(lower, coordinate);
          upper = Math.max(upper, coordinate);
        }
      }
      const margin = 4 * (INSIDE_TOLERANCE * (upper - lower) + COORDINATE_ERROR * Math.max(-lower, upper));
      this.boxes[2 * d * node + i] = lower - margin;
      this.boxes[2 * d * node + d + i] = upper + margin;
    }
  }

  /** Splits a range of cells at the middle of the longest extent of their centres. */
  private partition(centres: Float64Array, start: number, end: number): number {
    const { order } = this;
    const d = this.mesh.dimension;
    let axis = 0;
    let longest = 0;
    let cut = 0;
    for (let i = 0; i < d; i++) {
      let lower = Infinity;
      let upper = -Infinity;
      for (let k = start; k < end; k++) {
        const centre = centres[order[k] * d + i];
        if (centre < lower) lower = centre;
        if (centre > upper) upper = centre;
      }
      if (upper - lower > longest) {
        axis = i;
        longest = upper - lower;
        cut = (lower + upper) / 2;
      }
    }
    let middle = start;
    for (let k = start; k < end; k++) {
      const cell = order[k];
      if (centres[cell * d + axis] >= cut) continue;
      order[k] = order[middle];
      order[middle++] = cell;
    }
    return middle;
  }
}
