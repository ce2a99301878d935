// The functional of an iterate is eta_h² + e², with the estimator eta_h of the exact discrete solution and the algebraic
// error e in the energy norm. Conjugate gradients tell how much each step lowers it, and e² ≤ rᵀM⁻¹r / λ for the lowest
// eigenvalue λ of the preconditioned matrix.
import type { DiscreteSystem } from "@st/fosls";
import { functionalValue } from "@st/fosls/internal";
import type { CgProgress } from "@st/linalg";
import { lowestRitzValue } from "@st/linalg/internal";

/** The relative accuracy of a correction, whose system says nothing of eta. */
const CORRECTION = 1e-5;
/** Stands in for λ before the first step. */
const UNKNOWN_EIGENVALUE = 1e-4;
/** A functional that was lowered by this factor through subtraction has lost too many digits, and is evaluated anew. */
const CANCELLATION = 1e-6;
/** Where eta is round-off, an error of this size beside the solution is small enough. */
const SMALLEST_ERROR = 1e-14;

/** The rule that stops conjugate gradients once the algebraic error is at most `tolerance` times eta. */
export function relativeToEta(
  { space, load, correction }: DiscreteSystem,
  tolerance: number,
): (progress: CgProgress) => boolean {
  const products: number[] = [];
  let [evaluated, functional] = [Infinity, 0];
  return ({ iterations, decrements, residualProduct, values }) => {
    products.push(residualProduct);
    functional -= decrements.at(-1) ?? 0;
    if (!correction && functional < CANCELLATION * evaluated) functional = evaluated = functionalValue(space, values);
    const squaredError =
      residualProduct / (iterations > 0 ? lowestRitzValue(products, decrements) : UNKNOWN_EIGENVALUE);
    let energy = 0;
    for (let i = 0; i < load.length; i++) energy += values[i] * load[i];
    if (correction) return squaredError <= CORRECTION ** 2 * energy;
    return squaredError <= Math.max(tolerance ** 2 * functional, SMALLEST_ERROR ** 2 * energy);
  };
}
