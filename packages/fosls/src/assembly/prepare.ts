import { MemoryLimitError, NotConvergedError, NotPositiveDefiniteError, type PreparedSolver } from "@st/linalg";
import type { DiscreteSystem, Solver } from "./assemble.js";

/** Makes any solver ready for several loads. One that cannot prepare does all its work again for each. */
export async function prepareSolver(
  solver: Solver,
  system: DiscreteSystem,
  signal?: AbortSignal,
): Promise<PreparedSolver> {
  if (solver.prepare) return solver.prepare(system, signal);
  return {
    solve: (load, { guess, tolerance } = {}) =>
      solver.solve(tolerance === undefined ? system : { ...system, load, guess, correction: true }, signal),
  };
}

/** The relative accuracy of a system that is marked as a correction. */
const CORRECTION_TOLERANCE = 1e-5;

/** A solver that prepares for each system and then solves for its load. */
export function solverThatPrepares(name: string, prepare: Required<Solver>["prepare"]): Required<Solver> {
  const solver: Solver = {
    name,
    async solve(system, signal) {
      const tolerance = system.correction ? CORRECTION_TOLERANCE : undefined;
      return (await prepare(system, signal)).solve(system.load, { guess: system.guess, tolerance });
    },
  };
  // Not enumerable: a copy with its own `solve`, as in { ...solver, solve }, must not be bypassed through this one.
  return Object.defineProperty(solver, "prepare", { value: prepare }) as Required<Solver>;
}

/** The failures of one method that another might not have. */
const FAILURES = [NotConvergedError, NotPositiveDefiniteError, MemoryLimitError];

/** Prepares one solver, and changes to another for good once the first fails, be it now or on a load. */
export async function prepareWithFallback(
  first: () => Promise<PreparedSolver>,
  second: (failure: Error) => Promise<PreparedSolver>,
  failures: readonly (new (...parameters: never[]) => Error)[] = FAILURES,
): Promise<PreparedSolver> {
  let current: PreparedSolver | undefined;
  let failure: Error | undefined;
  async function attempt<Result>(work: (solver: PreparedSolver) => Promise<Result>): Promise<Result> {
    try {
      current ??= await (failure ? second(failure) : first());
      return await work(current);
    } catch (error) {
      // Slow convergence is not what the caller can act on.
      if (failure) throw error instanceof NotConvergedError ? failure : error;
      if (!failures.some((kind) => error instanceof kind)) throw error;
      failure = error as Error;
      current = undefined;
      return attempt(work);
    }
  }
  await attempt(async () => undefined);
  return {
    solve: (load, options) => attempt((solver) => solver.solve(load, options)),
    diagonal: () => current?.diagonal?.(),
  };
}
