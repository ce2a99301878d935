// Cells that share a facet must list its vertices in the same order, and that holds across periodic sides too.
// Numbering the vertices by a linear height gives an order that no shift changes.
import { range } from "../../util/combinatorics.js";
import { createDomain } from "../create-domain.js";
import type { Domain } from "../domain.js";

/** The gradient of the height. Its entries have irrational ratios, so no edge of a grid is level. */
export const HEIGHT_SLOPES = [1, Math.SQRT2, Math.PI];

/** The height of a point in space. */
export function heightOf(point: ArrayLike<number>): number {
  let height = 0;
  for (let i = 0; i < point.length; i++) height += HEIGHT_SLOPES[i] * point[i];
  return height;
}

/** The coordinates of a vertex. */
export function vertexAt({ dimension: d, vertices }: Domain, vertex: number): number[] {
  return [...vertices.subarray(vertex * d, (vertex + 1) * d)];
}

/** The same domain with its vertices numbered by height. Cells and parts keep their numbers. */
export function sortedByHeight(domain: Domain): Domain {
  const { dimension: d, interiorFacets } = domain;
  const heights = range(domain.vertices.length / d).map((vertex) => heightOf(vertexAt(domain, vertex)));
  const order = range(heights.length).sort((a, b) => heights[a] - heights[b]);
  if (order.every((vertex, rank) => vertex === rank)) return domain;
  const ranks = new Int32Array(order.length);
  order.forEach((vertex, rank) => (ranks[vertex] = rank));
  const renamed = domain.cells.map((vertex) => ranks[vertex]);
  const { vertices, cells, locate } = createDomain({
    vertices: order.map((vertex) => vertexAt(domain, vertex)),
    cells: renamed,
  });
  // A facet goes by the place of its opposite vertex in the cell.
  const moved = (facet: number): number => cells.indexOf(renamed[facet], facet - (facet % (d + 1)));
  const facetBoundaries = new Int32Array(cells.length);
  domain.facetBoundaries.forEach((part, facet) => (facetBoundaries[moved(facet)] = part));
  const interior = Object.entries(interiorFacets ?? {}).map(([name, facets]) => [name, facets.map(moved)] as const);
  const linkedFacets = domain.linkedFacets?.map((facets) => facets.map(moved));
  return {
    ...domain,
    ...(linkedFacets && { linkedFacets }),
    vertices,
    cells,
    locate,
    facetBoundaries,
    ...(interiorFacets && { interiorFacets: Object.fromEntries(interior) }),
  };
}
