import { InputError, type Mesh } from "@st/core";
import { createSpace, type Solution } from "@st/fosls";
import { readSavedSolution, type SavedSolution } from "@st/io";
import { isMap } from "./document/source.js";
import { type Problem, problemOn, type ProblemOptions } from "./problem.js";
import type { StepReport } from "./report.js";

/** The keys that have no effect on the solution on a given mesh. */
const INCIDENTAL = ["$schema", "version", "title", "description", "refinement", "solver", "probes", "quantities"];

/** A text that is the same for data that differ only in the order of their keys. */
function canonical(data: unknown): string {
  const sorted = (map: object): object => Object.fromEntries(Object.entries(map).sort(([a], [b]) => (a < b ? -1 : 1)));
  return JSON.stringify(data, (_, value: unknown) => (isMap(value) ? sorted(value) : value));
}

function essence(data: unknown): object {
  return Object.fromEntries(Object.entries(data ?? {}).filter(([key]) => !INCIDENTAL.includes(key)));
}

/**
 * The mesh of a saved solution, and the steps before it. Those are kept only if the problem is still the same one; the
 * saved step itself is solved again, which gives the indicators to go on from.
 */
export function resumeFrom(problem: Problem, saved: SavedSolution): { mesh: Mesh; steps: StepReport[] } {
  const same = canonical(essence(saved.problem)) === canonical(essence(problem.document.data));
  return {
    mesh: saved.restoreMesh(problem.createMesh()),
    steps: same ? (saved.steps.slice(0, -1) as StepReport[]) : [],
  };
}

/**
 * Loads a solution that `st solve --out` saved, to evaluate its fields and outputs anywhere. It needs no other file, but
 * the plugins for the equation, the mesh and the elements that the run had.
 */
export function loadSolution(bytes: Uint8Array, options: Omit<ProblemOptions, "readFile"> = {}): Solution {
  const saved = readSavedSolution(bytes);
  if (!isMap(saved.problem)) throw new InputError("the solution was saved without its problem");
  const problem = problemOn(saved.domain, essence(saved.problem), { memoryLimit: Infinity, ...options });
  const { equation, degree, elements } = problem;
  return saved.restore(createSpace({ equation, mesh: saved.restoreMesh(problem.createMesh()), degree, elements }));
}
