import { chooseByName } from "../data/coefficient.js";
import type { Domain } from "../domain/domain.js";
import { formatNames, InputError } from "../input/errors.js";
import { isPeriodic, type PeriodicCondition } from "../domain/joints/conditions.js";
import type { BoundarySelector } from "./residual.js";

/** A boundary condition with the parts of the boundary on which it holds. */
export interface AssignedCondition<Condition> {
  readonly name: string;
  readonly where: BoundarySelector;
  readonly condition: Condition;
}

/** Whether all the parts with this name lie on the axis or on periodic sides. */
export function isInnerName({ boundaries, innerParts = [] }: Domain, name: string): boolean {
  const parts = boundaries.flatMap((names, part) => (names.includes(name) ? [part] : []));
  return parts.length > 0 && parts.every((part) => innerParts.includes(part));
}

function refuseInnerCondition({ periodic = [], symmetry }: Domain, name: string): never {
  const isJoined = !symmetry || periodic.some(({ names }) => names.includes(name));
  const cause = isJoined ? "is a periodic side" : "lies on the axis, through which nothing can flow";
  throw new InputError(`${formatNames([name])} ${cause}; remove its condition`, `boundary.${name}`);
}

/**
 * Gives each part of the boundary exactly one of `conditions`, whose keys are boundary names and `default`. An unknown
 * name, a part left uncovered and a part named twice are errors. An axis and periodic sides get no condition.
 */
export function assignBoundaries<Condition>(
  domain: Domain,
  given: Readonly<Record<string, Condition | PeriodicCondition>>,
): AssignedCondition<Condition>[] {
  const { innerParts = [], seams = [] } = domain;
  const plain = Object.entries(given).filter((entry): entry is [string, Condition] => !isPeriodic(entry[1]));
  const conditions = Object.fromEntries(plain);
  const known = new Set(domain.boundaries.flat());
  for (const name of Object.keys(conditions)) {
    if (isInnerName(domain, name)) refuseInnerCondition(domain, name);
    if (name === "default" || known.has(name)) continue;
    if (Object.hasOwn(domain.interiorFacets ?? {}, name)) {
      const message = `${formatNames([name])} lies inside the domain, where this equation takes no condition`;
      throw new InputError(message, `boundary.${name}`);
    }
    const message = `the domain has no boundary ${formatNames([name])}; its boundaries are: ${formatNames(known)}`;
    throw new InputError(message, `boundary.${name}`);
  }
  const chosen = domain.boundaries.map((names, part) => {
    if (innerParts.includes(part)) return undefined;
    try {
      return chooseByName(conditions, names);
    } catch (error) {
      throw new InputError((error as Error).message, "boundary");
    }
  });
  const needsCondition = (part: number): boolean => !innerParts.includes(part) && !seams.includes(part);
  const uncovered = domain.boundaries.filter((_, part) => chosen[part] === undefined && needsCondition(part));
  if (uncovered.length > 0) {
    const parts = uncovered.map((names) => (names.length > 0 ? formatNames(names) : "the facets that have no name"));
    throw new InputError(`there is no condition for ${parts.join(", ")}; add one, or a default`, "boundary");
  }
  const seamNames = new Set(seams.flatMap((part) => domain.boundaries[part]));
  const choice = (names: readonly string[]): string | undefined => {
    const name = chooseByName(conditions, names);
    // A default is for the outside.
    return name === "default" && names.some((own) => seamNames.has(own)) ? undefined : name;
  };
  return Object.entries(conditions)
    .filter(([name]) => chosen.includes(name))
    .map(([name, condition]) => ({ name, condition, where: (names) => choice(names) === name }));
}

/** The indices into `domain.boundaries` of the parts that a selector picks. An unknown name is an error. */
export function selectBoundaries(domain: Domain, selector: BoundarySelector): number[] {
  const picks = (names: readonly string[], part: number): boolean =>
    typeof selector === "string" ? names.includes(selector) : !domain.innerParts?.includes(part) && selector(names);
  const parts = domain.boundaries.flatMap((names, part) => (picks(names, part) ? [part] : []));
  if (parts.length === 0 && typeof selector === "string") {
    const known = formatNames(new Set(domain.boundaries.flat()));
    throw new InputError(`the domain has no boundary ${formatNames([selector])}; its boundaries are: ${known}`);
  }
  return parts;
}
