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
import { exchangeOf } from "./exchange.js";
import type { HeatOptions } from "./options.js";
import { outerConditions } from "./seams.js";
import { functionalOf } from "./weights.js";

/**
 * The heat flux·n that is conducted out through a part of the boundary.
 *
 * The computed flux is right on average over each time step, but at one time it is an order less accurate than u. So
 * there a Neumann or Robin condition gives the flow, as αu − g. With conservative weights that also gives the totals on
 * Robin parts, since these then add up with the stored heat to exactly what was put in.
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
  const conditions = assignBoundaries(cylinder.domain, outerConditions(options, cylinder.domain));
  const condition = conditions.find(({ where }) => typeof where === "function" && where(names))?.condition;
  if (!condition || "dirichlet" in condition) return computed;
  if (!atInstant && !("robin" in condition && functionalOf(options, cylinder) === "conservative")) return computed;
  const { coefficient, value } = exchangeOf(condition);
  return { expression: times(coefficient, u), offset: multiplied(-1, value) };
}
