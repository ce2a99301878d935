import { InputError } from "@st/core";
import { addGram } from "../forms/dense.js";
import type { LocalForm } from "../forms/local-form.js";
import type { Workset } from "../forms/workset.js";

/** The dense kernel does about so many multiplications in the time that the sparse loop does one. */
const DENSE_SPEED = 8;
/** Copying a dense product back costs about as much as so many further lines. */
const COPYING_IN_LINES = 12;

/** Forms the local matrices BᵀB of a workset. */
export class NormalMatrix {
  /** The full symmetric matrix, by rows. */
  readonly local: Float64Array;
  private readonly workset: Workset;
  /** For each row, the basis functions that it holds. */
  private readonly used: readonly Int32Array[];
  private readonly places: Int32Array;
  private readonly packed: Float64Array;

  constructor(workset: Workset) {
    const { cellSize, sampling, rows } = workset;
    this.workset = workset;
    this.local = new Float64Array(cellSize * cellSize);
    this.used = rows.map(({ operator }) => operator.functions());
    this.places = new Int32Array(cellSize);
    this.packed = new Float64Array(cellSize * sampling.count);
  }

  /** Sets `local` for the current cell of a form. */
  update(form: LocalForm): void {
    const { local, used } = this;
    const n = this.workset.cellSize;
    local.fill(0);
    for (let row = 0; row < used.length; row++) {
      if (this.isDense(form, row)) this.addDenseRow(form, row);
      else this.addSparseRow(form, row);
    }
    for (let i = 0; i < n; i++) {
      if (!Number.isFinite(local[i * n + i]))
        throw new InputError("the coefficients must be finite, and so must their squares");
      for (let j = 0; j < i; j++) local[j * n + i] = local[i * n + j];
    }
  }

  /** Whether the dense kernel is the quicker for a row. */
  private isDense({ starts }: LocalForm, row: number): boolean {
    const { count } = this.workset.sampling;
    let sparseWork = 0;
    for (let line = row * count; line < (row + 1) * count; line++) sparseWork += (starts[line + 1] - starts[line]) ** 2;
    const denseWork = (count + COPYING_IN_LINES) * this.used[row].length ** 2;
    return denseWork < DENSE_SPEED * sparseWork && count >= COPYING_IN_LINES;
  }

  private addSparseRow({ starts, columns, values }: LocalForm, row: number): void {
    const { local } = this;
    const { cellSize, sampling } = this.workset;
    for (let line = row * sampling.count; line < (row + 1) * sampling.count; line++) {
      for (let a = starts[line]; a < starts[line + 1]; a++) {
        const first = columns[a] * cellSize;
        const value = values[a];
        for (let b = starts[line]; b <= a; b++) local[first + columns[b]] += value * values[b];
      }
    }
  }

  private addDenseRow({ starts, columns, values }: LocalForm, row: number): void {
    const { places, packed } = this;
    const lines = this.workset.sampling.count;
    const used = this.used[row];
    for (let a = 0; a < used.length; a++) places[used[a]] = a * lines;
    packed.fill(0, 0, used.length * lines);
    for (let p = 0, line = row * lines; p < lines; p++, line++) {
      for (let j = starts[line]; j < starts[line + 1]; j++) packed[places[columns[j]] + p] = values[j];
    }
    addGram({ packed, lines, used, count: used.length }, this.local, this.workset.cellSize);
  }
}
