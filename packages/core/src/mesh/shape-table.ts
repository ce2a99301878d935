import type { Simplices } from "../domain/simplices.js";
import { TupleTable } from "../util/tuple-table.js";

/** Numbers square matrices 0, 1, 2, … so that equal ones share a number. */
export class ShapeTable {
  /** The matrix that `add` reads, by rows. */
  readonly matrix: Float64Array;
  private readonly bits: Int32Array;
  private readonly table: TupleTable;

  constructor(order: number) {
    this.matrix = new Float64Array(order * order);
    this.bits = new Int32Array(this.matrix.buffer);
    this.table = new TupleTable(this.bits.length);
  }

  /** The number of `matrix` as it is now. */
  add(): number {
    // Adding zero turns −0 into 0.
    for (let k = 0; k < this.matrix.length; k++) this.matrix[k] += 0;
    return this.table.add(this.bits);
  }

  /** All matrices so far, one after the other. */
  matrices(): Float64Array {
    return new Float64Array(this.table.tuples.buffer, 0, this.table.count * this.matrix.length).slice();
  }
}

/** Two lengths count as one if they differ by less than this share of the largest coordinate, which is round-off. */
const COORDINATE_ERROR = 4 * Number.EPSILON;
/**
 * They must also differ by less than this share of themselves, so that tiny cells far from the origin stay distinct.
 */
const LARGEST_CHANGE = 1e-7;

/** Gives the entries that agree up to sign and round-off the same magnitude: the median of theirs. */
function snap(values: Float64Array, roundOff: number): Float64Array {
  const sorted = values.map(Math.abs).sort();
  const snapped = new Float64Array(sorted.length);
  for (let start = 0, end = 0; start < sorted.length; start = end) {
    const limit = sorted[start] + Math.min(roundOff, LARGEST_CHANGE * sorted[start]);
    while (end < sorted.length && sorted[end] <= limit) end++;
    snapped.fill(sorted[(start + end - 1) >> 1], start, end);
  }
  return values.map((value) => {
    let low = 0;
    for (let high = sorted.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (sorted[middle] < Math.abs(value)) low = middle + 1;
      else high = middle;
    }
    return Math.sign(value) * snapped[low];
  });
}

/**
 * Sorts the cells of a spatial mesh by a d × d matrix whose columns are edges, which `writeEdges` gives by rows.
 * Matrices that differ only by round-off in the vertices become one, so that a grid has d! shapes whatever its spacing.
 */
export function spatialShapes(
  { dimension: d, vertices, cells, cellCount }: Simplices,
  writeEdges: (cell: number, edges: Float64Array) => void,
): { shapes: Int32Array; matrices: Float64Array } {
  const exact = new ShapeTable(d);
  const exactShapes = new Int32Array(cellCount).map((_, cell) => {
    writeEdges(cell, exact.matrix);
    return exact.add();
  });
  const matrices = exact.matrices();
  for (let axis = 0; axis < d; axis++) {
    const largest = cells.reduce((most, vertex) => Math.max(most, Math.abs(vertices[vertex * d + axis])), 0);
    const place = (k: number): number => (Math.floor(k / d) * d + axis) * d + (k % d);
    const rows = new Float64Array(matrices.length / d).map((_, k) => matrices[place(k)]);
    snap(rows, COORDINATE_ERROR * largest).forEach((value, k) => (matrices[place(k)] = value));
  }
  const merged = new ShapeTable(d);
  const mergedShapes = new Int32Array(matrices.length / (d * d)).map((_, shape) => {
    for (let k = 0; k < d * d; k++) merged.matrix[k] = matrices[shape * d * d + k];
    return merged.add();
  });
  return { shapes: exactShapes.map((shape) => mergedShapes[shape]), matrices: merged.matrices() };
}
