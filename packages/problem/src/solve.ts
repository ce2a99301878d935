import { adapt, fittedRate, type Progress, type Step } from "@st/adapt";
import { InputError } from "@st/core";
import { checkArgument, checkOptions } from "@st/core/internal";
import type { SavedSolution } from "@st/io";
import { MemoryLimitError, NotPositiveDefiniteError, type ThreadPool } from "@st/linalg";
import { findingsOf } from "./findings.js";
import type { Problem } from "./problem.js";
import { type Report, type StepReport, stepReport } from "./report.js";
import { resumeFrom } from "./saved.js";

/** How to run a problem. */
export interface SolveOptions {
  /** Ends the run as `interrupted`. */
  readonly signal?: AbortSignal;
  readonly threads?: ThreadPool;
  /** Starts on the mesh of this saved solution. */
  readonly resume?: SavedSolution;
  /** Called before each stage of each step. */
  readonly onProgress?: (progress: Progress) => void;
  /** Gets each finished step, and what the result would be if the run were interrupted now. */
  readonly onStep?: (step: Step, result: Result) => void | Promise<void>;
}

/** What a run leaves. */
export interface Result {
  readonly report: Report;
  /** The last finished step, with its solution. Absent only if the first was interrupted. */
  readonly last?: Step;
  /** The splits that lead from the problem's first mesh to that of the last step. */
  readonly marks: readonly Uint8Array[];
  /** The error, if the report says `failed`. */
  readonly failure?: unknown;
}

/** On a first mesh, the limits of memory and precision are faults of the request. */
function firstStepError(error: unknown): unknown {
  if (error instanceof MemoryLimitError)
    return new InputError(`the first mesh is too large. ${error.message}`, "initialMesh");
  if (!(error instanceof NotPositiveDefiniteError)) return error;
  return new InputError(
    "the first system is singular to working precision: its smallest cells are too small, the coefficients differ too " +
      "much in size, the end time spans too many diffusion times, or the residuals do not determine the fields",
  );
}

/**
 * Runs the adaptive loop on a problem. An error before the first step has finished is thrown, as a `ProblemError` if the
 * input is at fault. A later one is part of the result, so that the finished steps are not lost.
 */
export async function solveProblem(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  checkArgument("solveProblem", "a problem", problem);
  checkOptions("solveProblem", options, { signal: true, threads: true, resume: true, onProgress: true, onStep: true });
  const { signal, threads, resume, onProgress, onStep } = options;
  const { equation, degree, elements, exact, memoryLimit, refinement, title, notes } = problem;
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
    const solver = problem.createSolver({ threads, memoryLimit });
    const start = resume
      ? resumeFrom(problem, resume)
      : { equation, degree, mesh: problem.createMesh(), steps: [] as StepReport[], notes: [] };
    const earlier = start.steps.length;
    const run = adapt({
      ...{
        equation: start.equation,
        mesh: start.mesh,
        degree: start.degree,
        elements,
        exact,
        solver,
        memoryLimit,
        signal,
      },
      ...refinement,
      resume: resume && earlier > 0 ? { steps: start.steps, solution: resume.restore } : undefined,
      maxSteps: refinement.maxSteps && Math.max(1, refinement.maxSteps - earlier),
      onProgress: (progress) => onProgress?.({ ...progress, index: earlier + progress.index }),
    });
    for await (const step of run) {
      const steps = [...(result.last ? result.report.steps : start.steps), stepReport(step)];
      const marks = step.marks ? [...result.marks, step.marks] : (resume?.marks ?? []);
      const findings = { steps, rate: fittedRate(steps), ...findingsOf(problem, step) };
      result = { report: { ...empty, ...findings, notes: [...notes, ...start.notes] }, last: step, marks };
      await onStep?.(step, result);
    }
    return { ...result, report: { ...result.report, stopped: run.stopped ?? "done" } };
  } catch (error) {
    const failure = problem.document.explain(result.last ? error : firstStepError(error));
    if (!result.last) throw failure;
    const message = failure instanceof Error ? failure.message : String(failure);
    return { ...result, report: { ...result.report, stopped: "failed", error: message }, failure };
  }
}
