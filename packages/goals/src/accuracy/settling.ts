// The error bars of a nonlinear equation come from its linearisation, so they hold only once the error is small enough for that.
// A front that is off by more than its width, or that a coarse mesh has lost altogether, is not.
import type { Step } from "@st/adapt";
import { isNonlinear } from "@st/fosls";
import type { Answers } from "./answers.js";

/** A relative eta below this is within the reach of any linearisation. */
const SMALL_ETA = 1e-5;
/** A field that is off by more than this share of its scale may hold another state altogether, on which coarse meshes agree. */
const LARGEST_FIELD_ERROR = 0.02;

interface Value {
  readonly value: number;
  readonly scale: number;
}

function valuesOf({ probes, quantities }: Answers, field: string): Value[] {
  const answers = [
    ...probes.map(({ values, scale }) => ({ value: values[field], scale })),
    ...Object.values(quantities),
  ];
  return answers.flatMap(({ value, scale }) => [value].flat(2).map((entry) => ({ value: entry, scale })));
}

/** Follows the steps of a run, and tells whether their error bars can be trusted. */
export class Settling {
  private readonly accuracy: number;
  private last: Value[] | undefined;

  constructor(accuracy: number) {
    this.accuracy = accuracy;
  }

  /**
   * True if the field is roughly right, and one linearisation led to this step from the last one or the two agree. A linear
   * equation is always settled.
   */
  isSettled({ linearizations = 1, relativeEta, solution }: Step, answers: Answers): boolean {
    const { last } = this;
    const values = (this.last = valuesOf(answers, solution.quantities[0].name));
    if (isNonlinear(solution.space) && answers.fieldError > LARGEST_FIELD_ERROR) return false;
    if (linearizations <= 1 || relativeEta < SMALL_ETA) return true;
    return (
      last !== undefined &&
      !values.some(({ value, scale }, k) => Math.abs(value - last[k]?.value) > this.accuracy * scale)
    );
  }
}
