import { withRoom } from "@st/core/internal";
import type { Subdivision } from "./subdivision.js";

/**
 * The vertices, edges, faces and cells of all levels of a refined spatial mesh. Splitting an entity makes pieces in its
 * interior: an edge gets two halves and a midpoint, and a triangle four triangles and three edges. The entity is the
 * parent of its pieces. A vertex stays the same entity on all finer levels.
 */
export class EntityTree {
  count: number;
  /** For each entity, its parent, or −1 for those of the first mesh. */
  parents: Int32Array;
  /** Each entity's index among the pieces of its parent. */
  pieces: Uint8Array;
  /** For an entity that lies inside a boundary facet, or is one: the part of the boundary. Else −1. */
  boundaries: Int32Array;
  private firstPieces: Int32Array;
  private readonly subdivision: Subdivision;

  constructor(rootCount: number, subdivision: Subdivision) {
    this.count = rootCount;
    this.parents = new Int32Array(rootCount).fill(-1);
    this.pieces = new Uint8Array(rootCount);
    this.boundaries = new Int32Array(rootCount).fill(-1);
    this.firstPieces = new Int32Array(rootCount);
    this.subdivision = subdivision;
  }

  /** A piece of an entity of the given dimension, which is split on first use. */
  piece(entity: number, dimension: number, index: number): number {
    if (dimension === 0) return entity;
    if (this.firstPieces[entity] === 0) this.split(entity, this.subdivision.pieces[dimension].length);
    return this.firstPieces[entity] + index;
  }

  private split(entity: number, pieceCount: number): void {
    const first = this.count;
    this.count += pieceCount;
    this.parents = withRoom(this.parents, this.count);
    this.pieces = withRoom(this.pieces, this.count);
    this.boundaries = withRoom(this.boundaries, this.count);
    this.firstPieces = withRoom(this.firstPieces, this.count);
    this.firstPieces[entity] = first;
    for (let index = 0; index < pieceCount; index++) {
      this.parents[first + index] = entity;
      this.pieces[first + index] = index;
      this.boundaries[first + index] = this.boundaries[entity];
    }
  }
}
