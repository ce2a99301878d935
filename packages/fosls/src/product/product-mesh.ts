import type { Mesh } from "@st/core";
import { memo } from "../memo.js";

/** A mesh whose prisms are all products of one of its time intervals and one of its spatial cells. */
export interface ProductMesh {
  /** The lengths of the intervals, in the order of time. */
  readonly durations: Float64Array;
  /** The number of spatial cells. Their order does not depend on the intervals. */
  readonly spatialCount: number;
  /** The prism over interval n and spatial cell k, at `n * spatialCount + k`. */
  readonly prisms: Int32Array;
  /** For each prism, its place in `prisms`. */
  readonly places: Int32Array;
}

/** For each distinct id, ascending, one index at which it stands. */
function representatives(ids: Int32Array): Int32Array {
  let largest = 0;
  for (let k = 0; k < ids.length; k++) largest = Math.max(largest, ids[k]);
  const found = new Int32Array(largest + 1).fill(-1);
  for (let k = 0; k < ids.length; k++) found[ids[k]] = k;
  return found.filter((index) => index >= 0);
}

/** By id, its rank among the given representatives. */
function ranksOf(ids: Int32Array, ordered: Int32Array): Int32Array {
  const ranks = new Int32Array(1 + ordered.reduce((most, index) => Math.max(most, ids[index]), 0));
  ordered.forEach((index, rank) => (ranks[ids[index]] = rank));
  return ranks;
}

/** The bits of each coordinate in a key on the Z curve. */
const CURVE_BITS = 10;

/** Sorts cells along a Z curve in space, so that neighbours lie close in memory. Ties keep their order. */
function sortAlongCurve({ origins, reference }: Mesh, cells: Int32Array): Int32Array {
  const n = reference.dimension;
  const lowest = new Float64Array(n).fill(Infinity);
  let extent = Number.MIN_VALUE;
  for (const cell of cells) for (let i = 1; i < n; i++) lowest[i] = Math.min(lowest[i], origins[cell * n + i]);
  for (const cell of cells) for (let i = 1; i < n; i++) extent = Math.max(extent, origins[cell * n + i] - lowest[i]);
  const keys = Float64Array.from(cells, (cell, rank) => {
    let key = 0;
    for (let i = 1; i < n; i++) {
      const place = Math.floor(((origins[cell * n + i] - lowest[i]) / extent) * (2 ** CURVE_BITS - 1));
      for (let bit = 0; bit < CURVE_BITS; bit++) key |= ((place >> bit) & 1) << (bit * (n - 1) + i - 1);
    }
    return key * cells.length + rank;
  });
  return Int32Array.from(keys.sort(), (key) => cells[key % cells.length]);
}

function findProduct(mesh: Mesh): ProductMesh | null {
  const hierarchy = mesh.spatialHierarchy?.();
  if (!hierarchy?.simplices) return null;
  const { intervals, simplices } = hierarchy;
  const inTime = representatives(intervals);
  const inSpace = representatives(simplices);
  // No pair occurs twice, so the count tells whether all do.
  if (inTime.length * inSpace.length !== mesh.cellCount) return null;
  const n = mesh.reference.dimension;
  inTime.sort((a, b) => mesh.origins[a * n] - mesh.origins[b * n]);
  const durations = Float64Array.from(inTime, (cell) => mesh.jacobians[mesh.shapes[cell] * n * n]);
  if (durations.some((duration) => !(duration > 0))) return null;
  const timeRanks = ranksOf(intervals, inTime);
  const spaceRanks = ranksOf(simplices, sortAlongCurve(mesh, inSpace));
  const prisms = new Int32Array(mesh.cellCount);
  const places = new Int32Array(mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    places[cell] = timeRanks[intervals[cell]] * inSpace.length + spaceRanks[simplices[cell]];
    prisms[places[cell]] = cell;
  }
  return { durations, spatialCount: inSpace.length, prisms, places };
}

const known = new WeakMap<Mesh, ProductMesh | null>();

/** The two factors of a mesh, if it is a product. The spatial one may have hanging nodes. */
export function productOf(mesh: Mesh): ProductMesh | undefined {
  return memo(known, mesh, () => findProduct(mesh)) ?? undefined;
}
