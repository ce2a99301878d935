import type { Step } from "@st/adapt";
import { isPrism } from "@st/core";
import { formatPlace, range } from "@st/core/internal";
import type { Solution } from "@st/fosls";
import { tablesOf, unresolvedOn } from "@st/fosls/internal";
import { type BalanceCheck, integral, measure } from "@st/goals";
import type { ProblemStep } from "./report.js";

/** With a larger share of error than this, no digit of a solution can be trusted. */
const UNRESOLVED = 0.5;
/** A relative eta below this may be round-off, which long runs, weak cooling and fine meshes magnify. */
const ROUND_OFF = 1e-7;
/** A solution that makes or loses a larger share of what passes through gets a warning. */
const IMBALANCED = 0.01;
/** The mean state is compared with the initial one at so many times. A prime keeps clear of the periods of most data. */
const SAMPLED_TIMES = 7;

/** Whether a solution satisfies its equation up to round-off, as a body at the ambient temperature does. */
export function isExact({ estimate }: Step): boolean {
  return estimate.relativeEta <= ROUND_OFF;
}

/**
 * How far the mean state moves from the initial one, in the norm of the initial values. A body that cools evenly changes
 * much, although its gradient and its flux, of which the interior norm is made, are tiny.
 */
function largestDrift(solution: Solution): number {
  const { mesh, formulation } = tablesOf(solution.space);
  if (mesh.steady) return 0;
  const states = formulation.norm.filter(({ place }) => place === "start").map(({ expression }) => expression);
  const stateAt = (time: number): number[] =>
    states.flatMap(
      (state) =>
        measure(
          solution,
          integral(() => state, { time }),
        ).components,
    );
  const initial = stateAt(0);
  const drifts = range(SAMPLED_TIMES).map((k) => {
    const later = stateAt((mesh.endTime * (k + 1)) / SAMPLED_TIMES);
    return Math.hypot(...later.map((value, i) => value - initial[i]));
  });
  return Math.max(...drifts) / Math.sqrt(mesh.domain.measure);
}

function resolutionWarnings(step: ProblemStep): string[] {
  const { eta, norm, interiorNorm, oscillation } = step.estimate;
  if (norm === 0 && eta === 0 && oscillation === 0) {
    return [
      "the solution is zero, as the data vanish or underflow wherever they were sampled. If they are narrow, start " +
        "from a finer initialMesh",
    ];
  }
  // A run with an accuracy leaves coarse what its goals do not need, and reports the error of the field.
  if (step.answers) return [];
  // The initial values are left out, since an offset such as 293 K would hide any error.
  if (isExact(step) || eta <= UNRESOLVED * interiorNorm) return [];
  const size = Math.max(interiorNorm, largestDrift(step.solution));
  if (eta <= UNRESOLVED * size) return [];
  return [
    `the solution is not resolved: eta is ${eta.toPrecision(3)}, and the norm of the solution without its initial ` +
      `values is only ${size.toPrecision(3)}. Refine further, or raise the degree`,
  ];
}

function featureWarnings({ solution: { space } }: Step): string[] {
  const { data, coefficient } = unresolvedOn(space.mesh);
  const warnings: string[] = [];
  if (data) {
    warnings.push(
      `the data have more detail near ${formatPlace(data)} than can be integrated, so their totals may be wrong. ` +
        "Widen their features, or replace fast cycles by their mean",
    );
  }
  if (coefficient) {
    warnings.push(
      `a coefficient has a narrow feature near ${formatPlace(coefficient)} that the mesh does not resolve. ` +
        "Refine further, or make it a region of the mesh",
    );
  }
  return warnings;
}

function cureFor({ isEnforced }: BalanceCheck, solution: Solution): string {
  const { mesh, equation, formulation } = tablesOf(solution.space);
  if (isEnforced) return "Refine further";
  if (!equation.functional?.(formulation.cylinder)) return "Refine further, or enforce the balance law on prisms";
  return isPrism(mesh.reference)
    ? "Set weights: conservative, which loses none on any mesh"
    : "Refine further, or use prisms with weights: conservative, which lose none on any mesh";
}

function balanceWarning(check: BalanceCheck, solution: Solution): string {
  const percent = Number((100 * check.share).toPrecision(2));
  return `the balance of ${check.name} is off: the solution makes or loses ${percent}% of what passes through. ${cureFor(check, solution)}`;
}

/** Sentences for the user on why the solution of a step may be wrong, although the run went well. */
export function warningsOf(step: ProblemStep, balances: readonly BalanceCheck[]): string[] {
  const imbalanced = balances.filter(({ share }) => share > IMBALANCED);
  return [
    ...featureWarnings(step),
    ...resolutionWarnings(step),
    ...imbalanced.map((check) => balanceWarning(check, step.solution)),
  ];
}
