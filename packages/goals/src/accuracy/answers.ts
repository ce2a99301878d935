import type { Step } from "@st/adapt";
import type { Value } from "@st/fosls";
import type { ProbeAnswer } from "./probe-errors.js";

/** A quantity with its error bar. */
export interface Answer {
  readonly value: Value;
  /** It has the shape of the value. */
  readonly error: Value;
  /** What the accuracy is a share of. */
  readonly scale: number;
  /** For an extreme, the point (t, x, …) where it is attained. */
  readonly point?: readonly number[];
}

/** What one step of a run with an accuracy says. The error bars are estimates, not proven bounds. */
export interface Answers {
  readonly probes: readonly ProbeAnswer[];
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
  readonly answers: Answers;
}
