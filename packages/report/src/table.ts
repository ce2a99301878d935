import type { StepReport } from "@st/problem";
import { formatShare, formatValue } from "./numbers.js";

interface Column {
  readonly heading: string;
  readonly width: number;
  cell(step: StepReport, index: number, previous: StepReport | undefined): string;
  /** Whether a step has anything for the column. Always, if absent. */
  applies?(step: StepReport): boolean;
}

/** Below this share of eta, the oscillation is round-off. */
const NEGLIGIBLE = 1e-9;

/** So many goals fit beside the other columns in a terminal. The lines below the table give all. */
const SHOWN_GOALS = 3;
/** A page can scroll sideways, and shows so many. */
const LISTED_GOALS = 20;
/** The characters that one component of a goal takes with its error bar. */
const GOAL_WIDTH = 18;

const scientific = (value: number | undefined, digits: number): string => value?.toExponential(digits) ?? "";
const fixed = (value: number): string => (Number.isFinite(value) ? value.toFixed(2) : "");
const hasErrors = ({ errors }: StepReport): boolean => Number.isFinite(errors?.total);

/** A run that aims at values shows those in place of the details of eta. */
const aimsAtEta = ({ accuracy }: StepReport): boolean => accuracy === undefined;

const COLUMNS: readonly Column[] = [
  { heading: "step", width: 4, cell: (_, index) => String(index) },
  { heading: "cells", width: 8, cell: ({ cells }) => String(cells) },
  { heading: "dofs", width: 8, cell: ({ dofs }) => String(dofs) },
  { heading: "eta", width: 10, cell: ({ eta }) => scientific(eta, 4) },
  { heading: "relative", width: 8, cell: ({ relativeEta }) => scientific(relativeEta, 2), applies: aimsAtEta },
  {
    heading: "rate",
    width: 5,
    cell: ({ eta, dofs }, _, last) => (last?.dofs ? fixed(Math.log(last.eta / eta) / Math.log(dofs / last.dofs)) : ""),
    applies: aimsAtEta,
  },
  {
    heading: "oscillation",
    width: 11,
    cell: ({ oscillation }) => scientific(oscillation, 2),
    applies: (step) => aimsAtEta(step) && step.oscillation > NEGLIGIBLE * step.eta,
  },
  { heading: "error", width: 10, cell: ({ errors }) => scientific(errors?.total, 4), applies: hasErrors },
  { heading: "eta/error", width: 9, cell: ({ eta, errors }) => fixed(eta / (errors?.total ?? 0)), applies: hasErrors },
  {
    heading: "iterations",
    width: 10,
    cell: (step) => String(step.iterations),
    applies: (step) => aimsAtEta(step) && step.iterations > 0,
  },
  { heading: "seconds", width: 7, cell: ({ seconds }) => fixed(Object.values(seconds).reduce((a, b) => a + b)) },
  {
    heading: "accuracy",
    width: 8,
    cell: ({ accuracy }) => (accuracy === undefined ? "" : formatShare(accuracy)),
    applies: (step) => !aimsAtEta(step),
  },
];

function goalColumns({ goals = [] }: StepReport, most: number): Column[] {
  return goals.slice(0, most).map(({ name, value }) => ({
    heading: name,
    width: Math.max(name.length, GOAL_WIDTH * [value].flat(2).length),
    cell(step) {
      const goal = step.goals?.find((other) => other.name === name);
      return goal ? formatValue(goal.value, goal.error) : "";
    },
  }));
}

/** The columns that any of the steps has something for, with the goals of the last. */
function columnsOf(steps: readonly StepReport[], mostGoals: number): Column[] {
  const fixedColumns = COLUMNS.filter((column) => steps.some((step) => column.applies?.(step) ?? true));
  return [...fixedColumns, ...steps.slice(-1).flatMap((last) => goalColumns(last, mostGoals))];
}

/** The table of a run, which grows with it. */
export class StepTable {
  private heading = "";
  private printed = 0;

  /** The lines for the steps that are new. A column that first applies late brings a new heading. */
  lines(steps: readonly StepReport[]): string[] {
    const lines: string[] = [];
    for (; this.printed < steps.length; this.printed++) {
      const index = this.printed;
      const columns = columnsOf(steps.slice(0, index + 1), SHOWN_GOALS);
      const row = (cell: (column: Column) => string): string =>
        columns.map((column) => cell(column).padStart(column.width)).join("  ");
      const heading = row((column) => column.heading);
      if (heading !== this.heading) lines.push(heading);
      this.heading = heading;
      lines.push(row((column) => column.cell(steps[index], index, steps[index - 1])));
    }
    return lines;
  }
}

/** The whole table of a run that has ended. */
export function stepRows(steps: readonly StepReport[]): { header: string[]; rows: string[][] } {
  const columns = columnsOf(steps, LISTED_GOALS);
  return {
    header: columns.map(({ heading }) => heading),
    rows: steps.map((step, index) => columns.map((column) => column.cell(step, index, steps[index - 1]))),
  };
}
