// The functional of an iterate is eta_h² + e², with the estimator eta_h of the exact discrete solution and the algebraic
// error e in the norm of the matrix.
import type { Space } from "@st/fosls";
import { functionalValue } from "@st/fosls/internal";
import type { Iterate } from "./iteration.js";

/** Where eta is round-off, an error of this size beside the solution is small enough. */
const SMALLEST_ERROR = 1e-14;
/** Eta costs a pass over the mesh, so it is first evaluated when the error is this small beside the solution. */
const FIRST_LOOK = 1e-4;
/** Eta is evaluated again if the error was more than this share of it. */
const TRUSTED_SHARE = 0.3;

/** The rule that stops once the error is at most `tolerance` times the solution. */
export function relativeToSolution(tolerance: number): (iterate: Iterate) => boolean {
  return ({ error, norm }) => error <= tolerance * norm;
}

/** The rule that stops once the error is at most `tolerance` times eta. */
export function relativeToEta(space: Space, tolerance: number): (iterate: Iterate) => boolean {
  let eta: number | undefined;
  let isTrusted = false;
  return ({ error, norm, values }) => {
    if (error <= SMALLEST_ERROR * norm) return true;
    if (error > (eta === undefined ? Math.max(FIRST_LOOK, tolerance) * norm : tolerance * eta)) return false;
    if (isTrusted) return true;
    eta = Math.sqrt(functionalValue(space, values()));
    isTrusted = error <= TRUSTED_SHARE * eta;
    return error <= tolerance * eta;
  };
}
