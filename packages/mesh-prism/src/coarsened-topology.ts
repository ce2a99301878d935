// Merging in space can put a long prism beside much shorter ones. A merged prism touches only prisms of its own level
// in space, so an entity (τ, σ) that has no master one level up can have one only among the pairs (ancestor of τ, σ).
import type { AffineMap } from "@st/core";
import { productMap } from "@st/core/internal";
import type { Prisms } from "./prisms.js";
import { faceEmbedding, Topology } from "./topology.js";

/** The entities of prisms that were merged in space. */
export class CoarsenedTopology extends Topology {
  /** By id: whether the master lies more than one level up in time. */
  private readonly distant: Uint8Array;
  private readonly distantEmbeddings = new Map<string, AffineMap>();

  constructor(prisms: Prisms) {
    super(prisms);
    const { time, space, intervals, reference } = prisms;
    const { table, places, masterCells, masterEntities } = this;
    const width = reference.entities.length;
    const timeLevel = (id: number): number => time.levels[intervals[Math.floor(places[id] / width)]];
    const lowestLevels = new Int32Array(space.entities.count).fill(2 ** 30);
    for (let id = 0; id < this.count; id++) {
      const inSpace = table.tuples[2 * id + 1];
      lowestLevels[inSpace] = Math.min(lowestLevels[inSpace], timeLevel(id));
    }
    this.distant = new Uint8Array(this.count);
    const pair = new Int32Array(2);
    for (let id = 0; id < this.count; id++) {
      pair[0] = table.tuples[2 * id];
      pair[1] = table.tuples[2 * id + 1];
      for (let steps = timeLevel(id) - lowestLevels[pair[1]]; steps > 0 && masterCells[id] < 0; steps--) {
        pair[0] = time.entities.parents[pair[0]];
        if (pair[0] < 0) break;
        const master = table.find(pair);
        if (master < 0) continue;
        masterCells[id] = Math.floor(places[master] / width);
        masterEntities[id] = places[master] % width;
        this.distant[id] = 1;
      }
    }
  }

  override embedding(cell: number, entity: number): AffineMap {
    const { time, space, reference, intervals } = this.prisms;
    const id = this.ids[cell * reference.entities.length + entity];
    if (!this.distant[id]) return super.embedding(cell, entity);
    // The place of the prism's interval within the master's.
    let start = 0;
    let length = 1;
    for (let own = intervals[cell]; own !== intervals[this.masterCells[id]]; own = time.parents[own]) {
      const half = own - time.firstChild(time.parents[own]);
      start = (start + half) / 2;
      length /= 2;
    }
    const mask = reference.entities[entity].masks[1];
    const masterMask = reference.entities[this.masterEntities[id]].masks[1];
    const key = `${start} ${length} ${mask} ${masterMask}`;
    let map = this.distantEmbeddings.get(key);
    if (!map) {
      map = productMap([{ origin: [start], axes: [[length]] }, faceEmbedding(space, mask, masterMask, -1)]);
      this.distantEmbeddings.set(key, map);
    }
    return map;
  }
}
