// The answers and the film of a run, as its report has them.
import type { Film } from "@st/plot/internal";
import type { Report } from "@st/problem";
import {
  answersMarkup,
  filmOf,
  type HistoryPlot,
  historyPlots,
  NO_HISTORIES,
  quantityHistories,
  withoutRoundOff,
} from "@st/report/internal";
import type { History } from "./history.js";

/** The values in a film. A run that goes on will soon replace its film, so a rough one will do. */
const FILM_BUDGET = { running: 150_000, ended: 1_500_000 };

/** The tables of a run's answers as markup, and their plots. */
export interface Findings {
  readonly markup: string;
  readonly plots: readonly HistoryPlot[];
}

/** Those of the last step of a report. The costly histories of quantities wait until the run has ended. */
export async function findingsOf(history: History, report: Report, hasEnded: boolean): Promise<Findings> {
  if (report.noSolution) return { markup: "", plots: [] };
  const { problem } = history;
  const { solution } = history.stage(report.steps.length - 1);
  const quantities = hasEnded ? quantityHistories(problem, solution) : NO_HISTORIES;
  const readable = withoutRoundOff(report, problem, solution);
  return { markup: answersMarkup(readable), plots: await historyPlots(problem, readable, solution, quantities) };
}

export function filmOfStep(history: History, step: number, report: Report, hasEnded: boolean): Promise<Film> {
  const { solution, indicators } = history.stage(step);
  return filmOf(report, solution, { indicators, budget: hasEnded ? FILM_BUDGET.ended : FILM_BUDGET.running });
}
