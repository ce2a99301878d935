import type { Domain } from "../domain.js";
import { formatNames, InputError } from "../../input/errors.js";
import type { Expression } from "../../equation/expression.js";

/**
 * Makes named facets inside a domain parts of its boundary, with a facet on each side. Conditions can then be posed
 * there. Fields stay continuous across such a seam unless their equation lets them jump; see `Equation.jumps`.
 */
export function openSeams(domain: Domain, names: readonly string[]): Domain {
  const { interiorFacets = {}, seams = [] } = domain;
  const opened = [...new Set(seams.flatMap((part) => domain.boundaries[part]))];
  const unknown = names.find((name) => !Object.hasOwn(interiorFacets, name));
  if (unknown !== undefined) {
    const known = formatNames(Object.keys(interiorFacets));
    throw new InputError(
      `${formatNames([unknown])} is no name of facets inside the domain; those are: ${known}`,
      `boundary.${unknown}`,
    );
  }
  if (names.every((name) => opened.includes(name))) return domain;

  const namesOf = new Map<number, string[]>();
  for (const name of new Set([...opened, ...names])) {
    for (const facet of interiorFacets[name]) namesOf.set(facet, [...(namesOf.get(facet) ?? []), name]);
  }
  const boundaries = [...domain.boundaries];
  const facetBoundaries = domain.facetBoundaries.slice();
  const parts = new Map(seams.map((part) => [JSON.stringify(boundaries[part]), part]));
  for (const [facet, own] of namesOf) {
    const key = JSON.stringify(own);
    if (!parts.has(key)) parts.set(key, boundaries.push(own) - 1);
    facetBoundaries[facet] = parts.get(key) as number;
  }
  return { ...domain, boundaries, facetBoundaries, seams: [...parts.values()], original: domain.original ?? domain };
}

/** What the name of a field's companion on the seams ends with. */
export const ON_SEAM = " on seams";

/**
 * The same expression in further unknowns, which exist only on the seams whose residuals use them and are shared by
 * both
 * sides. Each has the element of its field. Residuals belong to one cell, so this is how they couple the two sides.
 *
 * For a contact resistance R, let u exceed the shared value on each side by R/2 times the flux. Then u jumps by R times
 * the flux: `onBoundary("joint", minus(minus(u, onSeam(u)), times(R / 2, normal(flux))))`.
 */
export function onSeam(e: Expression): Expression {
  return { ...e, rows: e.rows.map((terms) => terms.map((term) => ({ ...term, field: term.field + ON_SEAM }))) };
}
