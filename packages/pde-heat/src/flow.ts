import {
  assignBoundaries,
  type BoundaryDensity,
  type BoundaryPart,
  type Cylinder,
  type Expression,
  multiplied,
  normal,
  times,
} from "@st/core";
import type { HeatOptions } from "./options.js";
import { functionalOf } from "./weights.js";

/**
 * The heat flux·n that is conducted out through a part of the boundary.
 *
 * The computed flux is right on average over each time step, but at one time it is an order less accurate than u. So there a
 * Neumann or Robin condition gives the flow, as αu − g. With conservative weights that also gives the totals on Robin parts,
 * since these then add up with the stored heat to exactly what was put in.
 */
export function heatFlow(
  { u, flux }: Readonly<Record<"u" | "flux", Expression>>,
  options: HeatOptions,
  cylinder: Cylinder,
  { names, atInstant }: BoundaryPart,
): BoundaryDensity {
  const { boundary, fluxSource } = options;
  const computed = { expression: normal(flux) };
  if (!boundary || fluxSource?.some((entry) => entry !== 0)) return computed;
  const conditions = assignBoundaries(cylinder.domain, boundary);
  const condition = conditions.find(({ where }) => typeof where === "function" && where(names))?.condition;
  if (condition && "neumann" in condition && atInstant) {
    return { expression: times(0, u), offset: multiplied(-1, condition.neumann) };
  }
  if (condition && "robin" in condition && (atInstant || functionalOf(options, cylinder) === "conservative")) {
    const { coefficient, value } = condition.robin;
    return { expression: times(coefficient, u), offset: multiplied(-1, value) };
  }
  return computed;
}
