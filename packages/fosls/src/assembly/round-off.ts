// The matrix BᵀB adds terms of very different sizes, and round-off in the large ones can drown the small ones:
//
//  - Over S diffusion times, only the time derivative fixes the level of a body that is insulated, or nearly so. That term is
//    S² (L/h)² times smaller than the gradient, so round-off acts like a leak that eta hardly sees.
//  - The penalty of an enforced balance law stands beside the local weights of the same cell.
//
// Iterative refinement mends both, with defects that come from B itself.
import { InputError } from "@st/core";
import { coefficientRange, traitsOf } from "@st/core/internal";
import type { LinearSolution, PreparedSolver } from "@st/linalg";
import { functionalOf } from "../forms/functional.js";
import { largestPenaltyRatio } from "../forms/shape-weights.js";
import { memo } from "../memo.js";
import type { Formulation } from "../space/formulation.js";
import { type ConformingSpace, tablesOf } from "../space/space.js";
import type { DiscreteSystem, Solver } from "./assemble.js";
import { addDefects, defect } from "./defect.js";
import { prepareSolver } from "./prepare.js";

/** From so many diffusion times on, a run counts as long. */
const LONG_RUN = 10;
/** The relative error from round-off that a solution may keep. */
const ALLOWED_ERROR = 1e-7;
/** The estimates of that error are too large, by about this factor. */
const OVERESTIMATE = 10;
const MOST_CORRECTIONS = 12;
/** The relative accuracy to which each correction is solved. It grows in proportion to the error that is allowed. */
const CORRECTION_TOLERANCE = 1e-5;
/** The most that this tolerance grows to. */
const LOOSEST_TOLERANCE = 1e-2;

/** Round-off would decide a solution. */
export class PrecisionError extends InputError {}

/** The diagonal of a system's matrix, which is assembled only if the solver cannot tell it. */
function diagonalOf(system: DiscreteSystem, solver: PreparedSolver): Float64Array {
  const known = solver.diagonal?.();
  if (known) return known;
  const { size, rowStarts, values } = system.matrix;
  return new Float64Array(size).map((_, i) => values[rowStarts[i + 1] - 1]);
}

/** The norm √(xᵀ D x) with the diagonal D of the matrix. It does not depend on the scaling of the unknowns. */
function scaledNorm(diagonal: Float64Array, vector: Float64Array): number {
  let square = 0;
  for (let i = 0; i < vector.length; i++) square += diagonal[i] * vector[i] * vector[i];
  return Math.sqrt(square);
}

const durations = new WeakMap<Formulation, number>();

/**
 * The length of a run in diffusion times, T κ / diam(Ω)² with the least κ. It is 0 for an equation that does not drift.
 */
function diffusionTimes({ equation, cylinder }: Formulation): number {
  if (!traitsOf(equation).driftsInLongRuns) return 0;
  const diffusivity = equation.diffusivity?.(cylinder);
  // A weakly cooled body in a steady or periodic state is the limit of a long run.
  if (diffusivity === undefined || cylinder.steady || cylinder.periodic) return LONG_RUN;
  return (cylinder.endTime * coefficientRange(diffusivity, cylinder).least) / cylinder.domain.diameter ** 2;
}

/**
 * An upper estimate of the relative error that round-off causes in a long run: ε S xᵀDx / xᵀAx over S diffusion times.
 */
function errorFromDuration(system: DiscreteSystem, solver: PreparedSolver, values: Float64Array): number {
  const { formulation } = tablesOf(system.space);
  const duration = memo(durations, formulation, () => diffusionTimes(formulation));
  if (duration < LONG_RUN) return 0;
  const { load } = system;
  const energy = Math.abs(values.reduce((sum, entry, i) => sum + entry * load[i], 0));
  return (Number.EPSILON * duration * scaledNorm(diagonalOf(system, solver), values) ** 2) / energy;
}

/**
 * An upper estimate of the relative error from round-off in the penalties of balance laws: ε times the ratio of the
 * weights.
 */
