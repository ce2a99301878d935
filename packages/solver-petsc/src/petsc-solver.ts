import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { setting } from "@st/core";
import { checkOptions } from "@st/core/internal";
import { type LinearSolution, type LinearSolver, type LinearSystem, NotPositiveDefiniteError } from "@st/linalg";
import { readVector, writeMatrix, writeVector } from "./binary.js";
import { launchEnvironment } from "./environment.js";
import { PetscError } from "./errors.js";
import { checkLauncher, checkScratch, DRIVER, findPython } from "./installation.js";
import { Job } from "./job.js";
import { type PetscOptions, type PetscSetup, resolveSettings } from "./options.js";
import { checkSolution, failure, readReport } from "./report.js";

const NAME = "petsc";

/** The power of two near the largest entry of the load, whose squares might otherwise leave the range of doubles. */
function loadScale({ matrix, load }: LinearSystem): number {
  if (load.length !== matrix.size)
    throw new RangeError(`Expected a load of length ${matrix.size}, not ${load.length}.`);
  let largest = 0;
  for (let row = 0; row < matrix.size; row++) {
    if (!Number.isFinite(load[row])) throw new RangeError(`Entry ${row} of the load is ${load[row]}.`);
    if (!(matrix.values[matrix.rowStarts[row + 1] - 1] > 0)) throw new NotPositiveDefiniteError(row);
    largest = Math.max(largest, Math.abs(load[row]));
  }
  return 2 ** Math.floor(Math.log2(largest));
}

async function writeSystem(folder: string, system: LinearSystem, signal?: AbortSignal): Promise<void> {
  const guess = system.guess?.();
  try {
    mkdirSync(folder, { mode: 0o700 });
    await writeMatrix(join(folder, "matrix.bin"), system.matrix, { signal });
    await writeVector(join(folder, "load.bin"), system.load);
    if (guess) await writeVector(join(folder, "guess.bin"), guess);
  } catch (cause) {
    signal?.throwIfAborted();
    throw new PetscError(`The system could not be written to ${folder}: ${(cause as Error).message}`, { cause });
  }
}

/**
 * Solves on MPI ranks with PETSc, by default with MUMPS's distributed Cholesky factorisation. Each solve starts the
 * launcher once.
 * @throws {@link PetscError} at once if petsc4py or the launcher is missing.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitSquare } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 * import { petscSolver } from "st-fem/solver-petsc";
 *
 * const mesh = refineUniformly(prismMesh(unitSquare()), 2);
 * const space = createSpace({ equation: heat({ source: 1 }), mesh });
 * const solution = await solve(space, petscSolver({ ranks: 2 }));
 * console.log(solution.at([1, 0.5, 0.5]).u);
 * ```
 */
export function petscSolver(options: PetscOptions = {}): LinearSolver {
  checkOptions("petscSolver", options, {
    ranks: true,
    launcher: true,
    options: true,
    python: true,
    scratch: true,
    onOutput: true,
    onNote: true,
  });
  const settings = resolveSettings(options);
  const ranks = String(settings.ranks);
  const [launcher = "mpiexec", ...launcherArguments] = settings.launcher;
  checkScratch(settings.scratch);
  checkLauncher(launcher);
  const command = [launcher, ...launcherArguments, "-n", ranks, findPython(settings.python), DRIVER];
  const { variables, notes } = launchEnvironment(settings);
  for (const note of notes) options.onNote?.(note);
  const mayIterate = settings.options.length > 0 || "PETSC_OPTIONS" in variables;

  async function exchange(system: LinearSystem, signal?: AbortSignal): Promise<LinearSolution> {
    const job = new Job(settings.scratch, variables, options.onOutput);
    try {
      await writeSystem(job.folder, system, signal);
      const ending = await job.run([...command, job.folder, ranks, ...settings.options], signal);
      const report = await readReport(job.folder);
      if (ending.status !== 0 || !report || "failure" in report) {
        await job.close();
        throw failure(report, launcher, ending, job.output, !options.onOutput);
      }
      const values = await readVector(join(job.folder, "solution.bin"), system.matrix.size);
      checkSolution(system, values, report.tolerance);
      return { values, solver: NAME, iterations: report.iterations };
    } finally {
      await job.close();
    }
  }

  return {
    name: NAME,
    async solve(system, signal) {
      signal?.throwIfAborted();
      const scale = loadScale(system);
      if (scale === 0) return { values: new Float64Array(system.matrix.size), solver: NAME, iterations: 0 };
      const load = system.load.map((entry) => entry / scale);
      const guess = (): Float64Array | undefined => system.guess?.()?.map((entry) => entry / scale);
      const solution = await exchange({ matrix: system.matrix, load, guess: mayIterate ? guess : undefined }, signal);
      return { ...solution, values: solution.values.map((entry) => entry * scale) };
    },
  };
}

const keys = { ranks: setting.number({ integer: true, atLeast: 1 }, "The number of MPI ranks. Default 1") };

/**
 * A plugin for `@st/problem` that offers `solver: {name: petsc, ranks}`. The file chooses nothing but the ranks.
 *
 * @example
 * ```ts
 * import { createProblem, solveProblem } from "st-fem/problem";
 * import { petscPlugin } from "st-fem/solver-petsc";
 *
 * const data = { domain: "interval", source: 1, solver: { name: "petsc", ranks: 2 }, refinement: { maxSteps: 1 } };
 * const { report } = await solveProblem(createProblem(data, { plugins: [petscPlugin()] }));
 * console.log(report.steps[0].solver); // petsc
 * ```
 */
export function petscPlugin(setup: PetscSetup = {}): {
  solvers: {
    petsc: {
      keys: typeof keys;
      /** Builds the solver for the ranks that a problem file asks for. */
      create(values: { readonly ranks?: number }): LinearSolver;
    };
  };
} {
  return { solvers: { petsc: { keys, create: ({ ranks }) => petscSolver({ ...setup, ranks }) } } };
}
