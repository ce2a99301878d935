import { InputError } from "@st/core";
import { addProducts } from "../forms/dense.js";
import type { LocalForm } from "../forms/local-form.js";
import type { Workset } from "../forms/workset.js";

/** From so many lines a row on, the dense kernel beats the sparse loop where coefficients vary. */
const LEAST_DENSE_LINES = 12;

/** Forms the local matrices BᵀB of a workset. */
export class NormalMatrix {
  /** The full symmetric matrix, by rows. */
  readonly local: Float64Array;
  private readonly workset: Workset;
  /** For each row, the basis functions that it holds. Absent where B is sparse. */
  private readonly used: readonly Int32Array[] | undefined;
  private readonly places: Int32Array;
  private readonly packed: Float64Array;
  private readonly products: Float64Array;

  constructor(workset: Workset) {
    const { cellSize, sampling, quadrature, rows } = workset;
    const isDense = quadrature !== undefined && sampling.count >= LEAST_DENSE_LINES;
    this.workset = workset;
    this.local = new Float64Array(cellSize * cellSize);
    this.used = isDense ? rows.map(({ operator }) => operator.functions()) : undefined;
    this.places = new Int32Array(cellSize);
    this.packed = new Float64Array(isDense ? cellSize * sampling.count : 0);
    this.products = new Float64Array(isDense ? cellSize * cellSize : 0);
  }

  /** Sets `local` for the current cell of a form. */
  update(form: LocalForm): void {
    const { local, used } = this;
    const n = this.workset.cellSize;
    local.fill(0);
    if (used) for (let row = 0; row < used.length; row++) this.addDenseRow(form, row, used[row]);
    else this.addSparseLines(form);
    for (let i = 0; i < n; i++) {
      if (!Number.isFinite(local[i * n + i]))
        throw new InputError("the coefficients must be finite, and so must their squares");
      for (let j = 0; j < i; j++) local[j * n + i] = local[i * n + j];
    }
  }

  private addSparseLines({ starts, columns, values }: LocalForm): void {
    const { local } = this;
    const n = this.workset.cellSize;
    for (let line = 0; line + 1 < starts.length; line++) {
      for (let a = starts[line]; a < starts[line + 1]; a++) {
        const row = columns[a] * n;
        const value = values[a];
        for (let b = starts[line]; b <= a; b++) local[row + columns[b]] += value * values[b];
      }
    }
  }

  private addDenseRow({ starts, columns, values }: LocalForm, row: number, used: Int32Array): void {
    const { local, places, packed, products } = this;
    const { cellSize, sampling } = this.workset;
    const { count } = sampling;
    const size = used.length;
    for (let a = 0; a < size; a++) places[used[a]] = a * count;
    packed.fill(0, 0, size * count);
    for (let p = 0, line = row * count; p < count; p++, line++) {
      for (let j = starts[line]; j < starts[line + 1]; j++) packed[places[columns[j]] + p] = values[j];
    }
    products.fill(0, 0, size * size);
    addProducts(packed, size, packed, size, count, { values: products, first: 0, stride: size });
    for (let a = 0; a < size; a++) {
      for (let b = 0; b <= a; b++) local[used[a] * cellSize + used[b]] += products[a * size + b];
    }
  }
}
