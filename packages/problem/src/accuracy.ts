// The key `accuracy`: reading it, and turning the steps of its run into a report.
import { InputError } from "@st/core";
import { formatPoint } from "@st/core/internal";
import type { Scope } from "@st/expression";
import type { Value } from "@st/fosls";
import type { Answers } from "@st/goals";
import { quoted } from "./suggest.js";

/** Each step's report lists at most this many goals. The last step's values are all in the report itself. */
const MOST_LISTED_GOALS = 20;

/** A value that a run aims at, as one step found it. */
export interface GoalReport {
  /** The name of the probe or the quantity. */
  readonly name: string;
  /** Its value on the solution of this step. */
  readonly value: Value;
  /** The error bar: one for each component, or one for all. */
  readonly error: Value;
}

/** Reads a share such as `0.1%` or `0.001`. */
export function readAccuracy(given: string | undefined, scope: Scope): number | undefined {
  if (given === undefined) return undefined;
  const refuse = (message: string): InputError => new InputError(message, "accuracy");
  const text = given.trim();
  if (/^\d*,\d+\s*%?$/.test(text)) {
    throw refuse(`${quoted(text)} has a decimal comma; write a point, as in ${text.replace(",", ".")}`);
  }
  const inPercent = text.endsWith("%");
  const value = scope.constant(inPercent ? text.slice(0, -1) : text, "accuracy");
  const share = inPercent ? value / 100 : value;
  if (!(share > 0)) throw refuse(`the accuracy must be above 0, since no computed value is exact, but is ${text}`);
  if (share < 1) return share;
  const hint = !inPercent && value < 100 ? `; for per cent, write ${text}%` : "";
  throw refuse(
    `the accuracy is the allowed error as a share of the scale, so it must be below 100%, but is ${text}${hint}`,
  );
}

/** What the answers of a step add to its line in the table. */
export function stepGoals({ probes, quantities, accuracy }: Answers): { goals: GoalReport[]; accuracy: number } {
  const ofProbes = probes.slice(0, MOST_LISTED_GOALS).map(({ point, values, errors }): GoalReport => {
    const [field] = Object.keys(values);
    return { name: `${field}${formatPoint(point)}`, value: values[field], error: errors[field] };
  });
  const ofQuantities = Object.entries(quantities).map(([name, { value, error }]) => ({ name, value, error }));
  return { goals: [...ofQuantities, ...ofProbes].slice(0, MOST_LISTED_GOALS), accuracy };
}
