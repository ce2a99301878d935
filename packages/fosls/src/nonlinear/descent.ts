// Where a coefficient jumps with u, the residual has kinks, and Newton's steps may cycle between their sides for ever.
// The functional still has a minimum, which a line search on the functional itself finds. The penalty of a balance law
// would stop such a search at once. So each trial is judged after the linear fields, such as the flux, have adapted to
// it (variable projection).
import { type Correction, isObstacle, type Limits, moved, type NewtonProblem, type Outcome } from "./iteration.js";

/** A step has to lower the functional by this share of what it promises. */
const SUFFICIENT_DECREASE = 0.1;
const LEAST_DAMPING = 2 ** -8;
/** The search has come to rest once a step lowers the functional by less than this share. */
const LEAST_PROGRESS = 2e-3;
/**
 * At rest on a kink, the linearisation still promises a gain. It is a solution only if that is below this share of the
 * residual.
 */
const LARGEST_GAIN = 0.7;

/** A nonlinear problem, and the same one with only its linear fields free. */
export interface Projected {
  readonly problem: NewtonProblem;
  readonly inLinearFields: NewtonProblem;
}

/**
 * The first trial along a step that lowers the functional enough, with its linear fields adapted, and the functional
 * there.
 */
async function searchLine(
  { inLinearFields }: Projected,
  from: Float64Array,
  { step, gain, residual }: Correction,
): Promise<{ unknowns: Float64Array; functional: number } | undefined> {
  for (let damping = 1; damping >= LEAST_DAMPING; damping /= 2) {
    const trial = moved(from, damping, step);
    const adapted = await inLinearFields.correct(trial);
    const functional = adapted.residual ** 2 - adapted.gain ** 2;
    if (functional > residual ** 2 - SUFFICIENT_DECREASE * damping * gain ** 2) continue;
    return { unknowns: moved(trial, 1, adapted.step), functional };
  }
  return undefined;
}

/**
 * Minimises the functional from some unknowns. Nothing if that fails, or meets values at which the data are not
 * defined.
 */
export async function descend(projected: Projected, start: Float64Array, limits: Limits): Promise<Outcome | undefined> {
  const { problem, inLinearFields } = projected;
  let unknowns = start;
  try {
    for (let count = 0; count < limits.maxIterations; count++) {
      await inLinearFields.linearize(unknowns);
      unknowns = moved(unknowns, 1, (await inLinearFields.correct(unknowns)).step);
      await problem.linearize(unknowns);
      const correction = await problem.correct(unknowns);
      const { gain, residual, scale } = correction;
      if (gain <= limits.tolerance * scale) return { converged: true, unknowns };
      const found = await searchLine(projected, unknowns, correction);
      if (found) unknowns = found.unknowns;
      const isAtRest = !found || residual ** 2 - found.functional < LEAST_PROGRESS * scale ** 2;
      if (isAtRest) return gain <= LARGEST_GAIN * scale ? { converged: true, unknowns } : undefined;
    }
  } catch (error) {
    if (!isObstacle(error)) throw error;
  }
  return undefined;
}
