import { InputError } from "@st/core";
import { checkOptions } from "@st/core/internal";
import type { PreparedSolver } from "@st/linalg";
import type { DiscreteSystem, Solver } from "../assembly/assemble.js";
import type { Solution } from "../solution/solution.js";
import { type Space, tablesOf } from "../space/space.js";
import { firstGuess } from "./first-guess.js";
import { iterate } from "./iteration.js";
import { Linearization } from "./linearization.js";
import { solutionWith } from "./linearized.js";
import { WholeCylinder } from "./whole-cylinder.js";

/** What a {@link NonlinearSolver} works with. */
export interface NonlinearTask {
  readonly space: Space;
  /** For the linear systems. */
  readonly solver: Solver;
  /** Free unknowns to start from, such as those of the solution on the last mesh. */
  readonly guess?: Float64Array;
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

/** Solves a nonlinear equation on one mesh or rejects; it never returns an unconverged result. */
export interface NonlinearSolver {
  solve(task: NonlinearTask): Promise<NonlinearSolution>;
}

/** The options of {@link gaussNewton}. */
export interface GaussNewtonOptions {
  /** The iteration ends once its error is below this share of the discretization's, which eta measures. 0.001 by default. */
  readonly tolerance?: number;
  /** The most linearisations in one attempt. 40 by default. */
  readonly maxIterations?: number;
}

/**
 * The damped Gauss-Newton method, which is the default for nonlinear equations.
 *
 * @example
 * ```ts
 * adapt({ equation, mesh, nonlinearSolver: gaussNewton({ tolerance: 1e-6 }) });
 * ```
 */
export function gaussNewton(options: GaussNewtonOptions = {}): NonlinearSolver {
  checkOptions("gaussNewton", options, { tolerance: true, maxIterations: true });
  const { tolerance = 1e-3, maxIterations = 40 } = options;
  return {
    async solve({ space, solver, guess, signal }) {
      const tables = tablesOf(space);
      const linearization = new Linearization(tables);
      const whole = new WholeCylinder(linearization, solver, signal);
      const outcome = await iterate(whole, guess ?? firstGuess(tables), { tolerance, maxIterations });
      if (!outcome.converged)
        throw new InputError(`Newton's method did not converge. ${outcome.obstacle?.message ?? ""}`);
      const system = whole.systemAt(outcome.unknowns);
      const solution = solutionWith(space, linearization.linear, space.expand(outcome.unknowns));
      const prepared = whole.prepared as PreparedSolver;
      return { solution, system, prepared, ...whole.effort, assemblySeconds: whole.assemblySeconds };
    },
  };
}
