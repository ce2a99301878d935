import { InputError } from "@st/core";
import type { LinearSolution, LinearSystem, PreparedSolver } from "@st/linalg";
import { LocalForm, type Patch } from "../forms/local-form.js";
import { functionalOf } from "../forms/patches.js";
import { type Space, tablesOf } from "../space/space.js";
import { blockPattern, emptyMatrix } from "./pattern.js";
import { Scatter } from "./scatter.js";
import { supportBoxes } from "./support-boxes.js";

/** The normal equations of the least-squares functional, for the free unknowns of a space. */
export interface DiscreteSystem extends LinearSystem {
  readonly space: Space;
}

/** Solves a system or rejects; it never returns an unconverged result. Every solver of `@st/linalg` is one. */
export interface Solver {
  readonly name: string;
  /** Finds the free unknowns. It rejects once the signal has fired. */
  solve(system: DiscreteSystem, signal?: AbortSignal): Promise<LinearSolution>;
  /** Does the work that all loads of the system's matrix share. With it, corrections and adjoints cost little. */
  prepare?(system: DiscreteSystem, signal?: AbortSignal): Promise<PreparedSolver>;
}

/** Sets `local` to BᵀB. */
function normalMatrix({ starts, columns, values }: LocalForm, n: number, local: Float64Array): void {
  local.fill(0);
  for (let line = 0; line + 1 < starts.length; line++) {
    for (let a = starts[line]; a < starts[line + 1]; a++) {
      const row = columns[a] * n;
      const value = values[a];
      for (let b = starts[line]; b <= a; b++) local[row + columns[b]] += value * values[b];
    }
  }
  for (let i = 0; i < n; i++) {
    if (!Number.isFinite(local[i * n + i]))
      throw new InputError("the coefficients must be finite, and so must their squares");
    for (let j = 0; j < i; j++) local[j * n + i] = local[i * n + j];
  }
}

/** Sets `load` to Bᵀf. */
function normalLoad({ starts, columns, values, data }: LocalForm, load: Float64Array): void {
  for (let i = 0; i < load.length; i++) load[i] = 0;
  for (let line = 0; line < data.length; line++) {
    const value = data[line];
    if (value !== 0) for (let a = starts[line]; a < starts[line + 1]; a++) load[columns[a]] += value * values[a];
  }
}

function addPatch(patch: Patch, scatter: Scatter): void {
  const { cells, cellSize } = patch;
  const form = new LocalForm(patch, "solve");
  const local = new Float64Array(cellSize * cellSize);
  const load = new Float64Array(cellSize);
  const sourceVaries = patch.rows.some(({ projected }) => projected);
  for (let k = 0; k < cells.length; k++) {
    const changed = form.moveTo(k);
    if (changed) normalMatrix(form, cellSize, local);
    if (sourceVaries || (changed && !form.homogeneous)) normalLoad(form, load);
    scatter.add(cells[k], local, load);
  }
}

/** Assembles the matrix and the load of a space. */
export function assemble(space: Space): DiscreteSystem {
  const tables = tablesOf(space);
  const patches = functionalOf(tables);
  const { blockStarts } = tables.unknowns;
  const pattern = blockPattern(tables);
  const { ofCells } = pattern;
  const matrix = emptyMatrix(pattern, blockStarts);
  const load = new Float64Array(space.dofs);
  const scatter = new Scatter(tables, pattern, matrix, load);
  for (const patch of patches) addPatch(patch, scatter);
  return { space, matrix, load, boxes: () => supportBoxes(space.mesh, ofCells, blockStarts) };
}
