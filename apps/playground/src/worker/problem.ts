import { InputError } from "@st/core";
import { readGmsh } from "@st/io";
import { createProblem, parseProblem, type Problem, ProblemError } from "@st/problem";
import { parseDocument, stringify } from "yaml";
import { baseName, type Fault, messageOf, type Setup, type Variant } from "../setup.js";

/** The bytes for one run. Two may share the 4 GB that a browser gives a page. */
const MEMORY_LIMIT = 1.5e9;

/** The keys of a problem file that the playground looks at. Their values are not checked yet. */
export interface ProblemData {
  readonly steady?: unknown;
  readonly tables?: Readonly<Record<string, { readonly file?: unknown } | null>>;
  readonly domain?: { readonly file?: unknown };
  readonly discretization?: { readonly mesh?: unknown; readonly degree?: { readonly time?: unknown } };
  readonly refinement?: { readonly strategy?: unknown };
}

export function faultOf(error: unknown): Fault {
  if (!(error instanceof ProblemError)) return { message: messageOf(error) };
  const { key, reason, line, column } = error;
  return { message: key ? `${key}: ${reason}` : reason, line, column };
}

export function problemOf({ text, files }: Setup, { set }: Pick<Variant, "set">): Problem {
  const readFile = (name: string): Uint8Array => {
    const bytes = files.get(baseName(name));
    if (!bytes) throw new InputError("drop this file on the page, or choose it with Open");
    return bytes;
  };
  return createProblem(parseProblem(text).with(set), { readFile, memoryLimit: MEMORY_LIMIT });
}

function dataOf(text: string): ProblemData | undefined {
  try {
    return parseProblem(text).data as ProblemData;
  } catch {
    return undefined;
  }
}

/** The name of the mesh file that a problem needs, if any. */
export function meshNameOf(text: string): string | undefined {
  const file = dataOf(text)?.domain?.file;
  return typeof file === "string" ? baseName(file) : undefined;
}

/** The names of the CSV files that a problem needs. */
export function tableNamesOf(text: string): string[] {
  const files = Object.values(dataOf(text)?.tables ?? {}).map((table) => table?.file);
  return files.filter((file) => typeof file === "string").map(baseName);
}

/** A first problem on any mesh. It ends about when the heat has spread through the domain. */
function starter(name: string, diameter: number): string {
  const endTime = Number((diameter ** 2 / 20).toPrecision(1));
  const head = stringify({ title: `Heating ${name}`, domain: { file: name }, endTime, initial: 0, source: 1 });
  return `${head}boundary:\n  default: { dirichlet: 0 }\ninitialMesh: { timeIntervals: 2 }\nrefinement: { maxDofs: 30000 }\n`;
}

function onMesh(text: string, name: string): string | undefined {
  const data = dataOf(text);
  if (!data) return undefined;
  // The YAML parser keeps comments, but cannot read every form that a problem file may have.
  const document = parseDocument(text);
  if (document.errors.length > 0 || /^\s*[{/]/.test(text)) return stringify({ ...data, domain: { file: name } });
  document.set("domain", document.createNode({ file: name }, { flow: true }));
  return document.toString({ lineWidth: 0 });
}

/**
 * Reads a mesh file, and gives a problem on it with a sentence on what it holds. A problem that names the file stays as
 * it is. Otherwise the user's own problem gets the mesh as its domain, and any other gives way to a first problem.
 */
export function adoptMesh(
  name: string,
  bytes: Uint8Array,
  text: string,
  isOwn: boolean,
): { text: string; about: string } {
  const { domain, summary } = readGmsh(bytes);
  const list = (kind: string, names: readonly string[]): string =>
    names.length > 0 ? ` ${kind}: ${names.join(", ")}.` : "";
  const names = list("Regions", summary.regions) + list("Boundaries", summary.boundaries);
  const kept = meshNameOf(text) === name ? text : isOwn ? onMesh(text, name) : undefined;
  return {
    text: kept ?? starter(name, domain.diameter),
    about: `${name} has ${summary.cells} cells in ${summary.dimension}D.${names}`,
  };
}
