import { fittedRate } from "@st/adapt";
import type { Report, StepReport } from "../report.js";

type Steps = readonly Pick<StepReport, "dofs" | "eta" | "seconds">[];

/** What a run needs to reach some eta. */
export interface Cost {
  /** The value of the estimator that is to be reached. */
  readonly eta: number;
  /** Whether the run got there. */
  readonly reached: boolean;
  /**
   * The number of unknowns that it takes, interpolated between two steps. If the run did not get there, it is
   * extrapolated by the rate, and null without a positive rate.
   */
  readonly dofs: number | null;
  /** The seconds for all steps until then, or null if the run did not get there. */
  readonly seconds: number | null;
}

/** The seconds from the start of a run to the end of each step. */
export function elapsedSeconds(steps: Steps): number[] {
  let total = 0;
  return steps.map(({ seconds }) => (total += Object.values(seconds).reduce((sum, part) => sum + part)));
}

/** The dofs and seconds with which a run first reaches `eta`, by linear interpolation in the logarithms. */
export function costOf(steps: Steps, eta: number): Cost {
  const k = steps.findIndex((step) => step.eta <= eta);
  if (k < 0) {
    const [last, rate] = [steps[steps.length - 1], fittedRate(steps) ?? 0];
    const dofs = rate > 0 ? Math.round(last.dofs * (last.eta / eta) ** (1 / rate)) : NaN;
    return { eta, reached: false, dofs: Number.isFinite(dofs) ? dofs : null, seconds: null };
  }
  const share =
    k > 0 && steps[k].eta > 0 ? Math.log(steps[k - 1].eta / eta) / Math.log(steps[k - 1].eta / steps[k].eta) : 1;
  const between = (values: readonly number[]): number =>
    values[k - 1] > 0 ? values[k - 1] ** (1 - share) * values[k] ** share : values[k];
  const dofs = Math.round(between(steps.map((step) => step.dofs)));
  return { eta, reached: true, dofs, seconds: between(elapsedSeconds(steps)) };
}

/** The least number with two digits that is not below a positive one. */
function roundedUp(value: number): number {
  const [digits, exponent] = value.toExponential(1).split("e").map(Number);
  const nearest = Number(`${digits}e${exponent}`);
  return nearest >= value ? nearest : Number(`${(digits + 0.1).toFixed(1)}e${exponent}`);
}

/**
 * The levels of eta at which to compare runs: the lowest that all reach, the lowest that any reaches, and one between
 * if those lie far apart. Runs that were cut short count only if all were.
 */
export function commonLevels(reports: readonly Pick<Report, "steps" | "stopped">[]): number[] {
  const started = reports.filter(({ steps }) => steps.length > 0);
  const whole = started.filter(({ stopped }) => stopped !== "failed" && stopped !== "interrupted");
  const best = (whole.length > 0 ? whole : started)
    .map(({ steps }) => Math.min(...steps.map(({ eta }) => eta)))
    .filter((eta) => eta > 0);
  if (best.length === 0) return [];
  const [high, low] = [Math.max(...best), Math.min(...best)];
  return [...new Set([high, ...(high > 4 * low ? [Math.sqrt(high * low)] : []), low].map(roundedUp))];
}
