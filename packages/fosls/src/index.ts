export { assemble, type DiscreteSystem, type Solver } from "./assembly/assemble.js";
export { PrecisionError, solveSystem } from "./assembly/round-off.js";
export { type Estimate, estimate, type Indicators } from "./solution/estimate.js";
export { type Slice, sliceAt } from "./solution/slices.js";
export { type Quantity, Solution, type Value } from "./solution/solution.js";
export { transfer } from "./solution/transfer.js";
export { trueErrors, type TrueErrors } from "./solution/true-errors.js";
export { solve } from "./solve.js";
export { createSpace, type Space, type SpaceOptions } from "./space/space.js";
export type { Interpoland } from "./interpolation/field-sampler.js";
export { averagedInterpolant, constrainedInterpolant } from "./interpolation/global.js";
export { localInterpolant } from "./interpolation/local.js";
export {
  gaussNewton,
  type GaussNewtonOptions,
  type NonlinearSolution,
  type NonlinearSolver,
  type NonlinearTask,
} from "./nonlinear/gauss-newton.js";
export { isNonlinear, linearized } from "./nonlinear/linearized.js";
export type { CoefficientOptions } from "./solution/solution-data.js";
export { ConvergenceError, type Setback } from "./nonlinear/convergence-error.js";
