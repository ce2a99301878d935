import type { Domain } from "@st/core";
import { range } from "@st/core/internal";

/** Two faces whose normals have a smaller cosine than this meet in an edge. Flatter ones stand for a curved surface. */
const CREASE = Math.cos((40 * Math.PI) / 180);

/** The vertices of the facet with this index into `facetBoundaries`, in ascending order. */
function facetVertices({ dimension, cells }: Domain, facet: number): number[] {
  const first = facet - (facet % (dimension + 1));
  return range(dimension + 1).flatMap((k) => (first + k === facet ? [] : cells[first + k]));
}

function unitNormal({ vertices }: Domain, [a, b, c]: readonly number[]): number[] {
  const [u, v] = [b, c].map((corner) => range(3).map((i) => vertices[3 * corner + i] - vertices[3 * a + i]));
  const normal = range(3).map((i) => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]);
  const length = Math.hypot(...normal);
  return normal.map((component) => component / length);
}

/** The lines that show the shape of a domain, by their two vertices: its boundary in 2D, and its creases in 3D. */
export function domainEdges(domain: Domain): number[][] {
  const facets: number[][] = [];
  domain.facetBoundaries.forEach((part, facet) => part >= 0 && facets.push(facetVertices(domain, facet)));
  if (domain.dimension < 3) return domain.dimension === 2 ? facets : [];
  const normals = new Map<string, number[]>();
  return facets.flatMap((corners) => {
    const normal = unitNormal(domain, corners);
    const sides = range(3).map((k) => corners.toSpliced(k, 1));
    return sides.filter((side) => {
      const neighbour = normals.get(side.join());
      normals.set(side.join(), normal);
      return neighbour && Math.abs(neighbour.reduce((sum, component, i) => sum + component * normal[i], 0)) < CREASE;
    });
  });
}
