import type { Domain } from "./domain.js";
import { simplexMap } from "../cell/reference-cell.js";
import { cellCorners } from "./simplices.js";
import { crossProduct } from "../util/small-matrix.js";

/** The outward unit normal of the facet opposite a vertex of a cell. */
export function facetNormal(domain: Domain, cell: number, opposite: number): number[] {
  const corners = cellCorners(domain, cell);
  const { origin, axes } = simplexMap(corners.filter((_, vertex) => vertex !== opposite));
  const across = crossProduct(axes);
  const inward = across.reduce((total, entry, i) => total + entry * (corners[opposite][i] - origin[i]), 0);
  const length = Math.hypot(...across);
  return across.map((entry) => (-Math.sign(inward) * entry) / length);
}
