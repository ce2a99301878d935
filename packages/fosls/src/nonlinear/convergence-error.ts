import { InputError, physicalPoint, Split } from "@st/core";
import { centreOf, formatPoint, range } from "@st/core/internal";
import { Solution } from "../solution/solution.js";
import type { Field } from "../space/field.js";
import type { ConformingSpace } from "../space/space.js";
import { type Feedback, largest } from "./feedback.js";
import type { Outcome } from "./iteration.js";
import { cellsIn, type Interval, intervalOf } from "./time-window.js";

/** A field that has grown this many times larger than it was at first is said to run away. */
const RUNAWAY = 30;
/** So is one whose errors would grow by e to this power in the time that has passed. */
const RUNAWAY_GROWTH = 1000;

/** Where Newton's method failed, and what may let it succeed. */
export interface Setback {
  /** The window of time in which it failed. Absent for a steady state. */
  readonly interval?: Interval;
  /** The point in space where the trouble is largest. */
  readonly point: readonly number[];
  /** A {@link Split} for each cell that is likely to help. */
  readonly splits: Uint8Array;
  /** What it had reached. This is no solution, but a guess for a finer mesh. */
  readonly reached: Solution;
  /** That guess solves the equation up to this time. */
  readonly solvedUntil: number;
  /** True if the iteration did converge, but its time steps were too long to follow a growing solution. */
  readonly isOutrun: boolean;
}

/** No solution of a nonlinear equation was found. The message says when and where. */
export class ConvergenceError extends InputError {
  readonly setback: Setback;

  constructor(message: string, setback: Setback, key?: string) {
    super(message, key);
    this.setback = setback;
  }

  /** The same error, with a further sentence. */
  withAdvice(advice: string): ConvergenceError {
    return new ConvergenceError(`${this.message}. ${advice}`, this.setback, this.key);
  }
}

interface Peak {
  readonly field: string;
  readonly size: number;
  readonly point: number[];
}

/** The largest size of the nonlinear fields on a cell, from its vertices and its centre. */
function peakOn(solution: Solution, space: ConformingSpace, cell: number): Peak {
  const { mesh, formulation } = space;
  const { reference } = mesh;
  const points = [
    ...reference.entities.filter(({ dimension }) => dimension === 0).map(({ origin }) => origin),
    centreOf(reference),
  ];
  const peaks = formulation.nonlinearIn.flatMap((field) => {
    const values = solution.sample(field, cell, Float64Array.from(points.flat()));
    const components = values.length / points.length;
    return points.map((point, p) => ({
      field,
      size: Math.hypot(...values.subarray(p * components, (p + 1) * components)),
      point: [...physicalPoint(mesh, cell, point)].slice(1),
    }));
  });
  return highest(peaks);
}

function highest(peaks: readonly Peak[]): Peak {
  return peaks.reduce((best, peak) => (peak.size > best.size ? peak : best));
}

/** For each cell, the largest change that a step makes to a coefficient of the first nonlinear field. */
function changesOf(space: ConformingSpace, { unknowns, step }: Outcome): Float64Array {
  const { mesh, cellSize, formulation } = space;
  const changes = new Float64Array(mesh.cellCount);
  if (!step) return changes;
  const { offset, copies, element } = formulation.fields.get(formulation.nonlinearIn[0]) as Field;
  const before = space.expand(unknowns);
  const after = space.expand(unknowns.map((value, i) => value + step[i]));
  return changes.map((_, cell) => {
    const first = cell * cellSize + offset;
    return Math.max(...range(copies * element.size).map((i) => Math.abs(after[first + i] - before[first + i])));
  });
}

function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

function placeOf(point: readonly number[]): string {
  const values = point.map((coordinate) => rounded(coordinate, 4));
  return point.length === 1
    ? `x = ${values[0]}`
    : `(${["x", "y", "z"].slice(0, point.length).join(", ")}) = ${formatPoint(values)}`;
}

