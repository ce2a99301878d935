import type { Domain } from "@st/core";
import { cellCorners, crossProduct, determinant, factorial } from "@st/core/internal";

/** The size and the place of a region or a boundary, by which users can tell which one a name means. */
export interface NamedPart {
  readonly kind: "region" | "boundary";
  readonly name: string;
  /** Its length, area or volume. The boundary of a 1D domain counts its points. */
  readonly measure: number;
  /** The corners of its bounding box. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

/** The measure of a cell or a facet. */
function measureOf([origin, ...others]: readonly number[][]): number {
  const edges = others.map((corner) => corner.map((coordinate, axis) => coordinate - origin[axis]));
  const isCell = edges.length === origin.length;
  const spanned = isCell ? Math.abs(determinant(edges.flat(), edges.length)) : Math.hypot(...crossProduct(edges));
  return spanned / factorial(edges.length);
}

/** Measures the regions or the boundaries with these names. */
export function namedParts(domain: Domain, kind: NamedPart["kind"], names: readonly string[]): NamedPart[] {
  const { dimension } = domain;
  const filled = (value: number): number[] => new Array<number>(dimension).fill(value);
  const parts = new Map(
    names.map((name) => [name, { kind, name, measure: 0, lower: filled(Infinity), upper: filled(-Infinity) }]),
  );
  const add = (owners: readonly string[], corners: readonly number[][]): void => {
    for (const part of owners.flatMap((name) => parts.get(name) ?? [])) {
      part.measure += measureOf(corners);
      for (const corner of corners) {
        corner.forEach((coordinate, axis) => {
          part.lower[axis] = Math.min(part.lower[axis], coordinate);
          part.upper[axis] = Math.max(part.upper[axis], coordinate);
        });
      }
    }
  };
  if (kind === "region") {
    domain.cellRegions.forEach((region, cell) => add(domain.regions[region], cellCorners(domain, cell)));
  } else {
    domain.facetBoundaries.forEach((boundary, k) => {
      if (boundary < 0) return;
      const cell = Math.floor(k / (dimension + 1));
      add(domain.boundaries[boundary], cellCorners(domain, cell).toSpliced(k % (dimension + 1), 1));
    });
  }
  return [...parts.values()];
}
