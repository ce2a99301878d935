// Damped Gauss-Newton. The penalties of balance laws make the functional a poor judge of a step: a good step leaves the
// curved set on which the balance holds, and the functional then rises. So the line search uses Deuflhard's natural
// test instead: a step is good if the correction that the same matrix proposes afterwards is shorter. That correction
// is also the next step, at no further cost, for as long as the corrections shrink fast. Near a solution one matrix is
// then enough.
import { InputError } from "@st/core";
import { NotConvergedError, NotPositiveDefiniteError, type PreparedSolver } from "@st/linalg";
import { rowProduct } from "@st/linalg/internal";

/** A matrix serves on while each correction is at most this share of the one before. */
const FAST_CONTRACTION = 0.3;
/** The line search gives up below this share of a step. */
const LEAST_DAMPING = 2 ** -12;
/** A correction of this relative size is round-off. */
const NEGLIGIBLE_STEP = 1e-13;
/** A correction of this relative size is round-off too, if it no longer shrinks. */
const STAGNATION_STEP = 1e-8;
/** The relative accuracy to which an iterative solver finds each correction. */
const CORRECTION_TOLERANCE = 1e-4;

/** What the matrix of the last linearisation proposes at some unknowns. */
export interface Correction {
  readonly step: Float64Array;
  /** The norm of the change in the residual that the step promises. */
  readonly gain: number;
  /** The norm of the residual. */
  readonly residual: number;
  /** The part of that norm beside which the iteration's error has to be small. */
  readonly scale: number;
  /** The linear solver that found the step, and its iterations. */
  readonly solver: string;
  readonly iterations: number;
}

/** Solves for the correction that belongs to a defect and to the residual that causes it. */
export async function correctionFor(
  prepared: PreparedSolver,
  defect: Float64Array,
  { residual, scale }: Pick<Correction, "residual" | "scale">,
  signal?: AbortSignal,
): Promise<Correction> {
  // The event loop has to turn for the signal to fire.
  if (signal) await new Promise((resolve) => setTimeout(resolve));
  signal?.throwIfAborted();
  if (!Number.isFinite(residual + rowProduct(defect, 0, defect, 0, defect.length)))
    throw new InputError("the residual overflows");
  const { values: step, solver, iterations } = await prepared.solve(defect, { tolerance: CORRECTION_TOLERANCE });
  const gain = Math.sqrt(Math.abs(rowProduct(defect, 0, step, 0, step.length)));
  return { step, gain, residual, scale, solver, iterations };
}

/**
 * A nonlinear least-squares problem, as the iteration sees it. Both methods throw an `InputError` where data are
 * undefined.
 */
export interface NewtonProblem {
  /** Takes the derivative of the residual at these unknowns, and makes its normal equations ready. */
  linearize(unknowns: Float64Array): Promise<void>;
  correct(unknowns: Float64Array): Promise<Correction>;
  /** A norm without a unit for steps like this one from these unknowns. */
  normNear(unknowns: Float64Array, step: Float64Array): (step: Float64Array) => number;
}

/** When an iteration ends. */
export interface Limits {
  /** It has converged once a step would change the residual by less than this share of it. */
  readonly tolerance: number;
  /** It fails after so many linearisations. */
  readonly maxIterations: number;
}

/** How an iteration ended. */
export interface Outcome {
  readonly converged: boolean;
  /** The solution, or else the last unknowns that were accepted. */
  readonly unknowns: Float64Array;
  /** The last step that was proposed. It is large where the iteration fails. */
  readonly step?: Float64Array;
  /** What refused the last trial, if anything did. */
  readonly obstacle?: Error;
}

/** from + factor × step. */
export function moved(from: Float64Array, factor: number, step: Float64Array): Float64Array {
  const to = new Float64Array(from.length);
  for (let i = 0; i < to.length; i++) to[i] = from[i] + factor * step[i];
  return to;
}

/** Whether an error only says that the iteration cannot go on from a trial. */
export function isObstacle(error: unknown): error is Error {
  return error instanceof InputError || error instanceof NotPositiveDefiniteError || error instanceof NotConvergedError;
}

