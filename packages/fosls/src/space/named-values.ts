import { type ExactSolution, InputError, type Source } from "@st/core";
import { checkData, describeArgument } from "@st/core/internal";
import type { Formulation } from "./formulation.js";

/** Exact values by name. Data without a name are those of the first field. */
export function namedValues({ fields, cylinder }: Formulation, exact: ExactSolution | Source): ExactSolution {
  const [first] = fields.keys();
  const hasNames = typeof exact === "object" && exact !== null && !Array.isArray(exact) && !("inRegion" in exact);
  const entries = Object.entries(hasNames ? exact : { [first]: exact });
  const given = entries.filter(([, value]) => value !== undefined && value !== null);
  if (given.length === 0)
    throw new InputError(
      `expected a function, or values by name as in {${first}: …}, but got ${describeArgument(exact)}`,
      "exact",
    );
  checkData(Object.fromEntries(given), cylinder);
  return Object.fromEntries(given) as ExactSolution;
}
