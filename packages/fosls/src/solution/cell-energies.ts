import { functionalOf } from "../forms/functional.js";
import { totalsOfEach } from "../forms/measure.js";
import { type Space, tablesOf } from "../space/space.js";

/**
 * For each of some functions v and for each cell, the squared norm ‖Gv‖² of the residuals without their sources, in the
 * weights of the estimator. It measures the difference of two solutions, or an adjoint.
 */
export function cellEnergies(space: Space, functions: readonly Float64Array[]): Float64Array[] {
  const energies = functions.map(() => new Float64Array(space.mesh.cellCount));
  for (const workset of functionalOf(tablesOf(space))) {
    const rows = workset.rows.map((row) => ({ ...row, source: 0, alongNormal: [], projected: undefined }));
    totalsOfEach({ ...workset, rows }, functions).forEach((totals, f) => {
      for (let k = 0; k < totals.length; k++) energies[f][workset.cells[k]] += totals[k];
    });
  }
  return energies;
}
