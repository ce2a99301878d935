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
 * On prisms `auto` is `product` for an equation that asks for it, and else `directional`; on simplices it is `isotropic`.
 */
export type Strategy = "auto" | "none" | "uniform" | "isotropic" | "directional" | "product";

/** What a run is about to do. */
export interface Progress {
  /** The index of the step. */
  readonly index: number;
  readonly stage: "refine" | "assemble" | "solve" | "estimate";
  readonly cells: number;
  /** Not known before the mesh is refined. */
  readonly dofs?: number;
  /** An estimate, which is known together with `dofs`. */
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
  /** `auto` by default. */
  readonly strategy?: Strategy;
  /** The parameter of the default marking, Dörfler's; 0.5 by default. */
  readonly theta?: number;
  readonly marking?: Marking;
  /** For the strategies `directional` and `product`. The former has `parabolicDirection` by default. */
  readonly direction?: Direction;
  /** Sparse Cholesky by default. */
  readonly solver?: Solver;
  /** For a nonlinear equation. `gaussNewton()` by default. */
  readonly nonlinearSolver?: NonlinearSolver;
  /** The loop never refines to a larger system; 100000 by default. The first mesh is solved whatever its size. */
  readonly maxDofs?: number;
  /** Stops when eta and the oscillation together are at most this share of the solution's norm. */
  readonly tolerance?: number;
  /** The number of solves. */
  readonly maxSteps?: number;
  /** No step starts after this many seconds. */
  readonly maxSeconds?: number;
  /** No step starts whose mesh and matrix would need more bytes. The solver has its own limit. */
  readonly memoryLimit?: number;
  /** True errors are reported against this: fields and outputs by name, or the first field alone. */
  readonly exact?: ExactSolution | Source;
  /** Given if `mesh` is the last one of an earlier run of the same problem. */
  readonly resume?: Resumption;
  /** Ends the run as `interrupted`. */
  readonly signal?: AbortSignal;
  /** Called before each stage of each step. */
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
    if (!(limit > 0 || (limit === 0 && key === "tolerance"))) {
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
