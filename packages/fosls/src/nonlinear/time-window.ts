// Over a long time, a poor first guess may be too far from the solution. Over a short one it never is. So the cells can
// be solved window by window, each from the state at which the last one ended, as a time-stepping method would.
import { fieldValue, type Mesh } from "@st/core";
import { range } from "@st/core/internal";
import { choleskySolver, type PreparedSolver } from "@st/linalg";
import { assembleCells } from "../assembly/assemble.js";
import { prepareSolver } from "../assembly/prepare.js";
import { bindingTo } from "../solution/solution-data.js";
import { RowBuilder } from "../space/affine-rows.js";
import { codeOfConstraint, constraintOf, isConstrained, isFree, ZERO } from "../space/codes.js";
import type { Field } from "../space/field.js";
import { type ConformingSpace, spaceWith } from "../space/space.js";
import { gatherOnUnknowns, type Unknowns } from "../space/unknowns.js";
import { interpolateField } from "./first-guess.js";
import { type Correction, correctionFor, type NewtonProblem } from "./iteration.js";
import type { Linearization } from "./linearization.js";

/** Times that differ by less than this share of the end time are the same. */
const SAME_TIME = 1e-13;
/** A mesh is cut into at most so many windows, and a cell lies on average in at most so many. */
const MOST_WINDOWS = 200;
const MOST_VISITS = 3;

/** The time from `start` to `end`. */
export interface Interval {
  readonly start: number;
  readonly end: number;
}

/** The times that a cell spans. */
export function intervalOf({ reference, origins, shapes, jacobians }: Mesh, cell: number): Interval {
  const n = reference.dimension;
  const steps = jacobians.subarray(shapes[cell] * n * n, shapes[cell] * n * n + n);
  return { start: origins[cell * n] + Math.min(0, ...steps), end: origins[cell * n] + Math.max(0, ...steps) };
}

/** For each cell, whether it meets a window of time. */
export function cellsIn(mesh: Mesh, window: Interval): Uint8Array {
  const slack = SAME_TIME * mesh.endTime;
  return new Uint8Array(mesh.cellCount).map((_, cell) => {
    const { start, end } = intervalOf(mesh, cell);
    return Number(end > window.start + slack && start < window.end - slack);
  });
}

/**
 * Windows between the times at which cells end. A long cell lies in several, so on a graded mesh they skip some of
 * these times.
 */
export function windowsOf(mesh: Mesh): Interval[] {
  const times = Float64Array.from(range(mesh.cellCount), (cell) => intervalOf(mesh, cell).end).sort();
  const distinct = [...times].filter((time, k) => !(times[k + 1] - time <= SAME_TIME * mesh.endTime));
  for (let stride = Math.ceil(distinct.length / MOST_WINDOWS); ; stride *= 2) {
    const ends = distinct.filter((_, k) => (distinct.length - 1 - k) % stride === 0);
    const windows = ends.map((end, k) => ({ start: ends[k - 1] ?? 0, end }));
    const visits = windows.reduce((sum, window) => cellsIn(mesh, window).reduce((all, meets) => all + meets, sum), 0);
    if (visits <= MOST_VISITS * mesh.cellCount) return windows;
  }
}

/** Calls `visit` with each free unknown on which a cell depends. */
function forUnknownsOf(
  { unknowns: { codes, rows }, cellSize }: ConformingSpace,
  cell: number,
  visit: (unknown: number) => void,
): void {
  for (const code of codes.subarray(cell * cellSize, (cell + 1) * cellSize)) {
    if (isFree(code)) visit(code);
    if (!isConstrained(code)) continue;
    const constraint = constraintOf(code);
    for (let j = rows.starts[constraint]; j < rows.starts[constraint + 1]; j++) visit(rows.columns[j]);
  }
}

/** The map from changes of some of the unknowns to the coefficients on the active cells. */
function restrictedUnknowns({ unknowns, cellSize }: ConformingSpace, free: Int32Array, active: Uint8Array): Unknowns {
  const places = new Int32Array(unknowns.count).fill(ZERO);
  free.forEach((unknown, place) => (places[unknown] = place));
  const rows = new RowBuilder();
  const codes = new Int32Array(unknowns.codes.length).fill(ZERO);
  for (let cell = 0; cell < active.length; cell++) {
    for (let k = cell * cellSize; active[cell] && k < (cell + 1) * cellSize; k++) {
      const code = unknowns.codes[k];
      if (isFree(code)) codes[k] = places[code];
      if (!isConstrained(code)) continue;
      const constraint = constraintOf(code);
      for (let j = unknowns.rows.starts[constraint]; j < unknowns.rows.starts[constraint + 1]; j++) {
        const place = places[unknowns.rows.columns[j]];
        if (place !== ZERO) rows.push(place, unknowns.rows.weights[j]);
      }
      if (!rows.isEmpty) codes[k] = codeOfConstraint(rows.close(0));
    }
  }
  const blockStarts = [0];
  for (let block = 1, place = 0; block < unknowns.blockStarts.length; block++) {
    while (place < free.length && free[place] < unknowns.blockStarts[block]) place++;
    if (place > blockStarts[blockStarts.length - 1]) blockStarts.push(place);
  }
  return { count: free.length, codes, rows, blockStarts: Int32Array.from(blockStarts) };
}

