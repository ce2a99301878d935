import type { Mesh } from "@st/core";
import { memo } from "@st/fosls/internal";
import { cutPieces, type Piece, SAME_TIME, wholePiece } from "./piece.js";
import type { Extent } from "./place.js";

/** What the cells of a batch have in common, besides their piece. */
export interface Site {
  /** An index into the domain's regions. */
  readonly region: number;
  /** An index into the domain's boundaries, or −1 inside. */
  readonly boundary: number;
  /** The cell itself or one of its facets, as an index into the entities of the reference cell. */
  readonly entity: number;
}

/** The same piece of many cells. */
export interface Batch {
  readonly site: Site;
  readonly piece: Piece;
  readonly cells: number[];
}

/** Batches by site, then by the time at one vertex after the other: cells with the same times are cut alike. */
interface BatchTree {
  readonly branches: Map<number, BatchTree>;
  batches?: Batch[];
}

const newTree = (): BatchTree => ({ branches: new Map() });

const boundaryFacets = new WeakMap<Mesh, ReturnType<Mesh["boundaryFacets"]>>();

/** Pieces of cells that tile a place without overlap. */
export function cover(mesh: Mesh, { onBoundary, parts, from, to }: Extent): Batch[] {
  const { reference, origins, shapes, jacobians, regions, domain } = mesh;
  const n = reference.dimension;
  const times = new Float64Array(reference.factors[0] + 1);
  const tree = newTree();
  const all: Batch[] = [];

  const add = (cell: number, entity: number, boundary: number): void => {
    let earliest = Infinity;
    let latest = -Infinity;
    for (let v = 0; v < times.length; v++) {
      times[v] = origins[cell * n] + (v > 0 ? jacobians[shapes[cell] * n * n + v - 1] : 0);
      earliest = Math.min(earliest, times[v]);
      latest = Math.max(latest, times[v]);
    }
    if (earliest > to || latest < from * (1 - SAME_TIME)) return;
    const isWhole = from < to && earliest >= from * (1 - SAME_TIME) && latest <= to * (1 + SAME_TIME);
    const siteKey = ((boundary + 1) * domain.regions.length + regions[cell]) * reference.entities.length + entity;
    let node = memo(tree.branches, siteKey, newTree);
    for (let v = 0; !isWhole && v < times.length; v++) node = memo(node.branches, times[v], newTree);
    if (!node.batches) {
      const site = { region: regions[cell], boundary, entity };
      const pieces = isWhole ? [wholePiece(reference, entity)] : cutPieces(reference, entity, times, from, to);
      node.batches = pieces.map((piece) => ({ site, piece, cells: [] }));
      all.push(...node.batches);
    }
    for (const batch of node.batches) batch.cells.push(cell);
  };

  const selected = new Set(parts);
  if (onBoundary) {
    const facets = memo(boundaryFacets, mesh, () => mesh.boundaryFacets());
    for (let k = 0; k < facets.cells.length; k++) {
      if (selected.has(facets.parts[k])) add(facets.cells[k], facets.entities[k], facets.parts[k]);
    }
  } else {
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      if (selected.has(regions[cell])) add(cell, reference.entities.length - 1, -1);
    }
  }
  return all;
}

/** The number of pieces in all batches. */
export function pieceCount(batches: readonly Batch[]): number {
  return batches.reduce((count, { cells }) => count + cells.length, 0);
}
