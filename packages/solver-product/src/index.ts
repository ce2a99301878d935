export { type ProductOptions, productSolver } from "./product-solver.js";
