import { type ExactSolution, InputError, type Source } from "@st/core";
import { checkArgument, formatNames, type OptionNames, SettingKey } from "@st/core/internal";
import type { NonlinearSolver, Solution, Solver, Space, SpaceOptions } from "@st/fosls";
import { SPACE_OPTIONS } from "@st/fosls/internal";
import type { Direction } from "./direction.js";
import { checkTheta, type Marking } from "./marking.js";
import type { Step } from "./step.js";
import type { StepMemory } from "./step-memory.js";

/**
 * How to get from one mesh to the next. `product` is like `directional`, but splits whole time steps and whole columns.
 * On prisms `auto` is `product` for an equation that asks for it, and else `directional`; on simplices it is
 * `isotropic`.
 */
export type Strategy = "auto" | "none" | "uniform" | "isotropic" | "directional" | "product";

/** What a run is about to do. */
export interface Progress {
  /** The index of the step. */
  readonly index: number;
  /** The work that starts now. */
  readonly stage: "refine" | "assemble" | "solve" | "estimate";
  /** The number of cells. While the mesh is refined, it is that of the last mesh. */
  readonly cells: number;
  /** The number of free unknowns. It is not known before the mesh is refined. */
  readonly dofs?: number;
  /** An estimate of the memory that the step takes. It is known together with `dofs`. */
  readonly memory?: StepMemory;
}

/** What a run needs, beside its last mesh, to go on as if there had been no break. */
export interface Resumption {
  /** The steps before the one on that mesh. */
  readonly steps: readonly Pick<Step, "oscillation" | "oscillationWidth">[];
  /** The solution that was found on that mesh. An iterative solver starts from it. */
  readonly solution?: (space: Space) => Solution;
}

/** The discretization on the first mesh, how to refine it, and when to stop. */
export interface AdaptOptions extends SpaceOptions {
  /** How to get from one mesh to the next. `auto` by default. */
  readonly strategy?: Strategy;
  /** The share θ of eta² that the cells of the default marking hold together. 0.5 by default. */
  readonly theta?: number;
  /** The rule that picks the cells to refine. `dorfler(theta)` by default. */
  readonly marking?: Marking;
  /**
   * The rule that says how to split a marked cell, for the strategies `directional` and `product`. By default it is
   * `parabolicDirection`, or for `product` a variant of it.
   */
  readonly direction?: Direction;
  /** The solver for the linear systems. Sparse Cholesky by default. */
  readonly solver?: Solver;
  /** The method for a nonlinear equation. `gaussNewton()` by default. */
  readonly nonlinearSolver?: NonlinearSolver;
  /**
   * The loop never refines to more unknowns than this. 100,000 by default. The first mesh is solved whatever its size.
   */
  readonly maxDofs?: number;
  /**
   * The loop stops when eta and the oscillation together are at most this share of the solution's norm. None by
   * default.
   */
  readonly tolerance?: number;
  /** The loop stops after this many steps. There is no limit by default. */
  readonly maxSteps?: number;
  /** No step starts after this many seconds. There is no limit by default. */
  readonly maxSeconds?: number;
  /**
   * No step starts whose mesh and matrix would need more bytes than this. There is no limit by default, but the solver
   * has its own.
   */
  readonly memoryLimit?: number;
  /**
   * The exact solution, as fields and outputs by name or as the first field alone. Without it, steps have no `errors`.
   */
  readonly exact?: ExactSolution | Source;
  /**
   * What is known of an earlier run of the same problem whose last mesh is `mesh`. By default the run starts afresh.
   */
  readonly resume?: Resumption;
  /** A signal that ends the run as `interrupted` when it fires. None by default. */
  readonly signal?: AbortSignal;
  /** A function that is called before each stage of each step. None by default. */
  readonly onProgress?: (progress: Progress) => void;
}

/** The names of the options. */
export const ADAPT_OPTIONS: OptionNames<AdaptOptions> = {
  ...SPACE_OPTIONS,
  strategy: true,
  theta: true,
  marking: true,
  direction: true,
  solver: true,
  nonlinearSolver: true,
  maxDofs: true,
  tolerance: true,
  maxSteps: true,
  maxSeconds: true,
  memoryLimit: true,
  exact: true,
  resume: true,
  signal: true,
  onProgress: true,
};

/** Checks the options and returns the strategy that they come to. */
export function resolveStrategy(options: AdaptOptions): Exclude<Strategy, "auto"> {
  const { strategy = "auto", theta = 0.5, mesh, equation } = options;
  checkTheta(theta);
  if (options.solver) checkArgument("adapt", "a solver", options.solver);
  for (const key of ["maxDofs", "tolerance", "maxSteps", "maxSeconds"] as const) {
    const limit = options[key] ?? 1;
    const isValid = key === "tolerance" ? limit >= 0 : limit > 0;
    if (!isValid) {
      throw new InputError(`${key} must be positive, but is ${limit}`, SettingKey[key]);
    }
  }
  const known: Strategy[] = ["auto", "none", "uniform", "isotropic", "directional", "product"];
  if (!known.includes(strategy)) {
    throw new InputError(
      `there is no strategy ${formatNames([strategy])}; there are: ${formatNames(known)}`,
      SettingKey.strategy,
    );
  }
  if ((strategy === "directional" || strategy === "product") && !mesh.directional) {
    const message = `a ${mesh.name} mesh cannot split cells in time or in space alone, as the ${strategy} strategy does; use isotropic`;
    throw new InputError(message, SettingKey.strategy);
  }
  if (strategy !== "auto") return strategy;
  if (mesh.directional && equation.prefersProductMeshes) return "product";
  return mesh.directional ? "directional" : "isotropic";
}
