import type { Data } from "@st/core";
import { range } from "@st/core/internal";
import { addProducts, rowProduct } from "@st/linalg/internal";
import { memo } from "../memo.js";
import type { CellSampler } from "./cell-sampler.js";
import type { PointSampling } from "./sampling.js";
import type { ModalTransform } from "./tensor-points.js";
import type { Workset } from "./workset.js";

/** coefficient × (a constant operator applied to one copy of an element). */
interface Product {
  readonly coefficient: Data;
  /** The first of the copy's basis functions in the cell, and their number. */
  readonly offset: number;
  readonly size: number;
  /** The moments of the operator on the current shape, as `[function * modes + mode]`. */
  readonly operator: Float64Array;
}

const knownNonzeros = new WeakMap<Float64Array, { places: Int32Array; values: Float64Array }>();

/** The few moments of a basis of this size that are not 0, with their places in an operator. */
function nonzerosOf(table: Float64Array, size: number): { places: Int32Array; values: Float64Array } {
  return memo(knownNonzeros, table, () => {
    const modeCount = table.length / size;
    const entries = range(table.length).filter((k) => table[k] !== 0);
    return {
      places: Int32Array.from(entries, (k) => (k % size) * modeCount + Math.floor(k / size)),
      values: Float64Array.from(entries, (k) => table[k]),
    };
  });
}

/** The terms of a workset whose coefficients are functions, on the current cell of a sampler. */
export class VaryingTerms {
  private readonly workset: Workset;
  private readonly sampler: CellSampler;
  private readonly transform: ModalTransform;
  private readonly products: Product[][];
  private readonly operators: Float64Array[] = [];
  /** By row and reference term: the basis in moments, and at the points. */
  private readonly modalTables: Float64Array[][] = [];
  private readonly pointTables: Float64Array[][] = [];
  private readonly moments: Float64Array;
  private readonly atPoints: Float64Array;
  private readonly multiplication: Float64Array;
  private hasProducts = false;

  constructor(workset: Workset, sampler: CellSampler) {
    const { modes, rows } = workset;
    this.workset = workset;
    this.sampler = sampler;
    this.transform = sampler.points.transform(modes.degrees);
    this.products = rows.map(() => []);
    this.moments = new Float64Array(modes.count);
    this.atPoints = new Float64Array(sampler.points.count);
    this.multiplication = new Float64Array(modes.count ** 2);
  }

  /** Call this once the rows' operators have a new geometry. */
  reshape(): void {
    this.hasProducts = false;
  }

  /** Adds the terms of a row, applied to the coefficients from `first` on, to its values at the points. */
  apply(row: number, cellValues: Float64Array, first: number, values: Float64Array): void {
    const { moments, atPoints } = this;
    const n = moments.length;
    for (const { coefficient, offset, size, operator } of this.productsOf(row)) {
      moments.fill(0);
      for (let i = 0; i < size; i++) {
        const value = cellValues[first + offset + i];
        for (let mode = 0; mode < n; mode++) moments[mode] += value * operator[i * n + mode];
      }
      this.transform.toValues(moments, atPoints);
      const factors = this.sampler.values(coefficient);
      for (let p = 0; p < values.length; p++) values[p] += factors[p] * atPoints[p];
    }
  }

  /** Adds the integrals of a function against the terms of a row to the loads from `first` on. */
  applyTransposed(row: number, values: Float64Array, loads: Float64Array, first: number): void {
    const { moments, atPoints } = this;
    const n = moments.length;
    for (const { coefficient, offset, size, operator } of this.productsOf(row)) {
      const factors = this.sampler.values(coefficient);
      for (let p = 0; p < values.length; p++) atPoints[p] = factors[p] * values[p];
      this.transform.toMoments(atPoints, moments);
      for (let i = 0; i < size; i++) loads[first + offset + i] += rowProduct(operator, i * n, moments, 0, n);
    }
  }

  /** Adds the lines of a row to a matrix with one column for each basis function of the cell. */
  addLines(row: number, lines: Float64Array): void {
    const { sampling, modes, cellSize } = this.workset;
    if (sampling !== modes) return this.addLinesAtPoints(row, lines);
    for (const { coefficient, offset, size, operator } of this.productsOf(row)) {
      this.transform.multiplication(this.sampler.values(coefficient), this.multiplication);
      const columns = { values: lines, first: offset, stride: cellSize };
      addProducts(this.multiplication, modes.count, operator, size, modes.count, columns);
    }
  }

  private addLinesAtPoints(row: number, lines: Float64Array): void {
    const { atPoints: factors } = this;
    const { cellSize, rows, quadrature } = this.workset;
    const { targets, weights, coefficients } = rows[row].operator;
    for (let j = 0; j < targets.length; j++) {
      factors.fill(0);
      for (let c = 1; c < coefficients.length; c++) {
        const weight = weights[c * targets.length + j];
        if (weight === 0) continue;
        const samples = this.sampler.values(coefficients[c]);
        for (let p = 0; p < factors.length; p++) factors[p] += weight * samples[p];
      }
      const table = (this.pointTables[row] ??= rows[row].operator.tablesIn(quadrature as PointSampling))[j];
      const { size } = targets[j].element;
      for (let p = 0; p < factors.length; p++) {
        const factor = factors[p];
        const start = p * cellSize + targets[j].offset;
        if (factor !== 0) for (let i = 0; i < size; i++) lines[start + i] += factor * table[p * size + i];
      }
    }
  }

  private productsOf(row: number): readonly Product[] {
    if (!this.hasProducts) this.buildProducts();
    return this.products[row];
  }

  private buildProducts(): void {
    const { rows, modes } = this.workset;
    const n = modes.count;
    let used = 0;
    for (const row of range(rows.length)) {
      const { targets, weights, coefficients } = rows[row].operator;
      const tables = (this.modalTables[row] ??= rows[row].operator.tablesIn(modes));
      const products: Product[] = (this.products[row] = []);
      for (let k = targets.length; k < weights.length; k++) {
        if (weights[k] === 0) continue;
        const coefficient = coefficients[Math.floor(k / targets.length)];
        const { offset, element } = targets[k % targets.length];
        const { size } = element;
        let product = products.find((other) => other.coefficient === coefficient && other.offset === offset);
        if (!product) products.push((product = { coefficient, offset, size, operator: this.room(used++, size * n) }));
        const { places, values } = nonzerosOf(tables[k % targets.length], size);
        const { operator } = product;
        const weight = weights[k];
        for (let entry = 0; entry < places.length; entry++) operator[places[entry]] += weight * values[entry];
      }
    }
    this.hasProducts = true;
  }

  /** Zeros for the operator with this index. The shapes share the memory. */
  private room(index: number, length: number): Float64Array {
    if (!(this.operators[index]?.length >= length)) this.operators[index] = new Float64Array(length);
    return this.operators[index].fill(0);
  }
}
