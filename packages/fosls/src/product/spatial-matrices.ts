// Write v, r and σ for the moments of the states, of their time derivatives and of the fluxes against one mode in time.
// The functional is a sum over those modes of one quadratic form in (v, r, σ), plus terms for the highest mode of each
// interval and for t = 0. This file assembles the spatial matrices of those forms.
import { InputError } from "@st/core";
import { range } from "@st/core/internal";
import type { SparseMatrix } from "@st/linalg/internal";
import { addGram } from "../forms/dense.js";
import { memo } from "../memo.js";
import { CellCoupling } from "./cell-coupling.js";
import type { SpatialUnknowns } from "./product-unknowns.js";
import type { SpatialWorkset, SpatialRow } from "./spatial-rows.js";

/** All that decides the spatial matrices, as plain data. */
export interface SpatialDescription {
  readonly cellCount: number;
  readonly state: SpatialUnknowns;
  readonly flux: SpatialUnknowns;
  readonly worksets: readonly SpatialWorkset[];
}

/** A name gives the channel of the rows and then that of the columns. Matrices between states share one pattern. */
export interface SpatialMatrices {
  readonly valueValue: SparseMatrix;
  readonly rateValue: SparseMatrix;
  readonly rateRate: SparseMatrix;
  readonly fluxValue: SparseMatrix;
  readonly fluxRate: SparseMatrix;
  readonly fluxFlux: SparseMatrix;
  /** For the highest mode: first the rows that weight it like the others, then one matrix for each profile. */
  readonly tops: readonly SparseMatrix[];
  /** For t = 0. For a diffusive equation it is the mass matrix M, weighted by the capacity. */
  readonly start: SparseMatrix;
  /** The part of `valueValue` from the rows without a time derivative: the stiffness matrix, with Robin terms. */
  readonly stiffness: SparseMatrix;
  /** The least rate at which the rows with a time derivative let a constant decay, as a reaction does; or 0. */
  readonly leastDecay: number;
  /** M times the rate of decay or growth beyond that. */
  readonly decay: SparseMatrix;
  /** M over the weight of those rows, which is a time. */
  readonly slack: SparseMatrix;
}

type Channels = Readonly<Record<"value" | "rate" | "flux", number>>;

/** The lines B of one row on one cell, and the sum of BᵀWB over rows. Columns are the three channels side by side. */
class CellForm {
  readonly size: number;
  readonly offsets: Channels;
  private lines = new Float64Array(0);
  private atPoints = new Float64Array(0);
  private lineCount = 0;
  /** The columns that the row holds, and room for them one after the other. */
  private used: Int32Array = new Int32Array(0);
  private packed = new Float64Array(0);
  private readonly knownColumns = new Map<SpatialRow["terms"], Int32Array>();

  constructor(stateSize: number, fluxSize: number) {
    this.size = 2 * stateSize + fluxSize;
    this.offsets = { value: 0, rate: stateSize, flux: 2 * stateSize };
  }

  /** Sets the lines to those of a row on the k-th cell of its workset. */
  setRow({ terms, entries, varies, factors, modes }: SpatialRow, k: number): void {
    const { size } = this;
    if (this.lines.length < entries * size) {
      this.lines = new Float64Array(entries * size);
      this.atPoints = new Float64Array(entries * size);
      this.packed = new Float64Array(entries * size);
    }
    this.used = this.columnsOf(terms);
    const sums = (modes ? this.atPoints : this.lines).fill(0, 0, entries * size);
    for (let j = 0; j < terms.length; j++) {
      const { channel, first, size: count, table } = terms[j];
      const offset = this.offsets[channel] + first;
      const term = k * terms.length + j;
      for (let p = 0; p < entries; p++) {
        const factor = varies ? factors[term * entries + p] : factors[term];
        if (factor === 0) continue;
        for (let i = 0; i < count; i++) sums[p * size + offset + i] += factor * table[p * count + i];
      }
    }
    this.lineCount = modes ? modes.length / entries : entries;
    if (!modes) return;
    const { lines, lineCount } = this;
    lines.fill(0, 0, lineCount * size);
    for (let p = 0; p < entries; p++) {
      for (let line = 0; line < lineCount; line++) {
        const mode = modes[p * lineCount + line];
        for (let i = 0; i < size; i++) lines[line * size + i] += mode * sums[p * size + i];
      }
    }
  }

