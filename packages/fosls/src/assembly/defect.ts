import { LocalForm } from "../forms/local-form.js";
import { functionalOf } from "../forms/patches.js";
import { type Space, tablesOf } from "../space/space.js";
import { gatherOnUnknowns } from "../space/unknowns.js";

/**
 * What these unknowns leave of the load of a space's system. It is computed as Bᵀ(f − B x) from the residuals, so it
 * keeps the small terms that drown in the matrix BᵀB. Solving for it corrects the round-off of a solution.
 */
export function defect(space: Space, unknowns: Float64Array): Float64Array {
  const tables = tablesOf(space);
  const cellValues = space.expand(unknowns);
  const loads = new Float64Array(cellValues.length);
  for (const patch of functionalOf(tables)) {
    const form = new LocalForm(patch, "solve");
    const { starts, columns, values, data } = form;
    for (let k = 0; k < patch.cells.length; k++) {
      form.moveTo(k);
      const first = patch.cells[k] * patch.cellSize;
      for (let line = 0; line < data.length; line++) {
        let residual = data[line];
        for (let j = starts[line]; j < starts[line + 1]; j++) residual -= values[j] * cellValues[first + columns[j]];
        for (let j = starts[line]; j < starts[line + 1]; j++) loads[first + columns[j]] += values[j] * residual;
      }
    }
  }
  return gatherOnUnknowns(tables.unknowns, loads);
}
