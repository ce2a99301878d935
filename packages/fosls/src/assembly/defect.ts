import { batchPlanOf } from "../forms/batch-plan.js";
import { BatchResidual } from "../forms/batch-residual.js";
import { LocalResidual } from "../forms/local-residual.js";
import { functionalOf } from "../forms/functional.js";
import type { Workset } from "../forms/workset.js";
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
  addDefects(functionalOf(tables), cellValues, loads);
  return gatherOnUnknowns(tables.unknowns, loads);
}

/**
 * Adds Bᵀ(f − B x) to the loads on the coefficients of all cells, or of the active ones. Returns ‖B x − f‖², which the
 * solve minimises.
 */
export function addDefects(
  worksets: readonly Workset[],
  cellValues: Float64Array,
  loads: Float64Array,
  active?: Uint8Array,
): number {
  let functional = 0;
  for (const workset of worksets) {
    const plan = active ? undefined : batchPlanOf(workset);
    if (plan) {
      functional += new BatchResidual(workset, plan, "solve").addDefect(cellValues, loads, active);
      continue;
    }
    const residual = new LocalResidual(workset, "solve");
    const { lines } = residual;
    for (let k = 0; k < workset.cells.length; k++) {
      if (active && !active[workset.cells[k]]) continue;
      residual.evaluate(k, cellValues);
      residual.addDefect(loads);
      for (let line = 0; line < lines.length; line++) functional += lines[line] * lines[line];
    }
  }
  return functional;
}