/** How a search for a solution ended. */
export interface Attempt {
  readonly outcome: Outcome;
  /** The unknowns from which the search set out. */
  readonly start: Float64Array;
  /** The window that failed; nothing if it was the whole cylinder. */
  readonly window?: Interval;
  /** If the window did converge: for each cell, whether its time step is too long to trust. */
  readonly outrun?: Uint8Array;
}

function chosenCells(chosen: Uint8Array): number[] {
  return range(chosen.length).filter((cell) => chosen[cell]);
}

/** Where the fields are largest just before a window or in a steady state, if they have run away by then. */
function runaway(
  reached: Solution,
  space: ConformingSpace,
  { outcome, start, window }: Attempt,
  feedback: Feedback,
): Peak | undefined {
  const { mesh } = space;
  const peakOf = (solution: Solution, cells: Uint8Array): Peak =>
    highest(chosenCells(cells).map((cell) => peakOn(solution, space, cell)));
  const atStart = cellsIn(mesh, { start: 0, end: 1e-12 * mesh.endTime });
  if (mesh.steady) {
    const peak = peakOf(reached, atStart);
    const grows = largest(feedback.at(outcome.unknowns).rates) > 0;
    return grows || peak.size > RUNAWAY * peakOf(new Solution(space, space.expand(start)), atStart).size
      ? peak
      : undefined;
  }
  if (!window || window.start === 0) return undefined;
  const before = cellsIn(mesh, { start: window.start - 1e-12 * mesh.endTime, end: window.start });
  const peak = peakOf(reached, before);
  const rate = largest(feedback.at(outcome.unknowns, (cell) => before[cell] > 0).rates);
  const hasGrown = peak.size > RUNAWAY * peakOf(reached, atStart).size && !(outcome.obstacle instanceof InputError);
  return hasGrown || rate * window.start > RUNAWAY_GROWTH ? peak : undefined;
}

function messageFor(
  interval: Interval | undefined,
  point: readonly number[],
  peak?: Peak,
  refusal?: InputError,
): string {
  const size = peak && rounded(peak.size, 3);
  const grown = `${peak?.field} has reached ${Number(size) < 1e6 ? size : size?.toExponential()} at ${placeOf(point)}`;
  const cause = refusal?.message ?? `Newton's method does not converge, least of all near ${placeOf(point)}`;
  if (interval) {
    return `no solution was found beyond t = ${rounded(interval.start, 4)}: ${peak ? `it seems to blow up. By then ${grown}` : cause}`;
  }
  const why = peak && !refusal ? `followed in time, the solution does not settle, and ${grown}` : cause;
  return `no steady state was found: ${why}. There may be none; if there is one, give a guess at it as the initial value`;
}

/** The error for an attempt that has failed. */
export function convergenceError(space: ConformingSpace, attempt: Attempt, feedback: Feedback): ConvergenceError {
  const { mesh } = space;
  const { outcome, window, outrun } = attempt;
  const refusal = outcome.obstacle instanceof InputError ? outcome.obstacle : undefined;
  const changes = changesOf(space, outcome);
  const worst = Math.max(0, outrun ? outrun.indexOf(1) : changes.indexOf(largest(changes)));
  const interval = mesh.steady ? undefined : (window ?? intervalOf(mesh, worst));
  const splits = interval
    ? (outrun ?? cellsIn(mesh, interval)).map((chosen) => chosen * Split.time)
    : new Uint8Array(mesh.cellCount).fill(Split.space);
  const reached = new Solution(space, space.expand(outcome.unknowns));
  const peak = runaway(reached, space, attempt, feedback);
  const point = peak?.point ?? [...physicalPoint(mesh, worst, centreOf(mesh.reference))].slice(1);
  const setback = { interval, point, splits, reached, solvedUntil: window?.start ?? 0, isOutrun: outrun !== undefined };
  return new ConvergenceError(messageFor(interval, point, peak, refusal), setback, refusal?.key);
}
