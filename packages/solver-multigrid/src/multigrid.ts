import { InputError } from "@st/core";
import { checkOptions, SettingKey } from "@st/core/internal";
import type { Solver } from "@st/fosls";
import { type CholeskyOptions, conjugateGradients } from "@st/linalg";
import { obstacleTo } from "./plan.js";
import { relativeToEta } from "./stopping.js";
import { buildCycle } from "./v-cycle.js";

/** Settings of {@link multigridSolver}. Threads help with the coarsest level; the memory limit is for all levels. */
export interface MultigridOptions extends CholeskyOptions {
  /**
   * The allowed algebraic error in the norm of the functional, relative to eta. It raises eta by the share tolerance² /
   * 2. By default 5e-5.
   */
  tolerance?: number;
  /** After so many steps the solver fails. By default 200. */
  maxIterations?: number;
}

/**
 * Conjugate gradients, preconditioned by a V-cycle that coarsens in space and smooths on patches that span all time.
 * It solves scalar parabolic equations on prisms, and rejects other systems with an `InputError`.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitSquare } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 * import { multigridSolver } from "st-fem/solver-multigrid";
 *
 * const mesh = refineUniformly(prismMesh(unitSquare()), 2);
 * const space = createSpace({ equation: heat({ source: 1 }), mesh });
 * const solution = await solve(space, multigridSolver());
 * console.log(solution.at([1, 0.5, 0.5]).u);
 * ```
 */
export function multigridSolver(options: MultigridOptions = {}): Solver {
  checkOptions("multigridSolver", options, { tolerance: true, maxIterations: true, threads: true, memoryLimit: true });
  const { tolerance = 5e-5, maxIterations = 200 } = options;
  if (!(tolerance > 0 && tolerance < 1)) {
    throw new InputError(`the tolerance must lie in (0, 1), but is ${tolerance}`, SettingKey.solverTolerance);
  }
  if (!(Number.isInteger(maxIterations) && maxIterations > 0)) {
    const message = `the number of iterations must be a positive integer, but is ${maxIterations}`;
    throw new InputError(message, SettingKey.solverIterations);
  }
  return {
    name: "multigrid",
    async solve(system, signal) {
      const obstacle = obstacleTo(system.space);
      if (obstacle) throw obstacle;
      const { matrix, load } = system;
      const { values, iterations } = await conjugateGradients(matrix, load, {
        precondition: await buildCycle(system, options, signal),
        converged: relativeToEta(system, tolerance),
        // Without a load the solution is 0, which an iteration from elsewhere would never quite reach.
        start: load.some((entry) => entry !== 0) ? system.guess?.() : undefined,
        maxIterations,
        signal,
      });
      return { values, solver: "multigrid", iterations };
    },
  };
}
