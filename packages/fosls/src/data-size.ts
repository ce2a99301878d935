import { InputError } from "@st/core";
import type { Row } from "./forms/workset.js";

/** Least squares needs the squares of the data, with room for weights, and doubles range from 1e-308 to 1e308. */
export const LARGEST_SIZE = 1e140;
const LEAST_SIZE = 1e-120;

/** The error for data whose squares do not fit into a double. */
export function sizeError(too: "large" | "small"): InputError {
  return new InputError(
    `the data are too ${too} to compute with; choose units in which the solution lies between ${LEAST_SIZE} and ${LARGEST_SIZE}`,
  );
}

function largestOf(values: ArrayLike<number>): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) if (Math.abs(values[k]) > largest) largest = Math.abs(values[k]);
  return largest;
}

/** Refuses a solution, with the sources of these rows, if its squared residuals would overflow or underflow. */
export function checkSize(cellValues: Float64Array, rows: readonly Row[]): void {
  const sources = rows.map(
    ({ source, projected }) => projected?.moments ?? (typeof source === "number" ? [source] : []),
  );
  const largest = largestOf([cellValues, ...sources].map(largestOf));
  if (largest > LARGEST_SIZE) throw sizeError("large");
  if (largest > 0 && largest < LEAST_SIZE) throw sizeError("small");
}
