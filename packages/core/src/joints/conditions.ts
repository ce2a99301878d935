import type { Domain } from "../domain.js";
import { InputError } from "../errors.js";
import { type Setting, setting } from "../settings.js";
import { joinSides } from "./periodic.js";

/** The boundary condition that joins a side to the named one. */
export interface PeriodicCondition {
  readonly periodic: string;
}

/** `{periodic: name}`, as one of the forms of a boundary condition in a problem file. */
export const periodicSetting: Setting<PeriodicCondition> = setting.group({
  periodic: setting.required(setting.text("The opposite side, which differs from this one by a shift")),
});

/** Whether a boundary condition is a {@link PeriodicCondition}. */
export function isPeriodic(condition: unknown): condition is PeriodicCondition {
  return typeof condition === "object" && condition !== null && "periodic" in condition;
}

/** The domain with the sides joined that these boundary conditions call periodic. It serves as `Equation.prepareDomain`. */
export function joinPeriodicSides(domain: Domain, conditions: Readonly<Record<string, unknown>> = {}): Domain {
  let joined = domain;
  for (const [name, condition] of Object.entries(conditions)) {
    if (!isPeriodic(condition)) continue;
    if (name === "default")
      throw new InputError("name the periodic side, as in xmin: {periodic: xmax}", "boundary.default");
    joined = joinSides(joined, name, condition.periodic);
  }
  return joined;
}
