// A steady state may be far from its first guess, or the linearisation there may be singular, as that of u⁴ is at 0.
// Implicit Euler steps of growing length follow the equation's own way to it (pseudo-transient continuation).
import { added, type Coefficient, type Equation, multiplied, type Residual, type Term, times } from "@st/core";
import { changedEquation, coefficientRange, fieldLeaf } from "@st/core/internal";
import type { Solver } from "../assembly/assemble.js";
import type { State } from "../solution/field-values.js";
import { bindingTo } from "../solution/solution-data.js";
import type { Formulation } from "../space/formulation.js";
import type { ConformingSpace } from "../space/space.js";
import { iterate, type Limits, type Outcome } from "./iteration.js";
import { Linearization } from "./linearization.js";
import { withEquation } from "./linearized.js";
import { WholeCylinder } from "./whole-cylinder.js";

/** The first step, in diffusion times. */
const FIRST_STEP = 1e-2;
/** Steps grow by this factor when they succeed, and shrink by its square when they fail. */
const GROWTH = 3;
const MOST_STEPS = 60;
/**
 * The search ends once the steps are this much shorter than the longest so far: the solution runs away, or is stuck.
 */
const LEAST_SHARE = 1e-4;
/** Before any step has succeeded, they may shrink to this share of the first. */
const LEAST_FIRST_SHARE = 1e-10;
/** The steps only lead the way, so they need not be accurate. */
const EULER_STEP_LIMITS: Limits = { tolerance: 0.1, maxIterations: 6 };

function isRate({ derivative }: Term): boolean {
  return derivative.length === 1 && derivative[0] === 0;
}

/** The equation with (u − before) / step in the place of each ∂ₜu. */
function eulerStep(equation: Equation, before: State, step: number): Equation {
  const bind = bindingTo(before);
  const stepped = (residual: Residual): Residual => {
    const { expression, source } = residual;
    const rates = times(1 / step, { ...expression, rows: expression.rows.map((terms) => terms.filter(isRate)) });
    const quotients = rates.rows.map((terms) => terms.map((term) => ({ ...term, derivative: [] })));
    const held = (term: Term): Coefficient => multiplied(term.coefficient, bind(fieldLeaf(term)));
    return {
      ...residual,
      expression: { ...expression, rows: expression.rows.map((terms, row) => [...terms, ...quotients[row]]) },
      source: source.map((given, row) => quotients[row].map(held).reduce(added, given)),
    };
  };
  return changedEquation(equation, {
    residuals: (fields, cylinder) =>
      equation
        .residuals(fields, cylinder)
        .map((condition) => (condition.kind === "residual" ? stepped(condition) : condition)),
  });
}

/** The time in which the slowest diffusion crosses the domain; 1 if the equation names none. */
function timeScale({ equation, cylinder }: Formulation): number {
  const diffusivity = equation.diffusivity?.(cylinder);
  return diffusivity === undefined ? 1 : cylinder.domain.diameter ** 2 / coefficientRange(diffusivity, cylinder).least;
}

/** Whether a steady equation has time derivatives to follow. */
export function hasRates({ equation, expressions, cylinder }: Formulation): boolean {
  return equation.residuals(expressions, cylinder).some(({ expression }) => expression.rows.flat().some(isRate));
}

/**
 * Follows a steady equation in time from some unknowns. Whenever it slows down, `finish` tries to solve it from there.
 */
export async function followInTime(
  { space, solver, signal }: { space: ConformingSpace; solver: Solver; signal?: AbortSignal },
  start: Float64Array,
  finish: (unknowns: Float64Array) => Promise<Outcome>,
): Promise<Outcome> {
  let step = FIRST_STEP * timeScale(space.formulation);
  let last: Outcome = { converged: false, unknowns: start };
  let lastChange = 0;
  let shortest = LEAST_FIRST_SHARE * step;
  for (let count = 0; count < MOST_STEPS && step >= shortest; count++) {
    const { unknowns } = last;
    const equation = eulerStep(space.equation, { space, cellValues: space.expand(unknowns) }, step);
    const linearization = new Linearization(withEquation(space, equation));
    const outcome = await iterate(new WholeCylinder(linearization, solver, signal), unknowns, EULER_STEP_LIMITS);
    if (!outcome.converged) {
      last = { ...outcome, unknowns };
      lastChange = 0;
      step /= GROWTH ** 2;
      continue;
    }
    const change = linearization.length(outcome.unknowns.map((value, i) => value - unknowns[i]));
    if (change <= lastChange) {
      const steady = await finish(outcome.unknowns);
      if (steady.converged) return steady;
    }
    last = { converged: false, unknowns: outcome.unknowns };
    lastChange = change;
    shortest = Math.max(shortest, LEAST_SHARE * step);
    step *= GROWTH;
  }
  return last;
}
