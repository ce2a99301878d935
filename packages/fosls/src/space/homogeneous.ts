import type { Mesh } from "@st/core";
import { ConformingSpace, type Space, tablesOf } from "./space.js";
import { expandUnknowns } from "./unknowns.js";

/** The space of corrections on another mesh: all sources and prescribed values are 0, so no data are evaluated. */
export function homogeneousSpace(space: Space, mesh: Mesh): ConformingSpace {
  const { formulation } = tablesOf(space);
  const residuals = formulation.residuals.map((residual) => ({
    ...residual,
    source: residual.source.map(() => 0),
    normalSource: [],
  }));
  const prescriptions = formulation.prescriptions.map((prescription) => ({
    ...prescription,
    value: prescription.value.map(() => 0),
    normalSource: [],
  }));
  return new ConformingSpace({ ...formulation, residuals, prescriptions }, mesh);
}

/**
 * The cell values of the function with these free unknowns whose prescribed values are all 0, as those of an adjoint
 * are.
 */
export function expandCorrection(space: Space, free: Float64Array): Float64Array {
  const { unknowns } = tablesOf(space);
  const rows = { ...unknowns.rows, offsets: new Float64Array(unknowns.rows.count) };
  return expandUnknowns({ ...unknowns, rows }, free);
}
