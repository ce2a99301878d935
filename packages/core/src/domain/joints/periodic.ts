import { range } from "../../util/combinatorics.js";
import type { Domain } from "../domain.js";
import { formatNames, formatPoint, InputError } from "../../input/errors.js";
import { facetNormal } from "../facet-normal.js";
import { facetVertices } from "../simplices.js";
import { heightOf, sortedByHeight, vertexAt } from "./heights.js";

/** Vertices are twins if they are within this share of the diameter after the shift, so six typed digits do. */
const TWIN_TOLERANCE = 2e-6;
const REMEDY = "Periodic sides need the same mesh, but for a shift; in Gmsh, use Periodic Curve or Periodic Surface";

/** A named side of a domain whose vertices are numbered by height. */
class Side {
  readonly name: string;
  readonly parts: readonly number[];
  readonly facets: readonly number[];
  /** Ascending. */
  readonly vertices: readonly number[];
  /** The least of each coordinate. */
  readonly corner: readonly number[];
  private readonly points: readonly (readonly number[])[];

  constructor(domain: Domain, name: string, key: string) {
    const { boundaries, facetBoundaries, seams = [], innerParts = [] } = domain;
    this.name = formatNames([name]);
    this.parts = range(boundaries.length).filter((part) => boundaries[part].includes(name) && !seams.includes(part));
    if (this.parts.length === 0) {
      const known = formatNames(new Set(boundaries.flat()));
      throw new InputError(`the domain has no side ${this.name}; its boundaries are: ${known}`, key);
    }
    if (this.parts.some((part) => innerParts.includes(part))) {
      throw new InputError(`${this.name} is joined to another side already, or lies on the axis`, key);
    }
    this.facets = range(facetBoundaries.length).filter((facet) => this.parts.includes(facetBoundaries[facet]));
    this.vertices = [...new Set(this.facets.flatMap((facet) => facetVertices(domain, facet)))].sort((a, b) => a - b);
    this.points = this.vertices.map((vertex) => vertexAt(domain, vertex));
    this.corner = range(domain.dimension).map((i) => this.points.reduce((x, point) => Math.min(x, point[i]), Infinity));
  }

  /** The vertex nearest to a point, if any is within `reach`. */
  vertexNear(point: readonly number[], reach: number): number | undefined {
    const { points } = this;
    const window = heightOf(point.map(() => reach));
    const height = heightOf(point);
    let first = 0;
    for (let end = points.length; first < end;) {
      const middle = (first + end) >> 1;
      if (heightOf(points[middle]) < height - window) first = middle + 1;
      else end = middle;
    }
    let nearest: number | undefined;
    for (let k = first, least = reach; k < points.length && heightOf(points[k]) <= height + window; k++) {
      const distance = Math.hypot(...points[k].map((x, i) => x - point[i]));
      if (distance > least) continue;
      least = distance;
      nearest = this.vertices[k];
    }
    return nearest;
  }
}

/** Each facet of one side, followed by its twin on the other. */
function matchFacets(domain: Domain, from: Side, to: Side, key: string): number[] {
  const { dimension: d, diameter } = domain;
  const shift = to.corner.map((x, i) => x - from.corner[i]);
  const shifted = (point: readonly number[]): number[] => point.map((x, i) => x + shift[i]);
  const mismatch = (what: string, point: readonly number[]): InputError =>
    new InputError(
      `the sides do not match: ${from.name} has ${what} at ${formatPoint(point)}, but ${to.name} has none at ` +
        `${formatPoint(shifted(point).map((x) => Number(x.toPrecision(12))))}. ${REMEDY}`,
      key,
    );
  const twins = new Map<number, number>();
  for (const vertex of from.vertices) {
    const twin = to.vertexNear(shifted(vertexAt(domain, vertex)), TWIN_TOLERANCE * diameter);
    if (twin === undefined) throw mismatch("a vertex", vertexAt(domain, vertex));
    twins.set(vertex, twin);
  }
  const byVertices = new Map(to.facets.map((facet) => [facetVertices(domain, facet).join(), facet]));
  const normalOf = (facet: number): number[] => facetNormal(domain, Math.floor(facet / (d + 1)), facet % (d + 1));
  return from.facets.flatMap((facet) => {
    const corners = facetVertices(domain, facet);
    const centre = range(d).map((i) => corners.reduce((x, vertex) => x + vertexAt(domain, vertex)[i], 0) / d);
    const twin = byVertices.get(corners.map((vertex) => twins.get(vertex)).join());
    if (twin === undefined) throw mismatch("a facet", centre);
    const other = normalOf(twin);
    if (normalOf(facet).reduce((total, entry, i) => total + entry * other[i], 0) < 0) return [facet, twin];
    throw new InputError(
      `${from.name} and ${to.name} face the same way at ${formatPoint(centre)}, so they cannot be joined`,
      key,
    );
  });
}

/**
 * Joins two sides of a domain that differ by a shift, so that all fields are periodic. Sides whose meshes do not match
 * are an
 * `InputError` that gives the place.
 *
 * @example
 * ```ts
 * import { joinSides, unitSquare } from "st-fem/core";
 *
 * const torus = joinSides(joinSides(unitSquare(), "xmin", "xmax"), "ymin", "ymax");
 * console.log(torus.periodic?.map(({ names }) => names));
 * ```
 */
export function joinSides(given: Domain, first: string, second: string): Domain {
  const key = `boundary.${first}.periodic`;
  if (first === second) throw new InputError("a side cannot be joined to itself; name the opposite one", key);
  const { periodic = [], innerParts = [] } = given;
  if (periodic.some(({ names }) => names.includes(first) && names.includes(second))) return given;
  const domain = sortedByHeight(given);
  const from = new Side(domain, first, key);
  const to = new Side(domain, second, key);
  const facets = Int32Array.from(matchFacets(domain, from, to, key));
  // The second side must have no facets beyond the twins.
  matchFacets(domain, to, from, key);
  if (domain.symmetry && Math.abs(from.corner[0] - to.corner[0]) > TWIN_TOLERANCE * domain.diameter) {
    throw new InputError("the sides of a body of revolution can be periodic only along its axis", key);
  }
  return {
    ...domain,
    periodic: [...periodic, { names: [first, second], facets }],
    innerParts: [...innerParts, ...from.parts, ...to.parts],
    original: given.original ?? given,
  };
}
