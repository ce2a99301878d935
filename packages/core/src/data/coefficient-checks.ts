import { type Coefficient, combineByRegion } from "./coefficient.js";
import { range } from "../util/combinatorics.js";
import { applyFormula, isComposed, type PointFormula } from "./composition.js";
import { formatPoint, InputError } from "../input/errors.js";
import type { DataFunction } from "./data.js";

/** The same coefficient, which refuses any point at which it is not positive and finite. */
export function positive(coefficient: Coefficient, key: string, dimension: number): Coefficient {
  const refuse = (value: number, point?: number[]): never => {
    const place = point ? ` at the point ${formatPoint(point)}, time first` : "";
    throw new InputError(`the ${key} must be positive and finite, but is ${value}${place}`, key);
  };
  const check: PointFormula = {
    // The coordinates serve only the message.
    usesCoordinates: false,
    evaluate: (t, x, y, z, values) =>
      values[0] > 0 && values[0] < Infinity
        ? values[0]
        : refuse(Number(values[0].toPrecision(4)), [t, x, y, z].slice(0, dimension + 1)),
    partial: () => ({ usesCoordinates: false, evaluate: () => 1 }),
  };
  return combineByRegion([coefficient], ([data]) => {
    if (typeof data === "number") return data > 0 && data < Infinity ? data : refuse(data);
    if (isComposed(data)) return applyFormula(check, [data]);
    const checked: DataFunction = (t, x, y, z) => {
      const value = data(t, x, y, z);
      return value > 0 && value < Infinity ? value : refuse(value, [t, x, y, z].slice(0, dimension + 1));
    };
    return Object.assign(checked, { axes: data.axes, bounds: data.bounds });
  });
}

/** The d components of the option `key`; zeros if it is absent. */
export function vectorData(given: readonly Coefficient[] | undefined, key: string, d: number): readonly Coefficient[] {
  if (given === undefined) return range(d).map(() => 0);
  if (given.length === d && typeof given !== "function") return given;
  const count = Array.isArray(given) ? given.length : "a scalar; give a list, with one entry for each";
  throw new InputError(`expected ${d} components on this domain, but got ${count}`, key);
}
