import { InputError } from "@st/core";
import type { Solution } from "@st/fosls";
import { memo, tablesOf } from "@st/fosls/internal";
import { type Answers, type BalanceCheck, checkBalances, measure, type Quantity } from "@st/goals";
import type { Problem } from "./problem.js";
import type { ProblemStep, QuantityReport, Report } from "./report.js";
import { withoutTime } from "./steady.js";
import { isExact, warningsOf } from "./warnings.js";

/** The part of a report that follows from the solution of one step. */
export type Findings = Pick<Report, "probes" | "quantities" | "weights" | "balance" | "fieldError" | "warnings">;

/** With a larger share of error from quadrature than this, a quantity gets a warning. */
const ROUGH_QUADRATURE = 0.01;

/** So does an extreme that overshoots by more than this share of its scale, or by more than the accuracy. */
const NOTABLE_OVERSHOOT = 0.01;

/** An exact solution with a larger balance than this has nothing passing through. */
const EXACT_SHARE = 1e-6;

function noValue(name: string, cause: string): string {
  return `the quantity ${name} has no value: ${cause}`;
}

/** Warns of an extreme that is mostly the ripple beside a jump in the data. */
function overshootWarnings(name: string, overshoot: number, allowed: number): string[] {
  if (!(overshoot > allowed)) return [];
  return [
    `the quantity ${name} is off by about ${overshoot.toPrecision(2)}: it lies where the solution misses its initial or ` +
      "boundary values. Beside a jump in those, the solution overshoots on every mesh. Leave the jump out with time or over, or smooth it",
  ];
}

/** An expression such as sqrt(u) may have no value on a solution. That must not cost the run. */
function reportQuantity(solution: Solution, name: string, quantity: Quantity, warnings: string[]): QuantityReport {
  try {
    const { value, point, quadratureError, overshoot, scale } = measure(solution, quantity);
    if (overshoot > 0) warnings.push(...overshootWarnings(name, overshoot, NOTABLE_OVERSHOOT * scale()));
    if (quadratureError > 0 && quadratureError > ROUGH_QUADRATURE * scale()) {
      warnings.push(`the quantity ${name} may be off by ${quadratureError.toPrecision(1)}, as its expression is rough`);
    }
    return { value, ...(point && { point: solution.space.mesh.steady ? point.slice(1) : point }) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push(noValue(name, error.message));
    return { value: NaN };
  }
}

/** In a state of rest both what is lost and what passes through are round-off, and their ratio means nothing. */
function balancesOf(step: ProblemStep): BalanceCheck[] {
  const checks = checkBalances(step.solution);
  return checks.map((check) => (isExact(step) && check.share > EXACT_SHARE ? { ...check, share: 0 } : check));
}

/** What each problem's equation says of the way it is posed. It is the same for all steps. */
const posedWarnings = new WeakMap<Problem, readonly string[]>();

type Values = Required<Pick<Report, "probes" | "quantities">> & Pick<Report, "fieldError">;

function plainValues({ probes, quantities }: Problem, solution: Solution, warnings: string[]): Values {
  const named = Object.entries(quantities).map(([name, quantity]) => [
    name,
    reportQuantity(solution, name, quantity, warnings),
  ]);
  return {
    probes: probes.map((point) => ({ point, values: solution.at(point) })),
    quantities: Object.fromEntries(named),
  };
}

function valuesWithBars(
  { probes, quantities, fieldError }: Answers,
  { steady, accuracy = NOTABLE_OVERSHOOT }: Problem,
  warnings: string[],
): Values {
  for (const [name, { overshoot = 0, scale }] of Object.entries(quantities)) {
    warnings.push(...overshootWarnings(name, overshoot, accuracy * scale));
  }
  for (const [name, { failure }] of Object.entries(quantities)) if (failure) warnings.push(noValue(name, failure));
  const named = Object.entries(quantities).map(([name, { value, error, point }]) => [
    name,
    { value, error, ...(point && { point: steady ? point.slice(1) : point }) },
  ]);
  return {
    probes: probes.map(({ point, values, errors }) => ({ point, values, errors })),
    quantities: Object.fromEntries(named),
    fieldError,
  };
}

/** The probes, quantities, balance and warnings of a step. */
export function findingsOf(problem: Problem, step: ProblemStep): Findings {
  const { solution, answers } = step;
  const { equation, formulation } = tablesOf(solution.space);
  const weights = equation.functional?.(formulation.cylinder);
  const balances = balancesOf(step);
  const warnings = [
    ...problem.meshWarnings,
    ...warningsOf(step, balances),
    ...memo(posedWarnings, problem, () => problem.equation.warnings?.(problem) ?? []),
  ];
  const { quantities, ...values } = answers
    ? valuesWithBars(answers, problem, warnings)
    : plainValues(problem, solution, warnings);
  return {
    ...values,
    ...(Object.keys(quantities).length > 0 && { quantities }),
    ...(weights && { weights }),
    ...(balances.length > 0 && { balance: Math.max(...balances.map(({ share }) => share)) }),
    ...(warnings.length > 0 && { warnings: problem.steady ? warnings.map(withoutTime) : warnings }),
  };
}
