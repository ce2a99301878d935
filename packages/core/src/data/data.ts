import type { DataBounds } from "./data-bounds.js";

/** A function of time and space. Coordinates beyond the domain's dimension are 0. */
export interface DataFunction {
  (t: number, x: number, y: number, z: number): number;
  /** The exact derivative along axis 0 (t), 1 (x), 2 or 3. Without it, true errors use finite differences. */
  readonly derivative?: (axis: number) => Data;
  /** A bit for each coordinate on which it depends: 1 for t, 2 for x, 4 for y and 8 for z. All by default. */
  readonly axes?: number;
  /** Shows what lies between its samples. Expressions have bounds, and `withFeatures` gives a function some. */
  readonly bounds?: DataBounds;
  /** Present if it is known to be the product of a function of time and a function of space. */
  readonly factors?: { readonly time: DataFunction; readonly space: DataFunction };
}

/** A constant or a function. Constants are faster: congruent cells then share their matrices. */
export type Data = number | DataFunction;

/** Sets of coordinates, as in {@link DataFunction.axes}. */
export const Axes = { time: 0b0001, all: 0b1111 } as const;

/** A bit for each coordinate on which data may depend. */
export function axesOf(data: Data): number {
  return typeof data === "number" ? 0 : (data.axes ?? Axes.all);
}

/** False if data are known to be constant in time. */
export function dependsOnTime(data: Data): boolean {
  return (axesOf(data) & Axes.time) !== 0;
}

/** The value of data at a point (t, x, …). */
export function valueAt(data: Data, point: ArrayLike<number>): number {
  return typeof data === "number" ? data : data(point[0], point[1] ?? 0, point[2] ?? 0, point[3] ?? 0);
}
