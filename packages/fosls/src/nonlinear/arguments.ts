import { type Coefficient, type Domain, InputError, type Prescription, type Residual } from "@st/core";
import { dataInRegions, fieldLeavesOf, type FieldValue, fieldValueOf, formatNames, range } from "@st/core/internal";
import { checkContinuity } from "../space/continuity.js";
import type { Field } from "../space/field.js";

function coefficientsOf(condition: Residual | Prescription): Coefficient[] {
  const source = condition.kind === "residual" ? condition.source : condition.value;
  return [
    ...condition.expression.rows.flat().map(({ coefficient }) => coefficient),
    ...source,
    ...condition.normalSource,
  ];
}

/** The values of fields on which the data of a residual or a prescription depend. There are none if it is linear. */
export function argumentsOf(condition: Residual | Prescription, domain: Domain): FieldValue[] {
  const data = [...new Set(coefficientsOf(condition))].flatMap((coefficient) => dataInRegions(coefficient, domain));
  return [...new Set(data.flatMap(fieldLeavesOf))].map((leaf) => fieldValueOf(leaf) as FieldValue);
}

/** Like {@link argumentsOf}, but it refuses those that the fields cannot provide. */
export function checkedArguments(
  condition: Residual | Prescription,
  fields: ReadonlyMap<string, Field>,
  domain: Domain,
): FieldValue[] {
  const values = argumentsOf(condition, domain);
  for (const value of values) {
    const field = fields.get(value.field);
    if (!field) {
      throw new InputError(
        `the data depend on ${formatNames([value.field])}, but the fields are: ${formatNames(fields.keys())}`,
      );
    }
    if (!range(domain.dimension ** field.rank).includes(value.component)) {
      throw new InputError(`the field ${field.name} has no component ${value.component}`);
    }
    if (condition.kind === "prescription") {
      throw new InputError(
        `a prescribed value may not depend on the field ${field.name}; use onBoundary for this condition`,
      );
    }
    checkContinuity(field.element, { ...value, coefficient: 1, normals: [] });
  }
  return values;
}