function errorFromPenalties(space: ConformingSpace): number {
  let ratio = 0;
  for (const workset of functionalOf(space)) {
    for (const { weighting } of workset.rows)
      if (weighting) ratio = Math.max(ratio, largestPenaltyRatio(workset, weighting));
  }
  // A regularizing residual is as small as it may be, and a penalty's round-off comes close to it.
  const isRegularized = space.formulation.residuals.some(({ regularizing }) => regularizing);
  // Many steady states lie in the space. Without a correction, the loop would take their round-off for an error and
  // refine it.
  const alwaysCorrects = isRegularized || space.mesh.steady;
  return ratio > 0 && alwaysCorrects ? Infinity : Number.EPSILON * ratio;
}

/**
 * Whether a solution is zero beside its residual, as it is where data cancel by symmetry on a coarse mesh. It is then
 * all round-off, which no correction can settle, and which does no harm.
 */
function isZero({ space, load }: DiscreteSystem, values: Float64Array): boolean {
  const cellValues = space.expand(values);
  const functional = addDefects(functionalOf(tablesOf(space)), cellValues, new Float64Array(cellValues.length));
  const energy = Math.abs(values.reduce((sum, entry, i) => sum + entry * load[i], 0));
  return energy <= ALLOWED_ERROR ** 2 * functional;
}

/** Iterative refinement, with defects that do not pass through the matrix. */
async function corrected(
  solver: PreparedSolver,
  system: DiscreteSystem,
  { values, ...effort }: LinearSolution,
  allowed: number,
): Promise<LinearSolution> {
  const diagonal = diagonalOf(system, solver);
  const tolerance = Math.min(LOOSEST_TOLERANCE, CORRECTION_TOLERANCE * (allowed / ALLOWED_ERROR));
  for (let round = 0, last = Infinity; round < MOST_CORRECTIONS; round++) {
    const step = await solver.solve(defect(system.space, values), { tolerance });
    for (let i = 0; i < values.length; i++) values[i] += step.values[i];
    effort.iterations += step.iterations;
    const change = scaledNorm(diagonal, step.values);
    const size = change === 0 ? 0 : change / scaledNorm(diagonal, values);
    // The corrections to come form a geometric series, once the first has removed the error of an iterative solver.
    const ratio = size / last;
    const isTailSmall = round > 1 && size * ratio <= allowed * (1 - ratio);
    if (size <= allowed || isTailSmall) return { values, ...effort };
    if (!(ratio < 1)) break;
    last = size;
  }
  if (isZero(system, values)) return { values, ...effort };
  throw new PrecisionError(
    "the end time spans too many diffusion times for cells this long and narrow: round-off would decide the " +
      "solution. Use more time intervals or a coarser mesh in space",
    "endTime",
  );
}

/** Like {@link solveSystem}, with a solver that is prepared for the system. */
export async function solvePrepared(system: DiscreteSystem, solver: PreparedSolver): Promise<LinearSolution> {
  const { error = 0, ...first } = await solver.solve(system.load, { guess: system.guess });
  if (errorFromDuration(system, solver, first.values) > OVERESTIMATE * ALLOWED_ERROR)
    return corrected(solver, system, first, ALLOWED_ERROR);
  // Round-off in the penalties shows in the norm of the matrix, so it need be no smaller than the error of an
  // iteration.
  const allowed = Math.max(ALLOWED_ERROR, error);
  const isSuspect = errorFromPenalties(tablesOf(system.space)) > OVERESTIMATE * allowed;
  return isSuspect ? corrected(solver, system, first, allowed) : first;
}

/**
 * Solves a system with a solver. If round-off could spoil the result, as in a run over many diffusion times, further
 * solves correct it.
 * @throws {@link PrecisionError} if they cannot.
 */
export async function solveSystem(
  system: DiscreteSystem,
  solver: Solver,
  signal?: AbortSignal,
): Promise<LinearSolution> {
  return solvePrepared(system, await prepareSolver(solver, system, signal));
}
