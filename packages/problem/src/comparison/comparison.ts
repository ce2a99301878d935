import type { Report } from "../report.js";
import { commonLevels, type Cost, costOf } from "./cost.js";
import type { Variant } from "./variant.js";

/** What became of one discretization. One that could not start has `stopped: "failed"`, an `error` and no steps. */
export interface Run extends Variant, Report {}

/** A run beside others. */
export interface ComparedRun extends Run {
  /** The least and the most dofs of the steps to which the rate is fitted; null without a rate. */
  readonly rateDofs: readonly [number, number] | null;
  /** One for each level of eta. */
  readonly costs: readonly Cost[];
}

/** Runs of one problem, side by side. */
export interface Comparison {
  /** The values of eta at which the runs are compared. */
  readonly levels: readonly number[];
  /** The runs, each with its cost at those levels. */
  readonly runs: readonly ComparedRun[];
}

/**
 * Finds what each run needs for the same eta: by default for the lowest that all reach, and for up to two lower ones.
 *
 * @example
 * ```ts
 * import { compareRuns, createProblem, parseProblem, parseVariants, solveProblem } from "st-fem/problem";
 *
 * const document = parseProblem("domain: interval\ninitial: 1\nrefinement: { maxDofs: 500 }");
 * const runs = [];
 * for (const variant of parseVariants(["prism", "simplex"])) {
 *   const { report } = await solveProblem(createProblem(document.with(variant.set)));
 *   runs.push({ ...variant, ...report });
 * }
 * for (const { label, costs } of compareRuns(runs).runs) console.log(label, costs[0].eta, costs[0].dofs);
 * ```
 */
export function compareRuns(runs: readonly Run[], levels: readonly number[] = commonLevels(runs)): Comparison {
  const compared = runs.map((run): ComparedRun => {
    const last = run.steps.at(-1)?.dofs ?? 0;
    const first = run.steps.findLast(({ dofs }) => 10 * dofs <= last);
    const rateDofs = first && run.rate !== null ? ([first.dofs, last] as const) : null;
    return { ...run, rateDofs, costs: levels.map((eta) => costOf(run.steps, eta)) };
  });
  return { levels, runs: compared };
}
