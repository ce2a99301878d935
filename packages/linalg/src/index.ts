export { analyse, type Analysis } from "./cholesky/analyse.js";
export type { Factor } from "./cholesky/factor.js";
export { choleskySolver, factorize, factorizeAsync, type CholeskyOptions } from "./cholesky/factorize.js";
export type { ThreadPool } from "./cholesky/threads.js";
export {
  cgSolver,
  conjugateGradients,
  type CgOptions,
  type CgProgress,
  type CgSolverOptions,
} from "./conjugate-gradients.js";
export { MemoryLimitError, NotConvergedError, NotPositiveDefiniteError } from "./errors.js";
export { multiply } from "./matrix.js";
export type {
  LinearSolution,
  LinearSolver,
  LinearSystem,
  LoadOptions,
  PreparedSolver,
  SupportBoxes,
  SymmetricMatrix,
} from "./types.js";
