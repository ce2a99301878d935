// Each coefficient of each cell has a code, an integer that tells how it follows from the free unknowns x:
//
//   code ≥ 0     free: it is x[code]
//   code = −1    zero: it is always 0, as on a boundary where u = 0 is prescribed
//   code ≤ −2    constrained: it is an affine function of x, as at a hanging node; `constraintOf` gives its row
//
// Hot loops call these functions. They are small enough to be inlined.

/** The code of a coefficient that is always 0. */
export const ZERO = -1;

/** Whether a code is the number of a free unknown. */
export function isFree(code: number): boolean {
  return code >= 0;
}

/** Whether a code stands for a constraint. */
export function isConstrained(code: number): boolean {
  return code < ZERO;
}

/** The row of `Unknowns.rows` that a constrained code stands for. */
export function constraintOf(code: number): number {
  return -2 - code;
}

/** The code that stands for a row of `Unknowns.rows`. */
export function codeOfConstraint(row: number): number {
  return -2 - row;
}
