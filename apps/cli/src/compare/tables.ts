// Results in words and in tables of text, for the terminal and for the report alike.
import { fittedRate } from "@st/adapt";
import type { Table } from "@st/plot";
import type { ComparedRun, Comparison, Cost, Run } from "@st/problem";
import { elapsedSeconds } from "@st/problem/internal";
import { STOPPED } from "@st/report/internal";
import { printable } from "../terminal.js";

/** Stands for a number that there is not. */
export const NONE = "-";

const count = (value: number): string =>
  value < 1e9 ? value.toLocaleString("en") : value.toExponential(0).replace("+", "");

/** A rate, to the digits that it deserves. */
export const formatRate = (rate: number | null): string => rate?.toFixed(3) ?? NONE;

/** The dofs over which the rate of a run is fitted. */
export function formatRateDofs({ rateDofs }: ComparedRun): string {
  return rateDofs?.map(count).join(" to ") ?? NONE;
}

/** The last eta of a run, and its seconds. */
export function lastCells({ steps }: Run): string[] {
  return [steps.at(-1)?.eta.toExponential(3) ?? NONE, elapsedSeconds(steps).at(-1)?.toFixed(2) ?? NONE];
}

/** What a run came to, in a few words. */
export function brief({ steps, rate, stopped }: Run): string {
  const last = steps.at(-1);
  const reached = last && `eta ${last.eta.toExponential(3)} at ${count(last.dofs)} dofs, rate ${formatRate(rate)}`;
  return [reached, stopped !== "maxDofs" && stopped].filter(Boolean).join(", ");
}

/** A sentence on a run that did not end at one of its limits. */
export function incident({ steps, stopped, error }: Run, title: string): string[] {
  const after = steps.length > 0 ? ` after ${count(steps[steps.length - 1].dofs)} dofs` : "";
  if (stopped === "failed") return [`${title}: ${after ? `failed${after}` : "could not run"}: ${error}`];
  if (stopped === "interrupted") return [`${title}: interrupted${after}`];
  return stopped === "memory" || stopped === "precision" ? [`${title}: stopped${after}: ${STOPPED[stopped]}`] : [];
}

/** What the rates mean. */
export const RATE_NOTE = "Rates are the s in eta ~ dofs^-s, fitted over the last tenfold growth in dofs.";

/** What the table of costs means. */
export const COST_NOTE =
  "Costs are interpolated between steps, and seconds count all steps so far. ~ marks dofs extrapolated by the rate.";

/** How each run converged. */
export function rateTable({ runs }: Comparison): Table {
  return {
    header: ["discretization", "rate", "over dofs", "last eta", "seconds", "stopped"],
    rows: runs.map((run) => [run.label, formatRate(run.rate), formatRateDofs(run), ...lastCells(run), run.stopped]),
  };
}

/** What the table of true errors means. */
export const ERROR_NOTE =
  "The true error is that of the last step, in the norm that eta estimates. Its rate is fitted likewise.";

/** The true error of each step that has one, in the place of eta. */
export function errorCurve({ steps }: Run): { dofs: number; eta: number }[] {
  return steps.flatMap(({ dofs, errors }) =>
    errors && Number.isFinite(errors.total) ? [{ dofs, eta: errors.total }] : [],
  );
}

/** The true errors of the runs that have them. It has no rows if the problem has no exact solution. */
export function errorTable({ runs }: Comparison): Table {
  const known = runs.filter(({ steps }) => steps.at(-1)?.errors);
  const fields = [...new Set(known.flatMap(({ steps }) => Object.keys(steps.at(-1)?.errors?.fields ?? {})))];
  const cellsOf = (run: Run): string[] => {
    const { eta, errors } = run.steps[run.steps.length - 1];
    const total = errorCurve(run).at(-1)?.eta;
    return [
      run.label,
      formatRate(fittedRate(errorCurve(run))),
      total?.toExponential(3) ?? NONE,
      total ? (eta / total).toFixed(2) : NONE,
      ...fields.map((name) => errors?.fields[name]?.toExponential(3) ?? NONE),
    ];
  };
  return {
    header: ["true error", "rate", "last error", "eta/error", ...fields.map((name) => `L2 of ${name}`)],
    rows: known.map(cellsOf),
  };
}

function costCells({ reached, dofs, seconds }: Cost): string[] {
  if (dofs === null) return [NONE, NONE];
  return [reached ? count(dofs) : `~${count(Number(dofs.toPrecision(2)))}`, seconds?.toFixed(2) ?? NONE];
}

/** What each run needs for each level of eta. */
export function costTable({ levels, runs }: Comparison): Table {
  return {
    header: [
      "for the same eta",
      ...levels.flatMap((eta) => [`dofs for ${eta < 1e-4 ? eta.toExponential() : eta}`, "seconds"]),
    ],
    rows: runs.map(({ label, costs }) => [label, ...costs.flatMap(costCells)]),
  };
}

/** A table in aligned columns: words to the left, numbers to the right. */
export function tableText({ header, rows }: Table): string {
  const lines = [header, ...rows].map((row) => row.map((cell) => printable(cell).replaceAll("\n", " ")));
  const columns = header.map((_, i) => ({
    width: Math.max(...lines.map((row) => row[i].length)),
    isText: i === 0 || rows.some((row) => /^\p{L}/u.test(row[i])),
  }));
  const aligned = (cell: string, i: number): string =>
    columns[i].isText ? cell.padEnd(columns[i].width) : cell.padStart(columns[i].width);
  return lines.map((row) => row.map(aligned).join("  ").trimEnd()).join("\n");
}
