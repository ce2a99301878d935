import { type Estimate, estimate, type Solution } from "@st/fosls";
import { type ResultFile, resultFiles, saveSolution } from "@st/io";
import { evenTimes } from "@st/io/internal";
import type { Problem, Report } from "@st/problem";
import { figureFiles } from "./figures.js";
import { REPORT, SAVED_SOLUTION } from "./names.js";
import { quantityFiles } from "./quantity-files.js";
import { quantityHistories } from "./quantity-histories.js";
import { stepCsv } from "./step-csv.js";

/** The last finished step of a run. An estimate that is absent is computed again. */
export interface LastStep {
  readonly report: Report;
  readonly marks: readonly Uint8Array[];
  readonly solution: Solution;
  readonly estimate?: Estimate;
}

interface FolderOptions {
  /** The number of time intervals between the slices. */
  readonly slices?: number;
  /** The problem to store with the solution, if it is not that of the document. */
  readonly data?: unknown;
}

/** The files that let a run go on from a step, and say what that step was. The saved solution comes first. */
export function* checkpointFiles(problem: Problem, last: LastStep, data: unknown = problem.data): Iterable<ResultFile> {
  const { report, marks, solution } = last;
  yield { name: SAVED_SOLUTION, content: saveSolution({ solution, problem: data, marks, steps: report.steps }) };
  yield { name: REPORT, content: `${JSON.stringify(report, null, 2)}\n` };
  yield { name: "convergence.csv", content: stepCsv(report) };
}

/** The folder of results of a run, one file at a time and the most valuable first. */
export async function* runFiles(
  problem: Problem,
  last: LastStep,
  { slices, data }: FolderOptions = {},
): AsyncIterable<ResultFile> {
  const { report, solution } = last;
  yield* checkpointFiles(problem, last, data);
  if (report.noSolution) return;
  const times = slices ? evenTimes(problem.endTime, slices) : undefined;
  const bars = report.probes.flatMap(({ errors }) => (errors ? [errors] : []));
  const probeErrors = bars.length > 0 ? bars : undefined;
  const options = { times, probes: problem.probes, probeErrors, estimate: last.estimate ?? estimate(solution) };
  const histories = quantityHistories(problem, solution);
  yield* quantityFiles(report, histories);
  yield* resultFiles(solution, options);
  yield* figureFiles(problem, { report, solution, estimate: options.estimate, histories });
}
