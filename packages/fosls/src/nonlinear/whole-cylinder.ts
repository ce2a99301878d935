import type { PreparedSolver } from "@st/linalg";
import type { DiscreteSystem, Solver } from "../assembly/assemble.js";
import { defect } from "../assembly/defect.js";
import { type LazySystem, lazySystem } from "../assembly/lazy-system.js";
import { prepareSolver } from "../assembly/prepare.js";
import { gatherOnUnknowns } from "../space/unknowns.js";
import { type Correction, correctionFor, type NewtonProblem } from "./iteration.js";
import type { Linearization } from "./linearization.js";

/** The nonlinear problem for all unknowns at once. */
export class WholeCylinder implements NewtonProblem {
  /** The work so far. */
  readonly effort = { solver: "", iterations: 0, linearizations: 0 };
  /** The solver for the last linearisation. */
  prepared: PreparedSolver | undefined;
  private readonly linearization: Linearization;
  private readonly solver: Solver;
  private readonly signal: AbortSignal | undefined;
  private system: LazySystem | undefined;
  private seconds = 0;

  constructor(linearization: Linearization, solver: Solver, signal?: AbortSignal) {
    this.linearization = linearization;
    this.solver = solver;
    this.signal = signal;
  }

  /** The seconds that matrices and residuals have taken so far. */
  get assemblySeconds(): number {
    return this.seconds + (this.system?.assemblySeconds() ?? 0);
  }

  async linearize(unknowns: Float64Array): Promise<void> {
    // Let go of the last factor before the next one is made.
    this.seconds = this.assemblySeconds;
    this.prepared = undefined;
    this.linearization.setSlopes(unknowns);
    this.effort.linearizations++;
    this.system = lazySystem(this.linearization.linear);
    this.prepared = await prepareSolver(this.solver, this.system, this.signal);
  }

  async correct(unknowns: Float64Array): Promise<Correction> {
    const { linearization, effort } = this;
    const start = performance.now();
    const { loads, ...norms } = linearization.residualAt(unknowns);
    const load = gatherOnUnknowns(linearization.space.unknowns, loads);
    this.seconds += (performance.now() - start) / 1000;
    const correction = await correctionFor(this.prepared as PreparedSolver, load, norms, this.signal);
    effort.solver = correction.solver;
    effort.iterations += correction.iterations;
    return correction;
  }

  normNear(unknowns: Float64Array, step: Float64Array): (step: Float64Array) => number {
    return this.linearization.normNear(unknowns, step);
  }

  /** The linear system with the last matrix whose residual at these unknowns is the nonlinear one. */
  systemAt(unknowns: Float64Array): DiscreteSystem {
    const { linear } = this.linearization;
    this.linearization.setValues(unknowns);
    let load: Float64Array | undefined;
    const loadAtSolution = (): Float64Array => (load ??= defect(linear, new Float64Array(linear.dofs)));
    return Object.defineProperties({} as DiscreteSystem, {
      ...Object.getOwnPropertyDescriptors(this.system),
      load: { get: loadAtSolution, enumerable: true },
    });
  }
}
