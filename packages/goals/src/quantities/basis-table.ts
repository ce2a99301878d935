import type { Element } from "@st/core";
import { range } from "@st/core/internal";
import { memo, type ReferenceTerm } from "@st/fosls/internal";

/** Basis functions whose values are all below this share of the largest vanish at the points, but for round-off. */
const VANISHING = 1e-14;

/** One component of a derivative of an element's basis at some points. Functions that vanish at all of them are left out. */
export class BasisTable {
  private readonly count: number;
  private readonly functions: Int32Array;
  /** `values[point * functions.length + k]` belongs to `functions[k]`. */
  private readonly values: Float64Array;
  private readonly gathered: Float64Array;

  /** `all` is what the element tabulates. */
  constructor(all: Float64Array, { size, components }: Element, component: number) {
    const count = all.length / (size * components);
    const largest = new Float64Array(size);
    for (let k = 0; k < count * size; k++) {
      largest[k % size] = Math.max(largest[k % size], Math.abs(all[k * components + component]));
    }
    const threshold = VANISHING * Math.max(...largest);
    const functions = Int32Array.from(range(size).filter((i) => largest[i] > threshold));
    this.count = count;
    this.functions = functions;
    this.gathered = new Float64Array(functions.length);
    this.values = new Float64Array(count * functions.length);
    for (let p = 0, filled = 0; p < count; p++) {
      for (const i of functions) this.values[filled++] = all[(p * size + i) * components + component];
    }
  }

  /** Sets `result` to the values at the points of the function whose coefficients start at `first`. */
  evaluate(coefficients: Float64Array, first: number, result: Float64Array): void {
    const { count, functions, values, gathered } = this;
    const width = functions.length;
    for (let k = 0; k < width; k++) gathered[k] = coefficients[first + functions[k]];
    for (let p = 0; p < count; p++) {
      let value = 0;
      for (let k = 0, entry = p * width; k < width; k++, entry++) value += gathered[k] * values[entry];
      result[p] = value;
    }
  }

  /** The transpose of `evaluate`: adds the weighted sum over the points of each basis function to its load. */
  addLoads(weights: Float64Array, loads: Float64Array, first: number): void {
    const { count, functions, values, gathered } = this;
    const width = functions.length;
    gathered.fill(0);
    for (let p = 0; p < count; p++) {
      const weight = weights[p];
      for (let k = 0, entry = p * width; k < width; k++, entry++) gathered[k] += weight * values[entry];
    }
    for (let k = 0; k < width; k++) loads[first + functions[k]] += gathered[k];
  }
}

const tables = new WeakMap<Float64Array, WeakMap<Element, Map<string, BasisTable[]>>>();

/** The table of a reference term. It is kept for as long as both the points and the element are. */
export function basisTable(points: Float64Array, { element, derivative, component }: ReferenceTerm): BasisTable {
  const byElement = memo(tables, points, () => new WeakMap<Element, Map<string, BasisTable[]>>());
  const byDerivative = memo(byElement, element, () => new Map<string, BasisTable[]>());
  const byComponent = memo(byDerivative, derivative.join(), () => {
    const all = element.tabulate(points, derivative);
    return range(element.components).map((c) => new BasisTable(all, element, c));
  });
  return byComponent[component];
}
