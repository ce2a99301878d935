import type { CellPoint } from "../cell/reference-cell.js";
import { requireKind } from "../input/arguments.js";
import { CellLocator } from "./cell-locator.js";
import { checkCells, checkNoOverlap, matchFacets } from "./domain-checks.js";
import { InputError } from "../input/errors.js";
import { checkOptions } from "../input/options.js";
import type { Simplices } from "./simplices.js";
import type { TupleTable } from "../util/tuple-table.js";

/** `axial`: x is the radius and y the axis. `spherical`: x is the radius. */
export type Symmetry = "axial" | "spherical";

/** Two sides of a domain that differ by a shift, and count as one. */
export interface PeriodicSides {
  readonly names: readonly [string, string];
  /** A facet of the first side, then its twin, and so on, as indices into `facetBoundaries`. Their vertices match in order. */
  readonly facets: Int32Array;
}

/** A spatial domain Ω in 1, 2 or 3 dimensions, as a conforming mesh of simplices. */
export interface Domain {
  readonly dimension: number;
  /** `dimension` coordinates a vertex. */
  readonly vertices: Float64Array;
  /** `dimension + 1` vertices a cell, in ascending order; so a cell may have either orientation. */
  readonly cells: Int32Array;
  readonly cellCount: number;
  readonly measure: number;
  readonly diameter: number;
  /** The parts of the domain, each with the names that its cells carry: none, one or several. */
  readonly regions: readonly (readonly string[])[];
  /** For each cell, an index into `regions`. */
  readonly cellRegions: Int32Array;
  /** The parts of the boundary, each with the names that its facets carry: none, one or several. */
  readonly boundaries: readonly (readonly string[])[];
  /** For each cell, and in it the facet opposite each vertex: an index into `boundaries`, or −1 inside the domain. */
  readonly facetBoundaries: Int32Array;
  /** The named facets inside the domain, by name: for each, its two indices into `facetBoundaries`. */
  readonly interiorFacets?: Readonly<Record<string, Int32Array>>;
  /** For each shift by which a mesh file links parts of the boundary: a facet, then its copy, and so on. */
  readonly linkedFacets?: readonly Int32Array[];
  /** Present if the domain is the section of a body; see {@link revolve}. */
  readonly symmetry?: Symmetry;
  /** The sides that are joined to each other; see {@link joinSides}. */
  readonly periodic?: readonly PeriodicSides[];
  /** The parts of the boundary that lie inside the domain, with a cell on each side; see {@link openSeams}. */
  readonly seams?: readonly number[];
  /** The parts that do not bound the body: an axis, and periodic sides. They take no condition, and only a name selects them. */
  readonly innerParts?: readonly number[];
  /** The domain as it was given, if this one was revolved or joined. */
  readonly original?: Domain;
  /** Finds a cell that holds the spatial point. Points within round-off of the domain count as inside. */
  locate(point: ArrayLike<number>): CellPoint | undefined;
}

/** A spatial mesh as a user gives it. Vertices count from 0, and unused ones do no harm. */
export interface DomainDescription {
  /** Needed only if `vertices` is flat. */
  readonly dimension?: number;
  /** A list of points, or their coordinates one after the other. */
  readonly vertices: readonly (readonly number[])[] | Float64Array;
  /** A list of simplices in any vertex order, or their vertices one after the other. */
  readonly cells: readonly (readonly number[])[] | Int32Array;
  /** The cells of each named region. Regions may overlap. */
  readonly regions?: Readonly<Record<string, ArrayLike<number>>>;
  /** The facets of each named boundary, given like cells. Boundaries may overlap, or lie wholly inside the domain. */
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

/** Sorts the items with `parts[item] ≥ 0` by the set of groups that hold them, and returns the names of each part. */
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

/** The largest distance between the given vertices. Beyond 2000 that could attain it, a close lower bound. */
function diameterOf({ dimension, vertices }: Simplices, outline: readonly number[]): number {
  const distance = (a: number, b: number): number => {
    let squares = 0;
    for (let i = 0; i < dimension; i++) squares += (vertices[a * dimension + i] - vertices[b * dimension + i]) ** 2;
    return Math.sqrt(squares);
  };
  const farthest = (from: number): number =>
    outline.reduce((best, vertex) => (distance(from, vertex) > distance(from, best) ? vertex : best));
  const a = farthest(outline[0]);
  const b = farthest(a);
  // Of two vertices that are farther apart than a and b, one lies outside the ball with the diameter ab.
  const outside = outline.filter((v) => distance(a, v) ** 2 + distance(b, v) ** 2 > distance(a, b) ** 2);
  const stride = Math.ceil(outside.length / Math.min(2000, 1 + 1e7 / outline.length));
  const starts = outside.filter((_, k) => k % stride === 0);
  return starts.reduce((longest, v) => Math.max(longest, distance(v, farthest(v))), distance(a, b));
}

/** Checks a spatial mesh and makes it a domain. A degenerate or non-conforming mesh is an {@link InputError}. */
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
