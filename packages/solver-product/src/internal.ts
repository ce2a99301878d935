// Helpers that the @st packages share. They are not part of the public API and may change in any release.
export { patientProductSolver, productUse } from "./product-solver.js";
