// A body of revolution is solved on its section. Every integral then has the factor w, the measure of the circle or
// sphere that a point of the section stands for, and the divergence gains the term (w′/w) flux_x.
import { sampledBounds } from "../data/data-bounds.js";
import type { Data, DataFunction } from "../data/data.js";
import type { Domain, Symmetry } from "./domain.js";
import { formatPoint, InputError } from "../input/errors.js";
import { facetVertices } from "./simplices.js";

/** A vertex whose radius is below this share of the diameter lies on the axis. */
const ON_AXIS = 1e-9;

/** A function that grows with x and depends on nothing else. Its values at the corners of a cell bound it. */
function ofRadius(factor: DataFunction): DataFunction {
  return Object.assign(factor, { axes: 0b10, bounds: { ...sampledBounds(factor), isSampled: false } });
}

const FACTORS: Readonly<Record<Symmetry, Data>> = {
  axial: ofRadius((_t, x) => 2 * Math.PI * Math.abs(x)),
  spherical: ofRadius((_t, x) => 4 * Math.PI * x * x),
};

/** The factor w that turns an integral over a domain into one over its body: 2πx, 4πx², or 1 without a symmetry. */
export function bodyFactor({ symmetry }: Pick<Domain, "symmetry">): Data {
  return symmetry ? FACTORS[symmetry] : 1;
}

function checkSection({ dimension: d, vertices, cells, diameter }: Domain, symmetry: Symmetry): void {
  if (!Object.hasOwn(FACTORS, symmetry)) throw new InputError('expected "axial" or "spherical"', "symmetry");
  if (d > (symmetry === "axial" ? 2 : 1)) {
    const section =
      symmetry === "axial" ? "1 or 2 dimensions, with x as the radius and y as the axis" : "1 dimension, the radius";
    throw new InputError(`${symmetry} symmetry needs a domain with ${section}, but this one has ${d}`, "symmetry");
  }
  const beyond = cells.find((vertex) => vertices[vertex * d] < -ON_AXIS * diameter);
  if (beyond === undefined) return;
  const place = formatPoint(vertices.subarray(beyond * d, (beyond + 1) * d));
  throw new InputError(`x is the radius and cannot be negative, but the domain has the vertex ${place}`, "symmetry");
}

/**
 * The body whose section is this domain. With `axial` symmetry x is the radius and y the axis, and an interval is a
 * long
 * cylinder per unit length; `spherical` takes an interval of radii. Facets at x = 0 then need no boundary condition.
 *
 * @example
 * ```ts
 * import { refineUniformly, revolve, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const ball = revolve(unitInterval(), "spherical");
 * const mesh = refineUniformly(prismMesh(ball, { steady: true }), 2);
 * const solution = await solve(createSpace({ equation: heat({ source: 6, steady: true }), mesh, degree: 2 }));
 * console.log(solution.scalar("u", [0.5])); // 1 − r² = 0.75
 * ```
 */
export function revolve(domain: Domain, symmetry: Symmetry): Domain {
  if (domain.symmetry === symmetry) return domain;
  if (domain.symmetry) throw new InputError(`the domain has ${domain.symmetry} symmetry already`, "symmetry");
  checkSection(domain, symmetry);
  const { dimension: d, vertices, diameter } = domain;
  const isOnAxis = (facet: number): boolean =>
    facetVertices(domain, facet).every((vertex) => vertices[vertex * d] <= ON_AXIS * diameter);
  const partsOffAxis = new Set(domain.facetBoundaries.filter((part, facet) => part >= 0 && !isOnAxis(facet)));
  const boundaries = [...domain.boundaries];
  const axisParts = new Map<number, number>();
  const facetBoundaries = domain.facetBoundaries.map((part, facet) => {
    if (part < 0 || !isOnAxis(facet)) return part;
    if (!axisParts.has(part)) {
      // If only some facets of a part lie on the axis, they become a new part with the same names.
      axisParts.set(part, partsOffAxis.has(part) ? boundaries.length : part);
      if (partsOffAxis.has(part)) boundaries.push(boundaries[part]);
    }
    return axisParts.get(part) as number;
  });
  const innerParts = [...(domain.innerParts ?? []), ...axisParts.values()];
  return { ...domain, symmetry, boundaries, facetBoundaries, innerParts, original: domain.original ?? domain };
}
