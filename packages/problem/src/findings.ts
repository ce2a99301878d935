import type { Step } from "@st/adapt";
import { InputError } from "@st/core";
import type { Solution } from "@st/fosls";
import { measure, type Quantity } from "@st/goals";
import type { Problem } from "./problem.js";
import type { QuantityReport, Report } from "./report.js";
import { warningsOf } from "./warnings.js";

/** The part of a report that follows from the solution of one step. */
export type Findings = Pick<Report, "probes" | "quantities" | "balance" | "warnings">;

/** With a larger share of error from quadrature than this, a quantity gets a warning. */
const ROUGH_QUADRATURE = 0.01;

/** An expression such as sqrt(u) may have no value on a solution. That must not cost the run. */
function reportQuantity(solution: Solution, name: string, quantity: Quantity, warnings: string[]): QuantityReport {
  try {
    const { value, point, quadratureError, scale } = measure(solution, quantity);
    if (quadratureError > 0 && quadratureError > ROUGH_QUADRATURE * scale()) {
      warnings.push(`the quantity ${name} may be off by ${quadratureError.toPrecision(1)}, as its expression is rough`);
    }
    return { value, ...(point && { point: solution.space.mesh.steady ? point.slice(1) : point }) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push(`the quantity ${name} has no value: ${error.message}`);
    return { value: NaN };
  }
}

/** The probes, quantities, balance and warnings of a step. */
export function findingsOf(problem: Problem, step: Step): Findings {
  const { solution } = step;
  const warnings = [...problem.meshWarnings, ...warningsOf(step)];
  const quantities = Object.entries(problem.quantities).map(([name, quantity]) => [
    name,
    reportQuantity(solution, name, quantity, warnings),
  ]);
  return {
    probes: problem.probes.map((point) => ({ point, values: solution.at(point) })),
    ...(quantities.length > 0 && { quantities: Object.fromEntries(quantities) }),
    ...(warnings.length > 0 && { warnings }),
  };
}
