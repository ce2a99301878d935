// The dense kernels of the Cholesky solver, in AssemblyScript. layout.ts describes their data.
export { close, open, subtract } from "./panel";
export { backward, forward } from "./substitute";
export { backwardBlock, forwardBlock, gatherRows, scatterRows } from "./block-substitute";
export { combineBlocks, dotBlocks, mixColumns, multiplyBlock, sumProducts } from "./block-products";
export { multiplyDense } from "./dense";
