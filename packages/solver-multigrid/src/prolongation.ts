import type { AffineMap, Coarsening } from "@st/core";
import {
  type ConformingSpace,
  constraintOf,
  isConstrained,
  isFree,
  memo,
  restrictionMatrix,
  RowBuilder,
} from "@st/fosls/internal";

/** A sum this much smaller than its terms is the round-off of a zero. */
const CANCELLED = 1e-13;

/** The identity on the coefficients of a cell. */
function identity(size: number): RowBuilder {
  const rows = new RowBuilder();
  for (let i = 0; i < size; i++) {
    rows.push(i, 1);
    rows.close(0);
  }
  return rows;
}

/** The matrix that takes the coefficients of all fields on a cell to those on a part of it. */
function partMatrix({ formulation }: ConformingSpace, map: AffineMap): RowBuilder {
  const rows = new RowBuilder();
  for (const { element, copies, offset } of formulation.fields.values()) {
    const { size } = element;
    const matrix = restrictionMatrix(element, map);
    for (let row = 0; row < copies * size; row++) {
      const i = row % size;
      for (let j = 0; j < size; j++)
        if (matrix[i * size + j] !== 0) rows.push(offset + row - i + j, matrix[i * size + j]);
      rows.close(0);
    }
  }
  return rows;
}

function product(left: RowBuilder, right: RowBuilder): RowBuilder {
  const rows = new RowBuilder();
  const [sums, sizes] = [new Float64Array(left.count), new Float64Array(left.count)];
  for (let i = 0; i < left.count; i++) {
    for (let a = left.starts[i]; a < left.starts[i + 1]; a++) {
      for (let b = right.starts[left.columns[a]]; b < right.starts[left.columns[a] + 1]; b++) {
        const term = left.weights[a] * right.weights[b];
        sums[right.columns[b]] += term;
        sizes[right.columns[b]] += Math.abs(term);
      }
    }
    for (let j = 0; j < left.count; j++) {
      if (Math.abs(sums[j]) > CANCELLED * sizes[j]) rows.push(j, sums[j]);
      sums[j] = sizes[j] = 0;
    }
    rows.close(0);
  }
  return rows;
}

/** The embedding of a coarse space in a fine one, as a sparse matrix P between their free unknowns. */
export class Prolongation {
  private readonly rows = new RowBuilder();

  constructor(fine: ConformingSpace, coarse: ConformingSpace, coarsening: Coarsening) {
    const { cellSize } = fine;
    const { rows } = this;
    const { codes } = fine.unknowns;
    const { codes: coarseCodes, rows: hanging } = coarse.unknowns;
    const ofSteps = new Map<AffineMap, RowBuilder>();
    const ofWays = new Map<readonly AffineMap[], RowBuilder>();
    const compose = (maps: readonly AffineMap[]): RowBuilder =>
      maps.map((map) => memo(ofSteps, map, () => partMatrix(fine, map))).reduce(product, identity(cellSize));

    // Any one cell that holds a fine unknown gives its row.
    const places = new Int32Array(fine.dofs);
    for (let place = codes.length - 1; place >= 0; place--) if (isFree(codes[place])) places[codes[place]] = place;
    // Growing these by doubling would copy them again and again. Half a cell's coefficients are more than most rows hold.
    rows.starts = new Int32Array(fine.dofs + 2);
    rows.offsets = new Float64Array(fine.dofs + 2);
    rows.columns = new Int32Array(Math.ceil((fine.dofs * cellSize) / 2) + 1);
    rows.weights = new Float64Array(rows.columns.length);
    let [cell, first, local] = [-1, 0, rows];
    for (let unknown = 0; unknown < fine.dofs; unknown++) {
      let i = places[unknown] - cell * cellSize;
      if (i < 0 || i >= cellSize) {
        cell = Math.floor(places[unknown] / cellSize);
        i = places[unknown] - cell * cellSize;
        first = coarsening.parents[cell] * cellSize;
        const maps = coarsening.embeddings(cell);
        local = ofWays.get(maps) ?? memo(ofWays, maps, () => compose(maps));
      }
      for (let k = local.starts[i]; k < local.starts[i + 1]; k++) {
        const code = coarseCodes[first + local.columns[k]];
        if (isFree(code)) rows.push(code, local.weights[k]);
        if (!isConstrained(code)) continue;
        const constraint = constraintOf(code);
        for (let j = hanging.starts[constraint]; j < hanging.starts[constraint + 1]; j++) {
          rows.add(hanging.columns[j], local.weights[k] * hanging.weights[j]);
        }
      }
      rows.close(0);
    }
  }

  get bytes(): number {
    const { starts, count } = this.rows;
    return 12 * (starts[count] + count);
  }

  /** fine += P coarse. */
  prolong(coarse: Float64Array, fine: Float64Array): void {
    const { starts, columns, weights } = this.rows;
    for (let row = 0, k = 0; row < fine.length; row++) {
      let sum = fine[row];
      for (const end = starts[row + 1]; k < end; k++) sum += weights[k] * coarse[columns[k]];
      fine[row] = sum;
    }
  }

  /** coarse = Pᵀ fine. */
  restrict(fine: Float64Array, coarse: Float64Array): void {
    const { starts, columns, weights } = this.rows;
    coarse.fill(0);
    for (let row = 0; row < fine.length; row++) {
      const value = fine[row];
      // The last blocks of a sweep leave no residual.
      if (value === 0) continue;
      for (let k = starts[row], end = starts[row + 1]; k < end; k++) coarse[columns[k]] += weights[k] * value;
    }
  }
}
