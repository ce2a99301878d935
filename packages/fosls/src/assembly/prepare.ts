import type { PreparedSolver } from "@st/linalg";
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
