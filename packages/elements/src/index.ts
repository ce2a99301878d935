export { defineElement, type ElementDefinition } from "./define-element.js";
export { discontinuous, type ElementFamily, lagrange, nedelec, raviartThomas } from "./families.js";
export { interiorMoments, latticeValues, moments, normalMoments, tangentialMoments } from "./functionals.js";
export { type OrthonormalBasis, orthonormalBasis } from "./orthonormal-basis.js";
export { polynomials, type PolynomialSet } from "./polynomials.js";
export { product } from "./product.js";
export { type Quadrature, quadrature } from "./quadrature.js";
export { continuousElement, parabolicElements } from "./space-time.js";
