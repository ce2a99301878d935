// An entity of a prism is a pair (τ, σ) of an entity of the time forest and one of the space forest. Touching prisms
// differ by at most one level in each direction, so whatever holds (τ, σ) in its interior is one of the pairs
// (parent τ, σ), (τ, parent σ) and (parent τ, parent σ). No coordinates are involved, so levels have no limit.
import { type AffineMap, type HangingEntities, Split } from "@st/core";
import { maskMembers, midpointCoordinates, productMap, range, simplexMap, TupleTable } from "@st/core/internal";
import type { Forest } from "./forest.js";
import type { Faces, PrismFaces } from "./joined-faces.js";
import type { Prisms } from "./prisms.js";

/** More than an entity has pieces. A tetrahedron has the most: 8 tetrahedra, 8 triangles and an edge. */
const PIECE_CODES = 32;

/** Numbers the given local entities of all prisms. The table holds the pair behind each id. */
export function numberEntities(
  prisms: Prisms,
  local: readonly number[],
  faces: PrismFaces = prisms,
): { table: TupleTable; ids: Int32Array } {
  const { time, space, intervals, simplices } = prisms;
  const timeFaces = Int32Array.from(local, (entity) => Math.floor(entity / space.faceCount));
  const spaceFaces = Int32Array.from(local, (entity) => entity % space.faceCount);
  const ids = new Int32Array(intervals.length * local.length);
  const table = new TupleTable(2, ids.length / 3);
  const pair = new Int32Array(2);
  for (let cell = 0, k = 0; cell < intervals.length; cell++) {
    for (let i = 0; i < local.length; i++) {
      pair[0] = faces.time.faces[intervals[cell] * time.faceCount + timeFaces[i]];
      pair[1] = faces.space.faces[simplices[cell] * space.faceCount + spaceFaces[i]];
      ids[k++] = table.add(pair);
    }
  }
  return { table, ids };
}

/** Maps the face `mask` of a simplex onto the face `masterMask` of another, or onto a piece of it if `piece` ≥ 0. */
export function faceEmbedding(forest: Forest, mask: number, masterMask: number, piece: number): AffineMap {
  const d = forest.domain.dimension;
  const own = maskMembers(mask);
  const master = maskMembers(masterMask);
  const corners = piece < 0 ? master.map((_, k) => [k, k]) : forest.subdivision.pieces[master.length - 1][piece];
  const images = corners.map(([i, j]) => midpointCoordinates(d, [master[i], master[j]]));
  // The map need only be right on the face, so the vertices off it may go anywhere.
  return simplexMap(range(d + 1).map((vertex) => images[Math.max(0, own.indexOf(vertex))]));
}

/** All entities of a mesh of prisms, and which of them hang. */
export class Topology implements HangingEntities {
  readonly count: number;
  /** For each prism, the ids of all entities of the reference cell. */
  readonly ids: Int32Array;
  readonly masterCells: Int32Array;
  readonly masterEntities: Uint8Array;
  /** For each id, its first place in `ids`. */
  readonly places: Int32Array;
  protected readonly prisms: Prisms;
  protected readonly table: TupleTable;
  private readonly faces: PrismFaces;
  private readonly pair = new Int32Array(2);
  private readonly embeddings = new Map<number, AffineMap>();

  constructor(prisms: Prisms, faces: PrismFaces = prisms) {
    const width = prisms.reference.entities.length;
    this.prisms = prisms;
    this.faces = faces;
    const { table, ids } = numberEntities(prisms, range(width), faces);
    this.table = table;
    this.ids = ids;
    this.count = this.table.count;
    this.places = new Int32Array(this.count);
    for (let place = this.ids.length - 1; place >= 0; place--) this.places[this.ids[place]] = place;
    this.masterCells = new Int32Array(this.count).fill(-1);
    this.masterEntities = new Uint8Array(this.count);
    for (let id = 0; id < this.count; id++) {
      // Hanging entities lie on the boundary of their prism.
      if (this.places[id] % width === width - 1) continue;
      let master = -1;
      for (let directions: number = Split.both; directions > 0 && master < 0; directions--)
        master = this.host(id, directions);
      if (master < 0) continue;
      this.masterCells[id] = Math.floor(this.places[master] / width);
      this.masterEntities[id] = this.places[master] % width;
    }
  }

  /** The entity of the mesh that is the parent of `id` in the directions of a `Split`, or −1. */
  host(id: number, directions: number): number {
    const { pair, table, faces } = this;
    const inTime = table.tuples[2 * id];
    const inSpace = table.tuples[2 * id + 1];
    pair[0] = directions & Split.time ? faces.time.entities.parents[inTime] : inTime;
    pair[1] = directions & Split.space ? faces.space.entities.parents[inSpace] : inSpace;
    return table.find(pair);
  }

  embedding(cell: number, entity: number): AffineMap {
    const { time, space, reference } = this.prisms;
    const width = reference.entities.length;
    const id = this.ids[cell * width + entity];
    const masterEntity = this.masterEntities[id];
    const master = this.ids[this.masterCells[id] * width + masterEntity];
    const timePiece = this.pieceOf(this.faces.time, this.table.tuples[2 * id], this.table.tuples[2 * master]);
    const spacePiece = this.pieceOf(this.faces.space, this.table.tuples[2 * id + 1], this.table.tuples[2 * master + 1]);
    const entityPair = entity * width + masterEntity;
    const key = (entityPair * PIECE_CODES + timePiece + 1) * PIECE_CODES + spacePiece + 1;
    let map = this.embeddings.get(key);
    if (!map) {
      const own = reference.entities[entity].masks;
      const other = reference.entities[masterEntity].masks;
      map = productMap([
        faceEmbedding(time, own[0], other[0], timePiece),
        faceEmbedding(space, own[1], other[1], spacePiece),
      ]);
      this.embeddings.set(key, map);
    }
    return map;
  }

  /** The index of an entity among the pieces of its master, or −1 if it is the master itself. */
  private pieceOf({ entities }: Faces, entity: number, master: number): number {
    return entity === master ? -1 : entities.pieces[entity];
  }
}
