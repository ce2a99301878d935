// Between the vectors of a space and the blocks of the solver, which have a row for each spatial unknown.
import type { ProductSystem, ProductUnknowns } from "@st/fosls/internal";
import { type Block, type BlockAlgebra, rowCount, type SparseMatrix } from "@st/linalg/internal";
import type { Diagonals } from "./spatial-operator.js";

/** Where the entries of one block lie in a vector, and a factor for each of its columns. */
export interface Layout extends ProductUnknowns {
  readonly scales: Float64Array;
}

/** The layouts of a system. The solver's modes of the fluxes have norm 1. */
export function layoutsOf({ state, flux, time }: ProductSystem): Record<"state" | "flux", Layout> {
  const scales = new Float64Array(flux.timeCount).map((_, j) => time.durations[Math.floor(j / time.degree)] ** -0.5);
  return { state: { ...state, scales: new Float64Array(state.timeCount).fill(1) }, flux: { ...flux, scales } };
}

/** Fills a block from a load, or from the states of a vector. Returns the largest magnitude. */
export function readBlock(algebra: BlockAlgebra, block: Block, layout: Layout, vector: Float64Array): number {
  const { places, timeCount, scales } = layout;
  const entries = algebra.view(block);
  let largest = 0;
  for (let i = 0, k = 0; i < block.rows; i++) {
    for (let j = 0; j < timeCount; j++) {
      const value = scales[j] * vector[places[k++]];
      entries[i * block.stride + j] = value;
      largest = Math.max(largest, Math.abs(value));
    }
  }
  return largest;
}

/** Writes a block of a solution, times a factor, into a vector. */
export function writeBlock(
  algebra: BlockAlgebra,
  block: Block,
  layout: Layout,
  factor: number,
  vector: Float64Array,
): void {
  const { places, timeCount, scales } = layout;
  const entries = algebra.view(block);
  for (let i = 0, k = 0; i < block.rows; i++) {
    for (let j = 0; j < timeCount; j++) vector[places[k++]] = factor * scales[j] * entries[i * block.stride + j];
  }
}

/** The diagonal of AᵀWB, for matrices in time with one pattern. */
function diagonalInTime(a: SparseMatrix, b: SparseMatrix, weight: (row: number) => number = () => 1): Float64Array {
  const diagonal = new Float64Array(a.columnCount);
  for (let row = 0; row < rowCount(a); row++) {
    for (let k = a.rowStarts[row]; k < a.rowStarts[row + 1]; k++) {
      diagonal[a.columns[k]] += weight(row) * a.values[k] * b.values[k];
    }
  }
  return diagonal;
}

/** The diagonal of the system's matrix. */
export function systemDiagonal(system: ProductSystem, spatial: Diagonals): Float64Array {
  const { state, flux } = layoutsOf(system);
  const { value, rate, top, start } = system.time;
  const diagonal = new Float64Array(state.places.length + flux.places.length);
  const add = ({ places }: Layout, inSpace: Float64Array, inTime: Float64Array): void => {
    for (let i = 0, k = 0; i < inSpace.length; i++) {
      for (let j = 0; j < inTime.length; j++) diagonal[places[k++]] += inSpace[i] * inTime[j];
    }
  };
  add(state, spatial.valueValue, diagonalInTime(value, value));
  add(
    state,
    spatial.rateValue,
    diagonalInTime(rate, value, () => 2),
  );
  add(state, spatial.rateRate, diagonalInTime(rate, rate));
  add(state, spatial.start, diagonalInTime(start, start));
  spatial.tops.forEach((inSpace, k) =>
    add(
      state,
      inSpace,
      diagonalInTime(top, top, (n) => system.profiles[k][n]),
    ),
  );
  add(
    flux,
    spatial.fluxFlux,
    flux.scales.map((scale) => scale ** -2),
  );
  return diagonal;
}
