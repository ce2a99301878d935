import type { Domain } from "./domain.js";

/** For each cell of a domain, a number that stands for its connected piece. Shared vertices and periodic sides connect cells. */
export function connectedPieces(domain: Domain): Int32Array {
  const { dimension: d, cells, cellCount, vertices, periodic = [] } = domain;
  const leaders = new Int32Array(vertices.length / d).map((_, vertex) => vertex);
  const leader = (vertex: number): number => {
    let at = vertex;
    for (; leaders[at] !== at; at = leaders[at]) leaders[at] = leaders[leaders[at]];
    return at;
  };
  for (let k = 0; k < cells.length; k++) leaders[leader(cells[k])] = leader(cells[k - (k % (d + 1))]);
  for (const { facets } of periodic) {
    for (let k = 0; k < facets.length; k += 2) leaders[leader(cells[facets[k]])] = leader(cells[facets[k + 1]]);
  }
  return new Int32Array(cellCount).map((_, cell) => leader(cells[cell * (d + 1)]));
}
