import type { BoundarySelector, DataFunction, Expression } from "@st/core";
import { checkOptions } from "@st/core/internal";

/** The name of a field or an output, or an expression that is linear in the fields, such as `({ u }) => grad(u)`. */
export type Linear = string | ((fields: Readonly<Record<string, Expression>>) => Expression);

/**
 * Any scalar function of the fields and the coordinates.
 *
 * @example
 * ```ts
 * const radiation: Formula = { reads: ["u"], value: ([u]) => 5.67e-8 * u ** 4 };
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
  /** All times by default. At a time where a field jumps, it has its value from just before. */
  readonly time?: Time;
}

/** A number, vector or matrix that follows from a solution. It is plain data, which `measure` evaluates. */
export type Quantity =
  | ({ readonly kind: "integral" | "mean" | "max" | "min"; readonly of: Integrand } & Place)
  | { readonly kind: "flow" | "force"; readonly over: { readonly boundary: BoundarySelector }; readonly time?: Time }
  | { readonly kind: "point"; readonly of: Integrand; readonly point: readonly number[] };

/** The integral over a place at one time; or, for an interval, over that too. */
export function integral(of: Integrand, place: Place = {}): Quantity {
  checkOptions("integral", place, { over: true, time: true });
  return { ...place, kind: "integral", of };
}

/** The average over a place at one time; or, for an interval, over that too. */
export function mean(of: Integrand, place: Place = {}): Quantity {
  checkOptions("mean", place, { over: true, time: true });
  return { ...place, kind: "mean", of };
}

/** The largest value in a place. Of a vector or a matrix, the largest length. */
export function max(of: Integrand, place: Place = {}): Quantity {
  checkOptions("max", place, { over: true, time: true });
  return { ...place, kind: "max", of };
}

/** The least value in a place. Of a vector or a matrix, the least length. */
export function min(of: Integrand, place: Place = {}): Quantity {
  checkOptions("min", place, { over: true, time: true });
  return { ...place, kind: "min", of };
}

/** What leaves through a boundary, as the equation defines it: the rate at one time, or the total over an interval. */
export function flow(boundary: BoundarySelector, place: Pick<Place, "time"> = {}): Quantity {
  checkOptions("flow", place, { time: true });
  return { kind: "flow", over: { boundary }, time: place.time };
}

/** The force on a boundary at one time, as the equation defines it; or its integral over an interval, the impulse. */
export function force(boundary: BoundarySelector, place: Pick<Place, "time"> = {}): Quantity {
  checkOptions("force", place, { time: true });
  return { kind: "force", over: { boundary }, time: place.time };
}

/** The value at a point (t, x, …). Where a field jumps in time, it has its value from just before. */
export function pointValue(of: Integrand, point: readonly number[]): Quantity {
  return { kind: "point", of, point };
}
