import { type Element, InputError, referenceCell } from "@st/core";
import { defineElement } from "./define-element.js";
import { interiorMoments, latticeValues, normalMoments, tangentialMoments } from "./functionals.js";
import { polynomials, type PolynomialSet } from "./polynomials.js";

/** Makes the element of a degree on the simplex of a dimension. */
export type ElementFamily = (dimension: number, degree: number) => Element;

/** The highest degree of an element. Beyond it, equally spaced nodes cost too many digits. */
export const MAX_DEGREE = 10;

/** Time and three dimensions of space. */
const MAX_DIMENSION = 4;

/** Checks the dimension and the degree, and builds each element once. */
function family(prefix: string, lowest: number, build: (n: number, k: number, name: string) => Element): ElementFamily {
  const built = new Map<string, Element>();
  return (dimension, degree) => {
    if (!(Number.isInteger(dimension) && dimension >= 1 && dimension <= MAX_DIMENSION)) {
      throw new InputError(`${prefix} elements have a dimension from 1 to ${MAX_DIMENSION}, not ${dimension}`);
    }
    if (!(Number.isInteger(degree) && degree >= lowest && degree <= MAX_DEGREE)) {
      throw new InputError(
        `${prefix} elements have whole degrees from ${lowest} to the limit ${MAX_DEGREE}, not ${degree}`,
      );
    }
    const key = `${dimension} ${degree}`;
    const element = built.get(key) ?? build(dimension, degree, `${prefix}${degree}`);
    built.set(key, element);
    return element;
  };
}

/**
 * Continuous P_k for k ≥ 1, with values at equally spaced nodes.
 *
 * @example
 * ```ts
 * import { lagrange } from "st-fem/elements";
 *
 * const element = lagrange(2, 1); // P1 on a triangle
 * console.log(element.tabulate(Float64Array.of(0.2, 0.3))); // the barycentric coordinates 0.5, 0.2, 0.3
 * ```
 */
export const lagrange: ElementFamily = family("P", 1, (dimension, degree, name) =>
  defineElement({
    name,
    dimension,
    degree,
    span: polynomials(dimension, degree),
    functionals: referenceCell([dimension]).entities.map((_, entity) => latticeValues(dimension, entity, degree)),
    continuity: "full",
  }),
);

/**
 * Discontinuous P_k for k ≥ 0. Its degrees of freedom are moments, and its basis is orthonormal.
 *
 * @example
 * ```ts
 * import { discontinuous } from "st-fem/elements";
 *
 * console.log(discontinuous(2, 1).size); // 3 functions on a triangle
 * ```
 */
export const discontinuous: ElementFamily = family("DG", 0, (dimension, degree, name) => {
  const span = polynomials(dimension, degree);
  const functionals = [interiorMoments(dimension, span, degree)];
  return defineElement({ name, dimension, degree, span, functionals, continuity: "none" });
});

/** The orthonormal polynomials that P_k has beyond P_{k−1}. */
function ofExactDegree(dimension: number, degree: number): PolynomialSet {
  const scalars = polynomials(dimension, degree);
  const lowerCount = polynomials(dimension, degree - 1)(new Float64Array(dimension)).length;
  return (x) => scalars(x).slice(lowerCount);
}

/**
 * RT_k = P_k^d + x P_k for k ≥ 0, so RT_0 is the lowest Raviart-Thomas element. On an interval it is P_{k+1}.
 *
 * @example
 * ```ts
 * import { raviartThomas } from "st-fem/elements";
 *
 * const { size, continuity } = raviartThomas(2, 0);
 * console.log(size, continuity); // one unknown on each edge, and a continuous normal component
 * ```
 */
export const raviartThomas: ElementFamily = family("RT", 0, (dimension, degree, name) => {
  const vectors = polynomials(dimension, degree, dimension);
  const highest = ofExactDegree(dimension, degree);
  const radial = (x: Float64Array): number[][] =>
    highest(x).map(([q]) => Array.from(x, (coordinate) => q * coordinate));
  return defineElement({
    name,
    dimension,
    degree: degree + 1,
    span: (x) => [...vectors(x), ...radial(x)],
    functionals: [
      ...normalMoments(dimension, degree),
      interiorMoments(dimension, polynomials(dimension, degree - 1, dimension), degree),
    ],
    continuity: dimension === 1 ? "full" : "normal",
    map: "piola",
  });
});

/** A basis of x × P_k^d beyond P_k^d: polynomials times the rotations about the axes. */
function rotations(dimension: number, degree: number): PolynomialSet {
  const highest = ofExactDegree(dimension, degree);
  // As x × x = 0, the rotation about the x-axis is independent of the others only with factors that are free of x.
  const freeOfX = ofExactDegree(2, degree);
  return (point) => {
    const [x, y, z] = point;
    if (dimension === 2) return highest(point).map(([q]) => [-q * y, q * x]);
    return [
      ...freeOfX(point.subarray(1)).map(([q]) => [0, -q * z, q * y]),
      ...highest(point).map(([q]) => [q * z, 0, -q * x]),
      ...highest(point).map(([q]) => [-q * y, q * x, 0]),
    ];
  };
}

/**
 * Nédélec's N_k = P_k^d + x × P_k^d for k ≥ 0 and d = 2, 3. Its tangential part is continuous. N_0 has one unknown on
 * each edge.
 *
 * @example
 * ```ts
 * import { nedelec } from "st-fem/elements";
 *
 * console.log(nedelec(3, 0).size); // the 6 edges of a tetrahedron
 * ```
 */
export const nedelec: ElementFamily = family("N", 0, (dimension, degree, name) => {
  if (dimension !== 2 && dimension !== 3) {
    throw new InputError(`Nédélec elements need two or three dimensions of space, not ${dimension}`);
  }
  const vectors = polynomials(dimension, degree, dimension);
  const rotating = rotations(dimension, degree);
  return defineElement({
    name,
    dimension,
    degree: degree + 1,
    span: (x) => [...vectors(x), ...rotating(x)],
    functionals: tangentialMoments(dimension, degree),
    continuity: "tangential",
    map: "covariant",
  });
});

/** The built-in families by the names that problem files use, as in `P2`, `DG0`, `RT1` and `N1`. */
export const namedElements: Readonly<Record<"P" | "DG" | "RT" | "N", ElementFamily>> = {
  P: lagrange,
  DG: discontinuous,
  RT: raviartThomas,
  N: nedelec,
};
