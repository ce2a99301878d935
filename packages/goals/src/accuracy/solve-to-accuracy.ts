import type { StopReason } from "@st/adapt";
import type { Domain } from "@st/core";
import { checkArgument, checkOptions, pickOptions, withoutOption } from "@st/core/internal";
import type { Solution } from "@st/fosls";
import { prismMesh } from "@st/mesh-prism";
import { checkGoals } from "../quantities/check.js";
import { ACCURACY_OPTIONS, type AccuracyOptions, adaptToAccuracy } from "./adapt-to-accuracy.js";
import type { AnsweredStep, Answers } from "./answers.js";
import { firstTimes, goalTimes } from "./first-times.js";
import { shortfall } from "./shortfall.js";

/** The options of {@link adaptToAccuracy}, with a cylinder in place of the first mesh. */
export interface SolveToAccuracyOptions extends Omit<AccuracyOptions, "mesh"> {
  /** The spatial domain, over which the first mesh of prisms is built. */
  readonly domain: Domain;
  /** The end time T. 1 by default. */
  readonly endTime?: number;
  /**
   * Times at which the data jump. They become nodes of the first mesh, as the times of the goals do. None by default.
   */
  readonly times?: readonly number[];
}

/** The answers of the last step of a run. */
export interface AccurateSolution extends Answers {
  /** The solution of the last step. */
  readonly solution: Solution;
  /** Why the run ended: `accuracy` if that was reached. */
  readonly stopped: StopReason;
  /** If it was not: what was reached, and why no more. */
  readonly warning?: string;
}

/**
 * Solves until the probes and the quantities are right to an accuracy, and gives them with error bars. It chooses the degrees,
 * the first mesh in time and where to refine.
 *
 * @example
 * ```ts
 * import { unitInterval } from "st-fem/core";
 * import { flow, solveToAccuracy } from "st-fem/goals";
 * import { heat } from "st-fem/pde-heat";
 *
 * const { probes, quantities } = await solveToAccuracy({
 *   equation: heat({ initial: 1 }),
 *   domain: unitInterval(),
 *   endTime: 0.1,
 *   accuracy: 1e-3,
 *   probes: [[0.1, 0.5]],
 *   quantities: { loss: flow("xmax", { time: 0.1 }) },
 * });
 * console.log(probes[0].values.u, "±", probes[0].errors.u); // The exact value is 0.47449.
 * console.log(quantities.loss.value, "±", quantities.loss.error); // The exact value is 1.4914.
 * ```
 */
export async function solveToAccuracy(options: SolveToAccuracyOptions): Promise<AccurateSolution> {
  checkArgument("solveToAccuracy", "an equation", options.equation);
  checkOptions("solveToAccuracy", options, {
    ...withoutOption(ACCURACY_OPTIONS, "mesh"),
    domain: true,
    endTime: true,
    times: true,
  });
  const { domain, endTime = 1, times = [], ...rest } = options;
  const { equation, accuracy, probes = [], quantities = {}, signal } = rest;
  checkGoals(probes, quantities);
  const axis = equation.steady
    ? { steady: true }
    : {
        endTime,
        periodic: equation.periodic,
        timeIntervals: 1,
        times: [...times, ...firstTimes(endTime, goalTimes(probes, quantities))],
      };
  const run = adaptToAccuracy(
    pickOptions({ ...rest, mesh: prismMesh(equation.prepareDomain?.(domain) ?? domain, axis) }, ACCURACY_OPTIONS),
  );
  let last: AnsweredStep | undefined;
  for await (const step of run) last = step;
  // Only the signal ends a run without a step and without an error.
  if (!last) throw signal?.reason;
  const stopped = run.stopped ?? "done";
  const warning = shortfall(accuracy, last.answers, stopped);
  return { ...last.answers, solution: last.solution, stopped, ...(warning && { warning }) };
}
