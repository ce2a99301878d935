// Where the residuals of a functional are integrated: the cells and the boundary facets of a mesh, in groups.
import { Face, type Mesh, referenceCell, type Residual } from "@st/core";
import { selectBoundaries } from "@st/core/internal";
import { CellGeometry } from "../cell-geometry.js";
import { memo } from "../memo.js";
import type { Workset } from "./workset.js";

/** Cells are sorted by shape within runs of this many, which keeps both local matrices and memory caches warm. */
const RUN_LENGTH = 8192;

/** Some cells of one region, or the same facet of each. */
export type Site = Pick<Workset, "mesh" | "cells" | "entity" | "place">;

/** Groups the numbers below `count` by a key that may be negative to leave one out. */
export function groupBy(count: number, keyOf: (index: number) => number): Map<number, Int32Array> {
  const keys = new Int32Array(count);
  const sizes: number[] = [];
  for (let k = 0; k < count; k++) {
    const key = (keys[k] = keyOf(k));
    if (key >= 0) sizes[key] = (sizes[key] ?? 0) + 1;
  }
  const groups = sizes.map((size) => new Int32Array(size));
  for (let k = count - 1; k >= 0; k--) if (keys[k] >= 0) groups[keys[k]][--sizes[keys[k]]] = k;
  return new Map(groups.flatMap((group, key) => [[key, group]]));
}

/** Sorts cells by shape, in place and within each run. It is a counting sort. */
function sortByShape({ shapes, jacobians, reference }: Mesh, cells: Int32Array): Int32Array {
  const sorted = new Int32Array(Math.min(cells.length, RUN_LENGTH));
  const next = new Int32Array(jacobians.length / reference.dimension ** 2);
  for (let start = 0; start < cells.length; start += RUN_LENGTH) {
    const end = Math.min(start + RUN_LENGTH, cells.length);
    const present: number[] = [];
    for (let k = start; k < end; k++) if (next[shapes[cells[k]]]++ === 0) present.push(shapes[cells[k]]);
    let filled = 0;
    for (const shape of present) {
      const count = next[shape];
      next[shape] = filled;
      filled += count;
    }
    for (let k = start; k < end; k++) sorted[next[shapes[cells[k]]]++] = cells[k];
    for (const shape of present) next[shape] = 0;
    cells.set(sorted.subarray(0, end - start), start);
  }
  return cells;
}

const FACES = { start: Face.initial, end: Face.final };

const cylinderSites = new WeakMap<Mesh, Site[]>();

/** The cells or facets of a place, by region and entity. */
export function sitesOf(mesh: Mesh, where: Residual["place"]): Site[] {
  const width = mesh.reference.entities.length;
  if (where === "cylinder") {
    return memo(cylinderSites, mesh, () => {
      const groups = [...groupBy(mesh.cellCount, (cell) => mesh.regions[cell]).values()];
      return groups.map((cells): Site => ({ mesh, cells: sortByShape(mesh, cells), entity: width - 1, place: where }));
    });
  }
  const { cells, entities, parts } = mesh.boundaryFacets();
  const selected = new Set(typeof where === "string" ? [FACES[where]] : selectBoundaries(mesh.domain, where.boundary));
  const groups = groupBy(cells.length, (k) =>
    selected.has(parts[k]) ? mesh.regions[cells[k]] * width + entities[k] : -1,
  );
  return [...groups].map(([key, facets]) => ({
    mesh,
    cells: sortByShape(
      mesh,
      facets.map((k) => cells[k]),
    ),
    entity: key % width,
    place: typeof where === "string" ? where : "lateral",
  }));
}

/** Each cell's share of the measure of its place; roughly so on the lateral boundary. */
export function sharesOf({ mesh, cells, entity, place }: Site): Float64Array {
  const { domain, endTime, reference, shapes } = mesh;
  // The measure of the place over that of the domain. The lateral boundary is taken to be that of a ball.
  const extents = { cylinder: endTime, start: 1, end: 1, lateral: (2 * domain.dimension * endTime) / domain.diameter };
  const extent = extents[place];
  const unit = referenceCell(reference.entities[entity].factors).measure / (extent * domain.measure);
  const geometry = new CellGeometry(mesh);
  return Float64Array.from(cells, (cell, k) => {
    if (k === 0 || shapes[cell] !== shapes[cells[k - 1]]) geometry.setShape(shapes[cell], entity, place === "lateral");
    return unit * geometry.scale;
  });
}
