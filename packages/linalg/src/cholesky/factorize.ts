import { privateMemory, share, sharedMemory } from "../arrays.js";
import { MemoryLimitError, NotPositiveDefiniteError } from "../errors.js";
import { checkFinite, checkLength } from "../matrix.js";
import { checkOptions } from "../options.js";
import { runAbortably, runNow, type Steps } from "../steps.js";
import type { LinearSolver, LinearSystem, PreparedSolver, SymmetricMatrix } from "../types.js";
import { analyse, analyseInSteps, type Analysis, checkFit } from "./analyse.js";
import { type Factor, StoredFactor } from "./factor.js";
import { borrowKernels, Kernels } from "./kernels.js";
import { PanelWorker, planWorkspace, type Work } from "./panel-worker.js";
import { allocateStorage } from "./storage.js";
import type { Structure } from "./symbolic.js";
import { computeTogether, type ThreadPool } from "./threads.js";

/** Settings of {@link choleskySolver} and {@link factorizeAsync}. */
export interface CholeskyOptions {
  /** Threads that help with large systems. By default the calling thread does all the work. */
  threads?: ThreadPool;
  /** The bytes that a factorisation may take, beside the matrix. Unlimited by default. */
  memoryLimit?: number;
}

/** A thread takes about as long to start as this many flops do. Less work than that is done without a pause. */
const FLOPS_PER_THREAD = 1e9;
/** Bringing an entry of the factor into fresh memory takes about as long as this many flops. */
const FLOPS_PER_ENTRY = 300;
/** The memory of a thread's own JavaScript engine. */
const ENGINE_BYTES = 2e7;
/** A matrix with so many entries is likely to be factored on threads, so its analysis is made in shared memory. */
const SHARED_ENTRIES = 5e5;

/**
 * Factors a symmetric positive definite matrix on the calling thread.
 * @throws {@link MemoryLimitError} before the factor is allocated, if it would pass `memoryLimit`.
 * @throws {@link NotPositiveDefiniteError} if a pivot is negative or lost in round-off.
 *
 * @example
 * ```ts
 * import { factorize } from "st-fem/linalg";
 *
 * // The lower triangle of [[2, -1], [-1, 2]], by rows.
 * const matrix = {
 *   size: 2,
 *   rowStarts: Int32Array.of(0, 1, 3),
 *   columns: Int32Array.of(0, 0, 1),
 *   values: Float64Array.of(2, -1, 2),
 * };
 * const factor = factorize(matrix);
 * const solution = new Float64Array(2);
 * for (const load of [Float64Array.of(0, 3), Float64Array.of(1, 1)]) {
 *   factor.solve(load, solution);
 *   console.log(solution.join(" ")); // 1 2, and then 1 1, to round-off
 * }
 * ```
 */
export function factorize(
  matrix: SymmetricMatrix,
  analysis: Analysis = analyse(matrix),
  { memoryLimit }: Pick<CholeskyOptions, "memoryLimit"> = {},
): Factor {
  const { work, worker } = prepare(matrix, analysis, memoryLimit, 1, borrowKernels);
  return conclude(matrix, work, runNow(computeAlone(work.structure, worker)));
}

/** Like {@link factorize}, but it can use threads, lets the event loop turn, and rejects once the signal fires. */
export async function factorizeAsync(
  matrix: SymmetricMatrix,
  analysis: Analysis,
  options: CholeskyOptions & { signal?: AbortSignal } = {},
): Promise<Factor> {
  const { threads: pool, memoryLimit, signal } = options;
  signal?.throwIfAborted();
  if (usefulThreads(analysis) < 1) return factorize(matrix, analysis, options);
  const threads = countThreads(analysis, options);
  const { work, worker } = prepare(matrix, analysis, memoryLimit, threads, (bytes) => new Kernels().reserve(bytes));
  const lost = await (pool && threads > 1
    ? computeTogether(work, worker, pool, threads, signal)
    : runAbortably(computeAlone(work.structure, worker), signal));
  return conclude(matrix, work, lost);
}

/**
 * The sparse direct solver: {@link analyse}, {@link factorizeAsync} and one solve.
 *
 * @example
 * ```ts
 * import { choleskySolver } from "st-fem/linalg";
 *
 * // The lower triangle of [[2, -1], [-1, 2]], by rows.
 * const matrix = {
 *   size: 2,
 *   rowStarts: Int32Array.of(0, 1, 3),
 *   columns: Int32Array.of(0, 0, 1),
 *   values: Float64Array.of(2, -1, 2),
 * };
 * const { values } = await choleskySolver().solve({ matrix, load: Float64Array.of(0, 3) });
 * console.log(values); // 1 and 2, to round-off
 * ```
 */
