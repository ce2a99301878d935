import { type Degree, type Domain, type Equation, InputError, type Mesh, resolveMeshOptions } from "@st/core";
import { checkOptions, TimeAxis } from "@st/core/internal";
import { createSpace, type Solution, type SpaceOptions } from "@st/fosls";
import { readSavedSolution, type RunChoices, type SavedSolution } from "@st/io";
import { isMap } from "./document/source.js";
import { type Problem, problemOn, type ProblemOptions } from "./problem.js";
import type { StepReport } from "./report.js";

/** The keys that have no effect on the solution on a given mesh. */
const INCIDENTAL = [
  "$schema",
  "version",
  "title",
  "description",
  "refinement",
  "solver",
  "probes",
  "quantities",
  "accuracy",
];

/** A text that is the same for data that differ only in the order of their keys. */
function canonical(data: unknown): string {
  const sorted = (map: object): object => Object.fromEntries(Object.entries(map).sort(([a], [b]) => (a < b ? -1 : 1)));
  return JSON.stringify(data, (_, value: unknown) => (isMap(value) ? sorted(value) : value));
}

function essence(data: unknown): object {
  return Object.fromEntries(Object.entries(data ?? {}).filter(([key]) => !INCIDENTAL.includes(key)));
}

function keyOf(data: unknown, key: string): unknown {
  return isMap(data) ? data[key] : undefined;
}

function sameEntries(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  return a.length === b.length && Array.from(a).every((entry, k) => entry === b[k]);
}

/** Whether each name of a saved domain still has the same cells and facets. A name that is new was of no use to its problem. */
function sameDomain(saved: Domain, domain: Domain): boolean {
  const sameParts = (names: "regions" | "boundaries", parts: "cellRegions" | "facetBoundaries"): boolean => {
    const known = new Set(saved[names].flat());
    const [before, after] = [saved, domain].map((of) =>
      of[names].map((part) => JSON.stringify(part.filter((name) => known.has(name)).sort())),
    );
    return saved[parts].every((part, k) => (before[part] ?? "[]") === (after[domain[parts][k]] ?? "[]"));
  };
  return (
    sameEntries(saved.vertices, domain.vertices) &&
    sameEntries(saved.cells, domain.cells) &&
    sameParts("regions", "cellRegions") &&
    sameParts("boundaries", "facetBoundaries")
  );
}

/** The first mesh of a run. Version 1 of the saved format knew only evenly spaced nodes, whatever the budget. */
function firstMesh(problem: Problem, { timeNodes }: RunChoices): Mesh {
  if (timeNodes) return problem.createMesh({ nodes: timeNodes });
  const { domain, endTime, fixedTimeIntervals: timeIntervals } = problem;
  return problem.createMesh({ nodes: new TimeAxis(resolveMeshOptions(domain, { endTime, timeIntervals })).nodes });
}

/** What makes a space of a problem, with all that its file leaves open settled. */
export interface RunSpaceOptions extends SpaceOptions {
  /** The problem's equation, with the weights that the run had. */
  readonly equation: Equation;
  /** The degree of the equation's default elements in that run. */
  readonly degree: Degree;
  /** Whether that run had an accuracy, for which `createSpace` has this option. */
  readonly aimsAtValues: boolean;
}

/** The options of `createSpace` for the first mesh of a run of this problem that made these choices. */
export function spaceOptionsOf(problem: Problem, choices: RunChoices): RunSpaceOptions {
  const { degree = problem.degree, aimsAtValues, conservative } = choices;
  const equation = conservative ? problem.equation : problem.plainEquation();
  return { equation, mesh: firstMesh(problem, choices), degree, elements: problem.elements, aimsAtValues };
}

/** The options of `createSpace` for the first step of a problem. */
export function freshStart(problem: Problem): RunSpaceOptions {
  const { equation, degree, elements, accuracy } = problem;
  return { equation, mesh: problem.createMesh(), degree, elements, aimsAtValues: accuracy !== undefined };
}

/** Where a resumed run starts. */
export interface Resumption extends RunSpaceOptions {
  readonly steps: StepReport[];
  /** The splits that lead from the first mesh to this one. */
  readonly marks: readonly Uint8Array[];
  readonly notes: readonly string[];
}

/**
 * The mesh of a saved solution. If the problem is still the same one, the run also keeps its weights, its degrees and the
 * steps before it. The saved step itself is solved again, which gives the indicators to go on from.
 */
export function resumeFrom(problem: Problem, saved: SavedSolution): Resumption {
  const { document, domain, endTime, equation, degree, elements } = problem;
  const { marks } = saved;
  const aimsAtValues = problem.accuracy !== undefined;
  if (aimsAtValues && !saved.choices.aimsAtValues) {
    const note =
      "the saved run had no accuracy, and its mesh does not suit the higher degrees, so this run starts afresh";
    return { ...freshStart(problem), steps: [], marks: [], notes: [note] };
  }
  const asksForSameMesh =
    endTime === saved.endTime &&
    canonical(keyOf(saved.problem, "initialMesh")) === canonical(keyOf(document.data, "initialMesh"));
  const run = asksForSameMesh ? spaceOptionsOf(problem, saved.choices) : undefined;
  const mesh = saved.restoreMesh(run?.mesh ?? problem.createMesh());
  const isSameFile = canonical(essence(saved.problem)) === canonical(essence(problem.data));
  if (run && isSameFile && sameDomain(saved.domain, domain.original ?? domain)) {
    return { ...run, mesh, marks, steps: saved.steps.slice(0, -1) as StepReport[], notes: [] };
  }
  const changed = isSameFile ? "the mesh file has changed" : "the problem has changed";
  const note = `${changed} since the solution was saved, so only its mesh is kept, and not its steps`;
  return { equation, mesh, degree, elements, aimsAtValues, marks, steps: [], notes: saved.problem ? [note] : [] };
}

/**
 * Loads a solution that `st solve --out` saved, to evaluate its fields and outputs anywhere. It needs no other file, but
 * the plugins for the equation, the mesh and the elements that the run had.
 *
 * @example
 * ```ts
 * import { saveSolution } from "st-fem/io";
 * import { createProblem, loadSolution, solveProblem } from "st-fem/problem";
 *
 * const problem = createProblem({ domain: "interval", source: 1, refinement: { maxSteps: 3 } });
 * const { last, marks } = await solveProblem(problem);
 * // After `st solve --out`, read these bytes from its file that ends in .stsol.
 * const bytes = saveSolution({ solution: last!.solution, problem: problem.data, marks });
 * console.log(loadSolution(bytes).at([1, 0.5]).u);
 * ```
 */
export function loadSolution(bytes: Uint8Array, options: Omit<ProblemOptions, "readFile"> = {}): Solution {
  checkOptions("loadSolution", options, { plugins: true, memoryLimit: true });
  const saved = readSavedSolution(bytes);
  if (!isMap(saved.problem)) throw new InputError("the solution was saved without its problem");
  const problem = problemOn(saved.domain, essence(saved.problem), { memoryLimit: Infinity, ...options });
  const run = spaceOptionsOf(problem, saved.choices);
  return saved.restore(createSpace({ ...run, mesh: saved.restoreMesh(run.mesh) }));
}
