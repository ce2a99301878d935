// Joined facets change only which faces of a forest count as one. That is decided among the roots, and the pieces of
// faces that are one are one again. So hanging entities and closure work across periodic sides as they do inside.
import { joinFaces, placeOfFacet, range, withRoom } from "@st/core/internal";
import { EntityTree } from "./entity-tree.js";
import type { Forest } from "./forest.js";
import type { Prisms } from "./prisms.js";

/** The entities of the simplices of a forest. */
export type Faces = Pick<Forest, "faces" | "entities">;

/** The entities of both factors of the prisms. */
export interface PrismFaces {
  readonly time: Faces;
  readonly space: Faces;
}

/** The entities of a forest with its periodic sides glued, and some of its seams cut. */
class JoinedFaces implements Faces {
  readonly entities: EntityTree;
  faces: Int32Array;
  private readonly forest: Forest;
  /** The simplices that have their faces. */
  private count: number;

  constructor(forest: Forest, cutParts: readonly number[]) {
    const { dimension: d, cellCount, facetBoundaries, periodic = [] } = forest.domain;
    const place = (facet: number): number => placeOfFacet(d, facet);
    const cut = range(facetBoundaries.length).filter((facet) => cutParts.includes(facetBoundaries[facet]));
    const glued = periodic.flatMap(({ facets }) => [...facets]);
    const plain = { count: forest.entities.count, ids: forest.faces.subarray(0, cellCount * forest.faceCount) };
    const { count, ids } = joinFaces(d, plain, { cut: cut.map(place), glued: glued.map(place) });
    this.forest = forest;
    this.count = cellCount;
    this.faces = ids;
    this.entities = new EntityTree(count, forest.subdivision);
  }

  /** Adds the simplices that the forest has gained. */
  catchUp(): this {
    const { forest } = this;
    this.faces = withRoom(this.faces, forest.count * forest.faceCount);
    for (; this.count < forest.count; this.count++) forest.inheritFaces(this, this.count);
    return this;
  }
}

const known = new WeakMap<Forest, Map<string, JoinedFaces>>();

function facesOf(forest: Forest, cut: readonly number[]): Faces {
  if (!forest.domain.periodic && cut.length === 0) return forest;
  const byCut = known.get(forest) ?? new Map<string, JoinedFaces>();
  const faces = byCut.get(cut.join()) ?? new JoinedFaces(forest, cut);
  known.set(forest, byCut.set(cut.join(), faces));
  return faces.catchUp();
}

/** The entities of prisms whose periodic sides are glued, and whose seams in `cut` are cut. */
export function joinedFaces({ time, space }: Prisms, cut: readonly number[]): PrismFaces {
  return { time: facesOf(time, []), space: facesOf(space, cut) };
}
