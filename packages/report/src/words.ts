// A run in words, for the terminal, the report and the playground.
import type { Progress } from "@st/adapt";
import type { ProbeReport, QuantityReport, Report } from "@st/problem";
import { formatShare, formatValue } from "./numbers.js";

/** The digits of a smaller balance are of no interest. */
const LEAST_BALANCE = 1e-6;

/** What a run does in each stage. */
export const ACTIVITY: Readonly<Record<Progress["stage"], string>> = {
  refine: "refining",
  assemble: "assembling",
  solve: "solving",
  estimate: "estimating",
};

/** What a run is doing, in words. */
export function describeProgress({ index, stage, cells, dofs }: Progress): string {
  return `step ${index}: ${ACTIVITY[stage]}, ${cells} cells${dofs === undefined ? "" : `, ${dofs} dofs`}`;
}

/** Why a run ended, in words. */
export const STOPPED: Readonly<Record<Report["stopped"], string>> = {
  accuracy: "the accuracy is reached",
  maxDofs: "the budget of unknowns is used (refinement.maxDofs)",
  tolerance: "the tolerance is met",
  maxSteps: "the budget of steps is used (refinement.maxSteps)",
  maxSeconds: "the budget of time is used (refinement.maxSeconds)",
  precision: "a finer mesh would lose precision to round-off",
  memory: "the next step would need too much memory",
  stalled: "refinement no longer lowers the error bars",
  interrupted: "interrupted",
  done: "done",
  failed: "the next step failed",
};

/** The ends that a problem without an accuracy asks for. */
const PLANNED_ENDS: readonly Report["stopped"][] = ["maxDofs", "maxSteps", "maxSeconds", "tolerance", "done"];

/** Whether a run did what its problem asks: it reached its accuracy or, if it has none, a limit of its refinement. */
export function isSuccess({ stopped, steps }: Report): boolean {
  return steps.at(-1)?.accuracy === undefined ? PLANNED_ENDS.includes(stopped) : stopped === "accuracy";
}

/** What a run without an accuracy says of its values, if it has any. */
export function missingBars({ steps, probes, quantities = {} }: Report): string[] {
  const hasValues = probes.length > 0 || Object.keys(quantities).length > 0;
  const hasBars =
    steps.at(-1)?.accuracy !== undefined ||
    probes.some(({ errors }) => errors) ||
    Object.values(quantities).some(({ error }) => error !== undefined);
  return hasValues && !hasBars
    ? ["These values carry no error bar. To get one, add accuracy: 0.1% to the problem."]
    : [];
}

/** A point with the names of its coordinates. */
export function place(point: readonly number[], { steady }: Report): string {
  return `(${[...(steady ? "xyz" : "txyz")].slice(0, point.length).join(", ")}) = (${point.join(", ")})`;
}

function probeLine({ point, values, errors }: ProbeReport, report: Report): string {
  const fields = Object.entries(values).map(([name, value]) => `${name} = ${formatValue(value, errors?.[name])}`);
  return `At ${place(point, report)}: ${fields.join(", ")}`;
}

function quantityLine(name: string, { value, error, point }: QuantityReport, report: Report): string {
  const rounded = point?.map((coordinate) => Number(coordinate.toPrecision(4)));
  const where = rounded ? ` at ${place(rounded, report)}` : "";
  return `${name} = ${formatValue(value, error)}${where}`;
}

/** How far the values and the whole field can be trusted. */
export function trustLines(report: Report): string[] {
  const { fieldError } = report;
  if (fieldError === undefined) return missingBars(report);
  return [`The field as a whole is right to about ${formatShare(fieldError)} of its scale.`];
}

/** The probes and the quantities of a run, a line for each, and what they can be trusted to. */
function answerLines(report: Report): string[] {
  const { probes, quantities = {} } = report;
  return [
    ...probes.map((probe) => probeLine(probe, report)),
    ...Object.entries(quantities).map(([name, quantity]) => quantityLine(name, quantity, report)),
    ...trustLines(report),
  ];
}

/** Why a run ended, as a sentence. */
export function conclusion(report: Report): string {
  const { stopped, steps } = report;
  if (stopped === "done") return "Done.";
  const reason = `${isSuccess(report) ? "Done" : "Stopped"}: ${STOPPED[stopped]}.`;
  const reached = steps.at(-1)?.accuracy;
  if (stopped !== "accuracy" || reached === undefined) return reason;
  return `${reason} The largest error bar is ${formatShare(reached)} of its scale.`;
}

/** How well a run converged and conserves. */
export function qualityLines({ steps, rate, balance }: Report): string[] {
  const last = steps.at(-1);
  const lines: string[] = [];
  // A run that aims at values does not refine for eta, so the rate of eta says nothing of it.
  if (rate !== null && last?.accuracy === undefined) {
    lines.push(`Rate: eta ~ dofs^${(-rate).toFixed(2)} over the last tenfold growth in dofs.`);
  }
  const errors = Object.entries(last?.errors?.fields ?? {}).map(([name, error]) => `${name} ${error.toExponential(4)}`);
  if (errors.length > 0) lines.push(`L2 errors: ${errors.join(", ")}.`);
  if (balance !== undefined) {
    const share = balance < LEAST_BALANCE ? `less than ${formatShare(LEAST_BALANCE)}` : formatShare(balance);
    lines.push(`Balance: ${share} of what passes through is made or lost.`);
  }
  return lines;
}

/**
 * What a run found, in the lines of text that `st solve` prints below its table of steps.
 *
 * @example
 * ```ts
 * import { createProblem, solveProblem } from "st-fem/problem";
 * import { summary } from "st-fem/report";
 *
 * const problem = createProblem({ domain: "interval", source: 1, accuracy: "0.1%", probes: [[1, 0.5]] });
 * const { report } = await solveProblem(problem);
 * console.log(summary(report).join("\n"));
 * ```
 */
export function summary(report: Report): string[] {
  return [conclusion(report), ...qualityLines(report), ...answerLines(report)];
}
