import { type Functionals, mapPoints, referenceCell } from "@st/core";
import { cartesianProduct, crossProduct, range, unitVector } from "@st/core/internal";
import { polynomials, type PolynomialSet, tabulateSet } from "./polynomials.js";
import { quadrature } from "./quadrature.js";

/** Moments also project boundary data, which are no polynomials, so their rules have degrees to spare. */
const SPARE_DEGREES = 9;

/** Values at the points of the lattice of order `degree` that lie inside one entity of the n-simplex. */
export function latticeValues(n: number, entity: number, degree: number): Functionals {
  const face = referenceCell([n]).entities[entity];
  const steps = range(degree - 1).map((i) => i + 1);
  // A point is interior if all its barycentric coordinates are positive, and that includes 1 − Σ xᵢ.
  const isInterior = (at: readonly number[]): boolean => at.reduce((a, b) => a + b, 0) < degree;
  const lattice = cartesianProduct(face.axes.map(() => steps)).filter(isInterior);
  const count = lattice.length;
  const own = lattice.flat().map((i) => i / degree);
  const weights = Float64Array.from(range(count).flatMap((i) => unitVector(count, i)));
  return { entity, count, pointCount: count, points: mapPoints(face, own, count), weights };
}

/**
 * The integrals ∫ v·q over one entity of the n-simplex, for the q in `tests`. These take the entity's own reference
 * coordinates and have at most the given degree.
 */
export function moments(n: number, entity: number, tests: PolynomialSet, degree: number): Functionals {
  const face = referenceCell([n]).entities[entity];
  const rule = quadrature(referenceCell(face.factors), 2 * degree + SPARE_DEGREES);
  const pointCount = rule.weights.length;
  const values = tabulateSet(tests, rule.points, pointCount);
  const count = tests(rule.points.subarray(0, face.dimension)).length;
  const components = values.length / (count * pointCount);
  const weights = new Float64Array(values.length);
  for (let p = 0; p < pointCount; p++) {
    for (let i = 0; i < count; i++) {
      for (let c = 0; c < components; c++) {
        weights[(i * pointCount + p) * components + c] = rule.weights[p] * values[(p * count + i) * components + c];
      }
    }
  }
  return { entity, count, pointCount, points: mapPoints(face, rule.points, pointCount), weights };
}

/**
 * The moments of the normal component against P_k on every facet of the n-simplex. The normal follows from the order of
 * the facet's vertices, and the Piola map keeps these moments, so neighbours agree on them with no signs.
 */
export function normalMoments(n: number, degree: number): Functionals[] {
  const cell = referenceCell([n]);
  const scalars = polynomials(n - 1, degree);
  return cell.facets.map((facet) => {
    const normal = crossProduct(cell.entities[facet].axes);
    return moments(n, facet, (point) => scalars(point).map(([q]) => normal.map((entry) => q * entry)), degree);
  });
}

/**
 * The moments of the components along an entity's own axes, on every entity of the n-simplex: against P_k on edges,
 * P_{k−1} on triangles and P_{k−2} on tetrahedra. The covariant map keeps them.
 */
export function tangentialMoments(n: number, degree: number): Functionals[] {
  return referenceCell([n]).entities.flatMap(({ dimension, axes }, entity) => {
    if (dimension === 0 || dimension > degree + 1) return [];
    const scalars = polynomials(dimension, degree + 1 - dimension);
    const tests: PolynomialSet = (point) =>
      scalars(point).flatMap(([q]) => axes.map((axis) => Array.from(axis, (entry) => q * entry)));
    return [moments(n, entity, tests, degree)];
  });
}

/** The moments against `tests`, of at most the given degree, over the whole n-simplex. */
export function interiorMoments(n: number, tests: PolynomialSet, degree: number): Functionals {
  return moments(n, referenceCell([n]).entities.length - 1, tests, degree);
}

/**
 * Applies functionals to `size` functions, given at their points as `values[(point * size + function) * components +
 * component]`. The result is `results[functional * size + function]`.
 */
export function applyFunctionals(group: Functionals, values: Float64Array, size: number): Float64Array {
  const { count, pointCount, weights } = group;
  const components = weights.length / (count * pointCount);
  const results = new Float64Array(count * size);
  for (let i = 0; i < count; i++) {
    for (let p = 0; p < pointCount; p++) {
      for (let c = 0; c < components; c++) {
        const weight = weights[(i * pointCount + p) * components + c];
        if (weight === 0) continue;
        for (let j = 0; j < size; j++) results[i * size + j] += weight * values[(p * size + j) * components + c];
      }
    }
  }
  return results;
}
