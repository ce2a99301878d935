import { InputError, physicalPoint, Split } from "@st/core";
import { centreOf, formatPoint, range } from "@st/core/internal";
import { Solution } from "../solution/solution.js";
import type { Field } from "../space/formulation.js";
import type { ConformingSpace } from "../space/space.js";
import type { Outcome } from "./iteration.js";
import { type Interval, intervalOf } from "./time-window.js";

/** A field that has grown this many times larger than it was at first is said to run away. */
const RUNAWAY = 30;
/** The trouble lies in the cells where the last step is at least this share of its largest value. */
const TROUBLED = 0.5;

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
  return largest(peaks);
}

function largest(peaks: readonly Peak[]): Peak {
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
}

/** The error for an iteration that did not converge. */
export function convergenceError(space: ConformingSpace, { outcome, start, window }: Attempt): ConvergenceError {
  const { mesh } = space;
  const { obstacle } = outcome;
  const cells = range(mesh.cellCount);
  const spans = cells.map((cell) => intervalOf(mesh, cell));
  const middles = spans.map((span) => (span.start + span.end) / 2);
  const changes = changesOf(space, outcome);
  const worst = changes.indexOf(changes.reduce((most, change) => Math.max(most, change), 0));
  const interval = window ?? spans[Math.max(0, worst)];
  const meets = (cell: number): boolean =>
    spans[cell].end > interval.start * (1 + 1e-12) && spans[cell].start < interval.end * (1 - 1e-12);
  const isRefused = obstacle instanceof InputError;
  // A shorter step cures the iteration. Data that are refused may also be the fault of wiggles in space.
  const splits = Uint8Array.from(cells, (cell) => {
    if (!meets(cell)) return Split.none;
    if (mesh.steady) return Split.space;
    return isRefused && changes[cell] >= TROUBLED * changes[worst] ? Split.both : Split.time;
  });

  // Only the cells before the window hold a solution.
  const reached = new Solution(space, space.expand(outcome.unknowns));
  const solved = mesh.steady
    ? cells
    : cells.filter((cell) => middles[cell] < interval.start && spans[cell].end >= interval.start * (1 - 1e-12));
  const peak = solved.length > 0 ? largest(solved.map((cell) => peakOn(reached, space, cell))) : undefined;
  const first = new Solution(space, space.expand(start));
  const early = cells.filter((cell) => spans[cell].start === 0);
  const runsAway =
    peak !== undefined &&
    peak.size > RUNAWAY * largest(early.map((cell) => peakOn(mesh.steady ? first : reached, space, cell))).size;
  const point = runsAway ? peak.point : [...physicalPoint(mesh, Math.max(0, worst), centreOf(mesh.reference))].slice(1);

  const grown =
    peak &&
    `${peak.field} has grown to ${rounded(peak.size, 3).toExponential().replace("e+", "e")} at ${placeOf(point)}`;
  const stuck = `Newton's method does not converge, least of all near ${placeOf(point)}`;
  const cause = isRefused ? obstacle.message : stuck;
  const message = mesh.steady
    ? `no steady state was found: ${runsAway && !isRefused ? `on the way to it, ${grown}` : cause}. There may be none; if there is one, give a guess at it as the initial value`
    : `no solution was found beyond t = ${rounded(interval.start, 4)}: ${runsAway ? `it seems to blow up. By then ${grown}` : cause}`;
  const setback = {
    interval: mesh.steady ? undefined : interval,
    point,
    splits,
    reached,
    solvedUntil: window?.start ?? 0,
  };
  return new ConvergenceError(message, setback, isRefused ? obstacle.key : undefined);
}
