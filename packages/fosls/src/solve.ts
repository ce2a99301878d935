import { choleskySolver } from "@st/linalg";
import { assemble, type Solver } from "./assembly/assemble.js";
import { solveSystem } from "./assembly/round-off.js";
import { gaussNewton } from "./nonlinear/gauss-newton.js";
import { isNonlinear } from "./nonlinear/linearized.js";
import { Solution } from "./solution/solution.js";
import type { Space } from "./space/space.js";

/** The function of a space that minimises the least-squares functional. A nonlinear equation is solved by {@link gaussNewton}. */
export async function solve(space: Space, solver: Solver = choleskySolver(), signal?: AbortSignal): Promise<Solution> {
  if (isNonlinear(space)) return (await gaussNewton().solve({ space, solver, signal })).solution;
  const { values } = await solveSystem(assemble(space), solver, signal);
  return new Solution(space, space.expand(values));
}
