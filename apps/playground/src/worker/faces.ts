// The surfaces of the cylinder in 2+1D.
import type { Mesh } from "@st/core";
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

/** Puts the corners of a convex polygon in order. */
function inOrder(points: readonly Point[]): Point[] {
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

/** The boundary facets of a mesh. */
export function hullFaces(mesh: Mesh): Face[] {
  const { entities } = mesh.reference;
  const polygons = entities.map(({ dimension, closure }) => {
    const vertices = closure.map((part) => entities[part]).filter((part) => part.dimension === 0);
    return dimension === 2 ? inOrder(vertices.map(({ origin }) => origin)) : [];
  });
  const { cells, entities: facets } = mesh.boundaryFacets();
  return Array.from(cells, (cell, k) => ({ cell, corners: polygons[facets[k]] }));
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
