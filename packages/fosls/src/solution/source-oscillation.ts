import { functionalOf, resolvedDegrees } from "../forms/functional.js";
import { measureWorkset } from "../forms/measure.js";
import { type Space, tablesOf } from "../space/space.js";

/**
 * For each prism, the squared norm of what varies too fast in space in the sources, in the weights of the estimator. No
 * function of the space can cancel it.
 */
export function sourceOscillation(space: Space): Float64Array {
  const tables = tablesOf(space);
  const squares = new Float64Array(space.mesh.cellCount);
  const zero = new Float64Array(squares.length * space.cellSize);
  for (const workset of functionalOf(tables)) {
    if (!workset.rows.some(({ projected }) => projected) || workset.place === "start") continue;
    const { parts } = measureWorkset(workset, zero, resolvedDegrees(tables.formulation));
    if (!parts) continue;
    workset.cells.forEach((cell, k) => (squares[cell] += Math.max(0, parts.slow[k] - parts.smooth[k])));
  }
  return squares;
}
