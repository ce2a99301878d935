// Beside a jump in the data, a computed u overshoots on every mesh. A conductivity such as 0.1 + u may then turn
// negative at values that the true u never takes. Where the maximum principle shows that, the coefficient is held at
// its last safe value.
import {
  atFieldValues,
  type Coefficient,
  type Cylinder,
  type Data,
  dependsOnFields,
  fieldValue,
  type PointFormula,
  pointwise,
} from "@st/core";
import { combineByRegion, dataInRegions } from "@st/core/toolkit";
import type { HeatOptions } from "./options.js";
import { attempt, typicalValues } from "./typical.js";

/** A coefficient is safe while it keeps this share of the value that it has at the end of the range of u. */
const SAFE_SHARE = 0.1;
/** An overshoot is at most this share of that range. */
const LARGEST_OVERSHOOT = 0.5;
const SEARCH_STEPS = 40;

/** Whether nothing can drive u beyond its initial and boundary values: below them for the sign −1, above them for 1. */
function isBounded(options: HeatOptions, sign: number, { domain }: Cylinder): boolean {
  const { source = 0, reaction = 0, fluxSource = [], boundary = {} } = options;
  const holds = (coefficient: Coefficient, test: (value: number) => boolean): boolean =>
    dataInRegions(coefficient, domain).every((data) => typeof data === "number" && test(data));
  const drivesAway = (inflow: Coefficient): boolean => !holds(inflow, (value) => sign * value <= 0);
  if (drivesAway(source) || ![reaction, ...fluxSource].every((data) => holds(data, (value) => value === 0)))
    return false;
  return Object.values(boundary).every((condition) => {
    if ("neumann" in condition) return !drivesAway(condition.neumann);
    if (!("robin" in condition)) return true;
    const { coefficient, value, ambient } = condition.robin;
    return holds(coefficient, (alpha) => alpha > 0) && !dependsOnFields(ambient ?? value, domain);
  });
}

/** The last value of u from `end` towards `far` at which a coefficient is safe; nothing if it still is at `far`. */
function lastSafeValue(data: Data, end: number, far: number): number | undefined {
  const at = (u: number): Coefficient | undefined => attempt(() => atFieldValues(data, { u }))[0];
  const atEnd = at(end);
  // A coefficient that also varies in time or in space has no single such value.
  if (typeof atEnd !== "number" || !(atEnd > 0)) return undefined;
  const isSafe = (u: number): boolean => Number(at(u)) >= SAFE_SHARE * atEnd;
  if (isSafe(far)) return undefined;
  let safe = end;
  let unsafe = far;
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const middle = (safe + unsafe) / 2;
    if (isSafe(middle)) safe = middle;
    else unsafe = middle;
  }
  // At the very edge of its domain, a function such as √u has no slope.
  return safe + 1e-9 * (end - far);
}

function clamp(least: number, largest: number): PointFormula {
  const usesCoordinates = false;
  return {
    usesCoordinates,
    evaluate: (_t, _x, _y, _z, values) => Math.min(Math.max(values[0], least), largest),
    partial: () => ({
      usesCoordinates,
      evaluate: (_t, _x, _y, _z, values) => Number(values[0] > least && values[0] < largest),
    }),
  };
}

/**
 * A positive coefficient that stays positive where u only overshoots. Within the range of the true u it is the same.
 */
export function safeInOvershoots(coefficient: Coefficient, options: HeatOptions, cylinder: Cylinder): Coefficient {
  if (!dependsOnFields(coefficient, cylinder.domain)) return coefficient;
  const values = typicalValues(options, cylinder);
  const lowest = values[0];
  const highest = values[values.length - 1];
  const reach = LARGEST_OVERSHOOT * (highest - lowest);
  return combineByRegion([coefficient], ([data]) => {
    const least = isBounded(options, -1, cylinder) ? lastSafeValue(data, lowest, lowest - reach) : undefined;
    const largest = isBounded(options, 1, cylinder) ? lastSafeValue(data, highest, highest + reach) : undefined;
    if (least === undefined && largest === undefined) return data;
    const u = pointwise(clamp(least ?? -Infinity, largest ?? Infinity), [fieldValue("u")]);
    return atFieldValues(data, { u }) as Data;
  });
}
