// Where two slip facets meet at an angle, a continuous velocity that is tangential to both cannot cross the line or
// point that they share. That is right at a real corner. On a polygon that stands for a curved wall, it makes the fluid
// stick.
import type { Domain } from "@st/core";
import { facetNormal, range } from "@st/core/toolkit";

/** Facets whose normals differ by an angle in this range, in radians, look like pieces of one curved wall. */
const LEAST_KINK = 1e-5;
const LARGEST_KINK = (50 * Math.PI) / 180;

/** The vertices at which facets of the slipping parts of the boundary meet at a slight angle. */
export function kinksInSlipWalls(domain: Domain, slips: (part: number) => boolean): number[] {
  const { dimension: d, cells, facetBoundaries } = domain;
  const normalsAt = new Map<number, number[][]>();
  const kinks = new Set<number>();
  facetBoundaries.forEach((part, k) => {
    if (part < 0 || !slips(part)) return;
    const cell = Math.floor(k / (d + 1));
    const opposite = k % (d + 1);
    const normal = facetNormal(domain, cell, opposite);
    const angleTo = (other: readonly number[]): number =>
      2 * Math.asin(Math.min(1, Math.hypot(...normal.map((entry, i) => entry - other[i])) / 2));
    for (const corner of range(d + 1).filter((vertex) => vertex !== opposite)) {
      const vertex = cells[cell * (d + 1) + corner];
      const others = normalsAt.get(vertex) ?? [];
      if (others.map(angleTo).some((angle) => angle > LEAST_KINK && angle < LARGEST_KINK)) kinks.add(vertex);
      normalsAt.set(vertex, [...others, normal]);
    }
  });
  return [...kinks];
}
