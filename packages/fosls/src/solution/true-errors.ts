import {
  added,
  bodyFactor,
  type Coefficient,
  type ExactSolution,
  inCylinder,
  InputError,
  multiplied,
  type Residual,
  type Source,
  type Term,
} from "@st/core";
import { checkArgument, derivativeIn, formatNames, sourceRows } from "@st/core/internal";
import { normOver } from "../forms/measure.js";
import { createWorksets, LOW_ACCURACY } from "../forms/functional.js";
import { linearized } from "../nonlinear/linearized.js";
import type { Formulation } from "../space/formulation.js";
import { namedValues } from "../space/named-values.js";
import { tablesOf } from "../space/space.js";
import type { Solution } from "./solution.js";

/** The distance of a solution from an exact one. */
export interface TrueErrors {
  /**
   * The error in the equation's norm, as far as the given fields determine it. Eta is of this size. It is NaN if they
   * determine no term of the norm, as a pressure alone does not.
   */
  readonly total: number;
  /** `total` over the norm of the exact solution. */
  readonly relative: number;
  /** The L2 error over the cylinder of each known field and output. */
  readonly fields: Readonly<Record<string, number>>;
}

type Known = ReadonlyMap<string, readonly Coefficient[]>;

function knownQuantities({ equation, cylinder, quantities }: Formulation, exact: ExactSolution): Known {
  const rowsOf = (given: ExactSolution): Known =>
    new Map(
      Object.entries(given).map(([name, source]) => {
        const output = quantities.get(name);
        if (output) return [name, sourceRows(source, output.expression)];
        const message = `the equation has no quantity ${formatNames([name])}; it has: ${formatNames(quantities.keys())}`;
        throw new InputError(message, `exact.${name}`);
      }),
    );
  return new Map([...rowsOf(exact), ...rowsOf(equation.completeExact?.(exact, cylinder) ?? {})]);
}

/** The terms of the norm that hold only known fields, with their exact values as sources. */
function errorResiduals({ norm, cylinder }: Formulation, known: Known): Residual[] {
  const exactValue = ({ field, component, derivative, coefficient }: Term): Coefficient => {
    const value = known.get(field)?.[component] ?? 0;
    return multiplied(
      coefficient,
      derivative.reduce((data, axis) => derivativeIn(cylinder, data, axis), value),
    );
  };
  return norm
    .filter(({ expression }) => expression.rows.some((terms) => terms.length > 0))
    .filter(({ expression }) =>
      expression.rows.flat().every(({ field, normals }) => known.has(field) && normals.length === 0),
    )
    .map((residual) => ({
      ...residual,
      source: residual.expression.rows.map((terms) => terms.map(exactValue).reduce(added, 0)),
    }));
}

/**
 * Compares a solution with exact values of some of its fields or outputs, or of its first field alone.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve, trueErrors } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const u = (t: number, x: number) => Math.exp(-(Math.PI ** 2) * t) * Math.sin(Math.PI * x);
 * const mesh = refineUniformly(prismMesh(unitInterval(), { endTime: 0.1 }), 3);
 * const solution = await solve(createSpace({ equation: heat({ initial: u }), mesh, degree: 2 }));
 * console.log(trueErrors(solution, { u }).fields.u);
 * ```
 */
export function trueErrors(solution: Solution, exact: ExactSolution | Source): TrueErrors {
  checkArgument("trueErrors", "a solution", solution);
  const { cellValues, space } = linearized(solution);
  const { formulation, mesh } = tablesOf(space);
  const known = knownQuantities(formulation, namedValues(formulation, exact));
  const residuals = errorResiduals(formulation, known);
  const worksets = createWorksets(formulation, mesh, residuals, LOW_ACCURACY);
  const total = normOver(worksets, cellValues);
  const size = normOver(worksets, new Float64Array(cellValues.length));
  const fields: Record<string, number> = {};
  for (const [name, { expression, meanFree }] of formulation.quantities) {
    const source = known.get(name)?.map((row, i) => (meanFree ? added(row, (t) => solution.mean(name, t)[i]) : row));
    if (!source) continue;
    const misfit = inCylinder(expression, source, { weight: bodyFactor(mesh.domain) });
    fields[name] = normOver(createWorksets(formulation, mesh, [misfit], LOW_ACCURACY), cellValues);
  }
  if (residuals.length === 0) return { total: NaN, relative: NaN, fields };
  return { total, relative: size > 0 ? total / size : Math.sign(total), fields };
}
