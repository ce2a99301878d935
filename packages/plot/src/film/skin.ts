// The polygons that can be seen of a tiling: all of a flat domain, the boundary of a body, or the cut through one.
import { range } from "@st/core/internal";
import type { HalfSpace, Surface } from "../scene/scene.js";
import { type Corner, Tessellation } from "../scene/tessellation.js";
import { COORDINATE_STEPS, type Tiling } from "./film.js";
import { Interpolation, valueStarts } from "./lattice.js";

/** A surface that still lacks its values. It serves every layer, and every frame with the same tiling. */
export interface Skin extends Pick<Surface, "positions" | "indices" | "sides"> {
  /** From the values on the lattices to those at the vertices. */
  readonly interpolation: Interpolation;
  /** The piece of each vertex. */
  readonly pieces: Int32Array;
}

/** The corners of a piece. */
export function pieceCorners({ corners }: Tiling, d: number, piece: number): Corner[] {
  return range(d + 1).map((k) => ({
    place: range(3).map((i) => (i < d ? corners[(piece * (d + 1) + k) * d + i] / COORDINATE_STEPS : 0)),
    reference: range(d).map((i) => Number(i + 1 === k)),
  }));
}

function between(from: Corner, to: Corner, share: number): Corner {
  return {
    place: from.place.map((start, i) => start + share * (to.place[i] - start)),
    reference: from.reference.map((start, i) => start + share * (to.reference[i] - start)),
  };
}

/** The triangle or the quadrilateral in which a plane cuts a tetrahedron, or nothing. */
function crossSection(corners: readonly Corner[], { axis, level }: HalfSpace): Corner[][] {
  const below = corners.filter(({ place }) => place[axis] <= level);
  const above = corners.filter(({ place }) => place[axis] > level);
  // Going back along the second row of edges keeps the corners of a quadrilateral in order.
  const polygon = below.flatMap((from, k) =>
    (k % 2 === 0 ? above : above.toReversed()).map((to) =>
      between(from, to, (level - from.place[axis]) / (to.place[axis] - from.place[axis])),
    ),
  );
  return polygon.length > 0 ? [polygon] : [];
}

function polygonsOf(tiling: Tiling, d: number, piece: number, cut: HalfSpace | undefined): Corner[][] {
  if (d === 2) return [pieceCorners(tiling, d, piece)];
  if (cut) return crossSection(pieceCorners(tiling, d, piece), cut);
  const faces = tiling.boundaryFaces[piece];
  if (faces === 0) return [];
  const corners = pieceCorners(tiling, d, piece);
  return range(4).flatMap((k) => (faces & (1 << k) ? [corners.toSpliced(k, 1)] : []));
}

interface Side {
  readonly piece: number;
  readonly from: Corner;
  readonly to: Corner;
}

/** The sides of the polygons of one cell, less those that only part two of its pieces. */
function sidesOfCell(sides: readonly Side[]): Side[] {
  const isAt = (a: Corner, b: Corner): boolean => a.place.every((value, i) => Math.abs(value - b.place[i]) < 1e-9);
  const isShared = (side: Side, other: Side): boolean =>
    side.piece !== other.piece &&
    ((isAt(side.from, other.from) && isAt(side.to, other.to)) ||
      (isAt(side.from, other.to) && isAt(side.to, other.from)));
  return sides.filter((side) => !sides.some((other) => isShared(side, other)));
}

/** The skin of a tiling in two or three dimensions; or, given a cut, the section along it. */
export function skinOf(tiling: Tiling, d: number, cut?: HalfSpace): Skin {
  const { divisions, continuesCell } = tiling;
  const starts = valueStarts(d, divisions);
  const tessellation = new Tessellation();
  const interpolation = new Interpolation(d);
  const pieces: number[] = [];
  let sides: Side[] = [];
  divisions.forEach((n, piece) => {
    for (const polygon of polygonsOf(tiling, d, piece, cut)) {
      const references = tessellation.addPolygon(polygon, n);
      interpolation.add(references, n, starts[piece]);
      for (let k = 0; k < references.length; k += d) pieces.push(piece);
      polygon.forEach((from, k) => sides.push({ piece, from, to: polygon[(k + 1) % polygon.length] }));
    }
    if (continuesCell[piece + 1]) return;
    for (const { from, to } of sidesOfCell(sides)) tessellation.addSide(from, to);
    sides = [];
  });
  return { ...tessellation.finish(), interpolation, pieces: Int32Array.from(pieces) };
}
