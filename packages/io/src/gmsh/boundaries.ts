import { formatNames, TupleTable } from "@st/core/internal";
import { groupByEntity, groupElements, numberedNote, sortInto } from "./groups.js";
import type { MshFile } from "./msh-file.js";
import type { Simplices } from "./simplices.js";
import { faceTriangles } from "./solids.js";

/** For each facet in the table, how many cells have it. */
function countCells({ dimension, vertices, cells }: Simplices, table: TupleTable): Int32Array {
  const listed = new Uint8Array(vertices.length / dimension);
  for (const vertex of table.tuples.subarray(0, table.count * dimension)) listed[vertex] = 1;
  const counts = new Int32Array(table.count);
  const facet = new Int32Array(dimension);
  for (let first = 0; first < cells.length; first += dimension + 1) {
    for (let opposite = 0; opposite <= dimension; opposite++) {
      let known = 0;
      for (let i = 0; i < dimension; i++) known += listed[(facet[i] = cells[first + (i < opposite ? i : i + 1)])];
      const id = known === dimension ? table.find(sortInto(facet, facet, 0)) : -1;
      if (id >= 0) counts[id]++;
    }
  }
  return counts;
}

/** How many quadrilateral faces of elements lie on the boundary, where each is two facets of the mesh. */
export function countOuterQuadrilaterals(mesh: Simplices): number {
  if (mesh.faceHalves.length === 0) return 0;
  const table = new TupleTable(3);
  const facet = new Int32Array(3);
  for (let k = 0; k < mesh.faceHalves.length; k += 3) table.add(sortInto(facet, mesh.faceHalves, k));
  return countCells(mesh, table).filter((count) => count === 1).length;
}

/** The facets that an element of one dimension less than the mesh stands for, as indices into the table. */
function facetsOf(file: MshFile, mesh: Simplices, element: number, table: TupleTable): number[] {
  const { dimension, nodeVertices } = mesh;
  const { width, corners } = file.elements[dimension - 1];
  const nodes = Array.from(corners.subarray(width * element, width * (element + 1))).filter((node) => node >= 0);
  const vertices = nodes.map((node) => nodeVertices[node]);
  if (vertices.includes(-1)) return [];
  const facets = dimension === 3 ? faceTriangles(vertices) : [vertices];
  return facets.map((facet) => table.add(Int32Array.from(facet).sort()));
}

/**
 * The facets of each physical group that reaches the boundary; without any such groups, those of each entity. Groups that lie
 * wholly inside come apart. Notes say what became of the other elements.
 */
export function boundaryGroups(
  file: MshFile,
  mesh: Simplices,
  notes: string[],
): Record<"boundaries" | "interior", Map<string, Int32Array>> {
  const { dimension } = mesh;
  const { elements, groups: physical } = groupElements(file, dimension - 1, notes);
  const table = new TupleTable(dimension, elements.length);
  const facets = Array.from(elements, (element) => facetsOf(file, mesh, element, table));
  const counts = countCells(mesh, table);
  const isInside = (member: number): boolean => facets[member].some((facet) => counts[facet] > 1);
  const isStray = (member: number): boolean => facets[member].every((facet) => counts[facet] === 0);

  const boundaries = new Map<string, Int32Array>();
  const interior = new Map<string, Int32Array>();
  for (const [name, members] of physical.size > 0 ? physical : groupByEntity(file, dimension - 1, elements)) {
    const used = members.flatMap((member) => facets[member]).filter((facet) => counts[facet] > 0);
    const outer = used.filter((facet) => counts[facet] === 1);
    const kept = outer.length > 0 ? outer : used;
    const vertices = new Int32Array(kept.length * dimension);
    kept.forEach((facet, k) =>
      vertices.set(table.tuples.subarray(facet * dimension, (facet + 1) * dimension), k * dimension),
    );
    if (kept.length > 0) (outer.length > 0 ? boundaries : interior).set(name, vertices);
  }
  if (physical.size === 0 && boundaries.size > 0) notes.push(numberedNote("boundaries"));

  const groupsWith = (test: (member: number) => boolean): string[] =>
    [...physical].filter(([, members]) => members.some(test)).map(([name]) => name);
  const seams = groupsWith(isInside).filter((name) => interior.has(name));
  if (seams.length > 0) notes.push(`These groups lie inside the domain, and need no condition: ${formatNames(seams)}.`);
  const inside = groupsWith(isInside).filter((name) => !interior.has(name));
  if (inside.length > 0) {
    notes.push(
      `These groups also have facets inside the domain, where their condition does not hold: ${formatNames(inside)}. ` +
        "For a condition there, give those facets a group of their own.",
    );
  }
  const strays = elements.filter((_, member) => isStray(member)).length;
  if (strays > 0) {
    const kind = ["Points", "Lines", "Faces"][dimension - 1];
    const detached = groupsWith(isStray);
    const owners = detached.length > 0 ? `, in the groups ${formatNames(detached)}` : "";
    notes.push(`${kind} that are no side of any cell are not used: ${strays} of them${owners}.`);
  }
  return { boundaries, interior };
}
