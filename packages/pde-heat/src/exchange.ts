import { added, atFieldValues, type Coefficient, combine, fieldValue, multiplied } from "@st/core";
import type { HeatCondition } from "./options.js";

/** The step of the difference quotient in {@link transferOf}, relative to u. */
const STEP = 1e-6;

/** The condition n·A∇u + αu = g. */
export interface Exchange {
  readonly coefficient: Coefficient;
  readonly value: Coefficient;
}

/** A Neumann or Robin condition in one form. */
export function exchangeOf(condition: Exclude<HeatCondition, { dirichlet: unknown }>): Exchange {
  if ("neumann" in condition) return { coefficient: 0, value: condition.neumann };
  const { coefficient, value = 0, ambient } = condition.robin;
  return { coefficient, value: ambient === undefined ? value : multiplied(coefficient, ambient) };
}

/** The heat transfer coefficient of a condition whose data depend on u: how fast the outflow αu − g grows with u. */
export function transferOf({ coefficient, value }: Exchange): Coefficient {
  const u = fieldValue("u");
  const outflow = added(multiplied(coefficient, u), multiplied(-1, value));
  const step = combine((at) => STEP * (Math.abs(at) || 1), u);
  const further = atFieldValues(outflow, { u: added(u, step) });
  return combine((after, before, by) => Math.abs(after - before) / by, further, outflow, step);
}
