import { adapt, type AdaptiveRun, type AdaptOptions, fittedRate, type Progress, type StopReason } from "@st/adapt";
import { InputError } from "@st/core";
import { checkArgument, checkOptions } from "@st/core/internal";
import { ConvergenceError, createSpace, PrecisionError } from "@st/fosls";
import { describeUndetermined } from "@st/fosls/internal";
import { adaptToAccuracy } from "@st/goals";
import { goalTimes, shortfall } from "@st/goals/internal";
import type { SavedSolution } from "@st/io";
import { MemoryLimitError, NotPositiveDefiniteError, type ThreadPool } from "@st/linalg";
import { findingsOf } from "./findings.js";
import type { Problem } from "./problem.js";
import { type ProblemStep, type Report, stepReport } from "./report.js";
import { freshStart, resumeFrom, type Resumption } from "./saved.js";
import { withoutTime } from "./steady.js";

/** How to run a problem. */
export interface SolveOptions {
  /** Once this fires, the run ends as `interrupted`. By default nothing interrupts it. */
  readonly signal?: AbortSignal;
  /** Threads that help with large factorisations. By default the calling thread does all the work. */
  readonly threads?: ThreadPool;
  /** A saved solution on whose mesh the run starts. By default it starts on the problem's first mesh. */
  readonly resume?: SavedSolution;
  /** Called before each stage of each step. By default nothing is called. */
  readonly onProgress?: (progress: Progress) => void;
  /**
   * Called with each finished step, and with what the result would be if the run were interrupted now. By default
   * nothing is called.
   */
  readonly onStep?: (step: ProblemStep, result: Result) => void | Promise<void>;
}

/** What a run leaves. */
export interface Result {
  /** What the run found, as plain data. */
  readonly report: Report;
  /** The last finished step, with its solution. Absent only if the first was interrupted. */
  readonly last?: ProblemStep;
  /** The splits that lead from the problem's first mesh to that of the last step. */
  readonly marks: readonly Uint8Array[];
  /** The error, if the report says `failed`. */
  readonly failure?: unknown;
}

/** A sentence on the fields that the residuals leave open on the first mesh, if there are any. */
function openFieldsOf(problem: Problem): Promise<string | undefined> {
  const { equation, mesh, degree, aimsAtValues } = freshStart(problem);
  return describeUndetermined(createSpace({ equation, mesh, degree, aimsAtValues, elements: problem.elements }));
}

/** Each goal's time is a node of the first mesh. Below this share of the end time, its interval can be lost in round-off. */
const EARLY_GOAL = 1e-8;

/** The error to give for a singular first system, if a very early probe or quantity is its likely cause. */
function tooEarlyGoal({ accuracy, probes, quantities, endTime }: Problem): InputError | undefined {
  const early = goalTimes(probes, quantities).find((time) => time > 0 && time < EARLY_GOAL * endTime);
  if (accuracy === undefined || early === undefined) return undefined;
  return new InputError(
    `a value is asked for at t = ${early}, and time steps that short are lost in round-off here; ask for it at t = 0, or at a later time`,
  );
}

/** On a first mesh, the limits of memory and precision are faults of the request. */
async function firstStepError(error: unknown, problem: Problem): Promise<unknown> {
  if (error instanceof MemoryLimitError)
    return new InputError(`the first mesh is too large. ${error.message}`, "initialMesh");
  if (error instanceof ConvergenceError) {
    const cause = await openFieldsOf(problem);
    if (cause) error.message += `. Near the first guess, ${cause}`;
  }
  const early = tooEarlyGoal(problem);
  if (early && (error instanceof NotPositiveDefiniteError || error instanceof PrecisionError)) return early;
  if (!(error instanceof NotPositiveDefiniteError)) return error;
  const cause = await openFieldsOf(problem);
  const scales =
    "its smallest cells are too small, the coefficients differ too much in size, or the end time spans too many diffusion times";
  const reasons = cause ? `${cause}. If none is missing, ${scales}` : scales;
  return new InputError(`the first system is singular to working precision: ${reasons}`);
}

/** Where a run starts: on the problem's first mesh, or on that of a saved solution. */
function startOf(problem: Problem, saved: SavedSolution | undefined): Resumption {
  if (saved) return resumeFrom(problem, saved);
  return { ...freshStart(problem), steps: [], marks: [], notes: [] };
}