  /**
   * Adds the lower triangle of BᵀWB for the first `width` columns. The first `momentCount` lines have the weight `low`.
   */
  addProducts(sum: Float64Array, width: number, momentCount: number, low: number, high: number): void {
    const { lines, lineCount, size, used, packed } = this;
    const lowRoot = Math.sqrt(low);
    const highRoot = Math.sqrt(high);
    let count = 0;
    for (; count < used.length && used[count] < width; count++) {
      for (let line = 0; line < lineCount; line++) {
        packed[count * lineCount + line] = (line < momentCount ? lowRoot : highRoot) * lines[line * size + used[count]];
      }
    }
    addGram({ packed, lines: lineCount, used, count }, sum, size);
  }

  private columnsOf(terms: SpatialRow["terms"]): Int32Array {
    return memo(this.knownColumns, terms, () => {
      const columns = terms.flatMap(({ channel, first, size }) =>
        range(size).map((i) => this.offsets[channel] + first + i),
      );
      return Int32Array.from(new Set(columns)).sort();
    });
  }

  /** Copies the lower triangle of the first `width` rows and columns to the upper one. */
  mirror(sum: Float64Array, width: number): void {
    const { size } = this;
    for (let i = 0; i < width; i++) {
      if (!Number.isFinite(sum[i * size + i])) {
        throw new InputError("the coefficients must be finite, and so must their squares");
      }
      for (let j = 0; j < i; j++) sum[j * size + i] = sum[i * size + j];
    }
  }
}

/** The sum of a square block. The states have nodal bases, so that is its form on a constant. */
function blockSum(local: Float64Array, first: number, stride: number, count: number): number {
  let sum = 0;
  for (let a = 0; a < count; a++) for (let b = 0; b < count; b++) sum += local[first + a * stride + b];
  return sum;
}

function reads({ terms }: SpatialRow, channel: keyof Channels): boolean {
  return terms.some((term) => term.channel === channel);
}

class SpatialAssembler {
  readonly matrices: Omit<SpatialMatrices, "leastDecay"> & { readonly tops: SparseMatrix[] };
  private readonly states: CellCoupling;
  private readonly mixed: CellCoupling;
  private readonly fluxes: CellCoupling;
  private readonly form: CellForm;
  private readonly local: Float64Array;
  /** By cell, `rateRate` and `rateValue` on a constant. */
  private readonly rateWeights: Float64Array;
  private readonly decayWeights: Float64Array;

  constructor({ cellCount, state, flux }: SpatialDescription) {
    this.states = new CellCoupling(state, state);
    this.mixed = new CellCoupling(flux, state);
    this.fluxes = new CellCoupling(flux, flux);
    this.form = new CellForm(state.size, flux.size);
    this.local = new Float64Array(this.form.size ** 2);
    this.rateWeights = new Float64Array(cellCount);
    this.decayWeights = new Float64Array(cellCount);
    const empty = (): SparseMatrix => this.states.emptyMatrix();
    this.matrices = {
      valueValue: empty(),
      rateValue: empty(),
      rateRate: empty(),
      fluxValue: this.mixed.emptyMatrix(),
      fluxRate: this.mixed.emptyMatrix(),
      fluxFlux: this.fluxes.emptyMatrix(),
      tops: [empty()],
      start: empty(),
      stiffness: empty(),
      decay: empty(),
      slack: empty(),
    };
  }

