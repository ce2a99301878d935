// Helpers that the @st packages share. They are not part of the public API and may change in any release.
export { MAX_DEGREE, namedElements } from "./families.js";
export { applyFunctionals } from "./functionals.js";
export { type ElementFactors, factorsOf } from "./product.js";
