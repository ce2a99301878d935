// Costs are counted in entries of the matrix and flops, never in seconds or cores, so a problem gets the same solver on
// every machine with enough memory. docs/solvers.md has the reasons for the constants.
import { checkOptions, factorial } from "@st/core/internal";
import type { DiscreteSystem, Solver } from "@st/fosls";
import { prepareSolver, prepareWithFallback, solverThatPrepares, tablesOf } from "@st/fosls/internal";
import { analyse, type CholeskyOptions, choleskySolver, MemoryLimitError, type PreparedSolver } from "@st/linalg";
import { prepareCholesky } from "@st/linalg/internal";
import { cellKinds } from "./cell-kinds.js";
import { multigridSolver } from "./multigrid.js";
import { obstacleTo } from "./plan.js";

/** Below this many entries Cholesky is always the faster, even on one thread. */
const SMALL_MATRIX = 2e6;
/** If no more than this share of the blocks differ, multigrid is faster than even a factorisation with few flops. */
const FEW_BLOCKS = 0.3;
/** Multigrid whose blocks all differ takes as long as a factorisation with this many flops for each entry. */
const FLOPS_PER_ENTRY = 3e4;
/** Multigrid that needs more steps than this does not suit the problem. */
const PATIENCE = 40;

/** Estimates which share of the smoother's blocks differ. Undefined if there are too few for multigrid to pay. */
function shareOfDistinctBlocks({ space }: DiscreteSystem): number | undefined {
  const { domain } = space.mesh;
  const d = domain.dimension;
  const levels = space.mesh.spatialHierarchy?.().levels ?? new Int32Array(1);
  if (levels.every((level) => level < 2)) return undefined;
  const tables = tablesOf(space);
  const { starts, count } = tables.unknowns.rows;
  const hangs = starts[count] > 0;
  if (hangs || levels.some((level) => level !== levels[0])) return 1;
  const kinds = cellKinds(tables);
  const kindCount = kinds.reduce((most, kind) => Math.max(most, kind < 0 ? Infinity : kind + 1), 0);
  const stars = (domain.cellCount * 2 ** (d * (levels[0] - 1))) / factorial(d);
  // The stars of a grid differ by their distance from the boundary: by 0, 1 or more cells on either side.
  return Math.min(1, (5 ** d + kindCount) / stars);
}

/**
 * Chooses between the two solvers that work on an assembled matrix. Each is the other's fallback. A matrix with fewer
 * entries than `smallMatrix` gives for its d is factored first.
 */
export function choleskyOrMultigrid(
  { threads, memoryLimit }: CholeskyOptions,
  smallMatrix: (dimension: number) => number,
): Required<Solver> {
  const options = { threads, memoryLimit };
  return solverThatPrepares("auto", async (system, signal) => {
    const { matrix, space } = system;
    const cholesky = (): Promise<PreparedSolver> => prepareSolver(choleskySolver(options), system, signal);
    const multigrid = (maxIterations?: number): Promise<PreparedSolver> =>
      prepareSolver(multigridSolver({ ...options, maxIterations }), system, signal);
    const multigridBefore = (direct: () => Promise<PreparedSolver>): Promise<PreparedSolver> =>
      prepareWithFallback(() => multigrid(PATIENCE), direct);
    const multigridAfter = (direct: () => Promise<PreparedSolver>): Promise<PreparedSolver> =>
      prepareWithFallback(direct, () => multigrid(), [MemoryLimitError]);
    if (obstacleTo(space)) return cholesky();
    const share = shareOfDistinctBlocks(system);
    if (share === undefined) return cholesky();
    const entries = matrix.rowStarts[matrix.size];
    if (entries < smallMatrix(space.mesh.domain.dimension)) return multigridAfter(cholesky);
    if (share <= FEW_BLOCKS) return multigridBefore(cholesky);

    // Cholesky needs this analysis anyway, and multigrid orders several times as many unknowns in its blocks.
    const analysis = analyse(matrix, system.boxes?.());
    const factorAnalysed = (): Promise<PreparedSolver> => prepareCholesky(matrix, analysis, { ...options, signal });
    if (analysis.flops > FLOPS_PER_ENTRY * share * entries) return multigridBefore(factorAnalysed);
    return multigridAfter(factorAnalysed);
  });
}

/**
 * Chooses Cholesky or multigrid for each system, by their expected cost and by `memoryLimit`. If the one fails it tries
 * the other. The result names the solver that did the work.
 * @deprecated Use `autoSolver` of `@st/solver-auto`, which also knows the far faster solver for product meshes.
 */
export function autoSolver(options: CholeskyOptions = {}): Solver {
  checkOptions("autoSolver", options, { threads: true, memoryLimit: true });
  return choleskyOrMultigrid(options, () => SMALL_MATRIX);
}
