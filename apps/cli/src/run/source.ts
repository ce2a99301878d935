import { statSync } from "node:fs";
import { dirname } from "node:path";
import { readAs } from "../read-file.js";
import type { ProblemSource } from "./job.js";

/** Above the limit of the parser, which says what to do about it. This only ends an endless stream. */
const MAX_BYTES = 256e6;

/** Reads the problem that an argument names: a file, `-` for standard input, or else a bundled example. */
export async function readSource(name: string): Promise<ProblemSource> {
  if (/^\w[\w-]*$/.test(name) && !statSync(name, { throwIfNoEntry: false })?.isFile()) {
    const { examples } = await import("@st/problem/examples");
    const example = examples.find((candidate) => candidate.name === name);
    const files = new Map(example?.files.map((file) => [file, example.readFile(file)]));
    if (example) return { name, content: example.text, folder: ".", files };
  }
  // A copy, since a worker would get the whole of a pooled buffer.
  const content = readAs(name, (bytes) => new Uint8Array(bytes), MAX_BYTES);
  return { name: name === "-" ? "standard input" : name, content, path: name, folder: dirname(name) };
}
