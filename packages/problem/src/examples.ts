import { InputError } from "@st/core";
import type { FileReader } from "./file-reader.js";
import { bundled } from "./generated/examples.js";

/** A problem file that comes with st. */
export interface Example {
  /** The name by which `st solve` and `st examples` know it. */
  readonly name: string;
  /** What it shows, in a few words. */
  readonly title: string;
  /** The problem file, in YAML. */
  readonly text: string;
  /** The names of the mesh files that it needs. */
  readonly files: readonly string[];
  /** Gives those files; pass it to `createProblem`. */
  readonly readFile: FileReader;
}

/**
 * The bundled problem files, by name in alphabetical order.
 *
 * @example
 * ```ts
 * import { createProblem, parseProblem } from "st-fem/problem";
 * import { examples } from "st-fem/problem/examples";
 *
 * const { text, readFile } = examples.find(({ name }) => name === "insulated-pipe")!;
 * const problem = createProblem(parseProblem(text), { readFile });
 * console.log(problem.title, problem.domain.cellCount);
 * ```
 */
export const examples: readonly Example[] = bundled.map(({ name, title, text, files }) => ({
  name,
  title,
  text,
  files: Object.keys(files),
  readFile(file) {
    if (!Object.hasOwn(files, file)) throw new InputError(`the example ${name} has no such file`);
    return Uint8Array.from(atob(files[file]), (character) => character.charCodeAt(0));
  },
}));
