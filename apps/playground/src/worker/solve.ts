import type { Progress } from "@st/adapt";
import type { Interval } from "@st/plot";
import { cylinderBox } from "@st/plot/internal";
import { type Report, solveProblem } from "@st/problem";
import type { Fault, Setup, Variant } from "../setup.js";
import { faultOf, problemOf } from "./problem.js";

/** What another worker needs to rebuild a step. */
export interface Snapshot {
  /** The splits that lead from the mesh of the last step, or from the first mesh, to this one. */
  readonly marks: readonly Uint8Array[];
  readonly cellValues: Float64Array;
  readonly indicators: Float64Array;
}

/** What there is to look at in a run. */
export interface Setting {
  /** The range of each coordinate (t, x, …). */
  readonly box: readonly Interval[];
  readonly quantities: readonly string[];
  /** Whether there is no time to show. */
  readonly steady?: boolean;
}

export type SolverEvent =
  { readonly progress: Progress } | { readonly report: Report; readonly snapshot: Snapshot; readonly setting: Setting };

/** Runs a variant. Each step leaves this worker before the next begins, so that ending the worker loses none. */
export async function solve(
  setup: Setup,
  variant: Variant,
  tell: (event: SolverEvent) => void | Promise<void>,
): Promise<{ report?: Report; fault?: Fault }> {
  try {
    const problem = problemOf(setup, variant);
    const { report, failure } = await solveProblem(problem, {
      onProgress: (progress) => void tell({ progress }),
      onStep({ solution, estimate, marks: last, detours = [] }, result) {
        const marks = last ? [last, ...detours] : detours;
        const quantities = solution.quantities.map(({ name }) => name);
        return tell({
          report: result.report,
          snapshot: { marks, cellValues: solution.cellValues, indicators: estimate.indicators },
          setting: {
            box: cylinderBox(solution.space.mesh),
            quantities,
            steady: problem.steady,
          },
        });
      },
    });
    return { report, fault: failure === undefined ? undefined : faultOf(failure) };
  } catch (error) {
    return { fault: faultOf(error) };
  }
}
