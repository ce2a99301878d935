import type { Mesh } from "@st/core";
import type { Adjacency } from "@st/core/internal";
import type { SupportBoxes } from "@st/linalg";

/** Boxes of cells that only touch must not overlap, whatever the round-off. */
const SHRINK = 1e-4;

/** For each shape and axis, the lowest and the highest offset from a cell's origin. */
function shapeBoxes({ reference, jacobians }: Mesh): Float64Array {
  const n = reference.dimension;
  const boxes = new Float64Array((2 * jacobians.length) / n);
  for (let row = 0; row < jacobians.length / n; row++) {
    let lowest = 0;
    let highest = 0;
    let j = row * n;
    for (const factor of reference.factors) {
      let least = 0;
      let most = 0;
      for (const end = j + factor; j < end; j++) {
        least = Math.min(least, jacobians[j]);
        most = Math.max(most, jacobians[j]);
      }
      lowest += least;
      highest += most;
    }
    boxes[2 * row] = lowest + SHRINK * (highest - lowest);
    boxes[2 * row + 1] = highest - SHRINK * (highest - lowest);
  }
  return boxes;
}

/** The bounding box of the support of each unknown, from the blocks of each cell, or of each of the given `cells`. */
export function supportBoxes(
  mesh: Mesh,
  { starts, items }: Adjacency,
  blockStarts: Int32Array,
  cells?: Int32Array,
): SupportBoxes {
  const count = blockStarts[blockStarts.length - 1];
  const axes = mesh.reference.dimension;
  const offsets = shapeBoxes(mesh);
  const lower = new Float64Array(count * axes).fill(Infinity);
  const upper = new Float64Array(count * axes).fill(-Infinity);
  for (let list = 0; list + 1 < starts.length; list++) {
    const cell = cells ? cells[list] : list;
    for (let axis = 0; axis < axes; axis++) {
      const row = mesh.shapes[cell] * axes + axis;
      const low = mesh.origins[cell * axes + axis] + offsets[2 * row];
      const high = mesh.origins[cell * axes + axis] + offsets[2 * row + 1];
      for (let k = starts[list]; k < starts[list + 1]; k++) {
        const place = blockStarts[items[k]] * axes + axis;
        if (low < lower[place]) lower[place] = low;
        if (high > upper[place]) upper[place] = high;
      }
    }
  }
  for (let block = 0; block + 1 < blockStarts.length; block++) {
    for (let place = (blockStarts[block] + 1) * axes; place < blockStarts[block + 1] * axes; place++) {
      lower[place] = lower[place - axes];
      upper[place] = upper[place - axes];
    }
  }
  return { axes, lower, upper };
}
