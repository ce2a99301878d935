import type { StopReason } from "@st/adapt";
import type { Answers } from "./answers.js";

const SINGULARITY =
  "It may lie on a singularity, such as a corner or a jump of the data, where it has no definite value";

/** Why each reason to stop kept a run from its accuracy. */
const CAUSES: Readonly<Record<Exclude<StopReason, "accuracy">, string>> = {
  maxDofs: "The next mesh would have more unknowns than maxDofs allows",
  tolerance: "The run stopped at its tolerance for eta",
  maxSteps: "The run has taken the steps that maxSteps allows",
  maxSeconds: "The run has taken the time that maxSeconds allows",
  memory: "The accuracy would take more memory than is allowed",
  precision: `Finer cells would be lost in round-off. ${SINGULARITY}`,
  stalled: `Refinement no longer lowers that bar. ${SINGULARITY}`,
  interrupted: "The run was interrupted",
  done: "The mesh was not refined further",
};

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(2))}%`;
}

/** A warning for a run that has ended short of its accuracy: what it has reached, and why no more. */
export function shortfall(
  asked: number,
  { accuracy, worst, quantities }: Answers,
  stopped: StopReason,
): string | undefined {
  if (stopped === "accuracy") return undefined;
  // All that has a value is accurate, and the quantities without one say why.
  if (stopped === "done" && accuracy <= asked && Object.values(quantities).some(({ failure }) => failure)) {
    const names = Object.keys(quantities).filter((name) => quantities[name].failure);
    return `the accuracy of ${percent(asked)} was not reached for ${names.join(", ")}, for lack of a value`;
  }
  const verdict = accuracy <= asked ? "confirmed" : "reached";
  const reached = Number.isFinite(accuracy) ? `is ${percent(accuracy)} of its scale` : "is above its scale, which is 0";
  return `the accuracy of ${percent(asked)} was not ${verdict}: the error bar of ${worst} ${reached}. ${CAUSES[stopped]}`;
}
