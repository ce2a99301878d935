import { measureWorkset } from "../forms/measure.js";
import { functionalOf } from "../forms/functional.js";
import { type Space, tablesOf } from "../space/space.js";

/**
 * For each cell, the squared norm ‖Gv‖² of the residuals of a function v without their sources, in the weights of the
 * estimator. It measures the difference of two solutions, or an adjoint.
 */
export function cellEnergies(space: Space, cellValues: Float64Array): Float64Array {
  const energies = new Float64Array(space.mesh.cellCount);
  for (const workset of functionalOf(tablesOf(space))) {
    const rows = workset.rows.map((row) => ({ ...row, source: 0, alongNormal: [], projected: undefined }));
    const { totals } = measureWorkset({ ...workset, rows }, cellValues);
    for (let k = 0; k < totals.length; k++) energies[workset.cells[k]] += totals[k];
  }
  return energies;
}
