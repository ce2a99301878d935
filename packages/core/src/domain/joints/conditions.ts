import type { Domain } from "../domain.js";
import { InputError } from "../../input/errors.js";
import { type Setting, setting } from "../../input/settings.js";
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

/** Joins the sides that a mesh file links, as far as none of these names lies on them. */
function joinLinkedSides(domain: Domain, taken: ReadonlySet<string>): Domain {
  const { linkedFacets = [], innerParts = [] } = domain;
  const isFree = (facet: number): boolean => {
    const part = domain.facetBoundaries[facet];
    return !innerParts.includes(part) && !domain.boundaries[part].some((name) => taken.has(name));
  };
  const boundaries = [...domain.boundaries];
  const facetBoundaries = domain.facetBoundaries.slice();
  const parts = new Map<string, number>();
  const addName = (facet: number, name: string): void => {
    const names = [...boundaries[facetBoundaries[facet]], name];
    const key = JSON.stringify(names);
    if (!parts.has(key)) parts.set(key, boundaries.push(names) - 1);
    facetBoundaries[facet] = parts.get(key) as number;
  };
  const pairs = new Map<string, string>();
  linkedFacets.forEach((facets, link) => {
    const names = [`linked side ${link + 1}`, `copy of side ${link + 1}`];
    for (let k = 0; k < facets.length; k += 2) {
      if (!isFree(facets[k]) || !isFree(facets[k + 1])) continue;
      names.forEach((name, side) => addName(facets[k + side], name));
      pairs.set(names[0], names[1]);
    }
  });
  if (pairs.size === 0) return domain;
  // A part that has lost all its facets to the new ones must not ask for a condition.
  const used = new Set(facetBoundaries);
  const emptied = domain.boundaries.flatMap((_, part) => (used.has(part) ? [] : [part]));
  let joined: Domain = {
    ...domain,
    boundaries: boundaries.map((names, part) => (used.has(part) ? names : [])),
    facetBoundaries,
    innerParts: [...innerParts, ...emptied],
    original: domain.original ?? domain,
  };
  for (const [first, second] of pairs) joined = joinSides(joined, first, second);
  return joined;
}

/**
 * The domain with the sides joined that these boundary conditions call periodic, and those that its mesh file links and
 * that they leave without any condition. It serves as `Equation.prepareDomain`.
 */
export function joinPeriodicSides(domain: Domain, conditions: Readonly<Record<string, unknown>> | undefined): Domain {
  if (!conditions) return domain;
  const partners = Object.values(conditions).flatMap((condition) =>
    isPeriodic(condition) ? [condition.periodic] : [],
  );
  const taken = new Set([...Object.keys(conditions), ...partners]);
  let joined = taken.has("default") ? domain : joinLinkedSides(domain, taken);
  for (const [name, condition] of Object.entries(conditions)) {
    if (!isPeriodic(condition)) continue;
    if (name === "default")
      throw new InputError("name the periodic side, as in xmin: {periodic: xmax}", "boundary.default");
    joined = joinSides(joined, name, condition.periodic);
  }
  return joined;
}
