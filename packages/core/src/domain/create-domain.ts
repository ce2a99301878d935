import { requireKind } from "../input/arguments.js";
import { InputError } from "../input/errors.js";
import { checkOptions } from "../input/options.js";
import type { TupleTable } from "../util/tuple-table.js";
import { CellLocator } from "./cell-locator.js";
import { diameterOf } from "./diameter.js";
import type { Domain } from "./domain.js";
import { checkCells, checkNoOverlap, matchFacets } from "./domain-checks.js";

/** A spatial mesh as a user gives it. Vertices count from 0, and unused ones do no harm. */
export interface DomainDescription {
  /**
   * The dimension of space. By default it is the length of the first point, so it is needed only if `vertices` is flat.
   */
  readonly dimension?: number;
  /** A list of points, or their coordinates one after the other. */
  readonly vertices: readonly (readonly number[])[] | Float64Array;
  /** A list of simplices in any vertex order, or their vertices one after the other. */
  readonly cells: readonly (readonly number[])[] | Int32Array;
  /** The indices of the cells in each named region. Regions may overlap. There are none by default. */
  readonly regions?: Readonly<Record<string, ArrayLike<number>>>;
  /**
   * The facets of each named boundary, given like cells. Boundaries may overlap, or lie wholly inside the domain. By
   * default no facet has a name.
   */
  readonly boundaries?: Readonly<Record<string, readonly (readonly number[])[] | Int32Array>>;
  /** The number by which messages call each cell, such as its tag in a file. By default its index. */
  readonly cellLabels?: ArrayLike<number>;
}

function flattened(rows: DomainDescription["vertices" | "cells"], width: number, what: string): ArrayLike<number> {
  if (ArrayBuffer.isView(rows)) {
    if (rows.length % width !== 0) throw new InputError(`each ${what} needs ${width} entries`, "domain");
    return rows;
  }
  const bad = rows.findIndex((row) => row.length !== width);
  if (bad >= 0) throw new InputError(`${what} ${bad} has ${rows[bad].length} entries, but needs ${width}`, "domain");
  return rows.flat();
}

/** Lists of vertices, each sorted. */
function sortedSimplices(indices: ArrayLike<number>, width: number, vertexCount: number, what: string): Int32Array {
  const sorted = new Int32Array(indices.length);
  for (let k = 0; k < indices.length; k++) {
    const vertex = indices[k];
    if (!(Number.isInteger(vertex) && vertex >= 0 && vertex < vertexCount)) {
      const message = `${what} ${Math.floor(k / width)} has the vertex ${vertex}, but the vertices are 0 to ${vertexCount - 1}`;
      throw new InputError(message, "domain");
    }
    let place = k;
    for (; place % width > 0 && sorted[place - 1] > vertex; place--) sorted[place] = sorted[place - 1];
    sorted[place] = vertex;
  }
  return sorted;
}

/**
 * Partitions items by the set of named groups that hold them. `parts` comes with 0 for each item, or −1 to leave it
 * out, and gets the index of each item's part. Returns the names of each part.
 */
function partition(parts: Int32Array, groups: readonly (readonly [string, ArrayLike<number>])[]): string[][] {
  // Each part is an earlier part with one more name; part 0 has none.
  const lineage = [{ parent: 0, name: "" }];
  for (const [name, members] of groups) {
    const firstNew = lineage.length;
    const extended = new Map<number, number>();
    for (let k = 0; k < members.length; k++) {
      const parent = parts[members[k]];
      if (parent < 0 || parent >= firstNew) continue;
      if (!extended.has(parent)) extended.set(parent, lineage.push({ parent, name }) - 1);
      parts[members[k]] = extended.get(parent) as number;
    }
  }
  const used = [...new Set(parts)].filter((part) => part >= 0).sort((a, b) => a - b);
  const renumbered = new Int32Array(lineage.length);
  used.forEach((part, index) => (renumbered[part] = index));
  for (let item = 0; item < parts.length; item++) if (parts[item] >= 0) parts[item] = renumbered[parts[item]];
  return used.map((last) => {
    const names: string[] = [];
    for (let part = last; part > 0; part = lineage[part].parent) names.push(lineage[part].name);
    return names.reverse();
  });
}

function regionMembers(name: string, cells: ArrayLike<number>, cellCount: number): ArrayLike<number> {
  for (let k = 0; k < cells.length; k++) {
    if (Number.isInteger(cells[k]) && cells[k] >= 0 && cells[k] < cellCount) continue;
    throw new InputError(
      `the region "${name}" has the cell ${cells[k]}, but the cells are 0 to ${cellCount - 1}`,
      "domain",
    );
  }
  return cells;
}

