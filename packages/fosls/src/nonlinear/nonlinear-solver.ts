import type { PreparedSolver } from "@st/linalg";
import type { DiscreteSystem, Solver } from "../assembly/assemble.js";
import type { Solution } from "../solution/solution.js";
import type { Space } from "../space/space.js";

/** What a {@link NonlinearSolver} works with. */
export interface NonlinearTask {
  /** The space of the nonlinear equation. */
  readonly space: Space;
  /** The solver for the linear systems. */
  readonly solver: Solver;
  /** Free unknowns to start from, such as those of the solution on the last mesh. */
  readonly guess?: Float64Array;
  /** Given if the guess is a solution up to this time, and of no use after it. */
  readonly solvedUntil?: number;
  /** Whether the caller can refine the mesh. Time steps too long for a growing solution are then a reason to reject. */
  readonly canRefine?: boolean;
  /** Makes the solve reject once it fires. */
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

/**
 * Solves a nonlinear equation on one mesh or rejects with a {@link ConvergenceError}; it never returns an unconverged
 * result.
 */
export interface NonlinearSolver {
  /** Finds the solution on the mesh of the task. */
  solve(task: NonlinearTask): Promise<NonlinearSolution>;
}