export function choleskySolver(options: CholeskyOptions = {}): LinearSolver {
  checkOptions("choleskySolver", options, { threads: true, memoryLimit: true });
  async function factorSystem(system: LinearSystem, signal?: AbortSignal): Promise<PreparedSolver> {
    const { matrix } = system;
    const shared = availableThreads(options) > 1 && matrix.columns.length >= SHARED_ENTRIES;
    const steps = analyseInSteps(matrix, system.boxes?.(), shared ? sharedMemory : privateMemory);
    return prepareCholesky(matrix, await runAbortably(steps, signal), { ...options, signal });
  }
  const solver: LinearSolver = {
    name: "cholesky",
    async solve(system, signal) {
      const { matrix, load } = system;
      checkLength(load, matrix.size);
      checkFinite(load, "load");
      return (await factorSystem(system, signal)).solve(load);
    },
  };
  // Not enumerable: a copy with its own `solve`, as in { ...solver, solve }, must not be bypassed through this one.
  return Object.defineProperty(solver, "prepare", { value: factorSystem });
}

/** Factors a matrix that has been analysed, and solves for any load with the factor. */
export async function prepareCholesky(
  matrix: SymmetricMatrix,
  analysis: Analysis,
  options: CholeskyOptions & { signal?: AbortSignal },
): Promise<PreparedSolver> {
  const factor = await factorizeAsync(matrix, analysis, options);
  return {
    async solve(load) {
      const values = new Float64Array(matrix.size);
      factor.solve(load, values);
      return { values, solver: "cholesky", iterations: 0 };
    },
  };
}

/** The time of a factorisation on one thread, in flops. */
export function factoringWork({ flops, factorEntries }: Analysis): number {
  return flops + FLOPS_PER_ENTRY * factorEntries;
}

function availableThreads({ threads }: CholeskyOptions): number {
  return threads && typeof SharedArrayBuffer === "function" ? threads.count : 1;
}

function usefulThreads(analysis: Analysis): number {
  return factoringWork(analysis) / FLOPS_PER_THREAD;
}

/** As many threads as have enough work and fit into the memory. */
function countThreads(analysis: Analysis, options: CholeskyOptions): number {
  const { peakBytes, structure } = analysis;
  let spare = (options.memoryLimit ?? Infinity) - peakBytes - 8 * structure.entryRows.length;
  for (const array of Object.values(structure)) if (array.buffer instanceof ArrayBuffer) spare -= array.byteLength;
  const fitting = 1 + spare / (planWorkspace(structure).bytes + ENGINE_BYTES);
  return Math.max(1, Math.floor(Math.min(availableThreads(options), usefulThreads(analysis), fitting)));
}

function prepare(
  matrix: SymmetricMatrix,
  analysis: Analysis,
  memoryLimit = Infinity,
  threads: number,
  getKernels: (bytes: number) => Kernels,
): { work: Work; worker: PanelWorker } {
  checkFit(analysis, matrix);
  if (!(memoryLimit >= 0)) throw new RangeError(`The memory limit must be a number of bytes, not ${memoryLimit}.`);
  if (analysis.peakBytes > memoryLimit) throw new MemoryLimitError(analysis.peakBytes, memoryLimit);
  try {
    const storage = allocateStorage(analysis.structure, threads > 1 ? sharedMemory : privateMemory);
    const work = { structure: analysis.structure, values: matrix.values, storage };
    if (threads > 1) {
      const arrays = Object.entries(work.structure).map(([name, array]) => [name, share(array)]);
      work.structure = Object.fromEntries(arrays) as Structure;
      work.values = share(matrix.values);
    }
    return { work, worker: new PanelWorker(work, getKernels) };
  } catch (error) {
    throw error instanceof RangeError ? new MemoryLimitError(analysis.peakBytes) : error;
  }
}

/** Returns the unknown whose pivot was lost, or -1. */
function* computeAlone({ updateStarts }: Structure, worker: PanelWorker): Steps<number> {
  for (let panel = 0; panel + 1 < updateStarts.length; panel++) {
    worker.open(panel);
    for (let update = updateStarts[panel]; update < updateStarts[panel + 1]; update++) worker.subtract(update);
    const lost = worker.close();
    if (lost >= 0) return lost;
    yield;
  }
  return -1;
}

function conclude({ size, rowStarts, values }: SymmetricMatrix, { structure, storage }: Work, lost: number): Factor {
  if (lost < 0) return new StoredFactor(structure.order, storage);
  // An entry that is not finite always spoils a pivot, so it is looked for only now.
  checkFinite(values.subarray(0, rowStarts[size]), "matrix's values");
  throw new NotPositiveDefiniteError(lost);
}
