import { InputError } from "@st/core";
import { checkOptions } from "@st/core/internal";
import type { PreparedSolver } from "@st/linalg";
import { isNonlinear, solutionWith } from "./linearized.js";
import type { NonlinearSolver } from "./nonlinear-solver.js";
import { Globalization } from "./globalization.js";

/** The options of {@link gaussNewton}. */
export interface GaussNewtonOptions {
  /**
   * The iteration ends once its error is below this share of the discretization's, which eta measures. 0.001 by
   * default.
   */
  readonly tolerance?: number;
  /** The most linearisations in one attempt. 30 by default. */
  readonly maxIterations?: number;
}

/**
 * The damped Gauss-Newton method, which is the default for nonlinear equations. If it fails on the whole cylinder at
 * once, it starts again window by window in time. With a source that grows with the solution, it takes the windows
 * first. If it fails to find a steady state, it follows the equation in time towards it.
 *
 * @example
 * ```ts
 * import { adapt } from "st-fem/adapt";
 * import { dependingOn, unitInterval } from "st-fem/core";
 * import { gaussNewton } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const equation = heat({ source: 1, diffusion: dependingOn("u", (u) => 1 + u * u) });
 * const nonlinearSolver = gaussNewton({ tolerance: 1e-6 });
 * for await (const step of adapt({ equation, mesh: prismMesh(unitInterval()), nonlinearSolver, maxSteps: 4 })) {
 *   console.log(step.eta, step.linearizations);
 * }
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
      const search = new Globalization(task, { tolerance, maxIterations });
      const unknowns = await search.run();
      const { whole, linearization } = search;
      const system = whole.systemAt(unknowns);
      const solution = solutionWith(space, linearization.linear, space.expand(unknowns));
      const prepared = whole.prepared as PreparedSolver;
      return { solution, system, prepared, ...whole.effort, assemblySeconds: whole.assemblySeconds };
    },
  };
}