/** The nonlinear problem on the cells that meet a window of time. What they share with earlier cells stays as it is. */
export class TimeWindow implements NewtonProblem {
  readonly interval: Interval;
  /** For each cell, whether it meets the window. */
  readonly active: Uint8Array;
  private readonly linearization: Linearization;
  private readonly signal: AbortSignal | undefined;
  /** The unknowns that may change, ascending. */
  private readonly free: Int32Array;
  private readonly space: ConformingSpace;
  private prepared: PreparedSolver | undefined;

  /** With `fields` set to "linear", those in which the equation is nonlinear stay as they are too. */
  constructor(
    linearization: Linearization,
    interval: Interval,
    signal?: AbortSignal,
    fields: "all" | "linear" = "all",
  ) {
    const { linear } = linearization;
    const { mesh, dofs } = linear;
    const mayChange = new Uint8Array(dofs);
    this.active = cellsIn(mesh, interval);
    const isPast = range(mesh.cellCount).map(
      (cell) => !this.active[cell] && intervalOf(mesh, cell).start < interval.start * (1 - SAME_TIME),
    );
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      if (this.active[cell]) forUnknownsOf(linear, cell, (unknown) => (mayChange[unknown] = 1));
    }
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      if (isPast[cell]) forUnknownsOf(linear, cell, (unknown) => (mayChange[unknown] = 0));
    }
    const { fieldOf, space } = linearization;
    const isChosen = (unknown: number): boolean =>
      fields === "all" || fieldOf[unknown] === space.formulation.nonlinearIn.length;
    this.free = Int32Array.from(mayChange.keys()).filter((unknown) => mayChange[unknown] && isChosen(unknown));
    this.space = spaceWith(linear, {
      unknowns: restrictedUnknowns(linear, this.free, this.active),
      dofs: this.free.length,
    });
    this.interval = interval;
    this.linearization = linearization;
    this.signal = signal;
  }

  /** Whether no unknown may change. */
  get isEmpty(): boolean {
    return this.free.length === 0;
  }

  /** These unknowns, but with the fields in the window held at the values that they have at its start. */
  continued(unknowns: Float64Array): Float64Array {
    const { space } = this.linearization;
    const { fields, nonlinearIn } = space.formulation;
    const before = this.interval.start * (1 - 1e-9);
    const bind = bindingTo({ space, cellValues: space.expand(unknowns) }, () => before);
    const cellValues = space.expand(unknowns);
    const cells = range(this.active.length).filter((cell) => this.active[cell]);
    for (const name of nonlinearIn) {
      const field = fields.get(name) as Field;
      const components = range(field.copies * field.element.components).map((i) => bind(fieldValue(name, i)));
      interpolateField(space, field, components, cells, cellValues);
    }
    const result = unknowns.slice();
    const { codes } = this.space.unknowns;
    for (let k = 0; k < codes.length; k++) if (isFree(codes[k])) result[this.free[codes[k]]] = cellValues[k];
    return result;
  }

  async linearize(unknowns: Float64Array): Promise<void> {
    this.linearization.setSlopes(unknowns);
    const system = assembleCells(this.space, this.linearization.worksets, this.active);
    // Other solvers read the structure of a whole space, which a window lacks.
    this.prepared = await prepareSolver(choleskySolver(), system, this.signal);
  }

  async correct(unknowns: Float64Array): Promise<Correction> {
    const { loads, ...norms } = this.linearization.residualAt(unknowns, this.active);
    const load = gatherOnUnknowns(this.space.unknowns, loads);
    const correction = await correctionFor(this.prepared as PreparedSolver, load, norms, this.signal);
    const step = new Float64Array(unknowns.length);
    this.free.forEach((unknown, place) => (step[unknown] = correction.step[place]));
    return { ...correction, step };
  }

  normNear(unknowns: Float64Array, step: Float64Array): (step: Float64Array) => number {
    const inWindow = new Float64Array(unknowns.length);
    for (const unknown of this.free) inWindow[unknown] = unknowns[unknown];
    return this.linearization.normNear(inWindow, step);
  }
}
