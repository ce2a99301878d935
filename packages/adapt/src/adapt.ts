import { InputError, type Refinement } from "@st/core";
import { checkOptions, pickOptions } from "@st/core/internal";
import { createSpace, estimate, isNonlinear, Solution, type Space, transfer, trueErrors } from "@st/fosls";
import { checkSpaceOptions, lazySystem, prepareSolver, solvePrepared, SPACE_OPTIONS } from "@st/fosls/internal";
import { choleskySolver } from "@st/linalg";
import { type Detoured, solveWithDetours } from "./detours.js";
import { oscillationWidth } from "./jumps.js";
import type { Assessment, Guide } from "./guide.js";
import { Marker } from "./marker.js";
import { ADAPT_OPTIONS, type AdaptOptions, type Progress, resolveStrategy } from "./options.js";
import { isNoise } from "./precision.js";
import type { AdaptiveRun, Step, StopReason } from "./step.js";
import { stepMemory } from "./step-memory.js";
import { DEFAULT_MAX_DOFS, limitAfter, limitBefore, reasonFor } from "./stopping.js";

/** A space to solve on, and where it came from. */
interface Stage {
  readonly index: number;
  readonly space: Space;
  /** The seconds that it took to get here from the last step. */
  readonly refine: number;
  readonly origin?: { readonly solution: Solution; readonly refinement: Refinement; readonly marks: Uint8Array };
}

/** A step, and what the guide made of it. */
interface Assessed<Findings> {
  readonly step: Step & Findings;
  readonly assessment: Assessment<Findings>;
}

/** The solution on one mesh, with its linear system. */
type Solved = Omit<Detoured, "linearizations"> & Pick<Step, "linearizations">;

function now(): number {
  return performance.now() / 1000;
}

/** Reports what comes next. Large steps let the event loop turn, so that the signal can fire. */
async function announce(options: AdaptOptions, progress: Progress): Promise<void> {
  options.onProgress?.(progress);
  if (options.signal && (progress.stage === "refine" || progress.cells > 10_000))
    await new Promise((resolve) => setTimeout(resolve));
  options.signal?.throwIfAborted();
}

async function solveStage<Findings>(
  { index, space, refine, origin }: Stage,
  guide: Guide<Findings>,
  options: AdaptOptions,
): Promise<Assessed<Findings>> {
  const { solver = choleskySolver(), signal, exact } = options;
  const size = { index, cells: space.mesh.cellCount, dofs: space.dofs };
  const seconds = { refine, assemble: 0, solve: 0, estimate: 0 };
  const timed = async <Result>(stage: Progress["stage"], work: () => Result | Promise<Result>): Promise<Result> => {
    await announce(options, { ...size, stage, memory: stepMemory(space) });
    const start = now();
    const result = await work();
    seconds[stage] = now() - start;
    return result;
  };
  const guess = (): Float64Array | undefined => {
    const known = origin ? transfer(origin.solution, origin.refinement, space) : options.resume?.solution?.(space);
    return known && space.restrict(known.cellValues);
  };
  const solveLinear = async (): Promise<Solved> => {
    const system = lazySystem(space, guess);
    await timed("assemble", () => system.load);
    const assembledFirst = system.assemblySeconds();
    const { values, ...solved } = await timed("solve", async () => {
      const prepared = await prepareSolver(solver, system, signal);
      return { prepared, ...(await solvePrepared(system, prepared)) };
    });
    // The step must not keep the last one alive through its guess.
    system.guess = undefined;
    const solution = new Solution(space, space.expand(values));
    return { ...solved, solution, system, assemblySeconds: system.assemblySeconds() - assembledFirst };
  };
  const solveNonlinear = (): Promise<Solved> =>
    timed("solve", () => solveWithDetours({ space, solver, guess: guess(), signal }, options));
  const { prepared, solution, system, assemblySeconds, ...effort } = await (isNonlinear(space)
    ? solveNonlinear()
    : solveLinear());
  const { mesh, dofs } = solution.space;
  Object.assign(size, { cells: mesh.cellCount, dofs });
  // The matrix may have waited until the solver asked for it.
  seconds.assemble += assemblySeconds;
  seconds.solve -= assemblySeconds;
  const found = await timed("estimate", () => ({ solution, estimate: estimate(solution) }));
  const { eta, relativeEta, oscillation } = found.estimate;
  if (!Number.isFinite(eta))
    throw new Error(`the solver ${effort.solver} gave values that are not finite, or the data overflow`);
  const errors = exact === undefined || exact === null ? undefined : trueErrors(found.solution, exact);
  const measures = { eta, relativeEta, oscillation, oscillationWidth: oscillationWidth(mesh, found.estimate) };
  const figures = { ...size, ...measures, errors, ...effort, seconds };
  const step: Step = { ...figures, ...found, system, marks: origin?.marks };
  const start = now();
  const assessment = await guide.assess(step, prepared);
  seconds.estimate += now() - start;
  return { step: { ...step, ...assessment.findings }, assessment };
}

