// The section $Periodic, which says of which nodes others are copies.
import { type Domain, InputError } from "@st/core";
import { facetVertices, range } from "@st/core/internal";
import type { MshFile } from "./msh-file.js";
import type { Scanner } from "./scanner.js";

/** Shifts that differ by less than this share of the diameter are the same. */
const SAME_SHIFT = 1e-6;
/** The entries of the affine map in version 2, which is a 4 × 4 matrix. */
const AFFINE_ENTRIES = 16;

function skipAffineMap(scanner: Scanner, { version }: MshFile): void {
  if (version === 4) {
    for (let left = scanner.checkCount(scanner.size(), "entries", 1); left > 0; left--) scanner.real();
    return;
  }
  const { position } = scanner;
  const words = scanner.line().split(/\s+/);
  if (words[0] !== "Affine" || words.length !== AFFINE_ENTRIES + 1) scanner.position = position;
}

function readLinks(scanner: Scanner, file: MshFile): Map<number, number>[] {
  return range(scanner.checkCount(scanner.size(), "links", 4)).map(() => {
    // The dimension and the two entities follow from the nodes.
    for (let skipped = 0; skipped < 3; skipped++) scanner.int();
    skipAffineMap(scanner, file);
    const masters = new Map<number, number>();
    for (let left = scanner.checkCount(scanner.size(), "nodes", 2); left > 0; left--)
      masters.set(scanner.size(), scanner.size());
    return masters;
  });
}

/** Reads $Periodic. A mesh does not depend on it, so links that cannot be read are passed over, and a note says that none is used. */
export function readPeriodic(scanner: Scanner, file: MshFile): void {
  const { position, layout } = scanner;
  try {
    // Version 2 has this section as text even in a binary file.
    if (file.version === 2) scanner.layout = undefined;
    else scanner.startData();
    file.links.push(...readLinks(scanner, file));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    scanner.position = position;
  }
  scanner.layout = layout;
  scanner.skipSection();
}

/** For each shift among the links of a file: the vertex of which each vertex is a copy. */
function mastersByShift(
  file: MshFile,
  nodeVertices: ArrayLike<number>,
  { dimension: d, vertices, diameter }: Domain,
): Map<number, number>[] {
  const vertexOf = (tag: number): number => nodeVertices[file.nodes.find(tag)] ?? -1;
  const shiftOf = ([copy, master]: readonly number[]): number[] =>
    range(d).map((i) => vertices[copy * d + i] - vertices[master * d + i]);
  const isSame = (a: readonly number[], b: readonly number[]): boolean =>
    a.every((entry, i) => Math.abs(entry - b[i]) <= SAME_SHIFT * diameter);
  const groups: { shift: number[]; masters: Map<number, number> }[] = [];
  for (const link of file.links) {
    const pairs = [...link].map((tags) => tags.map(vertexOf)).filter((pair) => !pair.includes(-1));
    if (pairs.length === 0) continue;
    const shift = shiftOf(pairs[0]);
    // A link that turns or mirrors is of no use.
    if (!pairs.every((pair) => isSame(shiftOf(pair), shift))) continue;
    if (!groups.some((group) => isSame(group.shift, shift))) groups.push({ shift, masters: new Map() });
    const group = groups.find((other) => isSame(other.shift, shift));
    for (const [copy, master] of pairs) group?.masters.set(copy, master);
  }
  return groups.map(({ masters }) => masters);
}

/** The facets on the boundary that a file links by a shift, as {@link Domain.linkedFacets} has them. */
export function linkedFacets(file: MshFile, nodeVertices: ArrayLike<number>, domain: Domain): Int32Array[] {
  if (file.links.length === 0) return [];
  const outer = range(domain.facetBoundaries.length).filter((facet) => domain.facetBoundaries[facet] >= 0);
  const byVertices = new Map(outer.map((facet) => [facetVertices(domain, facet).join(), facet]));
  const linked = mastersByShift(file, nodeVertices, domain).map((masters) =>
    outer.flatMap((facet) => {
      const corners = facetVertices(domain, facet).map((vertex) => masters.get(vertex) ?? -1);
      const master = byVertices.get(corners.sort((a, b) => a - b).join());
      return master === undefined ? [] : [master, facet];
    }),
  );
  return linked.filter((pairs) => pairs.length > 0).map((pairs) => Int32Array.from(pairs));
}
