import { memo } from "../memo.js";
import { spatialShapesOf } from "./spatial-shapes.js";
import type { Weighting } from "./weighting.js";
import type { Workset } from "./workset.js";

/** The numbers that {@link weightsByShape} has for each shape. */
export const WEIGHTS_PER_SHAPE = 6;
/** Worksets with varying coefficients share a weighting among different cells, so both make the key. */
const knownWeights = new WeakMap<Weighting, WeakMap<Int32Array, Float64Array>>();

/** For each shape of a workset's cells, the weights of the parts in the solve, and then in the estimate. */
export function weightsByShape({ mesh, cells }: Workset, weighting: Weighting): Float64Array {
  const byCells = memo(knownWeights, weighting, () => new WeakMap<Int32Array, Float64Array>());
  return memo(byCells, cells, () => {
    const { ofShapes, widths } = spatialShapesOf(mesh);
    const { regions, degree } = weighting;
    const table = new Float64Array(WEIGHTS_PER_SHAPE * ofShapes.length);
    const done = new Uint8Array(ofShapes.length);
    const entries = mesh.reference.dimension ** 2;
    for (let k = 0; k < cells.length; k++) {
      const shape = mesh.shapes[cells[k]];
      if (done[shape]) continue;
      done[shape] = 1;
      const sizeInTime = Math.abs(mesh.jacobians[shape * entries]);
      const { solve, estimate } = weighting.weights({
        sizeInTime,
        sizeInSpace: widths[ofShapes[shape]],
        regions,
        degree,
      });
      const first = WEIGHTS_PER_SHAPE * shape;
      table[first] = solve.moments;
      table[first + 1] = solve.fastInSpace;
      table[first + 2] = solve.fastInTime;
      table[first + 3] = estimate.moments;
      table[first + 4] = estimate.fastInSpace;
      table[first + 5] = estimate.fastInTime;
    }
    return table;
  });
}

/** The most by which the moments of a row outweigh its other parts in the solve. */
export function largestPenaltyRatio(workset: Workset, weighting: Weighting): number {
  const table = weightsByShape(workset, weighting);
  let ratio = 0;
  for (let first = 0; first < table.length; first += WEIGHTS_PER_SHAPE) {
    if (table[first] > 0) ratio = Math.max(ratio, table[first] / Math.min(table[first + 1], table[first + 2]));
  }
  return ratio;
}
