import type { Step, StopReason } from "@st/adapt";

/** A run has stalled if this many steps have not halved its largest error bar. Resolving a day in a year takes ten. */
const PATIENCE = 20;
/** Up to this many unknowns a step is quick, and the run goes on whatever its prospects. */
const QUICK_DOFS = 300_000;
/** The rate of convergence is taken over this growth in unknowns. */
const GROWTH = 4;
/** A rate may still improve, so the forecast takes one that is this much better than the observed one. */
const OPTIMISM = 2;
/** Once local refinement has found a narrow feature, the bars fall at least at this rate for a while. */
const LEAST_HOPED_RATE = 2;
/** No solver needs fewer bytes for each unknown of a step with its ladder. */
const LEAST_BYTES_PER_DOF = 300;
/** The memory that a forecast assumes if no limit is given. */
const USUAL_MEMORY = 4e9;

/** Watches a run's progress, and ends it early if its accuracy is out of reach. */
export class Prospects {
  private readonly accuracy: number;
  private readonly mostDofs: number;
  private readonly history: { dofs: number; reached: number }[] = [];

  constructor({ accuracy, memoryLimit = USUAL_MEMORY }: { accuracy: number; memoryLimit?: number }) {
    this.accuracy = accuracy;
    this.mostDofs = memoryLimit / LEAST_BYTES_PER_DOF;
  }

  /** The reason to end the run after a step that has reached this accuracy, if there is one. */
  after({ dofs }: Pick<Step, "dofs">, reached: number): StopReason | undefined {
    const { history } = this;
    history.push({ dofs, reached });
    const longAgo = history.at(-1 - PATIENCE);
    if (longAgo && history.slice(-PATIENCE).every((step) => step.reached >= longAgo.reached / 2)) return "stalled";

    const earlier = history.findLast((step) => GROWTH * step.dofs <= dofs);
    if (dofs < QUICK_DOFS || !earlier) return undefined;
    const rate = Math.log(earlier.reached / reached) / Math.log(dofs / earlier.dofs);
    // Bars that do not fall yet say nothing about the rate to come, as while data are being resolved.
    const hopedFor = Math.max(OPTIMISM * rate, LEAST_HOPED_RATE);
    const needed = dofs * (reached / this.accuracy) ** (1 / hopedFor);
    return needed > this.mostDofs ? "memory" : undefined;
  }
}
