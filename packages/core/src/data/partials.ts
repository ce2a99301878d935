import { added, multiplied } from "./coefficient.js";
import { applyFormula, compositionOf, type PointFormula } from "./composition.js";
import { InputError } from "../input/errors.js";
import type { Data } from "./data.js";

/** The relative step of a central difference: the cube root of the round-off. */
const RELATIVE_STEP = 6e-6;
/** A difference below this share of the values has too few digits. */
const LEAST_CHANGE = 1e-9;

/** The central difference quotient by one value; a one-sided one at the edge of the formula's domain. */
function differenceQuotient(formula: PointFormula, index: number, count: number): PointFormula {
  const moved = new Float64Array(count);
  const valueAt = (t: number, x: number, y: number, z: number, value: number): number => {
    moved[index] = value;
    try {
      return formula.evaluate(t, x, y, z, moved);
    } catch (error) {
      if (error instanceof InputError) return NaN;
      throw error;
    }
  };
  return {
    usesCoordinates: formula.usesCoordinates,
    evaluate(t, x, y, z, values) {
      for (let k = 0; k < count; k++) moved[k] = values[k];
      const centre = values[index];
      // A value near 0 says nothing of the formula's scale, so the step grows until the formula changes.
      for (let step = RELATIVE_STEP * (Math.abs(centre) > 1e-30 ? Math.abs(centre) : 1); ; step *= 100) {
        const above = valueAt(t, x, y, z, centre + step);
        const below = valueAt(t, x, y, z, centre - step);
        if (!Number.isFinite(below)) return (above - formula.evaluate(t, x, y, z, values)) / step;
        if (!Number.isFinite(above)) return (formula.evaluate(t, x, y, z, values) - below) / step;
        const change = above - below;
        if (100 * step > RELATIVE_STEP || Math.abs(change) >= LEAST_CHANGE * Math.abs(above))
          return change / (2 * step);
      }
    },
  };
}

const knownSlopes = new WeakMap<object, Data[]>();

/** The derivative of a formula's node by one of its inputs. All leaves share it. */
function slopeOf(node: { formula: PointFormula; inputs: readonly Data[] }, index: number): Data {
  const { formula, inputs } = node;
  const slopes = knownSlopes.get(node) ?? [];
  knownSlopes.set(node, slopes);
  slopes[index] ??= applyFormula(formula.partial?.(index) ?? differenceQuotient(formula, index, inputs.length), inputs);
  return slopes[index];
}

/**
 * Returns a function that differentiates composed data by one leaf, with the chain rule. It remembers its results, so a
 * shared subexpression stays shared.
 */
export function partialBy(leaf: Data): (data: Data) => Data {
  const known = new Map<Data, Data>([[leaf, 1]]);
  function chainRule(data: Data): Data {
    const composition = compositionOf(data);
    if (!composition || !("inputs" in composition)) return 0;
    const { inputs } = composition;
    const outer = (k: number): Data => {
      if (composition.kind === "formula") return slopeOf(composition, k);
      return composition.kind === "sum" ? 1 : inputs[1 - k];
    };
    const terms = inputs.map(partial).map((inner, k) => (inner === 0 ? 0 : multiplied(outer(k), inner)));
    return terms.reduce(added, 0) as Data;
  }
  function partial(data: Data): Data {
    if (!known.has(data)) known.set(data, chainRule(data));
    return known.get(data) as Data;
  }
  return partial;
}
