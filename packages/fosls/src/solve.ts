import { InputError } from "@st/core";
import { checkArgument } from "@st/core/internal";
import { choleskySolver, NotPositiveDefiniteError } from "@st/linalg";
import type { Solver } from "./assembly/assemble.js";
import { lazySystem } from "./assembly/lazy-system.js";
import { solveSystem } from "./assembly/round-off.js";
import { describeUndetermined } from "./assembly/undetermined.js";
import { gaussNewton } from "./nonlinear/gauss-newton.js";
import { isNonlinear } from "./nonlinear/linearized.js";
import { Solution } from "./solution/solution.js";
import type { Space } from "./space/space.js";

async function minimiser(space: Space, solver: Solver, signal: AbortSignal | undefined): Promise<Solution> {
  checkArgument("solve", "a space", space);
  checkArgument("solve", "a solver", solver);
  if (isNonlinear(space)) return (await gaussNewton().solve({ space, solver, signal })).solution;
  try {
    const { values } = await solveSystem(lazySystem(space), solver, signal);
    return new Solution(space, space.expand(values));
  } catch (error) {
    if (!(error instanceof NotPositiveDefiniteError)) throw error;
    const cause = await describeUndetermined(space);
    if (cause) error.message = `The matrix is not positive definite: to working precision, ${cause}.`;
    throw error;
  }
}

function missingAwait(): never {
  throw new InputError("solve returns a promise of a solution; write `await solve(space)`");
}

/**
 * The function of a space that minimises the least-squares functional. A nonlinear equation is solved by {@link
 * gaussNewton}.
 *
 * @param space - The space, from {@link createSpace}.
 * @param solver - The solver for the linear systems. Sparse Cholesky by default.
 * @param signal - Makes the promise reject once it fires.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitSquare } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = refineUniformly(prismMesh(unitSquare()), 2);
 * const solution = await solve(createSpace({ equation: heat({ source: 1 }), mesh, degree: 2 }));
 * console.log(solution.scalar("u", [1, 0.5, 0.5])); // at t = 1, in the centre
 * ```
 */
export function solve(space: Space, solver: Solver = choleskySolver(), signal?: AbortSignal): Promise<Solution> {
  const promise = minimiser(space, solver, signal);
  // Without these, a missing `await` would end in "solution.at is not a function".
  for (const method of ["at", "scalar", "vector", "matrix", "sample", "mean"])
    Object.defineProperty(promise, method, { value: missingAwait });
  return promise;
}
