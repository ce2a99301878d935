import type { Step } from "@st/adapt";
import type { Value } from "@st/fosls";
import type { Quantity } from "../quantities/quantity.js";
import type { ProbeAnswer } from "./probe-errors.js";

/** What to ask of a solution, and how well. */
export interface Question {
  /** The allowed error as a share of each goal's scale: 0.001 for 0.1%. */
  readonly accuracy: number;
  /** Points (t, x, …), at each of which the first field is a goal. None by default. */
  readonly probes?: readonly (readonly number[])[];
  /**
   * Further goals, by name. None by default. With neither probes nor quantities, the goal is the root mean square of
   * the first field's error.
   */
  readonly quantities?: Readonly<Record<string, Quantity>>;
}

/** A quantity with its error bar. */
export interface Answer {
  /** The value of the quantity on the solution of the step. */
  readonly value: Value;
  /** The error bar, which has the shape of the value. */
  readonly error: Value;
  /** What the accuracy is a share of. */
  readonly scale: number;
  /** For an extreme, the point (t, x, …) where it is attained. */
  readonly point?: readonly number[];
  /** Why the quantity has no value on this solution, as sqrt(u) has none where u < 0. Its numbers are then NaN. */
  readonly failure?: string;
  /** For an extreme, the part of its bar that comes from missing the initial or boundary values there. */
  readonly overshoot?: number;
}

/** What one step of a run with an accuracy says. The error bars are estimates, not proven bounds. */
export interface Answers {
  /** The answer at each probe, in the order of the question. */
  readonly probes: readonly ProbeAnswer[];
  /** The answer for each quantity, by name. */
  readonly quantities: Readonly<Record<string, Answer>>;
  /** The accuracy that the step has reached: the largest error bar of a goal, as a share of the goal's scale. */
  readonly accuracy: number;
  /** The name of that goal, for messages. */
  readonly worst: string;
  /** The estimated root mean square of the first field's error over the whole cylinder, as a share of its scale. */
  readonly fieldError: number;
}

/** A step of a run with an accuracy. */
export interface AnsweredStep extends Step {
  /** The probes and quantities on the solution of this step, with their error bars. */
  readonly answers: Answers;
}
