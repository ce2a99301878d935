import { InputError } from "@st/core";
import { checkOptions, SettingKey } from "@st/core/internal";
import type { DiscreteSystem, Solver, Space } from "@st/fosls";
import {
  frozenSystemOf,
  productOf,
  type ProductSystem,
  productSystemOf,
  solverThatPrepares,
  tablesOf,
} from "@st/fosls/internal";
import type { CholeskyOptions, PreparedSolver } from "@st/linalg";
import { runAbortably } from "@st/linalg/internal";
import { FrozenIteration } from "./frozen-iteration.js";
import { Iteration } from "./iteration.js";
import { systemDiagonal } from "./layout.js";
import { OperatorCache } from "./operator-cache.js";
import { planModes } from "./preconditioner.js";
import { relativeToEta, relativeToSolution } from "./stopping.js";
import { Workspace } from "./workspace.js";

const TOLERANCE = 5e-5;
/** A run that aims at values does not report the last digits of eta, and this is far below its error bars. */
const TOLERANCE_FOR_VALUES = 1e-3;

/** Settings of {@link productSolver}. Threads help with the spatial factors; the memory limit is for those and the vectors. */
export interface ProductOptions extends CholeskyOptions {
  /**
   * The algebraic error in the norm of the functional, relative to eta. It raises eta by the share tolerance² / 2.
   * By default 5e-5, and 1e-3 in a run with an accuracy.
   */
  tolerance?: number;
  /** After so many steps the solver fails. By default 500. */
  maxIterations?: number;
}

/** Whether a structure is that of a parabolic equation, whose states are fixed at t = 0. */
function hasStart(structure: ProductSystem | undefined): structure is ProductSystem {
  return structure?.spatial.worksets.some(({ atStart }) => atStart) ?? false;
}

/** Whether the product solver solves a space without a matrix, or as a preconditioner of one, or not at all. */
export function productUse(space: Space): "matrix-free" | "preconditioner" | "none" {
  if (hasStart(productSystemOf(space))) return "matrix-free";
  return hasStart(frozenSystemOf(space)) ? "preconditioner" : "none";
}

function refusal(space: Space): InputError {
  const reason = productOf(space.mesh)
    ? "initial values, no condition at the end, and a parabolic equation with its default elements"
    : "prisms with one spatial mesh for all times, as uniform refinement and `accuracy` make them";
  return new InputError(`the product solver needs ${reason}; use the solver auto or cholesky`, "solver");
}

/**
 * Solves parabolic equations on a product of a mesh in time and one in space, without forming the space-time matrix. It
 * factors only spatial matrices, and keeps them for later systems with the same spatial mesh. Where coefficients vary in time,
 * it preconditions the assembled matrix instead. It rejects other systems with an `InputError`.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitSquare } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 * import { productSolver } from "st-fem/solver-product";
 *
 * const mesh = refineUniformly(prismMesh(unitSquare()), 2);
 * const space = createSpace({ equation: heat({ source: 1 }), mesh });
 * const solution = await solve(space, productSolver());
 * console.log(solution.at([1, 0.5, 0.5]).u);
 * ```
 */
export function productSolver(options: ProductOptions = {}): Required<Solver> {
  checkOptions("productSolver", options, { tolerance: true, maxIterations: true, threads: true, memoryLimit: true });
  const { tolerance = TOLERANCE, maxIterations = 500, threads, memoryLimit } = options;
  if (!(tolerance > 0 && tolerance < 1)) {
    throw new InputError(`the tolerance must lie in (0, 1), but is ${tolerance}`, SettingKey.solverTolerance);
  }
  if (!(Number.isInteger(maxIterations) && maxIterations > 0)) {
    const message = `the number of iterations must be a positive integer, but is ${maxIterations}`;
    throw new InputError(message, SettingKey.solverIterations);
  }
  return patientProductSolver({ threads, memoryLimit, tolerance: options.tolerance }, () => maxIterations);
}

/** The product solver, with a limit on its steps that depends on the space. */
export function patientProductSolver(
  options: Omit<ProductOptions, "maxIterations">,
  patience: (space: Space) => number,
): Required<Solver> {
  const { threads, memoryLimit } = options;
  const cache = new OperatorCache();

  async function prepare(system: DiscreteSystem, signal?: AbortSignal): Promise<PreparedSolver> {
    const { space } = system;
    signal?.throwIfAborted();
    const exact = productSystemOf(space);
    const structure = exact ?? frozenSystemOf(space);
    if (!hasStart(structure)) throw refusal(space);
    // The coefficients of a nonlinear equation change later, so its matrix must be assembled now.
    const matrix = exact ? undefined : system.matrix;
    const factoring = { threads, memoryLimit, signal };
    const spatial = await cache.operatorFor(structure, factoring);
    const plan = await planModes(structure.time, spatial, factoring);
    const { aimsAtValues } = tablesOf(space).formulation.cylinder;
    const shareOfEta = options.tolerance ?? (aimsAtValues ? TOLERANCE_FOR_VALUES : TOLERANCE);
    return {
      async solve(load, { guess, tolerance: relative } = {}) {
        if (load.length !== space.dofs)
          throw new RangeError(`Expected a load of length ${space.dofs}, not ${load.length}.`);
        const converged = relative === undefined ? relativeToEta(space, shareOfEta) : relativeToSolution(relative);
        const workspace = new Workspace(spatial.algebra);
        try {
          if (matrix) {
            const limits = { start: guess?.(), maxIterations: patience(space), signal };
            return await new FrozenIteration(matrix, structure, spatial, plan, workspace).solve(
              load,
              converged,
              limits,
            );
          }
          const iteration = new Iteration(structure, spatial, plan, workspace);
          iteration.start(load, guess);
          await runAbortably(iteration.run(converged, patience(space)), signal);
          return {
            values: iteration.values(),
            solver: "product",
            iterations: iteration.iterations,
            error: iteration.error,
          };
        } finally {
          workspace.release();
        }
      },
      diagonal: () => exact && systemDiagonal(exact, spatial.diagonals),
    };
  }
  return solverThatPrepares("product", prepare);
}
