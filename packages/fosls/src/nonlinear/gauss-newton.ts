import { InputError } from "@st/core";
import { checkOptions } from "@st/core/internal";
import type { PreparedSolver } from "@st/linalg";
import type { DiscreteSystem, Solver } from "../assembly/assemble.js";
import type { Solution } from "../solution/solution.js";
import { type Space, tablesOf } from "../space/space.js";
import { type Attempt, convergenceError } from "./convergence-error.js";
import { firstGuess } from "./first-guess.js";
import { iterate, type Limits, type Outcome } from "./iteration.js";
import { Linearization } from "./linearization.js";
import { isNonlinear, solutionWith } from "./linearized.js";
import { followInTime, hasRates } from "./pseudo-time.js";
import { TimeWindow, windowsOf } from "./time-window.js";
import { WholeCylinder } from "./whole-cylinder.js";

/** What a {@link NonlinearSolver} works with. */
export interface NonlinearTask {
  readonly space: Space;
  /** For the linear systems. */
  readonly solver: Solver;
  /** Free unknowns to start from, such as those of the solution on the last mesh. */
  readonly guess?: Float64Array;
  /** Given if the guess is a solution up to this time, and of no use after it. */
  readonly solvedUntil?: number;
  readonly signal?: AbortSignal;
}

/** A converged solution of a nonlinear equation. */
export interface NonlinearSolution {
  readonly solution: Solution;
  /** The last linear system. Its equation is linear, and has at the solution the residuals of the nonlinear one. */
  readonly system: DiscreteSystem;
  /** Ready for further loads of that system. */
  readonly prepared: PreparedSolver;
  /** The name of the linear solver that did the work, and its iterations in all. */
  readonly solver: string;
  readonly iterations: number;
  /** How many matrices of the whole cylinder were needed. */
  readonly linearizations: number;
  /** The part of the time that went into matrices and residuals. */
  readonly assemblySeconds: number;
}

/** Solves a nonlinear equation on one mesh or rejects with a {@link ConvergenceError}; it never returns an unconverged result. */
export interface NonlinearSolver {
  solve(task: NonlinearTask): Promise<NonlinearSolution>;
}

/** The options of {@link gaussNewton}. */
export interface GaussNewtonOptions {
  /** The iteration ends once its error is below this share of the discretization's, which eta measures. 0.001 by default. */
  readonly tolerance?: number;
  /** The most linearisations in one attempt. 30 by default. */
  readonly maxIterations?: number;
}

/** A first attempt on the whole cylinder gets at most so many linearisations if there is another way to fall back on. */
const FIRST_ATTEMPT = 12;
/** The windows of time only lead the way, so they need not be accurate. */
const WINDOW_TOLERANCE = 0.05;

/** The ways to a solution on one mesh. */
class Search {
  readonly linearization: Linearization;
  readonly whole: WholeCylinder;
  private readonly task: NonlinearTask;
  private readonly limits: Limits;
  private readonly briefly: Limits;

  constructor(task: NonlinearTask, limits: Limits) {
    this.task = task;
    this.limits = limits;
    this.briefly = { ...limits, maxIterations: Math.min(limits.maxIterations, FIRST_ATTEMPT) };
    this.linearization = new Linearization(tablesOf(task.space));
    this.whole = new WholeCylinder(this.linearization, task.solver, task.signal);
  }

  /** The unknowns of the solution. */
  async run(): Promise<Float64Array> {
    const { space } = this.linearization;
    const last = await (space.mesh.steady ? this.steady() : this.evolving());
    if (last.outcome.converged) return last.outcome.unknowns;
    throw convergenceError(space, last);
  }

  private async steady(): Promise<Attempt> {
    const { space } = this.linearization;
    const start = this.task.guess ?? firstGuess(space);
    const outcome = await iterate(this.whole, start, this.limits);
    if (outcome.converged || !hasRates(space.formulation)) return { outcome, start };
    const finish = (unknowns: Float64Array): Promise<Outcome> => iterate(this.whole, unknowns, this.briefly);
    return { outcome: await followInTime({ ...this.task, space }, start, finish), start };
  }

  private async evolving(): Promise<Attempt> {
    const { linearization, whole, limits } = this;
    const { guess, solvedUntil = 0, signal } = this.task;
    const windows = windowsOf(linearization.space.mesh);
    const start = guess ?? firstGuess(linearization.space);
    if (this.task.solvedUntil === undefined || windows.length === 1) {
      const outcome = await iterate(whole, start, windows.length > 1 ? this.briefly : limits);
      if (outcome.converged || windows.length === 1) return { outcome, start, window: windows[0] };
    }
    let unknowns = guess && solvedUntil === 0 ? firstGuess(linearization.space) : start;
    for (const window of windows.filter(({ end }) => end > solvedUntil * (1 + 1e-12))) {
      const problem = new TimeWindow(linearization, window, signal);
      const from = window.start > 0 ? problem.continued(unknowns) : unknowns;
      const outcome = await iterate(problem, from, { ...this.briefly, tolerance: WINDOW_TOLERANCE });
      if (!outcome.converged) return { outcome, start, window };
      unknowns = outcome.unknowns;
    }
    return { outcome: await iterate(whole, unknowns, limits), start };
  }
}

/**
 * The damped Gauss-Newton method, which is the default for nonlinear equations. If it fails on the whole cylinder at once, it
 * starts again window by window in time. If it fails to find a steady state, it follows the equation in time towards it.
 *
 * @example
 * ```ts
 * adapt({ equation, mesh, nonlinearSolver: gaussNewton({ tolerance: 1e-6 }) });
 * ```
 */
export function gaussNewton(options: GaussNewtonOptions = {}): NonlinearSolver {
  checkOptions("gaussNewton", options, { tolerance: true, maxIterations: true });
  const { tolerance = 1e-3, maxIterations = 30 } = options;
  if (!(tolerance >= 0 && tolerance < 1)) throw new InputError(`the tolerance must lie in [0, 1), but is ${tolerance}`);
  if (!(maxIterations >= 1)) throw new InputError(`maxIterations must be at least 1, but is ${maxIterations}`);
  return {
    async solve(task) {
      const { space } = task;
      if (!isNonlinear(space)) throw new InputError("the equation is linear, so it needs no iteration; use solve");
      const search = new Search(task, { tolerance, maxIterations });
      const unknowns = await search.run();
      const { whole, linearization } = search;
      const system = whole.systemAt(unknowns);
      const solution = solutionWith(space, linearization.linear, space.expand(unknowns));
      const prepared = whole.prepared as PreparedSolver;
      return { solution, system, prepared, ...whole.effort, assemblySeconds: whole.assemblySeconds };
    },
  };
}
