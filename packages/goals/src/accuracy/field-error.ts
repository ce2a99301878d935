import type { Solution } from "@st/fosls";
import { rootMeanSquare, total } from "@st/fosls/internal";
import { measure } from "../quantities/measure.js";
import { type Formula, integral } from "../quantities/quantity.js";
import { type CellErrors, errorSources } from "./error-sources.js";
import { type ByDirection, DIRECTIONS, inEachDirection, type Ladder } from "./ladder.js";

/** The margin on the estimate, chosen on the same random problems as those of the bars. */
const MARGIN = 4;

/**
 * Estimates the root mean square of a field's error over the cylinder. The change with the degree is about the error of the
 * lower rung. The residual tells which share of that is left, or by how much unresolved data exceed it.
 */
export function fieldError(field: string, changes: ByDirection<Solution | undefined>, cellErrors: CellErrors): number {
  let error = 0;
  for (const direction of DIRECTIONS) {
    const change = changes[direction];
    const energy = total(cellErrors.changes[direction]);
    if (!change || energy === 0) continue;
    const left = Math.sqrt((total(cellErrors.residuals[direction]) + total(cellErrors.misfits[direction])) / energy);
    error += MARGIN * left * rootMeanSquare(change, field);
  }
  return error;
}

/** Where the error of a whole field comes from. Its goal is the product with the field's change from the lowest rung. */
export async function fieldIndicators(
  field: string,
  ladder: Ladder,
  cellErrors: CellErrors,
): Promise<ByDirection<Float64Array>> {
  const halfSquare: Formula = {
    reads: [field],
    value: (components) => components.reduce((sum, component) => sum + component ** 2 / 2, 0),
    partial: (index, components) => components[index],
  };
  const load = measure(ladder.wholeChange(), integral(halfSquare)).load();
  const [adjoint] = await ladder.adjointEnergies([load]);
  const sources = errorSources(cellErrors, adjoint);
  return inEachDirection((direction) => sources[direction].indicators);
}