/** The adaptive loop, aimed at the problem's accuracy if it has one. */
function runOf(problem: Problem, start: Resumption, options: SolveOptions): AdaptiveRun<ProblemStep> {
  const { signal, threads, resume, onProgress } = options;
  const { elements, exact, memoryLimit, refinement, accuracy, probes, quantities } = problem;
  const { equation, mesh, degree, aimsAtValues, steps } = start;
  const settings: AdaptOptions = {
    equation,
    mesh,
    degree,
    aimsAtValues,
    elements,
    exact,
    memoryLimit,
    signal,
    solver: problem.createSolver({ threads, memoryLimit }),
    ...refinement,
    resume: resume && steps.length > 0 ? { steps, solution: resume.restore } : undefined,
    maxSteps: refinement.maxSteps && Math.max(1, refinement.maxSteps - steps.length),
    onProgress: (progress) => onProgress?.({ ...progress, index: steps.length + progress.index }),
  };
  return accuracy === undefined ? adapt(settings) : adaptToAccuracy({ ...settings, accuracy, probes, quantities });
}

/** The result of a run that has ended for this reason. Short of its accuracy, it says what was reached. */
function ended(result: Result, stopped: StopReason, { accuracy }: Problem): Result {
  const { report, last } = result;
  const warning = accuracy !== undefined && last?.answers ? shortfall(accuracy, last.answers, stopped) : undefined;
  return {
    ...result,
    report: { ...report, stopped, ...(warning && { warnings: [warning, ...(report.warnings ?? [])] }) },
  };
}

/**
 * Runs the adaptive loop on a problem. An error before the first step has finished is thrown, as a `ProblemError` if the
 * input is at fault. A later one is part of the result, so that the finished steps are not lost.
 *
 * @example
 * ```ts
 * import { createProblem, solveProblem } from "st-fem/problem";
 *
 * const problem = createProblem({ domain: "interval", initial: "sin(pi*x)", accuracy: "0.1%", probes: [[0.1, 0.5]] });
 * const { report } = await solveProblem(problem);
 * const [{ values, errors }] = report.probes;
 * console.log(values.u, "±", errors?.u); // The exact value is 0.37271.
 * ```
 */
export async function solveProblem(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  checkArgument("solveProblem", "a problem", problem);
  checkOptions("solveProblem", options, { signal: true, threads: true, resume: true, onProgress: true, onStep: true });
  const { equation, title, notes } = problem;
  const empty: Report = {
    version: 1,
    ...(title && { title }),
    ...(equation.steady && { steady: true }),
    steps: [],
    rate: null,
    stopped: "interrupted",
    probes: [],
    notes,
  };
  let result: Result = { report: empty, marks: [] };
  try {
    const start = startOf(problem, options.resume);
    const run = runOf(problem, start, options);
    for await (const step of run) {
      const steps = [...(result.last ? result.report.steps : start.steps), stepReport(step)];
      const toStep = step.marks ? [...result.marks, step.marks] : start.marks;
      const marks = [...toStep, ...(step.detours ?? [])];
      const findings = { steps, rate: fittedRate(steps), ...findingsOf(problem, step) };
      result = { report: { ...empty, ...findings, notes: [...notes, ...start.notes] }, last: step, marks };
      // Whoever keeps this result in case the run is killed gets the warning with it.
      await options.onStep?.(step, ended(result, "interrupted", problem));
    }
    return ended(result, run.stopped ?? "done", problem);
  } catch (error) {
    if (problem.steady && error instanceof InputError) error.message = withoutTime(error.message);
    const failure = problem.document.explain(result.last ? error : await firstStepError(error, problem));
    if (!result.last) throw failure;
    const message = failure instanceof Error ? failure.message : String(failure);
    // The coarser steps solved their meshes, but what they show does not exist.
    const { steps, rate, notes: remarks } = result.report;
    const { report } =
      error instanceof ConvergenceError
        ? { report: { ...empty, steps, rate, notes: remarks, noSolution: true as const } }
        : ended(result, "interrupted", problem);
    return { ...result, report: { ...report, stopped: "failed", error: message }, failure };
  }
}
