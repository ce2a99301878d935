import { InputError } from "@st/core";
import { checkOptions, pickOptions } from "@st/core/internal";
import { createSpace } from "@st/fosls";
import { checkSpaceOptions, SPACE_OPTIONS } from "@st/fosls/internal";
import type { Guide } from "./guide.js";
import { Marker } from "./marker.js";
import { ADAPT_OPTIONS, type AdaptOptions, resolveStrategy } from "./options.js";
import { isSpoiltByRoundOff } from "./precision.js";
import { announce, now } from "./progress.js";
import { type Assessed, solveStep, type StepInput } from "./solve-step.js";
import type { AdaptiveRun, Step, StopReason } from "./step.js";
import { DEFAULT_MAX_DOFS, limitAfter, limitBefore, reasonFor } from "./stopping.js";

/** Marks and refines after a step. Returns the next space, or the reason why there is none. */
async function refineAfter(
  { step, assessment }: Assessed<unknown>,
  options: AdaptOptions,
): Promise<StepInput | StopReason> {
  const { solution } = step;
  const index = step.index + 1;
  await announce(options, { index, stage: "refine", cells: step.cells });
  const start = now();
  const marks = assessment.splits();
  if (!marks) return "precision";
  const limit = limitBefore(step, marks, options);
  if (limit) return limit;
  const refinement = solution.space.mesh.refine(marks);
  const space = solution.space.on(refinement.mesh);
  if (space.dofs > (options.maxDofs ?? DEFAULT_MAX_DOFS)) return "maxDofs";
  return { index, space, refineSeconds: now() - start, origin: { solution, refinement, marks } };
}

/** The loop itself. It yields each step, and returns why it stopped. */
async function* steps<Findings>(
  options: AdaptOptions,
  guide: Guide<Findings>,
): AsyncGenerator<Step & Findings, StopReason> {
  const start = now();
  const space = createSpace(pickOptions(options, SPACE_OPTIONS));
  let next: StepInput | StopReason = { index: 0, space, refineSeconds: now() - start };
  let lastEta = Infinity;
  try {
    while (typeof next !== "string") {
      const assessed: Assessed<Findings> = await solveStep(next, guide, options);
      const { step, assessment } = assessed;
      if (isSpoiltByRoundOff(step, lastEta)) return "precision";
      lastEta = step.eta;
      yield step;
      if (assessment.stop) return assessment.stop;
      if (options.strategy === "none") return "done";
      next = limitAfter(step, now() - start, options) ?? (await refineAfter(assessed, options));
    }
    return next;
  } catch (error) {
    if (options.signal?.aborted) return "interrupted";
    // With no step to show, the error itself says more than a reason.
    const reason = lastEta < Infinity ? reasonFor(error) : undefined;
    if (reason) return reason;
    throw error;
  }
}

/** The adaptive loop with a guide of the caller's choice. Each pass through the steps gets a new one. */
export function guidedRun<Findings>(
  options: AdaptOptions,
  createGuide: () => Guide<Findings>,
): AdaptiveRun<Step & Findings> {
  const run = {
    stopped: undefined as StopReason | undefined,
    async *[Symbol.asyncIterator](): AsyncGenerator<Step & Findings> {
      run.stopped = undefined;
      run.stopped = yield* steps(options, createGuide());
    },
    [Symbol.iterator](): never {
      throw new InputError("the steps of a run come one by one; write `for await (const step of run)`");
    },
  };
  return run;
}

/** Refines where the estimator is large. */
function estimatorGuide(marker: Marker): Guide<object> {
  return {
    assess: (step) => ({ findings: {}, splits: () => marker.splits(step.solution.space.mesh, step.estimate) }),
  };
}

/**
 * The adaptive loop: solve, estimate, mark, refine. Lack of memory, loss of precision and the signal end it without an
 * error; `stopped` then tells which it was.
 *
 * @param options - The equation and the first mesh, how to refine, and when to stop.
 * @returns The steps. Each is computed when it is asked for.
 *
 * @example
 * ```ts
 * import { adapt } from "st-fem/adapt";
 * import { unitInterval } from "st-fem/core";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * // The initial value 1 does not match the boundary value 0, so the mesh is refined towards the corners.
 * const equation = heat({ source: 2, initial: 1 });
 * const run = adapt({ equation, mesh: prismMesh(unitInterval()), maxDofs: 500 });
 * for await (const { dofs, eta } of run) console.log(dofs, eta);
 * console.log("stopped by", run.stopped);
 * ```
 */
export function adapt(options: AdaptOptions): AdaptiveRun {
  checkSpaceOptions("adapt", options);
  checkOptions("adapt", options, ADAPT_OPTIONS);
  const strategy = resolveStrategy(options);
  return guidedRun({ ...options, strategy }, () => estimatorGuide(new Marker(options, strategy)));
}
