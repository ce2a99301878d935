import type { PreparedSolver } from "@st/linalg";
import type { Step, StopReason } from "./step.js";

/** What a {@link Guide} makes of a step. */
export interface Assessment<Findings> {
  /** These are added to the step. */
  readonly findings: Findings;
  /** Set if the run should end with this step. */
  readonly stop?: StopReason;
  /** A split for each cell; or nothing, if one of them would make a cell too small for double precision. */
  splits(): Uint8Array | undefined;
}

/** The part of the adaptive loop that judges each step and says where to refine. */
export interface Guide<Findings> {
  /** `solver` is ready for further loads of the step's system. Do not keep it: it may hold a large factor. */
  assess(step: Step, solver: PreparedSolver): Assessment<Findings> | Promise<Assessment<Findings>>;
}
