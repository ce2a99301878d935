import { type Continuity, type Element, type Functionals, InputError, referenceCell } from "@st/core";
import { invertSmall } from "@st/core/internal";
import { applyFunctionals } from "./functionals.js";
import { orthonormalBasis } from "./orthonormal-basis.js";
import { type PolynomialSet, tabulateSet } from "./polynomials.js";
import { quadrature } from "./quadrature.js";

/** An element on a simplex in Ciarlet's sense: a polynomial space, functionals on it, and a map. */
export interface ElementDefinition {
  /** A short name for messages, such as `BDM1`. */
  readonly name: string;
  /** The dimension of the simplex. */
  readonly dimension: number;
  /** The highest total degree in `span`. */
  readonly degree: number;
  /** Any basis of the polynomial space. */
  readonly span: PolynomialSet;
  /**
   * The degrees of freedom: as many as `span` has functions, with at most one group for each entity. Empty groups are
   * left out.
   */
  readonly functionals: readonly Functionals[];
  /** What the functionals keep continuous across a facet. */
  readonly continuity: Continuity;
  /** How values reach a cell: unchanged, by the Piola map or by the covariant map. `identity` by default. */
  readonly map?: Element["map"];
}

/**
 * The functionals are unisolvent if their matrix V has a condition number below this, and V V⁻¹ − I is below the
 * second.
 */
const LARGEST_CONDITION = 1e12;
const LARGEST_DEFECT = 1e-8;

/** The product of row-major matrices, where `left` has `inner` columns. */
function multiply(left: Float64Array, right: Float64Array, inner: number): Float64Array {
  const rows = left.length / inner;
  const columns = right.length / inner;
  const result = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < inner; k++) {
      const factor = left[i * inner + k];
      if (factor !== 0) for (let j = 0; j < columns; j++) result[i * columns + j] += factor * right[k * columns + j];
    }
  }
  return result;
}

/** The inverse of the generalised Vandermonde matrix, which holds the values of the functionals on the span. */
function dualMatrix(name: string, values: Float64Array, size: number): Float64Array {
  const inverse = new Float64Array(size * size);
  const largest = (matrix: Float64Array): number => matrix.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  invertSmall(values, size, inverse);
  const defect = multiply(values, inverse, size).map((entry, k) => (k % (size + 1) === 0 ? entry - 1 : entry));
  const condition = largest(values) * largest(inverse);
  if (!(largest(defect) < LARGEST_DEFECT && condition < LARGEST_CONDITION)) {
    throw new InputError(`the functionals of the element ${name} do not determine its polynomials`);
  }
  return inverse;
}

/**
 * Builds an element on a simplex from its definition. Its basis is the dual basis of the functionals.
 *
 * @example
 * ```ts
 * import { referenceCell } from "st-fem/core";
 * import { defineElement, moments, polynomials } from "st-fem/elements";
 *
 * // Crouzeix and Raviart's element: P1 on a triangle, with the mean on each edge.
 * const element = defineElement({
 *   name: "CR1",
 *   dimension: 2,
 *   degree: 1,
 *   span: polynomials(2, 1),
 *   functionals: referenceCell([2]).facets.map((edge) => moments(2, edge, () => [[1]], 0)),
 *   continuity: "none",
 * });
 * console.log(element.tabulate(Float64Array.of(0.5, 0))); // 1, 0, 0 in the middle of the first edge
 * ```
 */
export function defineElement(definition: ElementDefinition): Element {
  const { name, dimension, degree, span, continuity, map = "identity" } = definition;
  const cell = referenceCell([dimension]);
  const functionals = definition.functionals.filter(({ count }) => count > 0);
  const size = functionals.reduce((total, { count }) => total + count, 0);
  const sample = span(new Float64Array(dimension));
  if (sample.length !== size) {
    throw new InputError(`the element ${name} has ${size} functionals for ${sample.length} polynomials`);
  }
  const components = sample[0].length;
  const width = size * components;

  // Expand the span in orthonormal polynomials, which know their derivatives.
  const modes = orthonormalBasis(cell, [degree]);
  const { points, weights } = quadrature(cell, 2 * degree);
  const modeValues = modes.tabulate(points, weights.length);
  const projection = modeValues.map((_, k) => {
    const mode = Math.floor(k / weights.length);
    const p = k % weights.length;
    return weights[p] * modeValues[p * modes.size + mode];
  });
  const spanModes = multiply(projection, tabulateSet(span, points, weights.length), weights.length);
  const evaluate = (coefficients: Float64Array, at: Float64Array, derivative?: readonly number[]): Float64Array =>
    multiply(modes.tabulate(at, at.length / dimension, derivative), coefficients, modes.size);

  // The dual basis is the span times the inverse of the Vandermonde matrix.
  const applied = functionals.flatMap((group) => [...applyFunctionals(group, evaluate(spanModes, group.points), size)]);
  const dual = dualMatrix(name, Float64Array.from(applied), size);
  const basisModes = spanModes.map((_, k) => {
    const row = k - (k % width);
    const i = Math.floor((k % width) / components);
    const component = k % components;
    let value = 0;
    for (let j = 0; j < size; j++) value += spanModes[row + j * components + component] * dual[j * size + i];
    return value;
  });
  return {
    name,
    cell,
    size,
    components,
    map,
    degrees: [degree],
    continuity: [continuity],
    functionals,
    tabulate: (at, derivative) => evaluate(basisModes, at, derivative),
  };
}
