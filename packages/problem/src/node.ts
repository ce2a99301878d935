import { existsSync, statSync } from "node:fs";
import { totalmem } from "node:os";
import { dirname, resolve } from "node:path";
import { InputError } from "@st/core";
import { freeAddressSpace } from "@st/linalg/node";
import { MAX_SIZE, parseProblem } from "./document/document.js";
import type { FileReader } from "./file-reader.js";
import { controlGroupLimit } from "./node/control-groups.js";
import { readInput } from "./node/read-input.js";
import { createProblem, type Problem, type ProblemOptions } from "./problem.js";
import { ProblemError } from "./problem-error.js";

/** Four fifths of the memory of the machine, of its container or batch job, or of what `ulimit -v` leaves, in bytes. */
export function defaultMemoryLimit(): number {
  return 0.8 * Math.min(totalmem(), process.constrainedMemory() || Infinity, controlGroupLimit(), freeAddressSpace());
}

/**
 * Reads files by their paths from a folder. It takes backslashes, and accents in either of Unicode's two forms. `onRead`
 * gets the full path of each file.
 */
export function filesIn(folder: string, onRead?: (path: string) => void): FileReader {
  return (name) => {
    const spellings = [name, name.replaceAll("\\", "/")].flatMap((path) => [
      path,
      path.normalize("NFC"),
      path.normalize("NFD"),
    ]);
    const path = spellings.map((spelling) => resolve(folder, spelling)).find(existsSync);
    if (path === undefined) throw new InputError(`there is no file ${resolve(folder, name)}`);
    if (!statSync(path).isFile()) throw new InputError(`${path} is not a regular file`);
    onRead?.(path);
    return readInput(path);
  };
}

/** The options of {@link loadProblem}. */
export interface LoadOptions extends ProblemOptions {
  /** Changes to the file, each as `key.path=value`. None by default. */
  readonly set?: readonly string[];
}

/**
 * Reads and checks a problem file, with the mesh file that it names. A fault is a `ProblemError`.
 *
 * @example
 * ```ts
 * import { writeFileSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 * import { solveProblem } from "st-fem/problem";
 * import { loadProblem } from "st-fem/problem/node";
 *
 * const file = join(tmpdir(), "st-rod.yaml");
 * writeFileSync(file, "domain: interval\nsource: 1\n");
 * const { report } = await solveProblem(loadProblem(file, { set: ["refinement.maxDofs=500"] }));
 * console.log(report.stopped, report.steps.at(-1)?.eta);
 * ```
 */
export function loadProblem(path: string, { set = [], ...options }: LoadOptions = {}): Problem {
  let content: Uint8Array;
  try {
    content = readInput(path, MAX_SIZE);
  } catch (error) {
    throw error instanceof InputError ? new ProblemError(error.message, { file: path }) : error;
  }
  const defaults = { readFile: filesIn(dirname(path)), memoryLimit: defaultMemoryLimit() };
  const { memoryLimit = defaults.memoryLimit } = options;
  return createProblem(parseProblem(content, path, { memoryLimit }).with(set), { ...defaults, ...options });
}
