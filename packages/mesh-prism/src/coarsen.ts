import type { AffineMap, SpatialAncestors } from "@st/core";
import { productMap, TupleTable } from "@st/core/internal";
import type { Forest } from "./forest.js";
import type { Prisms } from "./prisms.js";
import { factorMaps } from "./split-prisms.js";

/** Prisms after merging, and how the former ones lie in them. */
export interface MergedPrisms {
  readonly prisms: Prisms;
  readonly parents: Int32Array;
  embeddings(cell: number): readonly AffineMap[];
}

/** The ancestor of a simplex on a level, or the simplex itself if it is no finer. */
function ancestorOn({ levels, parents }: Forest, simplex: number, level: number): number {
  while (levels[simplex] > level) simplex = parents[simplex];
  return simplex;
}

/** The simplices of a level that lie under the prisms, numbered as the prisms meet them. */
export function spatialAncestors({ space, simplices }: Prisms, level: number): SpatialAncestors {
  const simplexIds = new Int32Array(space.levels.length).fill(-1);
  const vertexIds = new Int32Array(space.entities.count).fill(-1);
  const ofCells = new Int32Array(simplices.length).fill(-1);
  const vertices: number[] = [];
  let count = 0;
  let vertexCount = 0;
  for (let cell = 0; cell < simplices.length; cell++) {
    if (space.levels[simplices[cell]] < level) continue;
    const simplex = ancestorOn(space, simplices[cell], level);
    if (simplexIds[simplex] < 0) {
      simplexIds[simplex] = count++;
      for (let mask = 1; mask <= space.faceCount; mask *= 2) {
        const vertex = space.faces[simplex * space.faceCount + mask - 1];
        if (vertexIds[vertex] < 0) vertexIds[vertex] = vertexCount++;
        vertices.push(vertexIds[vertex]);
      }
    }
    ofCells[cell] = simplexIds[simplex];
  }
  return { ofCells, vertices: Int32Array.from(vertices), vertexCount };
}

/**
 * The maps from a prism into an ancestor, as chains of child-to-parent maps. Many prisms have the same chain, so the
 * chains are numbered and kept in a trie. Chain 0 is empty.
 */
class EmbeddingChains {
  /** The maps of each chain, from the prism upwards. */
  readonly maps: (readonly AffineMap[])[] = [[]];
  /** The child-to-parent maps: those of the two halves in time, and then those of the children in space. */
  private readonly steps: readonly AffineMap[];
  /** `next[chain * steps.length + step]` is the chain that is longer by this step, or 0 if it is not known yet. */
  private readonly next: number[];

  constructor({ time, space }: Prisms) {
    const [identityInTime, ...inTime] = factorMaps(time);
    const [identityInSpace, ...inSpace] = factorMaps(space);
    this.steps = [
      ...inTime.map((map) => productMap([map, identityInSpace])),
      ...inSpace.map((map) => productMap([identityInTime, map])),
    ];
    this.next = this.steps.map(() => 0);
  }

  /**
   * Extends a chain from a simplex up to its ancestor. The maps of the forest's children start at `firstStep` in
   * `steps`.
   */
  extend(chain: number, forest: Forest, firstStep: number, simplex: number, ancestor: number): number {
    for (; simplex !== ancestor; simplex = forest.parents[simplex]) {
      const step = firstStep + simplex - forest.firstChild(forest.parents[simplex]);
      const place = chain * this.steps.length + step;
      if (this.next[place] === 0) {
        this.next[place] = this.maps.length;
        this.maps.push([...this.maps[chain], this.steps[step]]);
        this.next.push(...this.steps.map(() => 0));
      }
      chain = this.next[place];
    }
    return chain;
  }
}

/** Merges the prisms above a level in space into the simplices of that level, over the longest intervals among them. */
export function mergePrisms(prisms: Prisms, level: number): MergedPrisms {
  const { time, space, intervals, simplices } = prisms;
  // Each prism proposes a candidate: its own interval times the ancestor of its simplex.
  const candidates = new TupleTable(2, intervals.length / 2);
  const lowestLevels = new Int32Array(space.levels.length).fill(2 ** 30);
  const pair = new Int32Array(2);
  const parents = new Int32Array(intervals.length);
  for (let cell = 0; cell < intervals.length; cell++) {
    pair[0] = intervals[cell];
    pair[1] = ancestorOn(space, simplices[cell], level);
    lowestLevels[pair[1]] = Math.min(lowestLevels[pair[1]], time.levels[pair[0]]);
    parents[cell] = candidates.add(pair);
  }

  // A candidate gives way to the longest one over the same simplex that holds its interval.
  const mergedOf = new Int32Array(candidates.count).fill(-1);
  const mergedIntervals = new Int32Array(candidates.count);
  const mergedSimplices = new Int32Array(candidates.count);
  let count = 0;
  for (let candidate = 0; candidate < candidates.count; candidate++) {
    let longest = candidate;
    pair[0] = candidates.tuples[2 * candidate];
    pair[1] = candidates.tuples[2 * candidate + 1];
    while (time.levels[pair[0]] > lowestLevels[pair[1]]) {
      pair[0] = time.parents[pair[0]];
      const found = candidates.find(pair);
      if (found >= 0) longest = found;
    }
    if (mergedOf[longest] < 0) {
      mergedIntervals[count] = candidates.tuples[2 * longest];
      mergedSimplices[count] = pair[1];
      mergedOf[longest] = count++;
    }
    mergedOf[candidate] = mergedOf[longest];
  }

  const chains = new EmbeddingChains(prisms);
  const chainOf = new Int32Array(intervals.length);
  const firstStepInSpace = time.subdivision.children.length;
  for (let cell = 0; cell < intervals.length; cell++) {
    const parent = mergedOf[parents[cell]];
    parents[cell] = parent;
    const inTime = chains.extend(0, time, 0, intervals[cell], mergedIntervals[parent]);
    chainOf[cell] = chains.extend(inTime, space, firstStepInSpace, simplices[cell], mergedSimplices[parent]);
  }
  return {
    prisms: { ...prisms, intervals: mergedIntervals.slice(0, count), simplices: mergedSimplices.slice(0, count) },
    parents,
    embeddings: (cell) => chains.maps[chainOf[cell]],
  };
}
