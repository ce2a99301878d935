import {
  curl,
  deviator,
  div,
  dot,
  dt,
  type Expression,
  grad,
  InputError,
  normal,
  outer,
  tangential,
  trace,
  transpose,
} from "@st/core";

/** What a residual may apply to scalars, vectors and matrices. */
export interface Operator {
  readonly arity: number;
  readonly apply: (a: Expression, b: Expression) => Expression;
  readonly differentiatesIn?: "time" | "space";
  readonly needsBoundary?: boolean;
}

/** The derivative along one coordinate of space: 0 is x. */
function along(axis: number): Operator {
  const apply = (e: Expression): Expression => {
    if (axis >= e.dimension) throw new InputError(`a problem in ${e.dimension}D has no coordinate ${"xyz"[axis]}`);
    return { ...e, rows: grad(e).rows.filter((_, row) => row % e.dimension === axis) };
  };
  return { arity: 1, apply, differentiatesIn: "space" };
}

/** The operators by name. */
export const OPERATORS: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ["dt", { arity: 1, apply: dt, differentiatesIn: "time" }],
  ["grad", { arity: 1, apply: grad, differentiatesIn: "space" }],
  ["div", { arity: 1, apply: div, differentiatesIn: "space" }],
  ["curl", { arity: 1, apply: curl, differentiatesIn: "space" }],
  ["dx", along(0)],
  ["dy", along(1)],
  ["dz", along(2)],
  ["dot", { arity: 2, apply: (a, b) => (a.rank === 2 ? dot(b, a) : dot(a, b)) }],
  ["outer", { arity: 2, apply: outer }],
  ["transpose", { arity: 1, apply: transpose }],
  ["trace", { arity: 1, apply: trace }],
  ["deviator", { arity: 1, apply: deviator }],
  ["normal", { arity: 1, apply: normal, needsBoundary: true }],
  ["tangential", { arity: 1, apply: tangential, needsBoundary: true }],
]);

/** The remedies for a second derivative. */
export const SECOND_DERIVATIVE = {
  time: "this is a second derivative in time; give the first one a field of its own, as in v = dt(u), and write dt(v)",
  space:
    "this is a second derivative in space; give the first one a field of its own, as in flux + grad(u) = 0, and write div(flux)",
};

/** Whether an expression has a derivative in time, or in space, already. */
export function hasDerivative({ rows }: Expression, direction: "time" | "space"): boolean {
  return rows.flat().some(({ derivative }) => derivative.some((axis) => (axis === 0) === (direction === "time")));
}
