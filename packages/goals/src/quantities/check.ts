import { type Cylinder, type Equation, InputError } from "@st/core";
import { formatPoint, withTime } from "@st/core/internal";
import { boundaryDensity, type Density, densityOf, needsNormal } from "./density.js";
import { type Extent, extentOf } from "./place.js";
import type { Quantity } from "./quantity.js";

/** A quantity with all its names looked up. */
export interface Resolved {
  readonly extent: Extent;
  /** The density on the part of the boundary with this index; or, for −1, inside. */
  densityOn(boundary: number): Density;
  /** One of those densities. They all have the same rank. */
  readonly density: Density;
}

function checkPoint(point: readonly number[], cylinder: Cylinder): void {
  const { domain, steady } = cylinder;
  const d = domain.dimension;
  const timed = withTime(cylinder, point);
  if (timed.length !== d + 1) {
    const needed = steady ? `${d} coordinates` : `${d + 1} coordinates, time first`;
    throw new InputError(`a point needs ${needed}, but ${formatPoint(point)} has ${point.length}`);
  }
  if (!domain.locate(timed.slice(1))) {
    throw new InputError(`the point ${formatPoint(point)} is not in the ${steady ? "domain" : "space-time cylinder"}`);
  }
}

const KINDS: readonly unknown[] = ["integral", "mean", "max", "min", "flow", "force", "point"];

/** Plain JavaScript may pass anything, such as the form that a problem file has. */
function checkKind(quantity: Quantity): void {
  if (KINDS.includes(Object(quantity).kind)) return;
  throw new InputError(
    `a quantity is made by integral, mean, max, min, flow, force or pointValue, as in flow("xmax"), but got ${JSON.stringify(quantity)}`,
  );
}

/** Refuses probes that are no list of points, and quantities that are none. */
export function checkGoals(
  probes: readonly (readonly number[])[],
  quantities: Readonly<Record<string, Quantity>>,
): void {
  if (!Array.isArray(probes) || probes.some((point) => typeof point !== "object")) {
    throw new InputError(`probes is a list of points, as in [[1, 0.5]], but got ${JSON.stringify(probes)}`, "probes");
  }
  Object.values(quantities).forEach(checkKind);
}

/** Looks up the names in a quantity, and refuses one that has no meaning for this equation and cylinder. */
export function resolveQuantity(quantity: Quantity, equation: Equation, cylinder: Cylinder): Resolved {
  checkKind(quantity);
  if (quantity.kind === "point") checkPoint(quantity.point, cylinder);
  else if (equation.steady && quantity.time !== undefined) {
    throw new InputError("a steady state has no time; leave it out", "time");
  } else if (cylinder.steady && quantity.time !== undefined)
    throw new InputError("a steady problem has no time", "time");
  const extent = extentOf(
    quantity.kind === "point" ? { time: withTime(cylinder, quantity.point)[0] } : quantity,
    equation,
    cylinder,
  );
  if ("of" in quantity) {
    const density = densityOf(quantity.of, equation, cylinder);
    if (needsNormal(density) && !extent.onBoundary) {
      throw new InputError("the normal exists only on the boundary; take this quantity over one");
    }
    return { extent, density, densityOn: () => density };
  }
  const atInstant = extent.from === extent.to;
  const densities: Density[] = [];
  for (const part of extent.parts)
    densities[part] = boundaryDensity(quantity.kind, equation, cylinder, part, atInstant);
  return { extent, density: densities[extent.parts[0]], densityOn: (part) => densities[part] };
}

/** Throws an `InputError` if a quantity names something unknown, or a time outside the run. It needs no solution. */
export function checkQuantity(quantity: Quantity, equation: Equation, cylinder: Cylinder): void {
  resolveQuantity(quantity, equation, cylinder);
}