async function nextStage({ step, assessment }: Assessed<unknown>, options: AdaptOptions): Promise<Stage | StopReason> {
  const { solution } = step;
  const index = step.index + 1;
  await announce(options, { index, stage: "refine", cells: step.cells });
  const start = now();
  const marks = assessment.splits();
  if (!marks) return "precision";
  const limit = limitBefore(step, marks, options);
  if (limit) return limit;
  const refinement = solution.space.mesh.refine(marks);
  const space = solution.space.on(refinement.mesh);
  if (space.dofs > (options.maxDofs ?? DEFAULT_MAX_DOFS)) return "maxDofs";
  return { index, space, refine: now() - start, origin: { solution, refinement, marks } };
}

async function* steps<Findings>(
  options: AdaptOptions,
  guide: Guide<Findings>,
): AsyncGenerator<Step & Findings, StopReason> {
  const start = now();
  const space = createSpace(pickOptions(options, SPACE_OPTIONS));
  let stage: Stage | StopReason = { index: 0, space, refine: now() - start };
  let lastEta = Infinity;
  try {
    while (typeof stage !== "string") {
      const assessed: Assessed<Findings> = await solveStage(stage, guide, options);
      const { step, assessment } = assessed;
      if (isNoise(step, lastEta)) return "precision";
      lastEta = step.eta;
      yield step;
      if (assessment.stop) return assessment.stop;
      if (options.strategy === "none") return "done";
      stage = limitAfter(step, now() - start, options) ?? (await nextStage(assessed, options));
    }
    return stage;
  } catch (error) {
    if (options.signal?.aborted) return "interrupted";
    // With no step to show, the error itself says more than a reason.
    const reason = lastEta < Infinity ? reasonFor(error) : undefined;
    if (reason) return reason;
    throw error;
  }
}

/** The adaptive loop with a guide of the caller's choice. Each pass through the steps gets a new one. */
export function guidedRun<Findings>(
  options: AdaptOptions,
  createGuide: () => Guide<Findings>,
): AdaptiveRun<Step & Findings> {
  const run = {
    stopped: undefined as StopReason | undefined,
    async *[Symbol.asyncIterator](): AsyncGenerator<Step & Findings> {
      run.stopped = undefined;
      run.stopped = yield* steps(options, createGuide());
    },
    [Symbol.iterator](): never {
      throw new InputError("the steps of a run come one by one; write `for await (const step of run)`");
    },
  };
  return run;
}

/** Refines where the estimator is large. */
function estimatorGuide(marker: Marker): Guide<object> {
  return {
    assess: (step) => ({ findings: {}, splits: () => marker.splits(step.solution.space.mesh, step.estimate) }),
  };
}

/**
 * The adaptive loop: solve, estimate, mark, refine. Lack of memory, loss of precision and the signal end it without an
 * error; `stopped` then tells which it was.
 */
export function adapt(options: AdaptOptions): AdaptiveRun {
  checkSpaceOptions("adapt", options);
  checkOptions("adapt", options, ADAPT_OPTIONS);
  const strategy = resolveStrategy(options);
  return guidedRun({ ...options, strategy }, () => estimatorGuide(new Marker(options, strategy)));
}
