import { InputError } from "@st/core";
import { range } from "@st/core/internal";
import { decodeText, wideEncoding, withoutMark } from "../decode-text.js";
import { ElementList, type MshFile, Nodes } from "./msh-file.js";
import { readPeriodic } from "./periodic.js";
import { Scanner } from "./scanner.js";
import { SECTIONS_2 } from "./sections-2.js";
import { SECTIONS_4 } from "./sections-4.js";

const MAX_BYTES = 1e9;
const CONVERT = "convert it with `gmsh OLD.msh -save -format msh41 -o NEW.msh`";

const quoted = (line: string): string => JSON.stringify(line.slice(0, 40));

/** Reads the body of $MeshFormat, and tells the scanner how numbers are stored. */
function readFormat(scanner: Scanner): MshFile["version"] {
  const line = scanner.line();
  const match = /^(\d+(?:\.\d+)?)\s+([01])\s+(\d+)$/.exec(line);
  if (!match) throw scanner.error(`expected a format such as "4.1 0 8", but found ${quoted(line)}`);
  const [number, binary, size] = match.slice(1).map(Number);
  const version = number === 4.1 ? 4 : number >= 2 && number <= 2.2 ? 2 : undefined;
  if (!version)
    throw scanner.error(`the file is MSH ${number.toFixed(1)}, but only 2.2 and 4.1 can be read; ${CONVERT}`);
  if (!binary) return version;
  if (size !== 4 && size !== 8) throw scanner.error(`the data size must be 4 or 8, but is ${size}`);
  scanner.layout = { littleEndian: true, sizeBytes: size, realBytes: version === 2 ? size : 8 };
  scanner.startData();
  const one = scanner.int();
  if (one !== 1 && one !== 1 << 24) throw scanner.error("the mark of the byte order is missing; the file is corrupt");
  scanner.layout = { ...scanner.layout, littleEndian: one === 1 };
  return version;
}

function readNames(scanner: Scanner, file: MshFile): void {
  for (let left = scanner.checkCount(scanner.textInteger(), "names", 2); left > 0; left--) {
    const line = scanner.line();
    // Version 2.0 gives no dimension.
    const match = /^(?:([0-3])\s+)?-?(\d+)\s+(?:["“](.*)["”]|([^"\s]+))$/s.exec(line);
    if (!match) throw scanner.error(`expected a dimension, a tag and a name in quotes, but found ${quoted(line)}`);
    const name = match[3] ?? match[4];
    const dimensions = match[1] === undefined ? range(4) : [Number(match[1])];
    if (name !== "") for (const dimension of dimensions) file.names[dimension].set(Number(match[2]), name);
  }
}

function emptyFile(version: MshFile["version"]): MshFile {
  return {
    version,
    nodes: new Nodes(),
    elements: range(4).map((dimension) => new ElementList(dimension)),
    names: range(4).map(() => new Map()),
    entities: range(4).map(() => new Map()),
    partitions: { present: range(4).map(() => new Set()), mentioned: new Set() },
    links: [],
    sections: new Set(),
  };
}

const COMMON_SECTIONS = new Map([
  ["PhysicalNames", readNames],
  ["Periodic", readPeriodic],
]);

/** Reads the section whose header the scanner has just passed. The file begins to exist with $MeshFormat. */
function readSection(scanner: Scanner, file: MshFile | undefined): MshFile | undefined {
  const { section } = scanner;
  if (section === "MeshFormat") {
    if (file) throw scanner.error("a second mesh starts here; merge the two in Gmsh, and save them as one");
    return emptyFile(readFormat(scanner));
  }
  if (section === "NOD") throw scanner.error(`the file is MSH 1, but only 2.2 and 4.1 can be read; ${CONVERT}`);
  const read = COMMON_SECTIONS.get(section) ?? (file?.version === 2 ? SECTIONS_2 : SECTIONS_4).get(section);
  if (!read) scanner.skipSection();
  else if (file) read(scanner, file);
  else throw scanner.error("$MeshFormat must come first");
  file?.sections.add(section);
  return file;
}

/** Reads the sections of an MSH file. Like Gmsh, it passes over unknown sections and over text between sections. */
export function parseMsh(bytes: Uint8Array): MshFile {
  if (bytes.length > MAX_BYTES) {
    throw new InputError(`the file has ${bytes.length} bytes, but the limit is ${MAX_BYTES}`, "domain");
  }
  const wide = wideEncoding(bytes.subarray(0, 20));
  const scanner = new Scanner(wide ? new TextEncoder().encode(decodeText(bytes)) : withoutMark(bytes));
  if (!scanner.hasMore()) throw new InputError("the file is empty", "domain");
  let file: MshFile | undefined;
  let firstLine: string | undefined;
  while (scanner.hasMore()) {
    const header = scanner.line();
    firstLine ??= header;
    if (!file && !/^\$\w+$/.test(header)) break;
    if (!header.startsWith("$")) continue;
    if (header.startsWith("$End")) throw scanner.error(`${quoted(header)} ends a section that has not begun`);
    scanner.section = header.slice(1, 100);
    file = readSection(scanner, file);
    const footer = scanner.line();
    if (footer !== `$End${scanner.section}`) {
      const cause = "a count is too small, or the file is truncated or corrupt";
      throw scanner.error(`expected $End${scanner.section}, but found ${quoted(footer)}: ${cause}`);
    }
    scanner.section = "";
  }
  if (file) return file;
  throw new InputError(
    `this is no Gmsh mesh: it starts with ${quoted(firstLine ?? "")}, not with $MeshFormat ` +
      "(to mesh a geometry, run `gmsh -3 FILE.geo`)",
    "domain",
  );
}
