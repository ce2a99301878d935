// Checks what the callbacks of an equation return, which in plain JavaScript can be anything.
import { type Cylinder, InputError, type Output, type Prescription, type Residual } from "@st/core";
import { checkReturnValue, describeArgument, isKind, requireKind } from "@st/core/internal";

/** The residuals and prescriptions in a list from the callback `name`. Lists may nest, and `false` stands for none. */
export function checkedConditions<Condition extends Residual | Prescription>(
  name: string,
  list: readonly Condition[],
  cylinder: Cylinder,
): Condition[] {
  requireKind(`the equation's ${name}`, "to return a list", list, Array.isArray(list));
  const conditions = (list as unknown[]).flat(Infinity).filter(Boolean) as Condition[];
  conditions.forEach((condition, index) => {
    if (condition.kind !== "residual" && condition.kind !== "prescription") {
      throw new InputError(
        `entry ${index} of the equation's ${name} is ${describeArgument(condition)}; say where it holds, ` +
          "with inCylinder(e, source), atStart(e, value), onBoundary(name, e, value) or prescribe(name, e, value)",
      );
    }
    const factors = condition.expression.rows.flat().map(({ coefficient }) => coefficient);
    for (const data of new Set([...factors, ...(condition.kind === "residual" ? condition.source : condition.value)]))
      checkReturnValue(`a coefficient in entry ${index} of the equation's ${name}`, data, cylinder);
  });
  return conditions;
}

/** Refuses outputs that cannot be evaluated at every point of the cylinder. */
export function checkOutputs(outputs: Iterable<[string, Output]>): void {
  for (const [name, output] of outputs) {
    requireKind(
      `the output ${name}`,
      "{expression: e}",
      output,
      isKind(output?.expression, "an expression of the fields"),
    );
    if (output.expression.rows.flat().some(({ normals }) => normals.length > 0))
      throw new InputError(`the output ${name} uses the normal, which exists only on the lateral boundary`);
  }
}
