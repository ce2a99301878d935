import { withRoom } from "@st/core/internal";
import type { ElementType } from "./element-types.js";
import type { Scanner } from "./scanner.js";

/** The most nodes, and the most elements of one dimension. */
export const MAX_ITEMS = 1e7;

/** The nodes of a file, numbered from 0 in its order. */
export class Nodes {
  count = 0;
  /** Three a node. */
  coordinates = new Float64Array(0);
  /** Index plus one by tag. Tags far beyond the number of nodes go into the map. */
  private dense = new Int32Array(0);
  private readonly sparse = new Map<number, number>();

  /** The index of the node with this tag, or −1. */
  find(tag: number): number {
    const index = tag >= 0 && tag < this.dense.length ? this.dense[tag] - 1 : -1;
    return index >= 0 ? index : (this.sparse.get(tag) ?? -1);
  }

  /** Reads the coordinates of a node. It may be listed again, but only at the same place. */
  read(scanner: Scanner, tag: number): void {
    const known = this.find(tag);
    this.coordinates = withRoom(this.coordinates, 3 * this.count + 3);
    for (let i = 0; i < 3; i++) {
      const value = (this.coordinates[3 * this.count + i] = scanner.real());
      if (!Number.isFinite(value)) throw scanner.error(`node ${tag} has the coordinate ${value}`);
      if (known >= 0 && value !== this.coordinates[3 * known + i]) throw scanner.error(`two nodes have the tag ${tag}`);
    }
    if (known >= 0) return;
    if (this.count === MAX_ITEMS) throw scanner.error(`the mesh has more nodes than the limit of ${MAX_ITEMS}`);
    if (tag >= 0 && tag < 4 * this.count + 2 ** 20) (this.dense = withRoom(this.dense, tag + 1))[tag] = ++this.count;
    else this.sparse.set(tag, this.count++);
  }
}

/** Where an element belongs. */
export interface Owner {
  /** The tag of its point, curve, surface or volume; 0 if it has none. */
  readonly entity: number;
  /** Its physical tag in version 2. In version 4, the entity has these. */
  readonly group: number;
}

/** The elements of one dimension. */
export class ElementList {
  count = 0;
  higherOrder = false;
  /** Each element has room for this many corners, which are those of a cube; −1 fills the rest. */
  readonly width: number;
  /** `width` node indices an element. */
  corners = new Int32Array(0);
  tags = new Float64Array(0);
  /** The {@link Owner} of each element. */
  entities = new Float64Array(0);
  groups = new Float64Array(0);

  constructor(dimension: number) {
    this.width = 2 ** dimension;
  }

  /** Reads the nodes of an element. */
  read(scanner: Scanner, file: MshFile, type: ElementType, tag: number, owner: Owner): void {
    const { width } = this;
    const element = this.count++;
    if (element === MAX_ITEMS) throw scanner.error(`the mesh has more elements than the limit of ${MAX_ITEMS}`);
    if (element === this.tags.length) {
      this.tags = withRoom(this.tags, this.count);
      this.entities = withRoom(this.entities, this.count);
      this.groups = withRoom(this.groups, this.count);
      this.corners = withRoom(this.corners, width * this.tags.length);
    }
    this.tags[element] = tag;
    this.entities[element] = owner.entity;
    this.groups[element] = owner.group;
    this.higherOrder ||= type.nodes > type.corners;
    for (let i = 0; i < type.nodes; i++) {
      const nodeTag = file.version === 2 ? scanner.int() : scanner.size();
      const node = file.nodes.find(nodeTag);
      if (node < 0) throw scanner.error(`element ${tag} has the node ${nodeTag}, which $Nodes does not list`);
      if (i < type.corners) this.corners[width * element + i] = node;
    }
    for (let i = type.corners; i < width; i++) this.corners[width * element + i] = -1;
  }
}

/** A point, curve, surface or volume of the geometry, or the piece of one that lies in a partition. */
export interface Entity {
  /** The tag in the geometry. It is 0 for the cut between two partitions, which is no part of the geometry. */
  readonly original: number;
  /** Its physical tags. */
  readonly groups: readonly number[];
}

/** What a file says about the partitions of its mesh. */
export interface Partitions {
  /** How many the whole mesh has. Version 2 does not tell. */
  count?: number;
  /** By dimension, those of which the file has a piece. */
  readonly present: readonly Set<number>[];
  /** Those that the file has, and their neighbours. */
  readonly mentioned: Set<number>;
}

/** What we need of an MSH file. The arrays go by dimension, from 0 to 3. */
export interface MshFile {
  readonly version: 2 | 4;
  readonly nodes: Nodes;
  readonly elements: readonly ElementList[];
  /** The names of physical groups, by tag. */
  readonly names: readonly Map<number, string>[];
  /** The entities by their tags. Version 2 lists none. */
  readonly entities: readonly Map<number, Entity>[];
  readonly partitions: Partitions;
  /** For each periodic link, by the tag of a node: that of the node of which it is a copy. */
  readonly links: Map<number, number>[];
  /** The names of all sections. */
  readonly sections: Set<string>;
}

/** Reads the body of a section. */
export type SectionReader = (scanner: Scanner, file: MshFile) => void;
