// Costs are counted in unknowns and flops, never in seconds or cores, so a problem gets the same solver on every machine
// with enough memory. docs/solvers.md has the reasons for the constants.
import type { Equation } from "@st/core";
import { checkOptions } from "@st/core/internal";
import type { DiscreteSystem, Solver, Space } from "@st/fosls";
import { prepareWithFallback, productOf, productSystemOf, solverThatPrepares, tablesOf } from "@st/fosls/internal";
import { type Analysis, analyse, type CholeskyOptions, MemoryLimitError } from "@st/linalg";
import { factoringWork, prepareCholesky } from "@st/linalg/internal";
import { choleskyOrMultigrid } from "@st/solver-multigrid/internal";
import { patientProductSolver, productUse } from "@st/solver-product/internal";

/** A system whose cell matrices have fewer entries than this together is factored at once, and exactly. */
const SMALL_SYSTEM = 3e5;
/** In two and three dimensions, a factorisation takes about as long as one iteration for every so many unknowns. */
const DOFS_PER_ITERATION = 200;
const LEAST_PATIENCE = 60;
const MOST_PATIENCE = 1000;
/** After a stall, the product solver gets another try when it may take this many times the steps. */
const RETRY_FACTOR = 3;
/** By d: from so many unknowns on, an assembled matrix is cheaper to iterate on than to factor. */
const LEAST_PRECONDITIONED = [Infinity, 1e5, 1e4];
/** One step on an assembled matrix takes as long as so many flops of a factorisation, for each entry. */
const FLOPS_PER_ENTRY_AND_STEP = 170;
/** With frozen coefficients, a load takes about so many steps. */
const USUAL_STEPS = 30;
/** In a run with an accuracy, a matrix serves about so many loads: corrections and adjoints. */
const LOADS_WITH_ACCURACY = 8;
/** By d: below this many entries, Cholesky on two threads is faster than multigrid. */
const SMALL_MATRIX = [1e7, 1e7, 2e6];
/** With fewer nodes in time than this many times the spatial unknowns, the modes in time cost less than the matrix would. */
const NODES_PER_SPATIAL_UNKNOWN = 2;

/** The steps without a matrix after which the iteration has lost against a factorisation. */
function matrixFreePatience({ mesh, dofs }: Space): number {
  if (mesh.domain.dimension === 1) return LEAST_PATIENCE;
  return Math.min(Math.max(Math.round(dofs / DOFS_PER_ITERATION), LEAST_PATIENCE), MOST_PATIENCE);
}

/** The steps on an assembled matrix that each load may take before a factorisation would have been quicker. */
function affordableSteps({ matrix, space }: DiscreteSystem, analysis: Analysis): number {
  const loads = tablesOf(space).formulation.cylinder.aimsAtValues ? LOADS_WITH_ACCURACY : 1;
  return factoringWork(analysis) / (FLOPS_PER_ENTRY_AND_STEP * matrix.values.length * loads);
}

function productPays(space: Space): boolean {
  const { mesh, cellSize, dofs, elements } = space;
  const product = productOf(mesh);
  if (!product || mesh.cellCount * cellSize ** 2 < SMALL_SYSTEM) return false;
  const nodes = product.durations.length * Math.max(...Object.values(elements).map(({ degrees }) => degrees[0]));
  if (nodes ** 2 >= NODES_PER_SPATIAL_UNKNOWN * dofs) return false;
  if (!productSystemOf(space) && dofs < LEAST_PRECONDITIONED[mesh.domain.dimension - 1]) return false;
  return productUse(space) !== "none";
}

/**
 * Chooses the product solver, Cholesky or multigrid for each system, by their expected cost and by `memoryLimit`. If one
 * fails it tries the next. The result names the solver that did the work. Use one for a whole run: it keeps what later
 * systems can share.
 *
 * @example
 * ```ts
 * import { adapt } from "st-fem/adapt";
 * import { refineUniformly, unitSquare } from "st-fem/core";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 * import { autoSolver } from "st-fem/solver-auto";
 *
 * const mesh = refineUniformly(prismMesh(unitSquare()), 1);
 * const run = adapt({ equation: heat({ source: 1 }), mesh, solver: autoSolver(), maxSteps: 3 });
 * for await (const { dofs, solver, eta } of run) console.log(dofs, solver, eta);
 * ```
 */
export function autoSolver(options: CholeskyOptions = {}): Solver {
  checkOptions("autoSolver", options, { threads: true, memoryLimit: true });
  const { threads, memoryLimit } = options;
  /** The patience for each assembled matrix whose factor would fit into the memory. */
  const limits = new WeakMap<Space, number>();
  const patience = (space: Space): number => limits.get(space) ?? matrixFreePatience(space);
  const product = patientProductSolver({ threads, memoryLimit }, patience);
  const assembled = choleskyOrMultigrid({ threads, memoryLimit }, (d) => SMALL_MATRIX[d - 1]);
  /** For each equation on which the product solver has stalled, the steps that were not enough. */
  const stalls = new WeakMap<Equation, number>();
  return solverThatPrepares("auto", (system, signal) => {
    const { space } = system;
    const wouldStall = (): boolean => patience(space) < RETRY_FACTOR * (stalls.get(space.equation) ?? 0);
    if (wouldStall() || !productPays(space)) return assembled.prepare(system, signal);
    const analysis = productSystemOf(space) ? undefined : analyse(system.matrix, system.boxes?.());
    if (analysis && analysis.peakBytes <= (memoryLimit ?? Infinity)) {
      const steps = affordableSteps(system, analysis);
      limits.set(space, Math.min(Math.max(Math.round(steps), LEAST_PATIENCE), MOST_PATIENCE));
      if (steps < USUAL_STEPS || wouldStall()) {
        return prepareCholesky(system.matrix, analysis, { threads, memoryLimit, signal });
      }
    }
    return prepareWithFallback(
      () => product.prepare(system, signal),
      (failure) => {
        if (!(failure instanceof MemoryLimitError)) stalls.set(space.equation, patience(space));
        return assembled.prepare(system, signal);
      },
    );
  });
}
