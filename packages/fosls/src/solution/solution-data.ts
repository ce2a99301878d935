import { added, asCoefficients, type Coefficient, InputError, type Output } from "@st/core";
import { combineByRegion, fieldLeaf, type FieldValue, substitution } from "@st/core/internal";
import { memo } from "../memo.js";
import { fieldData, type State } from "./field-values.js";

/** Puts a state in the place of the fields of coefficients. */
export function bindingTo(state: State, timeOf?: (t: number) => number): (coefficient: Coefficient) => Coefficient {
  const leaves = new Map<Coefficient, ReturnType<typeof fieldData>>();
  const replace = (value: FieldValue): ReturnType<typeof fieldData> =>
    memo(leaves, fieldLeaf({ ...value, inDivergence: false, inCurl: false }), () => fieldData(state, value, timeOf));
  const substitute = substitution(replace);
  return (coefficient) => combineByRegion([coefficient], ([data]) => substitute(data));
}

/** How to read a solution as data. */
export interface CoefficientOptions {
  /**
   * Takes the solution at this time for all times, as the initial value of a later run does. By default it follows the
   * time.
   */
  readonly time?: number;
}

/**
 * The components of a field or an output of a state, as coefficients. `meanAt` gives the mean that an output may lack.
 */
export function outputData(
  state: State,
  { expression, meanFree }: Output,
  meanAt: (t: number) => readonly number[],
  { time: given }: CoefficientOptions,
): Coefficient[] {
  const { endTime, steady } = state.space.mesh;
  if (given !== undefined && !steady && !(given >= 0 && given <= endTime)) {
    throw new InputError(`the solution lasts from 0 to ${endTime}, so it has no value at the time ${given}`);
  }
  const time = steady ? endTime / 2 : given;
  const bind = bindingTo(state, time === undefined ? undefined : () => time);
  const components = asCoefficients(expression).map(bind);
  return meanFree ? components.map((data, i) => added(data, (t) => -meanAt(time ?? t)[i])) : components;
}
