import { tablesOf } from "../space/space.js";
import { type Attempt, convergenceError } from "./convergence-error.js";
import { descend } from "./descent.js";
import { Feedback } from "./feedback.js";
import { firstGuess } from "./first-guess.js";
import { iterate, type Limits, type NewtonProblem, type Outcome } from "./iteration.js";
import { Linearization } from "./linearization.js";
import type { NonlinearTask } from "./nonlinear-solver.js";
import { followInTime, hasRates } from "./pseudo-time.js";
import { cellsIn, type Interval, TimeWindow, windowsOf } from "./time-window.js";
import { WholeCylinder } from "./whole-cylinder.js";

/** An attempt gets at most so many linearisations if there is another way to fall back on. */
const BRIEF_ATTEMPT = 12;
/** The windows of time only lead the way, so they need not be accurate. */
const WINDOW_TOLERANCE = 0.05;

/**
 * Leads Gauss-Newton to the solution on one mesh. It tries the whole cylinder first, and falls back on windows of time,
 * on a descent, or for a steady state on pseudo-time steps.
 */
export class Globalization {
  readonly linearization: Linearization;
  readonly whole: WholeCylinder;
  private readonly task: NonlinearTask;
  private readonly limits: Limits;
  private readonly briefLimits: Limits;
  private readonly feedback: Feedback;

  constructor(task: NonlinearTask, limits: Limits) {
    const space = tablesOf(task.space);
    this.task = task;
    this.limits = limits;
    this.briefLimits = { ...limits, maxIterations: Math.min(limits.maxIterations, BRIEF_ATTEMPT) };
    this.linearization = new Linearization(space);
    this.whole = new WholeCylinder(this.linearization, task.solver, task.signal);
    this.feedback = new Feedback(space);
  }

  /** The unknowns of the solution. */
  async run(): Promise<Float64Array> {
    const { space } = this.linearization;
    const last = await (space.mesh.steady ? this.steady() : this.evolving());
    if (last.outcome.converged && !last.outrun) return last.outcome.unknowns;
    throw convergenceError(space, last, this.feedback);
  }

  private async steady(): Promise<Attempt> {
    const { space } = this.linearization;
    const start = this.task.guess ?? firstGuess(space);
    const canFollow = hasRates(space.formulation);
    const outcome = await iterate(this.whole, start, this.limits);
    if (outcome.converged || !canFollow) return { outcome, start };
    const finish = (unknowns: Float64Array): Promise<Outcome> => iterate(this.whole, unknowns, this.briefLimits);
    return { outcome: await followInTime({ ...this.task, space }, start, finish), start };
  }

  private async evolving(): Promise<Attempt> {
    const { feedback } = this;
    const { space } = this.linearization;
    const { guess, solvedUntil } = this.task;
    const start = guess ?? firstGuess(space);
    // A periodic solution has no start from which to go window by window, and a value at the end acts on all windows.
    const looksAhead = space.formulation.residuals.some(({ place }) => place === "end");
    if (space.mesh.periodic || looksAhead) return { outcome: await iterate(this.whole, start, this.limits), start };
    if (solvedUntil !== undefined) return this.solveByWindows(start, false);
    if (feedback.isStrongAt(start)) {
      // A solution so near to the last mesh's that one matrix finds it is no false minimum either.
      const near = guess && (await iterate(this.whole, guess, { ...this.limits, maxIterations: 1 }));
      return near?.converged ? { outcome: near, start } : this.solveByWindows(start, guess !== undefined);
    }
    const outcome = await (guess
      ? this.iterateOrDescend(this.whole, this.wholeTime, guess, this.briefLimits)
      : iterate(this.whole, start, this.briefLimits));
    if (outcome.converged && !feedback.isStrongAt(outcome.unknowns)) return { outcome, start };
    return this.solveByWindows(firstGuess(space), false);
  }

  /** Solves window by window, and then the whole. A start that is trusted is the first try in each window. */
  private async solveByWindows(start: Float64Array, isTrusted: boolean): Promise<Attempt> {
    const { mesh } = this.linearization.space;
    const { solvedUntil = 0, canRefine } = this.task;
    const windows = windowsOf(mesh);
    // The windows together count as one more matrix.
    this.whole.effort.linearizations++;
    let unknowns = start;
    for (const [k, window] of windows.entries()) {
      if (window.end <= solvedUntil * (1 + 1e-12)) continue;
      const { from, outcome } = await this.solveWindow(window, unknowns, isTrusted);
      if (!outcome.converged) return { outcome, start, window };
      unknowns = outcome.unknowns;
      if (!canRefine) continue;
      const outrun = this.feedback.outrunCells(
        from,
        unknowns,
        cellsIn(mesh, window),
        windows[k - 1] && cellsIn(mesh, windows[k - 1]),
      );
      if (outrun.includes(1)) return { outcome, start, window, outrun };
    }
    return { outcome: await this.iterateOrDescend(this.whole, this.wholeTime, unknowns, this.limits), start };
  }

  private async solveWindow(
    window: Interval,
    unknowns: Float64Array,
    isTrusted: boolean,
  ): Promise<{ from: Float64Array; outcome: Outcome }> {
    const problem = new TimeWindow(this.linearization, window, this.task.signal);
    const limits = { ...this.briefLimits, tolerance: WINDOW_TOLERANCE };
    if (isTrusted || window.start === 0) {
      const outcome = await this.iterateOrDescend(problem, window, unknowns, limits);
      if (outcome.converged || window.start === 0) return { from: unknowns, outcome };
    }
    const from = problem.continued(unknowns);
    return { from, outcome: await this.iterateOrDescend(problem, window, from, limits) };
  }

  private get wholeTime(): Interval {
    return { start: 0, end: this.linearization.space.mesh.endTime };
  }

  /** Newton's method, and where that only cycles, a descent. With feedback a descent could end in a false minimum. */
  private async iterateOrDescend(
    problem: NewtonProblem,
    window: Interval,
    start: Float64Array,
    limits: Limits,
  ): Promise<Outcome> {
    const outcome = await iterate(problem, start, limits);
    if (outcome.converged || outcome.obstacle || this.feedback.isStrongAt(outcome.unknowns)) return outcome;
    const inLinearFields = new TimeWindow(this.linearization, window, this.task.signal, "linear");
    if (inLinearFields.isEmpty) return outcome;
    const fullLimits = { ...limits, maxIterations: this.limits.maxIterations };
    return (await descend({ problem, inLinearFields }, outcome.unknowns, fullLimits)) ?? outcome;
  }
}