function boundaryMembers(name: string, facets: Int32Array, table: TupleTable): Int32Array {
  return Int32Array.from({ length: facets.length / table.width }, (_, k) => {
    const facet = facets.subarray(k * table.width, (k + 1) * table.width);
    const id = table.find(facet);
    if (id < 0)
      throw new InputError(`the boundary "${name}" has the facet [${facet.join(", ")}], which no cell has`, "domain");
    return id;
  });
}

/** For each named list of interior facets, the two places of each of them among the facets of the cells. */
function bothSides(named: readonly [string, Int32Array][], ofCells: Int32Array): Record<string, Int32Array> {
  const places = new Map(named.flatMap(([, members]) => [...members].map((facet): [number, number[]] => [facet, []])));
  ofCells.forEach((facet, place) => places.get(facet)?.push(place));
  const sidesOf = (members: Int32Array): number[] => [...new Set(members)].flatMap((facet) => places.get(facet) ?? []);
  return Object.fromEntries(named.map(([name, members]) => [name, Int32Array.from(sidesOf(members))]));
}

/**
 * Checks a spatial mesh and makes it a domain. A degenerate or non-conforming mesh is an {@link InputError}.
 *
 * @example
 * ```ts
 * import { createDomain } from "st-fem/core";
 *
 * const plate = createDomain({
 *   vertices: [[0, 0], [2, 0], [2, 1], [0, 1]],
 *   cells: [[0, 1, 2], [0, 2, 3]],
 *   regions: { steel: [0] },
 *   boundaries: { bottom: [[0, 1]] },
 * });
 * console.log(plate.measure, plate.regions, plate.boundaries);
 * ```
 */
export function createDomain(description: DomainDescription): Domain {
  requireKind("createDomain", "{vertices, cells}", description, Boolean(description?.vertices && description.cells));
  checkOptions("createDomain", description, {
    dimension: true,
    vertices: true,
    cells: true,
    regions: true,
    boundaries: true,
    cellLabels: true,
  });
  if (description.cells.length === 0) throw new InputError("the mesh has no cells", "domain");
  if (description.dimension === undefined && ArrayBuffer.isView(description.vertices)) {
    throw new InputError("a flat list of coordinates needs the dimension", "domain");
  }
  const dimension = description.dimension ?? (description.vertices[0] as readonly number[] | undefined)?.length;
  if (dimension !== 1 && dimension !== 2 && dimension !== 3) {
    throw new InputError(`vertices need 1, 2 or 3 coordinates, but have ${dimension ?? "none"}`, "domain");
  }
  const vertices = Float64Array.from(flattened(description.vertices, dimension, "vertex"));
  const simplices = (rows: DomainDescription["cells"], width: number, what: string): Int32Array =>
    sortedSimplices(flattened(rows, width, what), width, vertices.length / dimension, what);
  const cells = simplices(description.cells, dimension + 1, "cell");
  const mesh = { dimension, vertices, cells, cellCount: cells.length / (dimension + 1) };

  const labelled = { ...mesh, label: (cell: number) => description.cellLabels?.[cell] ?? cell };
  const { measure, orientations } = checkCells(labelled);
  const facets = matchFacets(labelled, orientations);
  const locator = new CellLocator(mesh);
  const outline = checkNoOverlap(labelled, facets, locator);

  const cellRegions = new Int32Array(mesh.cellCount);
  const regions = partition(
    cellRegions,
    Object.entries(description.regions ?? {}).map(([name, list]) => [name, regionMembers(name, list, mesh.cellCount)]),
  );
  const facetParts = Int32Array.from(facets.cellCounts, (count) => (count === 1 ? 0 : -1));
  const named = Object.entries(description.boundaries ?? {}).map(([name, rows]): [string, Int32Array] => [
    name,
    boundaryMembers(name, simplices(rows, dimension, `in the boundary "${name}", facet`), facets.table),
  ]);
  const inside = named.filter(([, members]) => members.length > 0 && members.every((facet) => facetParts[facet] < 0));
  const boundaries = partition(facetParts, named);
  return {
    ...mesh,
    measure,
    diameter: diameterOf(mesh, outline),
    regions,
    cellRegions,
    boundaries,
    facetBoundaries: facets.ofCells.map((facet) => facetParts[facet]),
    ...(inside.length > 0 && { interiorFacets: bothSides(inside, facets.ofCells) }),
    locate: (point) => (point.length === dimension ? locator.locate(point) : undefined),
  };
}
