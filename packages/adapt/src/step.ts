import type { DiscreteSystem, Estimate, Solution, TrueErrors } from "@st/fosls";

/** One solve of an adaptive run. It holds its matrix and solution, so keep only what you need of it. */
export interface Step {
  /** From 0. */
  readonly index: number;
  readonly cells: number;
  readonly dofs: number;
  readonly eta: number;
  readonly relativeEta: number;
  readonly oscillation: number;
  /** The width in space of the cell with the largest oscillation, unless that is negligible. Marking compares them. */
  readonly oscillationWidth?: number;
  /** If an exact solution was given. */
  readonly errors?: TrueErrors;
  /** The name of the solver that did the work. */
  readonly solver: string;
  readonly iterations: number;
  /** For a nonlinear equation: how many matrices Newton's method needed. */
  readonly linearizations?: number;
  /** `refine` includes marking and building the space; `solve` includes ordering and all set-up. */
  readonly seconds: Readonly<Record<"refine" | "assemble" | "solve" | "estimate", number>>;
  readonly solution: Solution;
  readonly estimate: Estimate;
  /** For a nonlinear equation the last one of Newton's method, whose space has a linear equation. */
  readonly system: DiscreteSystem;
  /** The splits that made this step's mesh from the last one. */
  readonly marks?: Uint8Array;
  /** The further splits, one after the other, that Newton's method needed before it converged. */
  readonly detours?: readonly Uint8Array[];
}

/**
 * Why a run ended. `done` means that the strategy is `none`, or that there was nothing to refine. Only a run that aims at an
 * accuracy ends with `accuracy`, or as `stalled` if refinement no longer lowers its error bars.
 */
export type StopReason =
  | "maxDofs"
  | "tolerance"
  | "maxSteps"
  | "maxSeconds"
  | "precision"
  | "memory"
  | "interrupted"
  | "done"
  | "accuracy"
  | "stalled";

/** The steps of an adaptive run, which are computed as they are asked for. */
export interface AdaptiveRun<Item extends Step = Step> extends AsyncIterable<Item> {
  /** Set once the steps have run out. */
  readonly stopped: StopReason | undefined;
}
