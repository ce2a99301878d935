import { type BoundarySelector, type Domain, everywhere, InputError } from "@st/core";
import { quoted, suggestion } from "@st/core/toolkit";

/** Where a residual holds. */
export type Place =
  | { readonly kind: "cylinder" | "start" | "end"; readonly region?: string }
  | { readonly kind: "boundary"; readonly selector: BoundarySelector };

const KEYWORDS = ["start", "end", "boundary"];

function refuseUnknown(name: string, domain: Domain, key: string): never {
  if (Object.hasOwn(domain.interiorFacets ?? {}, name)) {
    throw new InputError(`${quoted(name)} lies inside the domain, where a custom equation takes no condition`, key);
  }
  const known = [...new Set([...KEYWORDS, ...domain.regions.flat(), ...domain.boundaries.flat()])];
  throw new InputError(`there is no place ${quoted(name)}; ${suggestion(name, known, "places")}`, key);
}

/**
 * The places that a `where` names. All its boundaries are one place, so that a facet with two of the names counts once.
 */
export function placesOf(
  where: string | readonly string[] | undefined,
  domain: Domain,
  joined: readonly string[],
  key: string,
): Place[] {
  if (where === undefined) return [{ kind: "cylinder" }];
  const names = new Set([where].flat());
  if (names.size === 0) throw new InputError("the list is empty; name a place, or leave this key out", key);
  const places: Place[] = [];
  const boundaries: string[] = [];
  for (const name of names) {
    const isRegion = domain.regions.some((own) => own.includes(name));
    const isBoundary = domain.boundaries.some((own) => own.includes(name));
    const isTime = name === "start" || name === "end";
    if (Number(isRegion) + Number(isBoundary) + Number(isTime) > 1) {
      throw new InputError(`${quoted(name)} names two kinds of place; rename the part of the domain`, key);
    }
    if (joined.includes(name)) throw new InputError(`${quoted(name)} is a periodic side; remove its condition`, key);
    if (isTime) places.push({ kind: name });
    else if (isBoundary || name === "boundary") boundaries.push(name);
    else if (isRegion) places.push({ kind: "cylinder", region: name });
    else refuseUnknown(name, domain, key);
  }
  if (boundaries.length === 0) return places;
  const selector: BoundarySelector = names.has("boundary")
    ? everywhere
    : (own) => own.some((name) => boundaries.includes(name));
  return [...places, { kind: "boundary", selector }];
}
