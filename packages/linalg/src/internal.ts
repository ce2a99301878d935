// Helpers that the @st packages share. They are not part of the public API and may change in any release.
export { runAbortably, type Steps } from "./steps.js";
export type { Allocation } from "./blocks/arena.js";
export {
  type Block,
  BlockAlgebra,
  type BlockFactor,
  type ColumnMap,
  type ProductSums,
  type RowMap,
} from "./blocks/block-algebra.js";
export {
  fromRuns,
  lowerTriangle,
  rowCount,
  type SparseMatrix,
  transposed,
  withoutZeros,
} from "./blocks/sparse-matrix.js";
export { lowestRitzValue } from "./ritz-value.js";
export { addProducts, rowProduct } from "./dense-products.js";
export { factoringWork, prepareCholesky } from "./cholesky/factorize.js";
