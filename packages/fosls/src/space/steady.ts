// A steady state is the solution on one time interval with elements that are constant in time. All else is as for any
// solution.
import {
  type Cylinder,
  type Element,
  type Equation,
  InputError,
  isPrism,
  type Mesh,
  type Prescription,
  type Residual,
} from "@st/core";
import { SettingKey } from "@st/core/internal";
import { discontinuous, product } from "@st/elements";

/** Refuses an equation and a mesh of which only one is steady, or only one periodic in time. */
export function checkTimeAxis(equation: Equation, mesh: Mesh): void {
  if (!equation.steady && Boolean(equation.periodic) !== Boolean(mesh.periodic)) {
    throw new InputError(
      "a solution that is periodic in time needs both periodicState(equation) and a mesh with periodic: true",
    );
  }
  if (equation.steady && !mesh.steady) {
    throw new InputError("a steady equation needs a steady mesh, such as prismMesh(domain, { steady: true })");
  }
  if (mesh.steady && !equation.steady) {
    throw new InputError("the mesh is steady, but the equation is not; give it steady: true, or use steadyState");
  }
}

/** The element with the same factor in space that is constant in time. */
export function constantInTime(element: Element, field: string): Element {
  if (isPrism(element.cell) && element.degrees[0] === 0) return element;
  if (element.inSpace) return product(discontinuous(1, 0), element.inSpace);
  const message = `a steady state needs products of elements in time and in space, which ${element.name} is not`;
  throw new InputError(message, `${SettingKey.elements}.${field}`);
}

function isAtOneTime(condition: Residual | Prescription): boolean {
  return condition.kind === "residual" && (condition.place === "start" || condition.place === "end");
}

/**
 * The conditions that hold on a cylinder. A steady or periodic state has none at the start or the end, and a steady one
 * has no time derivatives.
 */
export function conditionsFor(
  { steady, periodic }: Cylinder,
  posed: readonly (Residual | Prescription)[],
): readonly (Residual | Prescription)[] {
  if (!steady && !periodic) return posed;
  const conditions = posed.filter((condition) => !isAtOneTime(condition));
  if (!steady) return conditions;
  return conditions.map((condition) => {
    const rows = condition.expression.rows.map((terms) => terms.filter(({ derivative }) => !derivative.includes(0)));
    return { ...condition, expression: { ...condition.expression, rows } };
  });
}
