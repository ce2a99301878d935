// The sections of MSH 4.1.
import { range } from "@st/core/internal";
import { readElementType } from "./element-types.js";
import { MAX_ITEMS, type MshFile, type SectionReader } from "./msh-file.js";
import type { Scanner } from "./scanner.js";

function readCount(scanner: Scanner, what: string, numbersEach: number): number {
  const count = scanner.checkCount(scanner.size(), what, numbersEach);
  if (count > 4 * MAX_ITEMS) throw scanner.error(`${count} ${what} are far beyond the limit of ${MAX_ITEMS}`);
  return count;
}

function readTags(scanner: Scanner): number[] {
  return Array.from({ length: readCount(scanner, "tags", 1) }, () => scanner.int());
}

function readEntities(scanner: Scanner, file: MshFile, partitioned: boolean): void {
  const counts = range(4).map(() => readCount(scanner, "entities", 5));
  counts.forEach((count, dimension) => {
    for (let left = count; left > 0; left--) {
      const tag = scanner.int();
      const parentDimension = partitioned ? scanner.int() : dimension;
      const parent = partitioned ? scanner.int() : tag;
      for (const partition of partitioned ? readTags(scanner) : []) {
        file.partitions.present[dimension].add(partition);
        file.partitions.mentioned.add(partition);
      }
      for (let i = dimension === 0 ? 3 : 6; i > 0; i--) scanner.real();
      // A negative tag only reverses the orientation.
      const groups = new Set(readTags(scanner).map(Math.abs));
      if (dimension > 0) readTags(scanner);
      // The cut between two partitions inherits the tags of the entity that it cuts, which are of another dimension.
      const isCut = parentDimension !== dimension;
      file.entities[dimension].set(
        tag,
        isCut ? { original: 0, groups: [] } : { original: parent, groups: [...groups] },
      );
    }
  });
}

function readPartitionedEntities(scanner: Scanner, file: MshFile): void {
  file.partitions.count = scanner.size();
  for (let left = 2 * readCount(scanner, "ghost entities", 2); left > 0; left--) scanner.int();
  readEntities(scanner, file, true);
}

/** Reads blocks of nodes or elements. `readBlock` returns how many it has read. */
function readBlocks(scanner: Scanner, what: string, readBlock: (dimension: number, entity: number) => number): void {
  const blocks = readCount(scanner, "blocks", 4);
  const announced = readCount(scanner, what, 2);
  scanner.size();
  scanner.size();
  let total = 0;
  for (let block = 0; block < blocks; block++) {
    const dimension = scanner.int();
    if (dimension < 0 || dimension > 3)
      throw scanner.error(`a block has the dimension ${dimension}; the file is corrupt`);
    total += readBlock(dimension, scanner.int());
  }
  if (total !== announced) throw scanner.error(`the file announces ${announced} ${what}, but has ${total}`);
}

function readNodes(scanner: Scanner, file: MshFile): void {
  readBlocks(scanner, "nodes", (dimension) => {
    const parameters = scanner.int() === 0 ? 0 : dimension;
    const tags = new Float64Array(readCount(scanner, "nodes", 4)).map(() => scanner.size());
    for (const tag of tags) {
      file.nodes.read(scanner, tag);
      for (let i = 0; i < parameters; i++) scanner.real();
    }
    return tags.length;
  });
}

function readElements(scanner: Scanner, file: MshFile): void {
  readBlocks(scanner, "elements", (_, entity) => {
    const type = readElementType(scanner);
    const count = readCount(scanner, "elements", 1 + type.nodes);
    const owner = { entity, group: 0 };
    for (let i = 0; i < count; i++) file.elements[type.dimension].read(scanner, file, type, scanner.size(), owner);
    return count;
  });
}

const afterLineEnd =
  (read: SectionReader): SectionReader =>
  (scanner, file) => {
    scanner.startData();
    read(scanner, file);
  };

export const SECTIONS_4: ReadonlyMap<string, SectionReader> = new Map([
  ["Entities", afterLineEnd((scanner, file) => readEntities(scanner, file, false))],
  ["PartitionedEntities", afterLineEnd(readPartitionedEntities)],
  ["Nodes", afterLineEnd(readNodes)],
  ["Elements", afterLineEnd(readElements)],
]);
