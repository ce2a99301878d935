import type { Domain } from "@st/core";
import { connectedPieces } from "@st/core/toolkit";

/** A facet on the boundary of a domain: the one opposite a vertex of a cell. */
export interface Wall {
  readonly cell: number;
  readonly opposite: number;
  /** An index into `domain.boundaries`. */
  readonly part: number;
}

/**
 * The boundary facets of each connected piece of the domain that has no open boundary part. In such a piece nothing
 * fixes the level of the pressure, and what flows in must flow out.
 */
export function enclosures(domain: Domain, isOpen: (part: number) => boolean): Wall[][] {
  const { dimension: d, facetBoundaries } = domain;
  const pieceOf = connectedPieces(domain);
  const pieces = new Map<number, Wall[]>();
  facetBoundaries.forEach((part, k) => {
    if (part < 0) return;
    const cell = Math.floor(k / (d + 1));
    const walls = pieces.get(pieceOf[cell]) ?? [];
    walls.push({ cell, opposite: k % (d + 1), part });
    pieces.set(pieceOf[cell], walls);
  });
  return [...pieces.values()].filter((walls) => !walls.some(({ part }) => isOpen(part)));
}
