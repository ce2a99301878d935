import { type Coefficient, type Cylinder, type Equation, InputError, type Output, type Term } from "@st/core";
import { fieldExpression, formatNames, sourceRows } from "@st/core/internal";
import type { Formula, Integrand, Linear } from "./quantity.js";

/** One component of something linear in the fields. */
export interface Input {
  readonly terms: readonly Term[];
  /** What is added to the terms. */
  readonly offset: Coefficient;
  /** Whether the mean over the domain at each time is taken off. */
  readonly meanFree: boolean;
}

/** An integrand with its names looked up: a formula of the inputs, or without one the inputs themselves. */
export interface Density {
  readonly rank: number;
  readonly components: number;
  readonly inputs: readonly Input[];
  readonly formula?: Formula;
  /** Whether the two sides of a seam add up, as their flows do. Else they are averaged, so that a seam counts once. */
  readonly addsSides?: boolean;
}

type Fields = Parameters<Equation["residuals"]>[0];

function fieldsOf(equation: Equation, { domain }: Cylinder): Fields {
  const ranks = Object.entries(equation.fields);
  return Object.fromEntries(ranks.map(([name, rank]) => [name, fieldExpression(name, rank, domain.dimension)]));
}

function lookUp(linear: Linear, equation: Equation, cylinder: Cylinder): Output {
  const fields = fieldsOf(equation, cylinder);
  if (typeof linear === "function") {
    const expression = linear(fields);
    if (Object(expression).rows) return { expression };
    throw new InputError(
      "a function as an integrand gets the fields and returns an expression, as in ({ u }) => grad(u); " +
        "for numbers at points, write { reads: [], value: (inputs, t, x) => … }",
    );
  }
  if (Object.hasOwn(fields, linear)) return { expression: fields[linear] };
  const outputs = equation.outputs?.(fields, cylinder) ?? {};
  if (Object.hasOwn(outputs, linear)) return outputs[linear];
  const known = formatNames([...Object.keys(fields), ...Object.keys(outputs)]);
  throw new InputError(`there is no field or output ${formatNames([linear])}; there are: ${known}`);
}

function inputsOf({ expression, meanFree = false }: Output): Input[] {
  return expression.rows.map((terms) => ({ terms, offset: 0, meanFree }));
}

/** Whether a density exists only on the boundary. */
export function needsNormal({ inputs }: Density): boolean {
  return inputs.some(({ terms }) => terms.some(({ normals }) => normals.length > 0));
}

/** Looks up the names in an integrand. */
export function densityOf(integrand: Integrand, equation: Equation, cylinder: Cylinder): Density {
  if (typeof integrand === "object") {
    const inputs = integrand.reads.flatMap((linear) => inputsOf(lookUp(linear, equation, cylinder)));
    return { rank: 0, components: 1, inputs, formula: integrand };
  }
  const output = lookUp(integrand, equation, cylinder);
  const inputs = inputsOf(output);
  return { rank: output.expression.rank, components: inputs.length, inputs };
}

/** What an equation means by a flow or a force on the part of the boundary with this index. */
export function boundaryDensity(
  kind: "flow" | "force",
  equation: Equation,
  cylinder: Cylinder,
  part: number,
  atInstant: boolean,
): Density {
  const names = cylinder.domain.boundaries[part];
  const defined = equation[kind]?.(fieldsOf(equation, cylinder), cylinder, { names, atInstant });
  if (!defined) {
    const subject = equation.name ? `the ${equation.name} equation` : "this equation";
    throw new InputError(`${subject} defines no ${kind}; ask for an integral over the boundary instead`);
  }
  const { expression, offset = 0 } = defined;
  const offsets = sourceRows(offset, expression);
  const inputs = expression.rows.map((terms, row) => ({ terms, offset: offsets[row], meanFree: false }));
  return { rank: expression.rank, components: inputs.length, inputs, addsSides: true };
}
