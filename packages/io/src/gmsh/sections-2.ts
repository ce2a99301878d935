// The sections of MSH 2.2. Counts are text in binary files too.
import { type ElementType, readElementType } from "./element-types.js";
import type { MshFile, SectionReader } from "./msh-file.js";
import type { Scanner } from "./scanner.js";

function readCount(scanner: Scanner, what: string): number {
  const count = scanner.checkCount(scanner.textInteger(), what, 4);
  scanner.startData();
  return count;
}

function readNodes(scanner: Scanner, file: MshFile, parametric: boolean): void {
  for (let left = readCount(scanner, "nodes"); left > 0; left--) {
    file.nodes.read(scanner, scanner.int());
    if (!parametric) continue;
    const dimension = scanner.int();
    scanner.int();
    // Only nodes on curves and surfaces have parameters.
    if (dimension < 3) for (let i = 0; i < dimension; i++) scanner.real();
  }
}

/** Reads an element from its tags on: physical group, entity, the number of partitions, and the partitions. */
function readElement(scanner: Scanner, file: MshFile, type: ElementType, tag: number, tagCount: number): void {
  scanner.checkCount(tagCount, "tags of an element", 1);
  const group = tagCount > 0 ? Math.abs(scanner.int()) : 0;
  const entity = tagCount > 1 ? scanner.int() : 0;
  if (tagCount > 2) scanner.int();
  for (let i = 3; i < tagCount; i++) {
    // A negative number is that of a neighbouring partition.
    const partition = scanner.int();
    if (partition > 0) file.partitions.present[type.dimension].add(partition);
    if (partition !== 0) file.partitions.mentioned.add(Math.abs(partition));
  }
  file.elements[type.dimension].read(scanner, file, type, tag, { entity, group });
}

function readTextElements(scanner: Scanner, file: MshFile): void {
  for (let left = readCount(scanner, "elements"); left > 0; left--) {
    const tag = scanner.int();
    const type = readElementType(scanner);
    readElement(scanner, file, type, tag, scanner.int());
  }
}

function readBinaryElements(scanner: Scanner, file: MshFile): void {
  for (let left = readCount(scanner, "elements"); left > 0;) {
    const type = readElementType(scanner);
    const count = scanner.int();
    const tagCount = scanner.int();
    if (count < 0 || count > left) throw scanner.error(`a block has ${count} elements, but ${left} are left to read`);
    for (let i = 0; i < count; i++) readElement(scanner, file, type, scanner.int(), tagCount);
    left -= count;
  }
}

export const SECTIONS_2: ReadonlyMap<string, SectionReader> = new Map<string, SectionReader>([
  ["Nodes", (scanner, file) => readNodes(scanner, file, false)],
  ["ParametricNodes", (scanner, file) => readNodes(scanner, file, true)],
  ["Elements", (scanner, file) => (scanner.layout ? readBinaryElements : readTextElements)(scanner, file)],
]);
