import type { Step, StopReason } from "@st/adapt";
import type { Value } from "@st/fosls";
import type { Answers } from "@st/goals";
import { type GoalReport, stepGoals } from "./accuracy.js";

/** A step of a problem's run. It has answers if the problem has an accuracy. */
export type ProblemStep = Step & { readonly answers?: Answers };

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
> & {
  /** In a run with an accuracy: the values that it aims at. */
  readonly goals?: readonly GoalReport[];
  /** In a run with an accuracy: the largest error bar, as a share of its scale. */
  readonly accuracy?: number;
};

/** The solution at a probe. */
export interface ProbeReport {
  /** The probe's point (t, x, …), or (x, …) in a steady state. */
  readonly point: readonly number[];
  /** The fields and outputs by name. */
  readonly values: Readonly<Record<string, Value>>;
  /** In a run with an accuracy: error bars, in the shape of the values. */
  readonly errors?: Readonly<Record<string, Value>>;
}

/** The value of one of the problem's quantities. */
export interface QuantityReport {
  /** NaN, which is null in JSON, if its expression has no value on this solution. A warning then says where. */
  readonly value: Value;
  /** In a run with an accuracy: the error bar, in the shape of the value. */
  readonly error?: Value;
  /** For `max` and `min`: where it is attained, written like a probe. */
  readonly point?: readonly number[];
}

/** What a run found, as plain data. `st solve --json` prints it. */
export interface Report {
  /** The version of this format. */
  readonly version: 1;
  /** The title of the problem, if it has one. */
  readonly title?: string;
  /** Present for a steady state, whose probes have no time. */
  readonly steady?: true;
  /** The numbers of each finished step, from the first mesh on. */
  readonly steps: readonly StepReport[];
  /** The s in eta ~ dofs⁻ˢ over the last tenfold growth in dofs; null if the run is too short. */
  readonly rate: number | null;
  /** `interrupted` until the run has ended. `failed` means that an error came after some steps. */
  readonly stopped: StopReason | "failed";
  /** The message of that error. */
  readonly error?: string;
  /** Present if a nonlinear run failed to find a solution. The fields of its earlier steps are then no answer. */
  readonly noSolution?: true;
  /** The solution of the last step at the problem's probes. */
  readonly probes: readonly ProbeReport[];
  /** The problem's quantities on that solution, by name. Absent if there are none. */
  readonly quantities?: Readonly<Record<string, QuantityReport>>;
  /** What the key `weights` came to, which decides what eta measures. Absent if the equation names no functional. */
  readonly weights?: string;
  /** The share of the heat or fluid that this solution makes or loses. Absent if the equation has no balance law. */
  readonly balance?: number;
  /** In a run with an accuracy: the estimated error of the whole first field, as a share of its scale. */
  readonly fieldError?: number;
  /** Sentences for the user on how the input was read. */
  readonly notes: readonly string[];
  /** Sentences on why the last solution may be wrong. Absent if there are none. */
  readonly warnings?: readonly string[];
}

/** The numbers of a step, without its mesh and its matrix. */
export function stepReport(step: ProblemStep): StepReport {
  const { cells, dofs, eta, relativeEta, oscillation, oscillationWidth, errors, solver, iterations, seconds } = step;
  const optional = { ...(oscillationWidth && { oscillationWidth }), ...(errors && { errors }) };
  return {
    cells,
    dofs,
    eta,
    relativeEta,
    oscillation,
    ...optional,
    solver,
    iterations,
    seconds,
    ...(step.answers && stepGoals(step.answers)),
  };
}
