// Coefficients and sources that depend on the fields. They make an equation nonlinear.
import { added, type Coefficient, combineByRegion, inRegion, multiplied } from "./coefficient.js";
import {
  applyFormula,
  compositionOf,
  fieldLeaf,
  type FieldValue,
  fieldValueOf,
  leavesOf,
  type PointFormula,
} from "./composition.js";
import type { Domain } from "../domain/domain.js";
import { InputError } from "../input/errors.js";
import type { Data, DataFunction } from "./data.js";

/** A function of a field's value, and of time and space. */
export type FieldFunction = (value: number, t: number, x: number, y: number, z: number) => number;

/** The value of a component of an unknown field, as a coefficient. `combine`, `added` and `multiplied` build on it. */
export function fieldValue(field: string, component = 0): DataFunction {
  return fieldLeaf({ field, component, derivative: [], inDivergence: false });
}

/** The coefficient `formula(t, x, y, z, inputs)`, point by point. The inputs may depend on the fields. */
export function pointwise(formula: PointFormula, inputs: readonly Coefficient[]): Coefficient {
  return combineByRegion(inputs, (data) => applyFormula(formula, data));
}

function formulaInOneValue(f: FieldFunction): PointFormula {
  const usesCoordinates = f.length !== 1;
  if (usesCoordinates) return { evaluate: (t, x, y, z, values) => f(values[0], t, x, y, z) };
  return { usesCoordinates, evaluate: (_t, _x, _y, _z, values) => (f as (value: number) => number)(values[0]) };
}

/**
 * A coefficient or a source that depends on a scalar field. `slope` is its derivative by the field; without it, finite
 * differences are used. A function that declares one parameter gets no coordinates.
 *
 * @example
 * ```ts
 * import { dependingOn, refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const equation = heat({
 *   diffusion: dependingOn("u", (u) => 1 + u / 2),
 *   source: dependingOn("u", (u, t, x) => x * Math.exp(-u)),
 * });
 * const solution = await solve(createSpace({ equation, mesh: refineUniformly(prismMesh(unitInterval()), 3) }));
 * console.log(solution.scalar("u", [1, 0.5]));
 * ```
 */
export function dependingOn(field: string, f: FieldFunction, slope?: FieldFunction): Data {
  const partial = slope && ((): PointFormula => formulaInOneValue(slope));
  return applyFormula({ ...formulaInOneValue(f), partial }, [fieldValue(field)]);
}

/** The data of a coefficient in each region of a domain for which it has any. */
export function dataInRegions(coefficient: Coefficient, { regions }: Domain): Data[] {
  if (typeof coefficient !== "object") return [coefficient];
  return regions.flatMap((names) => {
    try {
      return [inRegion(coefficient, names)];
    } catch (error) {
      // Boundary data need no value in a region that their boundary does not touch.
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/** The leaves of data that stand for values of fields. */
export function fieldLeavesOf(data: Data): DataFunction[] {
  return leavesOf(data).filter(fieldValueOf);
}

/** The components and derivatives of fields on which a coefficient depends anywhere in a domain. */
export function fieldValuesIn(coefficient: Coefficient, domain: Domain): FieldValue[] {
  const leaves = new Set(dataInRegions(coefficient, domain).flatMap(fieldLeavesOf));
  return [...leaves].map((leaf) => fieldValueOf(leaf) as FieldValue);
}

/** Whether a coefficient depends on the fields anywhere in a domain. */
export function dependsOnFields(coefficient: Coefficient, domain: Domain): boolean {
  return dataInRegions(coefficient, domain).some((data) => fieldLeavesOf(data).length > 0);
}

/**
 * Returns a function that replaces the fields in composed data by other data, and the outward normal by `normal` if
 * that is given. It remembers its results, so a shared subexpression stays shared.
 */
export function substitution(replace: (value: FieldValue) => Data, normal?: ArrayLike<number>): (data: Data) => Data {
  const known = new Map<Data, Data>();
  function rebuild(data: Data): Data {
    const composition = compositionOf(data);
    if (composition?.kind === "field") return replace(composition.value);
    if (composition?.kind === "normal" && normal) return normal[composition.component];
    if (!composition || !("inputs" in composition)) return data;
    const inputs = composition.inputs.map(substitute);
    if (inputs.every((input, k) => input === composition.inputs[k])) return data;
    if (composition.kind === "formula") return applyFormula(composition.formula, inputs);
    return (composition.kind === "sum" ? added : multiplied)(inputs[0], inputs[1]) as Data;
  }
  function substitute(data: Data): Data {
    if (!known.has(data)) known.set(data, rebuild(data));
    return known.get(data) as Data;
  }
  return substitute;
}

/**
 * A coefficient with given values in the place of scalar fields, such as typical ones from which weights are made.
 * Other fields and all derivatives count as 0.
 */
export function atFieldValues(coefficient: Coefficient, values: Readonly<Record<string, Coefficient>>): Coefficient {
  const names = Object.keys(values);
  const isPlain = typeof coefficient !== "object" && fieldLeavesOf(coefficient).length === 0;
  if (isPlain) return coefficient;
  return combineByRegion([coefficient, ...Object.values(values)], ([data, ...given]) => {
    const replace = ({ field, derivative }: FieldValue): Data =>
      derivative.length === 0 && names.includes(field) ? given[names.indexOf(field)] : 0;
    return substitution(replace)(data);
  });
}
