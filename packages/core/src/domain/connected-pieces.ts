import { DisjointSets } from "../util/disjoint-sets.js";
import type { Domain } from "./domain.js";

/**
 * For each cell of a domain, a number that stands for its connected piece. Shared vertices and periodic sides connect
 * cells.
 */
export function connectedPieces(domain: Domain): Int32Array {
  const { dimension: d, cells, cellCount, vertices, periodic = [] } = domain;
  const sets = new DisjointSets(vertices.length / d);
  for (let cell = 0; cell < cellCount; cell++) {
    const first = cell * (d + 1);
    for (let k = first + 1; k <= first + d; k++) sets.merge(cells[k], cells[first]);
  }
  for (const { facets } of periodic) {
    // The index of a facet is also that of a vertex of its cell.
    for (let k = 0; k < facets.length; k += 2) sets.merge(cells[facets[k]], cells[facets[k + 1]]);
  }
  return new Int32Array(cellCount).map((_, cell) => sets.find(cells[cell * (d + 1)]));
}
