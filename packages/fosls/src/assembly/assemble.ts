import type { LinearSolution, LinearSystem, PreparedSolver } from "@st/linalg";
import { LocalForm } from "../forms/local-form.js";
import { functionalOf } from "../forms/functional.js";
import type { Workset } from "../forms/workset.js";
import { type ConformingSpace, type Space, tablesOf } from "../space/space.js";
import { NormalMatrix } from "./normal-matrix.js";
import { blockPattern, emptyMatrix } from "./pattern.js";
import { Scatter } from "./scatter.js";
import { supportBoxes } from "./support-boxes.js";

/** So many entries of local matrices, 256 kB, stay in the processor's cache. */
const CACHED_ENTRIES = 32_768;
/** A workset is large if it has this share of the mesh's cells. */
const LARGE_SHARE = 0.1;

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

/** Sets `load` to Bᵀf. */
function normalLoad({ starts, columns, values, data }: LocalForm, load: Float64Array): void {
  for (let i = 0; i < load.length; i++) load[i] = 0;
  for (let line = 0; line < data.length; line++) {
    const value = data[line];
    if (value !== 0) for (let a = starts[line]; a < starts[line + 1]; a++) load[columns[a]] += value * values[a];
  }
}

/**
 * Whether the local matrices of all shapes fit into the processor's cache, and the workset is worth a pass over the
 * whole mesh.
 */
function hasFewShapes({ mesh, cells, cellSize, place }: Workset): boolean {
  const shapeCount = mesh.jacobians.length / mesh.reference.dimension ** 2;
  const isLarge = place === "cylinder" && cells.length >= LARGE_SHARE * mesh.cellCount;
  return isLarge && shapeCount * cellSize ** 2 <= CACHED_ENTRIES;
}

/**
 * Forms the local system of each shape once, and adds the cells in the mesh's order. There, neighbours follow each
 * other, so their rows of the matrix are still in the cache. A workset's own order, by shape, takes half as long again.
 */
function addInMeshOrder(workset: Workset, form: LocalForm, scatter: Scatter, active?: Uint8Array): void {
  const { cells, cellSize } = workset;
  const { shapes, cellCount } = workset.mesh;
  const normal = new NormalMatrix(workset);
  const systems: { matrix: Float64Array; load: Float64Array }[] = [];
  const included = new Uint8Array(cellCount);
  for (let k = 0; k < cells.length; k++) {
    if (active && !active[cells[k]]) continue;
    included[cells[k]] = 1;
    if (systems[shapes[cells[k]]]) continue;
    form.moveTo(k);
    normal.update(form);
    const load = new Float64Array(cellSize);
    normalLoad(form, load);
    systems[shapes[cells[k]]] = { matrix: normal.local.slice(), load };
  }
  for (let cell = 0; cell < cellCount; cell++) {
    if (!included[cell]) continue;
    const { matrix, load } = systems[shapes[cell]];
    scatter.add(cell, matrix, load);
  }
}

function addWorkset(workset: Workset, scatter: Scatter, active?: Uint8Array): void {
  const { cells, cellSize } = workset;
  const form = new LocalForm(workset, "solve");
  if (form.dependsOnShapeAlone && hasFewShapes(workset)) return addInMeshOrder(workset, form, scatter, active);
  const normal = new NormalMatrix(workset);
  const load = new Float64Array(cellSize);
  const sourceVaries =
    (workset.quadrature !== undefined && !form.homogeneous) || workset.rows.some(({ projected }) => projected);
  for (let k = 0; k < cells.length; k++) {
    if (active && !active[cells[k]]) continue;
    const changed = form.moveTo(k);
    if (changed) normal.update(form);
    if (sourceVaries || (changed && !form.homogeneous)) normalLoad(form, load);
    scatter.add(cells[k], normal.local, load);
  }
}

/**
 * The normal equations of a space: the matrix BᵀB and the load Bᵀf, on its free unknowns.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { assemble, createSpace } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = refineUniformly(prismMesh(unitInterval()), 3);
 * const { matrix } = assemble(createSpace({ equation: heat({ source: 1 }), mesh }));
 * console.log(matrix.size, "rows and", matrix.values.length, "entries in the lower triangle");
 * ```
 */
export function assemble(space: Space): DiscreteSystem {
  const tables = tablesOf(space);
  return assembleCells(tables, functionalOf(tables));
}

/** Assembles these worksets for the unknowns of a space, on all cells or on the active ones. */
export function assembleCells(
  tables: ConformingSpace,
  worksets: readonly Workset[],
  active?: Uint8Array,
): DiscreteSystem {
  const { blockStarts } = tables.unknowns;
  const pattern = blockPattern(tables);
  const { ofCells } = pattern;
  const matrix = emptyMatrix(pattern, blockStarts);
  const load = new Float64Array(tables.dofs);
  const scatter = new Scatter(tables, pattern, matrix, load);
  for (const workset of worksets) addWorkset(workset, scatter, active);
  return { space: tables, matrix, load, boxes: () => supportBoxes(tables.mesh, ofCells, blockStarts) };
}
