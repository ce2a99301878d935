// Cuts a mesh at one time into the pieces of a film.
import { type Mesh, physicalPoint } from "@st/core";
import { range } from "@st/core/internal";
import type { Slice } from "@st/fosls";
import { shareOf } from "../figures/sheet.js";
import type { SceneAxis } from "../scene/scene.js";
import { COORDINATE_STEPS } from "./film.js";

/** A barycentric coordinate below this is 0. */
const ON_FACET = 1e-9;

/** A share of the end time that changes no picture. */
const INSTANT = 1e-7;

/**
 * A time just before this one, or just after the start. At a node in time, the simplices with a facet in the boundary meet
 * the slice in no more than a face, so the surface of a body would not be found.
 */
export function besideNodes(time: number, endTime: number): number {
  return time > 0 ? time * (1 - INSTANT) : INSTANT * endTime;
}

/** A coordinate as a film stores it. */
export function storedCoordinate({ range: domain }: SceneAxis, value: number): number {
  return Math.round(COORDINATE_STEPS * Math.max(0, Math.min(1, shareOf({ type: "linear", domain }, value))));
}

/** The corners of the pieces of a slice. */
export function cornersOf(mesh: Mesh, { count, cells, references }: Slice, axes: readonly SceneAxis[]): Uint16Array {
  const d = axes.length;
  const n = d + 1;
  const corners = new Uint16Array(count * n * d);
  const reference = new Float64Array(n);
  const point = new Float64Array(n);
  for (let corner = 0; corner < count * n; corner++) {
    for (let i = 0; i < n; i++) reference[i] = references[corner * n + i];
    physicalPoint(mesh, cells[Math.floor(corner / n)], reference, point);
    for (let i = 0; i < d; i++) corners[corner * d + i] = storedCoordinate(axes[i], point[i + 1]);
  }
  return corners;
}

/** The longest edge of each piece, as a share of the longest axis. */
export function pieceSizes(corners: Uint16Array, axes: readonly SceneAxis[]): Float64Array {
  const d = axes.length;
  const stride = (d + 1) * d;
  return new Float64Array(corners.length / stride).map((_, piece) => {
    const end = (piece + 1) * stride;
    let longest = 0;
    for (let a = piece * stride; a < end; a += d) {
      for (let b = a + d; b < end; b += d) {
        let squares = 0;
        for (let i = 0; i < d; i++) squares += (axes[i].length * (corners[a + i] - corners[b + i])) ** 2;
        longest = Math.max(longest, squares);
      }
    }
    return Math.sqrt(longest) / COORDINATE_STEPS;
  });
}

/** The barycentric coordinates of a point of a reference cell, for one factor after the other. */
function barycentric(factors: readonly number[], point: ArrayLike<number>): number[] {
  let next = 0;
  return factors.flatMap((size) => {
    const own = range(size).map(() => point[next++]);
    return [...own, own.reduce((rest, coordinate) => rest - coordinate, 1)];
  });
}

/** For each cell, a bit for each of its barycentric coordinates that vanishes on a facet in the lateral boundary. */
export function lateralFacets(mesh: Mesh): Uint8Array {
  const { factors, entities, dimension } = mesh.reference;
  const vanishing = entities.map(({ origin, axes }) => {
    const inside = origin.map((start, i) => axes.reduce((sum, axis) => sum + axis[i] / (dimension + 1), start));
    return barycentric(factors, inside).findIndex((coordinate) => Math.abs(coordinate) < ON_FACET);
  });
  const bits = new Uint8Array(mesh.cellCount);
  const facets = mesh.boundaryFacets();
  facets.cells.forEach((cell, k) => {
    if (facets.parts[k] >= 0) bits[cell] |= 1 << vanishing[facets.entities[k]];
  });
  return bits;
}

/** The faces of each piece that lie in the boundary, as a tiling has them. */
export function boundaryFacesOf(
  { reference }: Mesh,
  { count, cells, references }: Slice,
  lateral: Uint8Array,
): Uint16Array {
  const n = reference.dimension;
  return new Uint16Array(count).map((_, piece) => {
    const bits = lateral[cells[piece]];
    if (bits === 0) return 0;
    const corners = range(n).map((k) => barycentric(reference.factors, references.subarray((piece * n + k) * n)));
    let faces = 0;
    for (let facet = 0; facet < corners[0].length; facet++) {
      if ((bits & (1 << facet)) === 0) continue;
      const off = range(n).filter((k) => corners[k][facet] > ON_FACET);
      if (off.length === 1) faces |= 1 << off[0];
    }
    return faces;
  });
}