  /** Adds a workset in the cylinder or on its side. */
  addOverTime({ cells, rows }: SpatialWorkset): void {
    const { form, local, states, matrices } = this;
    const { size } = form;
    const { rate, flux } = form.offsets;
    const withRate = rows.filter((row) => reads(row, "rate"));
    const withoutRate = rows.filter((row) => !withRate.includes(row));
    const isEnforced = withoutRate.some(({ unenforced }) => unenforced);
    const couplesRates = withRate.some((row) => reads(row, "value"));
    for (let k = 0; k < cells.length; k++) {
      const cell = cells[k];
      local.fill(0);
      for (const row of withoutRate) {
        form.setRow(row, k);
        // The flux can meet a penalty on a boundary condition, so that makes the states no stiffer.
        form.addProducts(local, size, row.momentCount, row.unenforced?.[k] ?? row.slow[2 * k], row.slow[2 * k + 1]);
      }
      form.mirror(local, rate);
      states.add(matrices.stiffness, cell, local, 0, size);
      if (isEnforced) {
        local.fill(0);
        this.addRows(withoutRate, k, size);
      }
      this.addRows(withRate, k, size);
      form.mirror(local, size);
      states.add(matrices.valueValue, cell, local, 0, size);
      this.mixed.add(matrices.fluxValue, cell, local, flux * size, size);
      this.fluxes.add(matrices.fluxFlux, cell, local, flux * size + flux, size);
      if (withRate.length === 0) continue;
      this.mixed.add(matrices.fluxRate, cell, local, flux * size + rate, size);
      states.add(matrices.rateRate, cell, local, rate * size + rate, size);
      this.rateWeights[cell] += blockSum(local, rate * size + rate, size, rate);
      if (!couplesRates) continue;
      states.add(matrices.rateValue, cell, local, rate * size, size);
      this.decayWeights[cell] += blockSum(local, rate * size, size, rate);
    }
  }

  /** Adds the terms of such a workset for the highest mode in time. */
  addTops({ cells, rows }: SpatialWorkset, isPlain: boolean): void {
    const { form, local, states } = this;
    const { tops } = this.matrices;
    const { size } = form;
    const stateSize = form.offsets.rate;
    const plain = rows.filter((row) => !row.top && reads(row, "value"));
    for (let k = 0; !isPlain && k < cells.length; k++) {
      local.fill(0, 0, stateSize * size);
      this.addRows(plain, k, stateSize);
      form.mirror(local, stateSize);
      states.add(tops[0], cells[k], local, 0, size);
    }
    for (const row of rows) {
      if (!row.top) continue;
      const matrix = states.emptyMatrix();
      tops.push(matrix);
      for (let k = 0; k < cells.length; k++) {
        form.setRow(row, k);
        form.addProducts(local.fill(0, 0, stateSize * size), stateSize, 0, 0, row.top[k]);
        form.mirror(local, stateSize);
        states.add(matrix, cells[k], local, 0, size);
      }
    }
  }

  /** The least rate of decay on any cell, or 0 if a constant grows somewhere. */
  leastDecay(): number {
    const { rateWeights, decayWeights } = this;
    let least = Infinity;
    rateWeights.forEach((weight, cell) => {
      if (weight > 0) least = Math.min(least, decayWeights[cell] / weight);
    });
    return least > 0 && least < Infinity ? least : 0;
  }

  /** Adds a workset at t = 0, after all others. */
  addStart({ cells, rows }: SpatialWorkset, leastDecay: number): void {
    const { form, local, states, matrices } = this;
    const { size } = form;
    const stateSize = form.offsets.rate;
    for (let k = 0; k < cells.length; k++) {
      const cell = cells[k];
      local.fill(0, 0, stateSize * size);
      this.addRows(rows, k, stateSize);
      form.mirror(local, stateSize);
      states.add(matrices.start, cell, local, 0, size);
      const weight = this.rateWeights[cell];
      if (!(weight > 0)) continue;
      states.add(matrices.slack, cell, local, 0, size, blockSum(local, 0, size, stateSize) / weight);
      const decay = Math.abs(this.decayWeights[cell] / weight - leastDecay);
      if (decay > 0) states.add(matrices.decay, cell, local, 0, size, decay);
    }
  }

  private addRows(rows: readonly SpatialRow[], k: number, width: number): void {
    for (const row of rows) {
      this.form.setRow(row, k);
      this.form.addProducts(this.local, width, row.momentCount, row.slow[2 * k], row.slow[2 * k + 1]);
    }
  }
}

/** Assembles the spatial matrices. */
export function assembleSpatial(description: SpatialDescription): SpatialMatrices {
  const assembler = new SpatialAssembler(description);
  const { worksets } = description;
  const isPlain = worksets.every(({ rows }) => rows.every(({ top }) => !top));
  for (const workset of worksets.filter(({ atStart }) => !atStart)) {
    assembler.addOverTime(workset);
    assembler.addTops(workset, isPlain);
  }
  const leastDecay = assembler.leastDecay();
  for (const workset of worksets.filter(({ atStart }) => atStart)) assembler.addStart(workset, leastDecay);
  const { matrices } = assembler;
  return { ...matrices, leastDecay, tops: isPlain ? [matrices.valueValue] : matrices.tops };
}
