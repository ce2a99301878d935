import type { Step, StopReason } from "@st/adapt";
import type { Value } from "@st/fosls";

/** The numbers of one step. */
export type StepReport = Pick<
  Step,
  | "cells"
  | "dofs"
  | "eta"
  | "relativeEta"
  | "oscillation"
  | "oscillationWidth"
  | "errors"
  | "solver"
  | "iterations"
  | "seconds"
>;

/** What a run found, as plain data. `st solve --json` prints it. */
export interface Report {
  readonly version: 1;
  readonly title?: string;
  /** Present for a steady state, whose probes have no time. */
  readonly steady?: true;
  readonly steps: readonly StepReport[];
  /** The s in eta ~ dofs⁻ˢ over the last tenfold growth in dofs; null if the run is too short. */
  readonly rate: number | null;
  /** `interrupted` until the run has ended. `failed` means that an error came after some steps. */
  readonly stopped: StopReason | "failed";
  /** The message of that error. */
  readonly error?: string;
  /** The solution of the last step at the problem's probes. */
  readonly probes: readonly { readonly point: readonly number[]; readonly values: Readonly<Record<string, Value>> }[];
  /** Sentences for the user on how the input was read. */
  readonly notes: readonly string[];
  /** Sentences on why the last solution may be wrong. Absent if there are none. */
  readonly warnings?: readonly string[];
}

/** The numbers of a step, without its mesh and its matrix. */
export function stepReport(step: Step): StepReport {
  const { cells, dofs, eta, relativeEta, oscillation, oscillationWidth, errors, solver, iterations, seconds } = step;
  const optional = { ...(oscillationWidth && { oscillationWidth }), ...(errors && { errors }) };
  return { cells, dofs, eta, relativeEta, oscillation, ...optional, solver, iterations, seconds };
}
