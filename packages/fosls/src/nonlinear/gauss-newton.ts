import { InputError } from "@st/core";
import { checkOptions } from "@st/core/internal";
import type { PreparedSolver } from "@st/linalg";
import type { DiscreteSystem, Solver } from "../assembly/assemble.js";
import type { Solution } from "../solution/solution.js";
import type { Space } from "../space/space.js";
import { isNonlinear, solutionWith } from "./linearized.js";
import { Search } from "./search.js";

/** What a {@link NonlinearSolver} works with. */
export interface NonlinearTask {
  readonly space: Space;
  /** For the linear systems. */
  readonly solver: Solver;
  /** Free unknowns to start from, such as those of the solution on the last mesh. */
  readonly guess?: Float64Array;
  /** Given if the guess is a solution up to this time, and of no use after it. */
  readonly solvedUntil?: number;
  /** Whether the caller can refine the mesh. Time steps too long for a growing solution are then a reason to reject. */
  readonly canRefine?: boolean;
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
  /** Finds the solution on the mesh of the task. */
  solve(task: NonlinearTask): Promise<NonlinearSolution>;
}

/** The options of {@link gaussNewton}. */
export interface GaussNewtonOptions {
  /** The iteration ends once its error is below this share of the discretization's, which eta measures. 0.001 by default. */
  readonly tolerance?: number;
  /** The most linearisations in one attempt. 30 by default. */
  readonly maxIterations?: number;
}

/**
 * The damped Gauss-Newton method, which is the default for nonlinear equations. If it fails on the whole cylinder at once, it
 * starts again window by window in time; with a source that feeds on the solution it does so at once. If it fails to find a steady state, it follows the equation in time towards it.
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
