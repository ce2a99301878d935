// The weights of the functional must not depend on u, or a solution could lower them in place of its residuals. So they
// are made from the coefficients at typical values of u: those that the initial and boundary data take.
import {
  added,
  atFieldValues,
  type Coefficient,
  combine,
  type Cylinder,
  type Data,
  dependsOnFields,
  InputError,
  multiplied,
} from "@st/core";
import { coefficientRange, combineByRegion } from "@st/core/toolkit";
import type { HeatOptions } from "./options.js";

/** The result of some work, or nothing if the data are not defined for it. */
export function attempt<Result>(work: () => Result): Result[] {
  try {
    return [work()];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** The value towards which a boundary condition draws u, if it names one. */
function targetOf(condition: NonNullable<HeatOptions["boundary"]>[string]): Coefficient[] {
  if ("dirichlet" in condition) return [condition.dirichlet];
  if (!("robin" in condition)) return [];
  const { coefficient, value = 0, ambient } = condition.robin;
  return [ambient ?? combine((g, alpha) => g / alpha, value, coefficient)];
}

/** The least of the initial and boundary values of u, the middle and the largest. It is 0 if there are none. */
export function typicalValues(
  { initial, boundary = { default: { dirichlet: 0 } } }: HeatOptions,
  cylinder: Cylinder,
): number[] {
  const start = initial ?? (cylinder.steady || cylinder.periodic ? [] : 0);
  const extremes = [start, ...Object.values(boundary).map(targetOf)]
    .flat()
    .flatMap((data) =>
      [1, -1].flatMap((sign) => attempt(() => sign * coefficientRange(multiplied(sign, data), cylinder).least)),
    );
  const finite = extremes.filter(Number.isFinite);
  if (finite.length === 0) return [0];
  const least = Math.min(...finite);
  const largest = Math.max(...finite);
  return least === largest ? [least] : [least, (least + largest) / 2, largest];
}

/** Makes coefficients independent of u. */
export type Typical = (coefficient: Coefficient, accepts?: (value: number) => boolean) => Coefficient;

/** The mean of a coefficient over the typical values of u, as far as it has a value there which is accepted. */
export function typicalOf(options: HeatOptions, cylinder: Cylinder): Typical {
  let values: number[] | undefined;
  return (coefficient, accepts = Number.isFinite) => {
    if (!dependsOnFields(coefficient, cylinder.domain)) return coefficient;
    const states = (values ??= typicalValues(options, cylinder));
    return combineByRegion([coefficient], ([data]) => {
      const usable = states
        .flatMap((u) => attempt(() => atFieldValues(data, { u }) as Data))
        .filter((value) => typeof value !== "number" || accepts(value));
      if (usable.length === 0) return atFieldValues(data, { u: states[0] }) as Data;
      return multiplied(1 / usable.length, usable.reduce<Coefficient>(added, 0)) as Data;
    });
  };
}
