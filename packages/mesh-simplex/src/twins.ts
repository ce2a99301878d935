// Across periodic sides, each vertex has a twin. Whenever an edge is bisected whose ends both have twins, so is the
// edge between those, and the two midpoints become twins. Closure then keeps the meshes of the two sides alike.
import { type BoundaryFacets, Face } from "@st/core";
import { facetVertices, maskMembers, TupleTable } from "@st/core/internal";
import type { Extrusion } from "./extrusion.js";
import { cornerOf, type Triangulation } from "./triangulation.js";

/** For each pair of periodic sides in space, and then for t = 0 and t = T, the twin vertices of the roots. */
function twinPairs({ domain, timeIntervals, periodic }: Extrusion): [number, number][][] {
  const layer = domain.vertices.length / domain.dimension;
  const pairs = (domain.periodic ?? []).map(({ facets }) => {
    const found: [number, number][] = [];
    for (let k = 0; k < facets.length; k += 2) {
      const twins = facetVertices(domain, facets[k + 1]);
      facetVertices(domain, facets[k]).forEach((vertex, i) => {
        for (let level = 0; level <= timeIntervals; level++)
          found.push([level * layer + vertex, level * layer + twins[i]]);
      });
    }
    return found;
  });
  if (periodic) pairs.push(Array.from({ length: layer }, (_, vertex) => [vertex, timeIntervals * layer + vertex]));
  return pairs;
}

/** The maps of {@link Triangulation.twins} for the roots. */
export function rootTwins(extrusion: Extrusion): Map<number, number>[] {
  return twinPairs(extrusion).flatMap((pairs) => [new Map(pairs), new Map(pairs.map(([from, to]) => [to, from]))]);
}

/** The facets on the first side of each periodic pair, each followed by its twin, as `cell * faceCount + entity`. */
export function twinFacets(
  { extrusion, corners, twins }: Triangulation,
  orders: Uint16Array,
  { cells, entities, parts }: BoundaryFacets,
): number[] {
  const { n, domain } = extrusion;
  const faceCount = 2 ** (n + 1) - 1;
  const verticesOf = (k: number): Int32Array =>
    Int32Array.from(
      maskMembers(entities[k] + 1),
      (vertex) => corners[cells[k] * (n + 1) + cornerOf(orders[cells[k]], vertex)],
    );
  const sides = (domain.periodic ?? []).map(({ names }) =>
    names.map((name) => (part: number) => part >= 0 && domain.boundaries[part].includes(name)),
  );
  if (extrusion.periodic) sides.push([(part) => part === Face.initial, (part) => part === Face.final]);

  const glued: number[] = [];
  sides.forEach(([isFirst, isSecond], pair) => {
    const table = new TupleTable(n);
    const places: number[] = [];
    parts.forEach((part, k) => {
      if (isSecond(part)) places[table.add(verticesOf(k))] = cells[k] * faceCount + entities[k];
    });
    parts.forEach((part, k) => {
      if (!isFirst(part)) return;
      const twin = table.find(verticesOf(k).map((vertex) => twins[2 * pair].get(vertex) ?? -1));
      if (twin < 0) throw new Error("the periodic sides of a simplex mesh have come apart");
      glued.push(cells[k] * faceCount + entities[k], places[twin]);
    });
  });
  return glued;
}
