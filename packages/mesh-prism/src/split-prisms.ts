import { type AffineMap, Split } from "@st/core";
import { productMap } from "@st/core/internal";
import type { Forest } from "./forest.js";
import type { Prisms } from "./prisms.js";

/** Prisms after a split, and how they lie in their parents. */
export interface SplitPrisms {
  readonly prisms: Prisms;
  readonly parents: Int32Array;
  embedding(cell: number): AffineMap;
}

/** The identity, then the map of each child. */
export function factorMaps({ subdivision, domain }: Forest): AffineMap[] {
  const origin = new Array<number>(domain.dimension).fill(0);
  return [{ origin, axes: origin.map((_, axis) => origin.with(axis, 1)) }, ...subdivision.children];
}

/** Splits each prism once, as its entry of `splits` says. Children take their parent's place in the order. */
export function splitPrisms(prisms: Prisms, splits: Uint8Array): SplitPrisms {
  const { time, space } = prisms;
  const childCount = space.subdivision.children.length;
  let count = 0;
  for (const split of splits) count += (split & Split.time ? 2 : 1) * (split & Split.space ? childCount : 1);
  const intervals = new Int32Array(count);
  const simplices = new Int32Array(count);
  const parents = new Int32Array(count);
  const maps = factorMaps(time).flatMap((inTime) => factorMaps(space).map((inSpace) => productMap([inTime, inSpace])));
  const mapIndices = new Uint8Array(count);
  for (let parent = 0, cell = 0; parent < splits.length; parent++) {
    // Each is 1 for a split in that direction. That is also the index of the first child in `factorMaps`.
    const inTime = splits[parent] & Split.time ? 1 : 0;
    const inSpace = splits[parent] & Split.space ? 1 : 0;
    const interval = inTime ? time.firstChild(prisms.intervals[parent]) : prisms.intervals[parent];
    const simplex = inSpace ? space.firstChild(prisms.simplices[parent]) : prisms.simplices[parent];
    for (let i = 0; i <= inTime; i++) {
      for (let j = 0; j < (inSpace ? childCount : 1); j++, cell++) {
        intervals[cell] = interval + i;
        simplices[cell] = simplex + j;
        parents[cell] = parent;
        mapIndices[cell] = (inTime + i) * (childCount + 1) + inSpace + j;
      }
    }
  }
  return { prisms: { ...prisms, intervals, simplices }, parents, embedding: (cell) => maps[mapIndices[cell]] };
}
