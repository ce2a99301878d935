import type { BoundarySelector, DataFunction, Expression } from "@st/core";
import { checkOptions } from "@st/core/internal";

/** The name of a field or an output, or an expression that is linear in the fields, such as `({ u }) => grad(u)`. */
export type Linear = string | ((fields: Readonly<Record<string, Expression>>) => Expression);

/**
 * Any scalar function of the fields and the coordinates.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { integral, measure } from "st-fem/goals";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = refineUniformly(prismMesh(unitInterval()), 3);
 * const solution = await solve(createSpace({ equation: heat({ source: 1 }), mesh, degree: 2 }));
 * const square = integral({ reads: ["u"], value: ([u]) => u * u }, { time: 1 });
 * console.log(measure(solution, square).value); // Near 1/120.
 * ```
 */
export interface Formula {
  /** What the function depends on. Its first argument holds all components of these, one after the other. */
  readonly reads: readonly Linear[];
  /** The value at a point. Coordinates beyond the domain's dimension are 0. */
  value(inputs: Float64Array, t: number, x: number, y: number, z: number): number;
  /** The derivative by `inputs[index]`. Without it, finite differences are used. */
  partial?(index: number, inputs: Float64Array, t: number, x: number, y: number, z: number): number;
  /** Set it if the function is a + b·inputs with constant a and b. A small rule then integrates it exactly. */
  readonly affine?: boolean;
  /** Parts of the function that depend on the coordinates alone. Narrow features that their bounds reveal are not missed. */
  readonly parts?: readonly DataFunction[];
}

/** What a quantity is taken of. */
export type Integrand = Linear | Formula;

/** One time, or an interval [from, to]. */
export type Time = number | readonly [from: number, to: number];

/** Where and when a quantity is taken. */
export interface Place {
  /**
   * The name of a region or a boundary; by default the domain. `default` means the parts of the boundary that take the
   * default condition. A name that both a region and a boundary carry needs `{ region }` or `{ boundary }`.
   */
  readonly over?: string | { readonly region: string } | { readonly boundary: BoundarySelector };
  /**
   * One time or an interval, and all times by default. At a time where a field jumps, it has its value from just
   * before.
   */
  readonly time?: Time;
}

/** A number, vector or matrix that follows from a solution. It is plain data, which `measure` evaluates. */
export type Quantity =
  | ({ readonly kind: "integral" | "mean" | "max" | "min"; readonly of: Integrand } & Place)
  | { readonly kind: "flow" | "force"; readonly over: { readonly boundary: BoundarySelector }; readonly time?: Time }
  | { readonly kind: "point"; readonly of: Integrand; readonly point: readonly number[] };

/**
 * The integral over a place at one time; or, for an interval, over that too.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { integral, measure } from "st-fem/goals";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = refineUniformly(prismMesh(unitInterval()), 3);
 * const solution = await solve(createSpace({ equation: heat({ source: 1 }), mesh, degree: 2 }));
 * console.log(measure(solution, integral("u", { time: 1 })).value); // Near 1/12.
 * ```
 */
export function integral(of: Integrand, place: Place = {}): Quantity {
  checkOptions("integral", place, { over: true, time: true });
  return { ...place, kind: "integral", of };
}

/**
 * The average over a place at one time; or, for an interval, over that too.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { mean, measure } from "st-fem/goals";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = refineUniformly(prismMesh(unitInterval()), 3);
 * const solution = await solve(createSpace({ equation: heat({ source: 1 }), mesh, degree: 2 }));
 * console.log(measure(solution, mean("u", { time: [0.5, 1] })).value); // Near 1/12.
 * ```
 */
export function mean(of: Integrand, place: Place = {}): Quantity {
  checkOptions("mean", place, { over: true, time: true });
  return { ...place, kind: "mean", of };
}

/**
 * The largest value in a place. Of a vector or a matrix, the largest length.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { max, measure } from "st-fem/goals";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = refineUniformly(prismMesh(unitInterval()), 3);
 * const solution = await solve(createSpace({ equation: heat({ source: 1 }), mesh, degree: 2 }));
 * const { value, point } = measure(solution, max("u", { time: 1 }));
 * console.log(value, point); // Near 0.125, at x = 0.5.
 * ```
 */
export function max(of: Integrand, place: Place = {}): Quantity {
  checkOptions("max", place, { over: true, time: true });
  return { ...place, kind: "max", of };
}

/**
 * The least value in a place. Of a vector or a matrix, the least length.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { measure, min } from "st-fem/goals";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = refineUniformly(prismMesh(unitInterval()), 3);
 * const solution = await solve(createSpace({ equation: heat({ source: 1 }), mesh, degree: 2 }));
 * console.log(measure(solution, min("flux", { over: "xmax", time: [0.5, 1] })).value); // Near 0.5.
 * ```
 */
export function min(of: Integrand, place: Place = {}): Quantity {
  checkOptions("min", place, { over: true, time: true });
  return { ...place, kind: "min", of };
}

/**
 * What leaves through a boundary, as the equation defines it: the rate at one time, or the total over an interval.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { flow, measure } from "st-fem/goals";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = refineUniformly(prismMesh(unitInterval()), 3);
 * const solution = await solve(createSpace({ equation: heat({ source: 1 }), mesh, degree: 2 }));
 * console.log(measure(solution, flow("xmax", { time: 1 })).value); // The heat that leaves per unit of time.
 * console.log(measure(solution, flow("xmax", { time: [0, 1] })).value); // All the heat that has left.
 * ```
 */
export function flow(boundary: BoundarySelector, place: Pick<Place, "time"> = {}): Quantity {
  checkOptions("flow", place, { time: true });
  return { kind: "flow", over: { boundary }, time: place.time };
}

/**
 * The force on a boundary at one time, as the equation defines it; or its integral over an interval, the impulse.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitSquare } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { force, measure } from "st-fem/goals";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { stokes } from "st-fem/pde-stokes";
 *
 * // A lid drags the fluid along, and the fluid holds it back.
 * const equation = stokes({ boundary: { ymax: { dirichlet: [(t, x) => t * x * (1 - x), 0] }, default: "no-slip" } });
 * const solution = await solve(createSpace({ equation, mesh: refineUniformly(prismMesh(unitSquare()), 1) }));
 * console.log(measure(solution, force("ymax", { time: 1 })).value);
 * ```
 */
export function force(boundary: BoundarySelector, place: Pick<Place, "time"> = {}): Quantity {
  checkOptions("force", place, { time: true });
  return { kind: "force", over: { boundary }, time: place.time };
}

/**
 * The value at a point (t, x, …). Where a field jumps in time, it has its value from just before.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { measure, pointValue } from "st-fem/goals";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = refineUniformly(prismMesh(unitInterval()), 3);
 * const solution = await solve(createSpace({ equation: heat({ source: 1 }), mesh, degree: 2 }));
 * console.log(measure(solution, pointValue("u", [1, 0.5])).value); // Near 0.125.
 * ```
 */
export function pointValue(of: Integrand, point: readonly number[]): Quantity {
  return { kind: "point", of, point };
}
