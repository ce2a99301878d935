import { boxDomain, createDomain, type Domain, InputError, lShape, type SettingValues, unitBox } from "@st/core";
import { factorial } from "@st/core/internal";
import { readGmsh } from "@st/io";
import { BACKSLASH_HINT } from "./document/source.js";
import type { FileReader } from "./file-reader.js";
import type { commonKeys, InitialMeshValues } from "./keys.js";
import { LengthError } from "./settings/faults.js";
import { checkMemory } from "./size.js";

type DomainValue = SettingValues<typeof commonKeys>["domain"];

interface Context {
  readonly readFile: FileReader | undefined;
  readonly initialMesh: InitialMeshValues;
  readonly memoryLimit: number;
}

/** A domain, with remarks on how its mesh file was read. */
interface ReadDomain {
  readonly domain: Domain;
  readonly notes: readonly string[];
}

/** What YAML and JSON make of a backslash and a letter in double quotes. */
const ESCAPED = /[\p{Cc}\u2028\u2029]/u;

function fromFile(name: string, scale: number | undefined, readFile: FileReader | undefined): ReadDomain {
  try {
    if (!readFile) throw new InputError("no mesh file was given with the problem");
    const { domain, notes } = readGmsh(readFile(name), { scale });
    return { domain, notes: notes.map((note) => `${name}: ${note}`) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const cause = ESCAPED.test(name)
      ? `no mesh can be read from a name with a control character; ${BACKSLASH_HINT}`
      : `${name}: ${error.message}`;
    throw new InputError(cause, "domain.file");
  }
}

function fromBox(box: number[][], divisions: number[] | undefined, { initialMesh, memoryLimit }: Context): Domain {
  const bad = box.findIndex((side) => side.length !== 2);
  if (bad >= 0)
    throw new LengthError(`expected [lower, upper], but got ${box[bad].length} numbers`, `domain.box[${bad}]`);
  const lengths = box.map(([lower, upper]) => upper - lower);
  if (box.length <= 3 && lengths.every((length) => length > 0)) {
    // Building a large box takes long, so see first whether the smallest problem on it could fit.
    const counts = divisions ?? lengths.map((length) => Math.round(length / Math.min(...lengths)));
    const [dimension, cubes] = [box.length, counts.reduce((product, n) => product * n, 1)];
    const intervals = initialMesh.timeIntervals ?? Math.floor(cubes ** (1 / dimension) + 1e-9);
    const size = { dimension, layer: cubes * factorial(dimension), intervals, cellSize: (dimension + 1) ** 2 };
    checkMemory(size, initialMesh, memoryLimit, divisions ? "domain.divisions" : "domain.box");
  }
  return boxDomain(box, divisions);
}

/** A note on each name whose facets lie both on the boundary and inside, since it then stands only for the first. */
function partlyInsideNotes(domain: Domain, boundaries: Readonly<Record<string, number[][]>>): string[] {
  return Object.entries(boundaries).flatMap(([name, facets]) => {
    const listed = new Set(facets.map((facet) => facet.toSorted().join())).size;
    const outside = domain.facetBoundaries.filter((part) => domain.boundaries[part]?.includes(name)).length;
    if (outside === 0 || outside === listed) return [];
    return `the boundary ${JSON.stringify(name)} also has facets inside the domain, where its condition does not hold; give those a name of their own`;
  });
}

/** Builds the domain of a problem file. */
export function buildDomain(value: DomainValue, context: Context): ReadDomain {
  if (typeof value === "string") {
    return { domain: value === "l-shape" ? lShape() : unitBox({ interval: 1, square: 2, cube: 3 }[value]), notes: [] };
  }
  if ("file" in value) return fromFile(value.file, value.scale, context.readFile);
  if ("box" in value) return { domain: fromBox(value.box, value.divisions, context), notes: [] };
  const domain = createDomain(value);
  return { domain, notes: partlyInsideNotes(domain, value.boundaries ?? {}) };
}
