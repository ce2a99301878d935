// The surfaces of a 3D view: of the cylinder in 2+1D, and of the domain at one time in 3+1D.
import { type Mesh, physicalPoint } from "@st/core";
import { range } from "@st/core/toolkit";
import type { View } from "@st/plot";
import { sectionOf } from "@st/plot/internal";

type Point = readonly number[];

/** A convex polygon in a cell, by the reference coordinates of its corners in order. */
export interface Face {
  readonly cell: number;
  readonly corners: readonly Point[];
}

function minus(a: Point, b: Point): Point {
  return a.map((value, i) => value - b[i]);
}

function dot(a: Point, b: Point): number {
  return a.reduce((sum, value, i) => sum + value * b[i], 0);
}

/** Puts the corners of a convex polygon in order, each once; none if it has no area. */
function inOrder(given: readonly Point[]): Point[] {
  const isNear = (a: Point, b: Point): boolean => a.every((value, i) => Math.abs(value - b[i]) < 1e-9);
  const points = given.filter((point, k) => given.findIndex((other) => isNear(point, other)) === k);
  if (points.length <= 3) return points.length === 3 ? points : [];
  const centre = points[0].map((_, i) => points.reduce((sum, point) => sum + point[i], 0) / points.length);
  const rays = points.map((point) => minus(point, centre));
  const [first] = rays;
  const across = rays
    .map((ray) => ray.map((value, i) => value - (first[i] * dot(ray, first)) / dot(first, first)))
    .reduce((longest, ray) => (dot(ray, ray) > dot(longest, longest) ? ray : longest));
  const angles = rays.map((ray) => Math.atan2(dot(ray, across), dot(ray, first)));
  return range(points.length)
    .sort((a, b) => angles[a] - angles[b])
    .map((k) => points[k]);
}

/** The boundary facets of a mesh; or, given a time, the polygons in which they meet that time. */
export function hullFaces(mesh: Mesh, time?: number): Face[] {
  const { entities } = mesh.reference;
  const partsOf = (dimension: number): (typeof entities)[] =>
    entities.map(({ closure }) => closure.map((e) => entities[e]).filter((part) => part.dimension === dimension));
  const whole = partsOf(0).map((vertices, e) =>
    entities[e].dimension === 2 ? inOrder(vertices.map(({ origin }) => origin)) : [],
  );
  const edges = partsOf(1);
  const crossings = (cell: number, facet: number, t: number): Point[] =>
    edges[facet].flatMap(({ origin, axes: [along] }) => {
      const at = (share: number): Point => origin.map((value, i) => value + share * along[i]);
      const [from, to] = [0, 1].map((share) => physicalPoint(mesh, cell, at(share))[0]);
      // As in a section, a time at which cells meet belongs to the earlier ones.
      const level = t > 0 ? t * (1 - 1e-12) : 0;
      return from > level === to > level ? [] : [at((t - from) / (to - from))];
    });
  const { cells, entities: facets } = mesh.boundaryFacets();
  return Array.from(cells, (cell, k) => ({
    cell,
    corners: time === undefined ? whole[facets[k]] : inOrder(crossings(cell, facets[k], time)),
  })).filter(({ corners }) => corners.length > 0);
}

/** The polygons in which a plane meets the cells. */
export function sectionFaces(mesh: Mesh, view: View): Face[] {
  const { cells, starts, references } = sectionOf(mesh, view);
  const n = mesh.reference.dimension;
  const corner = (k: number): Point => [...references.subarray(k * n, (k + 1) * n)];
  return Array.from(cells, (cell, k) => ({
    cell,
    corners: range(starts[k + 1] - starts[k]).map((i) => corner(starts[k] + i)),
  }));
}