class Iteration {
  private readonly problem: NewtonProblem;
  private readonly limits: Limits;
  private unknowns: Float64Array;
  /** The correction at `unknowns`. */
  private correction: Correction | undefined;
  private obstacle: Error | undefined;
  private norm: (step: Float64Array) => number = () => 0;
  private damping = 1;

  constructor(problem: NewtonProblem, start: Float64Array, limits: Limits) {
    this.problem = problem;
    this.limits = limits;
    this.unknowns = start;
  }

  async run(): Promise<Outcome> {
    for (let count = 0; count < this.limits.maxIterations; count++) {
      const first = await this.linearize();
      if (!first) break;
      if (this.isSmall(first) || this.norm(first.step) <= STAGNATION_STEP) return this.solution(first);
      const next = await this.search(first);
      if (!next) break;
      const last = this.damping === 1 ? await this.keepMatrix(first, next) : undefined;
      if (last) return this.solution(last);
    }
    return { converged: false, unknowns: this.unknowns, step: this.correction?.step, obstacle: this.obstacle };
  }

  private solution({ step }: Correction): Outcome {
    return { converged: true, unknowns: moved(this.unknowns, 1, step) };
  }

  private isSmall({ step, gain, scale }: Correction): boolean {
    return gain <= this.limits.tolerance * scale || this.norm(step) <= NEGLIGIBLE_STEP;
  }

  private async attempt(work: () => Promise<Correction>): Promise<Correction | undefined> {
    try {
      const correction = await work();
      return Number.isFinite(correction.gain + correction.residual) ? correction : undefined;
    } catch (error) {
      if (!isObstacle(error)) throw error;
      this.obstacle = error;
      return undefined;
    }
  }

  private async linearize(): Promise<Correction | undefined> {
    const { problem, unknowns } = this;
    const first = await this.attempt(() => problem.linearize(unknowns).then(() => problem.correct(unknowns)));
    if (!first) return undefined;
    this.correction = first;
    this.norm = problem.normNear(unknowns, first.step);
    return first;
  }

  /** Moves along a step as far as the natural test allows, and returns the correction there. */
  private async search({ step }: Correction): Promise<Correction | undefined> {
    const size = this.norm(step);
    const earlier = this.obstacle;
    for (let damping = Math.min(1, 4 * this.damping); damping >= LEAST_DAMPING;) {
      const trial = moved(this.unknowns, damping, step);
      const next = await this.attempt(() => this.problem.correct(trial));
      if (next && this.norm(next.step) <= (1 - damping / 4) * size) {
        if (this.obstacle === earlier) this.obstacle = undefined;
        this.unknowns = trial;
        this.damping = damping;
        return (this.correction = next);
      }
      // If the problem were linear, the correction would be the rest of the step. The difference grows like damping².
      const bend = next ? this.norm(moved(next.step, damping - 1, step)) / (damping ** 2 * size) : 0;
      damping = Math.max(damping / 10, Math.min(damping / 2, 1 / (2 * bend)));
    }
    return undefined;
  }

  /** Takes corrections from the same matrix while they shrink fast. Returns the last one if they have converged. */
  private async keepMatrix(first: Correction, second: Correction): Promise<Correction | undefined> {
    let before = this.norm(first.step);
    for (let current = second; ;) {
      const size = this.norm(current.step);
      if (size > FAST_CONTRACTION * before) return size <= STAGNATION_STEP ? current : undefined;
      // What this correction leaves is smaller again by about the same factor.
      if (this.isSmall({ ...current, gain: (current.gain * size) / before })) return current;
      const trial = moved(this.unknowns, 1, current.step);
      const next = await this.attempt(() => this.problem.correct(trial));
      if (!next || this.norm(next.step) > size) return size <= STAGNATION_STEP ? current : undefined;
      this.unknowns = trial;
      this.correction = current = next;
      before = size;
    }
  }
}

/** Iterates from some unknowns until the limits are met. */
export function iterate(problem: NewtonProblem, start: Float64Array, limits: Limits): Promise<Outcome> {
  return new Iteration(problem, start, limits).run();
}
