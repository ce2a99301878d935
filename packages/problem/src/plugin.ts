import type { Marking } from "@st/adapt";
import { type EquationPlugin, InputError, type MeshFactory, type Settings, type SettingValues } from "@st/core";
import type { ElementFamily } from "@st/elements";
import type { Solver } from "@st/fosls";
import type { ThreadPool } from "@st/linalg";
import { quoted, suggestion } from "./suggest.js";

/** What a run may use of the machine. */
export interface Resources {
  /** Threads that help with large factorisations. By default the calling thread does all the work. */
  readonly threads?: ThreadPool;
  /** The bytes that the solver may take. Unlimited by default. */
  readonly memoryLimit?: number;
}

/** Makes a solver available to problem files. */
export interface SolverPlugin<Keys extends Settings = Settings> {
  /**
   * The options beside `name` in `solver: {name, …}`. Anyone may have written a problem file, so take nothing that names
   * a program or a path from them.
   */
  readonly keys?: Keys;
  /** Builds the solver from the checked values of its keys. */
  create(options: SettingValues<Keys>, resources: Resources): Solver;
}

/**
 * Defines a {@link SolverPlugin}. `create` gets the options with their types inferred from the keys.
 *
 * @example
 * ```ts
 * import { setting } from "st-fem/core";
 * import { cgSolver } from "st-fem/linalg";
 * import { createProblem, solveProblem, solverPlugin } from "st-fem/problem";
 *
 * const cg = solverPlugin({
 *   keys: { tolerance: setting.number({ atLeast: 0 }, "The relative residual at which to stop") },
 *   create: ({ tolerance }) => cgSolver({ tolerance }),
 * });
 * const data = {
 *   domain: "interval",
 *   source: 1,
 *   solver: { name: "my-cg", tolerance: 1e-10 },
 *   refinement: { maxSteps: 2 },
 * };
 * const { report } = await solveProblem(createProblem(data, { plugins: [{ solvers: { "my-cg": cg } }] }));
 * console.log(report.steps.map(({ iterations }) => iterations));
 * ```
 */
export function solverPlugin<Keys extends Settings>(definition: SolverPlugin<Keys>): SolverPlugin {
  return definition;
}

/** Additions to what problem files can name. Each is listed under the name that they use for it. */
export interface Plugin {
  /** Equations, for the key `equation`. */
  readonly equations?: Readonly<Record<string, EquationPlugin>>;
  /** For `discretization.fields`, where the degree follows the name: `BDM` gives `BDM1`, `BDM2` and so on. */
  readonly elements?: Readonly<Record<string, ElementFamily>>;
  /** Kinds of mesh, for the key `discretization.mesh`. */
  readonly meshes?: Readonly<Record<string, MeshFactory>>;
  /** For `refinement.marking`. Each gets `refinement.theta`. */
  readonly markings?: Readonly<Record<string, (theta: number) => Marking>>;
  /** Solvers, for the key `solver`. */
  readonly solvers?: Readonly<Record<string, SolverPlugin>>;
}

/** All that problem files can name. */
export type Catalogue = Required<Plugin>;

const KINDS = ["equations", "elements", "meshes", "markings", "solvers"] as const;

/** Refuses a value that does not have the form of a {@link Plugin}. */
export function checkPlugin(value: unknown): asserts value is Plugin {
  if (typeof value !== "object" || value === null || Object.keys(value).length === 0) {
    throw new InputError(`a plugin is an object with some of the keys ${KINDS.join(", ")}`);
  }
  for (const [kind, entries] of Object.entries(value as Record<string, unknown>)) {
    if (!KINDS.some((known) => known === kind)) {
      throw new InputError(`a plugin has no key ${quoted(kind)}; ${suggestion(kind, KINDS, "keys")}`);
    }
    if (typeof entries !== "object" || Array.isArray(entries))
      throw new InputError(`${kind} must map names to ${kind}`);
    for (const [name, entry] of Object.entries((entries ?? {}) as Record<string, Partial<EquationPlugin> | null>)) {
      const isObject = kind === "equations" || kind === "solvers";
      const hasKeys = kind !== "equations" || typeof entry?.keys === "object";
      if (typeof (isObject ? entry?.create : entry) === "function" && hasKeys) continue;
      throw new InputError(`${kind}.${name} must be ${isObject ? "an object {keys, create}" : "a function"}`);
    }
  }
}

/** Merges plugins. Of two entries with one name, the later wins. */
export function catalogueOf(plugins: readonly Plugin[]): Catalogue {
  const merged = KINDS.map((kind) => [kind, Object.assign({}, ...plugins.map((plugin) => plugin[kind]))]);
  return Object.fromEntries(merged) as Catalogue;
}
