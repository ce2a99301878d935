// Costs are counted in unknowns and flops, never in seconds or cores, so a problem gets the same solver on every machine
// with enough memory. docs/solvers.md has the reasons for the constants.
import type { Equation } from "@st/core";
import { checkOptions } from "@st/core/internal";
import type { Solver, Space } from "@st/fosls";
import { prepareWithFallback, productOf, solverThatPrepares } from "@st/fosls/internal";
import { type CholeskyOptions, MemoryLimitError } from "@st/linalg";
import { choleskyOrMultigrid } from "@st/solver-multigrid/internal";
import { productSolver } from "@st/solver-product";
import { productObstacle } from "@st/solver-product/internal";

/** A system whose cell matrices have fewer entries than this together is factored at once, and exactly. */
const SMALL_SYSTEM = 3e5;
/** An iteration that needs more steps than this does not suit the problem. */
const PATIENCE = 80;
/** With fewer nodes in time than this many times the spatial unknowns, the modes in time cost less than the matrix would. */
const NODES_PER_SPATIAL_UNKNOWN = 2;

function productPays(space: Space): boolean {
  const { mesh, cellSize, dofs, elements } = space;
  const product = productOf(mesh);
  if (!product || mesh.cellCount * cellSize ** 2 < SMALL_SYSTEM) return false;
  const nodes = product.durations.length * Math.max(...Object.values(elements).map(({ degrees }) => degrees[0]));
  return nodes < (NODES_PER_SPATIAL_UNKNOWN * dofs) / nodes && !productObstacle(space);
}

/**
 * Chooses the product solver, Cholesky or multigrid for each system, by their expected cost and by `memoryLimit`. If one
 * fails it tries the next. The result names the solver that did the work. Use one for a whole run: it keeps what later
 * systems can share.
 *
 * @example
 * ```ts
 * for await (const step of adapt({ equation, mesh, solver: autoSolver() })) console.log(step.solver, step.eta);
 * ```
 */
export function autoSolver(options: CholeskyOptions = {}): Solver {
  checkOptions("autoSolver", options, { threads: true, memoryLimit: true });
  const { threads, memoryLimit } = options;
  const product = productSolver({ threads, memoryLimit, maxIterations: PATIENCE });
  const assembled = choleskyOrMultigrid({ threads, memoryLimit });
  /** The equations on which the product solver has stalled. It would stall on their other meshes too. */
  const unsuited = new WeakSet<Equation>();
  return solverThatPrepares("auto", (system, signal) => {
    const { space } = system;
    if (unsuited.has(space.equation) || !productPays(space)) return assembled.prepare(system, signal);
    return prepareWithFallback(
      () => product.prepare(system, signal),
      (failure) => {
        if (!(failure instanceof MemoryLimitError)) unsuited.add(space.equation);
        return assembled.prepare(system, signal);
      },
    );
  });
}
