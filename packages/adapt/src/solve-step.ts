// The work on one mesh: assemble, solve, estimate, and let the guide assess the result.
import type { Refinement } from "@st/core";
import { estimate, isNonlinear, Solution, type Space, transfer, trueErrors } from "@st/fosls";
import { lazySystem, prepareSolver, solvePrepared } from "@st/fosls/internal";
import { choleskySolver } from "@st/linalg";
import { type Detoured, solveWithDetours } from "./detours.js";
import type { Assessment, Guide } from "./guide.js";
import { oscillationWidth } from "./jumps.js";
import type { AdaptOptions, Progress } from "./options.js";
import { announce, now } from "./progress.js";
import type { Step } from "./step.js";
import { stepMemory } from "./step-memory.js";

/** A space to solve on, and where it came from. */
export interface StepInput {
  readonly index: number;
  readonly space: Space;
  /** The time that marking, refining and building the space took. */
  readonly refineSeconds: number;
  /** The last step's solution, and the refinement of its mesh. Absent on the first mesh. */
  readonly origin?: { readonly solution: Solution; readonly refinement: Refinement; readonly marks: Uint8Array };
}

/** A step, and what the guide made of it. */
export interface Assessed<Findings> {
  readonly step: Step & Findings;
  readonly assessment: Assessment<Findings>;
}

/** The solution on one mesh, with its linear system. */
type Solved = Omit<Detoured, "linearizations"> & Pick<Step, "linearizations">;

/** Announces a stage of a step, does its work, and records the time. */
type Timed = <Result>(stage: Progress["stage"], work: () => Result | Promise<Result>) => Promise<Result>;

/** The free unknowns of the last solution on the new space, if there is a last one. */
function startingGuess({ space, origin }: StepInput, { resume }: AdaptOptions): Float64Array | undefined {
  const known = origin ? transfer(origin.solution, origin.refinement, space) : resume?.solution?.(space);
  return known && space.restrict(known.cellValues);
}

async function solveLinear(input: StepInput, options: AdaptOptions, timed: Timed): Promise<Solved> {
  const { space } = input;
  const { solver = choleskySolver(), signal } = options;
  const system = lazySystem(space, () => startingGuess(input, options));
  await timed("assemble", () => system.load);
  const secondsBeforeSolve = system.assemblySeconds();
  const { values, ...solved } = await timed("solve", async () => {
    const prepared = await prepareSolver(solver, system, signal);
    return { prepared, ...(await solvePrepared(system, prepared)) };
  });
  // The step must not keep the last one alive through its guess.
  system.guess = undefined;
  const solution = new Solution(space, space.expand(values));
  return { ...solved, solution, system, assemblySeconds: system.assemblySeconds() - secondsBeforeSolve };
}

function solveNonlinear(input: StepInput, options: AdaptOptions, timed: Timed): Promise<Solved> {
  const { space } = input;
  const { solver = choleskySolver(), signal } = options;
  return timed("solve", () =>
    solveWithDetours({ space, solver, guess: startingGuess(input, options), signal }, options),
  );
}

/** Solves on one space, and estimates the error. */
export async function solveStep<Findings>(
  input: StepInput,
  guide: Guide<Findings>,
  options: AdaptOptions,
): Promise<Assessed<Findings>> {
  const { index, space, origin } = input;
  const size = { index, cells: space.mesh.cellCount, dofs: space.dofs };
  const seconds = { refine: input.refineSeconds, assemble: 0, solve: 0, estimate: 0 };
  const timed: Timed = async (stage, work) => {
    await announce(options, { ...size, stage, memory: stepMemory(space) });
    const start = now();
    const result = await work();
    seconds[stage] = now() - start;
    return result;
  };

  const solve = isNonlinear(space) ? solveNonlinear : solveLinear;
  const { prepared, solution, system, assemblySeconds, ...effort } = await solve(input, options, timed);
  // Newton's method may have needed a finer mesh.
  const { mesh, dofs } = solution.space;
  size.cells = mesh.cellCount;
  size.dofs = dofs;
  // The matrix may have waited until the solver asked for it.
  seconds.assemble += assemblySeconds;
  seconds.solve -= assemblySeconds;

  const estimated = await timed("estimate", () => estimate(solution));
  const { eta, relativeEta, oscillation } = estimated;
  if (!Number.isFinite(eta)) {
    throw new Error(`the solver ${effort.solver} gave values that are not finite, or the data overflow`);
  }
  const { exact } = options;
  const step: Step = {
    ...size,
    eta,
    relativeEta,
    oscillation,
    oscillationWidth: oscillationWidth(mesh, estimated),
    errors: exact === undefined || exact === null ? undefined : trueErrors(solution, exact),
    ...effort,
    seconds,
    solution,
    estimate: estimated,
    system,
    marks: origin?.marks,
  };
  const start = now();
  const assessment = await guide.assess(step, prepared);
  seconds.estimate += now() - start;
  return { step: { ...step, ...assessment.findings }, assessment };
}
