import type { DiscreteSystem, Estimate, Solution, TrueErrors } from "@st/fosls";

/** One solve of an adaptive run. It holds its matrix and solution, so keep only what you need of it. */
export interface Step {
  /** The number of the step, from 0. */
  readonly index: number;
  /** The number of cells of the mesh. */
  readonly cells: number;
  /** The number of free unknowns. */
  readonly dofs: number;
  /** The error estimator: the root of the least-squares functional. */
  readonly eta: number;
  /** Eta over the norm of the solution. */
  readonly relativeEta: number;
  /** The error from boundary data and coefficients that the mesh does not resolve, which eta cannot see. */
  readonly oscillation: number;
  /** The width in space of the cell with the largest oscillation, unless that is negligible. Marking compares them. */
  readonly oscillationWidth?: number;
  /** The true errors, if an exact solution was given. */
  readonly errors?: TrueErrors;
  /** The name of the solver that did the work. */
  readonly solver: string;
  /** The iterations that the solver took. */
  readonly iterations: number;
  /** For a nonlinear equation: how many matrices Newton's method needed. */
  readonly linearizations?: number;
  /** `refine` includes marking and building the space; `solve` includes ordering and all set-up. */
  readonly seconds: Readonly<Record<"refine" | "assemble" | "solve" | "estimate", number>>;
  /** The finite element solution on this mesh. */
  readonly solution: Solution;
  /** Eta and the oscillation, with the indicators of all cells. */
  readonly estimate: Estimate;
  /**
   * The linear system. For a nonlinear equation it is the last one of Newton's method, whose space has a linear
   * equation.
   */
  readonly system: DiscreteSystem;
  /** The splits that made this step's mesh from the last one. */
  readonly marks?: Uint8Array;
  /** The further splits, one after the other, that Newton's method needed before it converged. */
  readonly detours?: readonly Uint8Array[];
}

/**
 * Why a run ended. `done` means that the strategy is `none`, or that there was nothing to refine. Only a run that aims
 * at an accuracy ends with `accuracy`, or as `stalled` if refinement no longer lowers its error bars.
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
