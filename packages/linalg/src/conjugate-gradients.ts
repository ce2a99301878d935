import { NotConvergedError, NotPositiveDefiniteError } from "./errors.js";
import { checkFinite, checkLength, checkPattern, multiply } from "./matrix.js";
import { checkOptions } from "./options.js";
import { runAbortably, type Steps } from "./steps.js";
import type { LinearSolver, SymmetricMatrix } from "./types.js";

/** The state of conjugate gradients, shown to the stopping rule before the first step and after each one. */
export interface CgProgress {
  /** The number of steps taken so far. */
  iterations: number;
  /**
   * By how much each step so far lowered the squared energy norm of the error. The sum of those from step k on is a
   * lower bound for the squared error before step k, and a sharp one once they have become small.
   */
  decrements: readonly number[];
  /** rᵀ M⁻¹ r for the residual r and the preconditioner M. Near the squared energy error if M is near the matrix. */
  residualProduct: number;
  /** The current iterate. */
  values: Float64Array;
}

/** Settings of {@link conjugateGradients}. */
export interface CgOptions {
  /** Sets `out` to M⁻¹ `residual`, for a symmetric positive definite M. `out` arrives filled with zeros. */
  precondition(residual: Float64Array, out: Float64Array): void;
  /** Says whether the iterate is good enough. */
  converged(progress: CgProgress): boolean;
  /** The start vector, which is left unchanged. Zero by default. */
  start?: Float64Array;
  /** After so many steps the iteration fails. By default 1000 plus ten times the size of the matrix. */
  maxIterations?: number;
  /** Once this fires, the iteration rejects with its reason. By default nothing interrupts it. */
  signal?: AbortSignal;
}

function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

/** out = x + factor y */
function combine(out: Float64Array, x: Float64Array, factor: number, y: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = x[i] + factor * y[i];
}

function* iterate(matrix: SymmetricMatrix, load: Float64Array, options: CgOptions): Steps<CgProgress> {
  const { size } = matrix;
  const { maxIterations = 1000 + 10 * size } = options;
  checkLength(load, size);
  checkFinite(load, "load");
  const values = options.start?.slice() ?? new Float64Array(size);
  checkFinite(values, "start vector");
  const [residual, direction, work] = [0, 1, 2].map(() => new Float64Array(size));
  multiply(matrix, values, work);
  combine(residual, load, -1, work);
  const decrements: number[] = [];
  let previousProduct = Infinity;
  for (let iterations = 0; ; iterations++) {
    options.precondition(residual, work.fill(0));
    const residualProduct = dot(residual, work);
    if (!(residualProduct >= 0)) throw new NotPositiveDefiniteError();
    const progress = { iterations, decrements, residualProduct, values };
    if (options.converged(progress) || residual.every((entry) => entry === 0)) return progress;
    if (iterations >= maxIterations) throw new NotConvergedError(iterations);

    combine(direction, work, residualProduct / previousProduct, direction);
    multiply(matrix, direction, work);
    const curvature = dot(direction, work);
    if (!(curvature > 0)) throw new NotPositiveDefiniteError();
    const step = residualProduct / curvature;
    combine(values, values, step, direction);
    combine(residual, residual, -step, work);
    decrements.push(step * residualProduct);
    previousProduct = residualProduct;
    yield;
  }
}

/**
 * Preconditioned conjugate gradients. Resolves to the state that the stopping rule accepted.
 * @throws {@link NotConvergedError} after `maxIterations` steps.
 * @throws {@link NotPositiveDefiniteError} if the matrix or the preconditioner turns out not to be.
 *
 * @example
 * ```ts
 * import { conjugateGradients } from "st-fem/linalg";
 *
 * // The lower triangle of [[2, -1], [-1, 2]], by rows.
 * const matrix = {
 *   size: 2,
 *   rowStarts: Int32Array.of(0, 1, 3),
 *   columns: Int32Array.of(0, 0, 1),
 *   values: Float64Array.of(2, -1, 2),
 * };
 * const { values, iterations } = await conjugateGradients(matrix, Float64Array.of(0, 3), {
 *   precondition: (residual, out) => out.set(residual), // M is the identity.
 *   converged: ({ residualProduct }) => residualProduct < 1e-20,
 * });
 * console.log(values, iterations);
 * ```
 */
export function conjugateGradients(
  matrix: SymmetricMatrix,
  load: Float64Array,
  options: CgOptions,
): Promise<CgProgress> {
  return runAbortably(iterate(matrix, load, options), options.signal);
}

/** Settings of {@link cgSolver}. */
export interface CgSolverOptions {
  /** The iteration ends once the residual is this share of the load, both scaled by the diagonal. 1e-12 by default. */
  tolerance?: number;
  /** After so many steps the solver fails. By default 1000 plus ten times the size of the matrix. */
  maxIterations?: number;
}

/**
 * Conjugate gradients, preconditioned by the diagonal. Needs little memory, but many steps on a fine mesh.
 *
 * @example
 * ```ts
 * import { cgSolver } from "st-fem/linalg";
 *
 * // The lower triangle of [[2, -1], [-1, 2]], by rows.
 * const matrix = {
 *   size: 2,
 *   rowStarts: Int32Array.of(0, 1, 3),
 *   columns: Int32Array.of(0, 0, 1),
 *   values: Float64Array.of(2, -1, 2),
 * };
 * const { values, iterations } = await cgSolver({ tolerance: 1e-8 }).solve({ matrix, load: Float64Array.of(0, 3) });
 * console.log(values, iterations);
 * ```
 */
export function cgSolver(options: CgSolverOptions = {}): LinearSolver {
  checkOptions("cgSolver", options, { tolerance: true, maxIterations: true });
  const { tolerance = 1e-12, maxIterations } = options;
  if (!(tolerance > 0 && tolerance < 1)) throw new RangeError(`The tolerance must lie in (0, 1), not at ${tolerance}.`);
  return {
    name: "cg",
    async solve(system, signal) {
      const { matrix } = system;
      checkPattern(matrix);
      checkLength(system.load, matrix.size);
      checkFinite(system.load, "load");
      // The squares of a very small or very large load would leave the range of doubles.
      const largest = system.load.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
      const scale = largest > 0 ? 2 ** Math.floor(Math.log2(largest)) : 1;
      const load = system.load.map((entry) => entry / scale);
      const inverseDiagonal = load.map((_, row) => {
        const diagonal = matrix.values[matrix.rowStarts[row + 1] - 1];
        if (!(diagonal > 0)) throw new NotPositiveDefiniteError(row);
        return 1 / diagonal;
      });
      const loadProduct = load.reduce((sum, entry, row) => sum + entry * entry * inverseDiagonal[row], 0);
      const { values, iterations } = await conjugateGradients(matrix, load, {
        precondition(residual, out) {
          for (let i = 0; i < out.length; i++) out[i] = residual[i] * inverseDiagonal[i];
        },
        converged: ({ residualProduct }) => residualProduct <= tolerance ** 2 * loadProduct,
        start: loadProduct > 0 ? system.guess?.()?.map((entry) => entry / scale) : undefined,
        maxIterations,
        signal,
      });
      return { values: values.map((entry) => entry * scale), solver: "cg", iterations };
    },
  };
}
