import { type Domain, InputError, type Mesh } from "@st/core";
import { checkArgument, checkOptions, formatPoint, ON_SEAM, range, requireKind, withTime } from "@st/core/internal";
import type { Solution, Space, Value } from "@st/fosls";
import { demand, pack, unpack } from "./container.js";
import { inverseJacobians, loadCells, locateAmong, sameCells, storeCells, type StoredCells } from "./stored-cells.js";
import { choicesOf, loadChoices, type RunChoices } from "./stored-choices.js";
import { loadDomain, storeDomain } from "./stored-domain.js";
import { fieldValue, interpolateFields, loadFields, storeFields } from "./stored-fields.js";

/** What {@link saveSolution} stores. */
export interface SolutionToSave {
  /** The solution. Its mesh and its domain are stored with it. */
  readonly solution: Solution;
  /** The problem file, as plain JSON data. `loadSolution` needs it to build the equation again. None by default. */
  readonly problem?: unknown;
  /**
   * The marks of each refinement from the first mesh of the run to the solution's. None by default, which means that
   * the solution is on the first mesh.
   */
  readonly marks?: readonly Uint8Array[];
  /** A report of each step so far, as plain JSON data. None by default. */
  readonly steps?: readonly unknown[];
}

/** A saved solution. It needs no other file, and no plugin until it is restored. */
export interface SavedSolution {
  /** The problem file, as the plain data that were saved. */
  readonly problem: unknown;
  /** The report of each step, as the plain data that were saved. */
  readonly steps: readonly unknown[];
  /** The marks of each refinement from the first mesh of the run to the solution's. */
  readonly marks: readonly Uint8Array[];
  /** What the run chose where its problem left the choice open. */
  readonly choices: RunChoices;
  /** The spatial domain, with its regions and boundaries. */
  readonly domain: Domain;
  /** The end time T. */
  readonly endTime: number;
  /** The name of the kind of mesh, such as `prism`. */
  readonly meshName: string;
  /** The number of space-time cells in the solution's mesh. */
  readonly cellCount: number;
  /** The fields at a point (t, x, …), or (x, …) in a steady state. Each call looks at every cell; for many points, or for outputs, use `restore`. */
  at(point: ArrayLike<number>): Record<string, Value>;
  /** Refines the first mesh of the run, made over `domain`, by `marks`, and checks that the saved cells come out. */
  restoreMesh(first: Mesh): Mesh;
  /** The solution in a space on the mesh from `restoreMesh`, with the elements of the run or with richer ones. */
  restore(space: Space): Solution;
}

/**
 * Packs a solution with its domain and its history into one file, which every later release can read.
 *
 * @example
 * ```ts
 * import { saveSolution } from "st-fem/io";
 * import { createProblem, solveProblem } from "st-fem/problem";
 *
 * const problem = createProblem({ domain: "interval", source: 1, refinement: { maxSteps: 3 } });
 * const { last, marks, report } = await solveProblem(problem);
 * const bytes = saveSolution({ solution: last!.solution, problem: problem.data, marks, steps: report.steps });
 * console.log(`${bytes.length} bytes for a file such as rod.stsol`);
 * ```
 */
export function saveSolution(given: SolutionToSave): Uint8Array {
  requireKind("saveSolution", "{solution}", given, given?.solution !== undefined);
  checkArgument("saveSolution", "a solution", given.solution);
  checkOptions("saveSolution", given, { solution: true, problem: true, marks: true, steps: true });
  const { solution, problem = null, marks = [], steps = [] } = given;
  const domain = storeDomain(solution.space.mesh.domain);
  const cells = storeCells(solution.space.mesh);
  const fields = storeFields(solution);
  return pack(
    {
      problem,
      steps,
      choices: choicesOf(solution.space),
      domain: domain.header,
      mesh: cells.header,
      refinements: marks.length,
      fields: fields.map(({ name, rank, degrees }) => ({ name, rank, degrees })),
    },
    {
      ...domain.arrays,
      ...cells.arrays,
      ...Object.fromEntries(marks.map((step, index) => [`marks.${index}`, step])),
      ...Object.fromEntries(fields.map(({ name, values }) => [`fields.${name}`, values])),
    },
  );
}

function otherMesh({ name, cellCount, endTime }: StoredCells): InputError {
  return new InputError(
    `the mesh is not that of the saved solution, which has ${cellCount} ${name} cells up to the time ${endTime}; ` +
      "the domain, the end time, the kind of mesh and the first mesh must stay as they were",
  );
}

/**
 * Opens a file from {@link saveSolution}. One that is truncated, corrupt or from a newer release is an `InputError`.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { readSavedSolution, saveSolution } from "st-fem/io";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = refineUniformly(prismMesh(unitInterval()), 3);
 * const solution = await solve(createSpace({ equation: heat({ source: 1 }), mesh, degree: 2 }));
 * const saved = readSavedSolution(saveSolution({ solution }));
 * console.log(saved.cellCount, saved.at([1, 0.5]).u);
 * ```
 */
export function readSavedSolution(bytes: Uint8Array): SavedSolution {
  const file = unpack(bytes);
  const { problem, steps, refinements } = file.header;
  demand(
    Array.isArray(steps) && typeof refinements === "number" && refinements < bytes.length,
    "its history is incomplete",
  );
  const marks = range(refinements).map((index) => file.array(`marks.${index}`, "uint8"));
  const domain = loadDomain(file);
  const cells = loadCells(file, domain.dimension);
  const fields = loadFields(file, cells);
  const inverses = inverseJacobians(cells);
  const steady = fields.every(({ degrees }) => degrees.length === 2 && degrees[0] === 0);
  const listed = fields.filter(({ name }) => !name.endsWith(ON_SEAM));
  return {
    problem,
    steps,
    marks,
    choices: loadChoices(file),
    domain,
    endTime: cells.endTime,
    meshName: cells.name,
    cellCount: cells.cellCount,
    at(point) {
      const timed = withTime({ domain, endTime: cells.endTime, steady }, point);
      const possible = timed.length === domain.dimension + 1 && timed.every(Number.isFinite);
      const found = possible ? locateAmong(cells, inverses, timed) : undefined;
      if (!found) throw new InputError(`the point ${formatPoint(point)} is not in the space-time cylinder`);
      return Object.fromEntries(listed.map((field) => [field.name, fieldValue(field, cells, found)]));
    },
    restoreMesh(first) {
      let mesh = first;
      for (const step of marks) {
        if (step.length !== mesh.cellCount || mesh.name !== cells.name) throw otherMesh(cells);
        mesh = mesh.refine(step).mesh;
      }
      if (!sameCells(cells, mesh)) throw otherMesh(cells);
      return mesh;
    },
    restore(space) {
      if (!sameCells(cells, space.mesh)) throw otherMesh(cells);
      return interpolateFields(fields, space);
    },
  };
}
