import type { Equation } from "@st/core";
import { memo } from "../memo.js";
import { Solution } from "../solution/solution.js";
import { formulate } from "../space/formulation.js";
import { type ConformingSpace, type Space, spaceWith, tablesOf } from "../space/space.js";
import { type Expansion, linearizeEquation } from "./linearize.js";

/** Whether the equation of a space has a coefficient or a source that depends on the fields. */
export function isNonlinear(space: Space): boolean {
  return tablesOf(space).formulation.nonlinearIn.length > 0;
}

/**
 * The same functions with another equation, which must prescribe the same values. The two spaces share their unknowns.
 */
export function withEquation(space: ConformingSpace, equation: Equation): ConformingSpace {
  const { aimsAtValues } = space.formulation.cylinder;
  return spaceWith(space, {
    equation,
    formulation: formulate(equation, space.mesh, undefined, space.elements, aimsAtValues),
  });
}

/** The same functions, with the linear equation that stands for the space's own near two states. */
export function linearSpace(space: ConformingSpace, expansion: Expansion): ConformingSpace {
  return withEquation(space, linearizeEquation(space.equation, expansion));
}

const known = new WeakMap<Solution, Solution>();

/**
 * The same function, as one of a linear equation whose residuals there are those of its own equation. All that measures
 * a solution, such as the estimator, goes through this. A solution of a linear equation is returned as it is.
 */
export function linearized(solution: Solution): Solution {
  if (!isNonlinear(solution.space)) return solution;
  return memo(known, solution, () => {
    const state = { space: tablesOf(solution.space), cellValues: solution.cellValues };
    return new Solution(linearSpace(state.space, { slopesAt: state, valuesAt: state }), state.cellValues);
  });
}

/** A solution that keeps the linear space on which it was found, so that its data need not be integrated again. */
export function solutionWith(space: Space, linear: Space, cellValues: Float64Array): Solution {
  const solution = new Solution(space, cellValues);
  known.set(solution, new Solution(linear, cellValues));
  return solution;
}
