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

/**
 * The heat flux·n that is conducted out through a part of the boundary.
 *
 * The computed flux is right on average over each time step, and it is what the balance of heat holds for. So it gives the
 * totals. At one time it is an order less accurate than u, so there a Neumann or Robin condition gives flux·n = αu − g.
 */
export function heatFlow(
  { u, flux }: Readonly<Record<"u" | "flux", Expression>>,
  { boundary, fluxSource }: HeatOptions,
  { domain }: Cylinder,
  { names, atInstant }: BoundaryPart,
): BoundaryDensity {
  const computed = { expression: normal(flux) };
  if (!atInstant || !boundary || fluxSource?.some((entry) => entry !== 0)) return computed;
  const assigned = assignBoundaries(domain, boundary).find(({ where }) => typeof where === "function" && where(names));
  if (assigned && "neumann" in assigned.condition) {
    return { expression: times(0, u), offset: multiplied(-1, assigned.condition.neumann) };
  }
  if (assigned && "robin" in assigned.condition) {
    const { coefficient, value } = assigned.condition.robin;
    return { expression: times(coefficient, u), offset: multiplied(-1, value) };
  }
  return computed;
}
