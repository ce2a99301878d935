import { type Data, type Element, inRegion, isSimplex, type Term } from "@st/core";
import { cartesianProduct, range, type ValueMap, valueMapOf } from "@st/core/internal";
import type { CellGeometry } from "../cell-geometry.js";
import { memo } from "../memo.js";
import type { Field } from "../space/field.js";
import type { Sampling } from "./sampling.js";

/** One component of a reference derivative of one copy of an element. */
export interface ReferenceTerm {
  readonly element: Element;
  readonly derivative: readonly number[];
  readonly component: number;
  /** The index in the cell of the copy's first basis function. */
  readonly offset: number;
}

/**
 * What one term contributes to one reference term: the product of the listed entries of J⁻¹ and one of the element's
 * map.
 */
interface Link {
  readonly term: Term;
  readonly coefficient: number;
  readonly target: number;
  readonly inverseEntries: readonly number[];
  readonly map: ValueMap | undefined;
  /** The component on the cell, and the one on the reference cell. */
  readonly own: number;
  readonly component: number;
}

/** A sum of terms in one region, rewritten by the chain rule in terms of the reference basis. */
export class RowOperator {
  /** The distinct coefficients. The first is 1 and stands for all constant ones. */
  readonly coefficients: Data[] = [1];
  readonly targets: ReferenceTerm[] = [];
  /** After `setGeometry`, the row is Σ weights[c * targets.length + j] × coefficients[c] × targets[j]. */
  readonly weights: Float64Array;
  private readonly links: Link[] = [];

  constructor(terms: readonly Term[], fields: ReadonlyMap<string, Field>, regions: readonly string[]) {
    const indices = new Map<string, number>();
    for (const given of terms) {
      const data = inRegion(given.coefficient, regions);
      if (data === 0) continue;
      const term = { ...given, coefficient: data };
      if (typeof data !== "number" && !this.coefficients.includes(data)) this.coefficients.push(data);
      const coefficient = typeof data === "number" ? 0 : this.coefficients.indexOf(data);
      const { element, offset: fieldOffset } = fields.get(term.field) as Field;
      const n = element.cell.dimension;
      const own = term.component % element.components;
      const offset = fieldOffset + Math.floor(term.component / element.components) * element.size;
      const map = valueMapOf(element);
      // On a prism, time and space do not mix.
      const axesFor = (axis: number): number[] =>
        range(n).filter((j) => isSimplex(element.cell) || (j === 0) === (axis === 0));
      for (const axes of cartesianProduct(term.derivative.map(axesFor))) {
        for (const component of map ? range(element.components) : [own]) {
          const reference = { element, derivative: axes.toSorted(), component, offset };
          const key = [offset, reference.derivative, component].join(" ");
          this.links.push({
            term,
            coefficient,
            target: memo(indices, key, () => this.targets.push(reference) - 1),
            inverseEntries: axes.map((j, k) => j * n + term.derivative[k]),
            map,
            own,
            component,
          });
        }
      }
    }
    this.weights = new Float64Array(this.coefficients.length * this.targets.length);
  }

  /** Whether any coefficient is a function. */
  get varies(): boolean {
    return this.coefficients.length > 1;
  }

  /** The basis functions of the cell that the row holds, ascending. */
  functions(): Int32Array {
    const held = this.targets.flatMap(({ offset, element }) => range(element.size).map((i) => offset + i));
    return Int32Array.from(new Set(held)).sort();
  }

  /** The table of each target in a sampling. */
  tablesIn(sampling: Sampling): Float64Array[] {
    return this.targets.map(({ element, derivative, component }) => sampling.table(element, derivative, component));
  }

  /** Sets `weights` for a shape, times `scale`. */
  setGeometry(geometry: CellGeometry, scale: number): void {
    const { weights, links } = this;
    weights.fill(0);
    for (let l = 0; l < links.length; l++) {
      const { term, coefficient, target, inverseEntries, map, own, component } = links[l];
      let weight = scale * geometry.normalFactor(term);
      if (coefficient === 0) weight *= term.coefficient as number;
      for (let k = 0; k < inverseEntries.length; k++) weight *= geometry.inverse[inverseEntries[k]];
      if (map) weight *= map.push(geometry.jacobian, geometry.normal.length, own, component, geometry.spaceDeterminant);
      weights[coefficient * this.targets.length + target] += weight;
    }
  }
}
