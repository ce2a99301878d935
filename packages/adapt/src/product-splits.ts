// The product strategy keeps one spatial mesh for all times and one time grid for all places. An equation with a mixed
// derivative needs that: wherever the spatial mesh or the resolution of boundary data changes, the spatial error
// changes within one time step, and refining there makes its time derivative larger still.
import { type Mesh, Split } from "@st/core";
import { TupleTable } from "@st/core/internal";
import { type Direction, parabolicDirection } from "./direction.js";

/** The parabolic rule. No neighbour is coarser in time here, so a smooth residual calls for a split in space. */
export const productDirection: Direction = (cell) =>
  parabolicDirection({ ...cell, inSpace: cell.inSpace + cell.smooth, smooth: 0 });

/** Gives prisms the same number if their centres agree in the coordinates from `from` up to, and without, `to`. */
function numberByCentre({ reference, origins, shapes, jacobians }: Mesh, from: number, to: number): Int32Array {
  const n = reference.dimension;
  const centre = new Float64Array(to - from);
  const bits = new Int32Array(centre.buffer);
  const table = new TupleTable(bits.length);
  return shapes.map((shape, cell) => {
    for (let i = from; i < to; i++) {
      let offset = 0;
      for (let j = from; j < to; j++) offset += jacobians[(shape * n + i) * n + j];
      centre[i - from] = origins[cell * n + i] + offset / (to - from + 1);
    }
    return table.add(bits);
  });
}

/** For each prism, a number for its interval and one for its simplex. Both count from 0 without gaps. */
export function productClasses(mesh: Mesh): { intervals: Int32Array; simplices: Int32Array } {
  return { intervals: numberByCentre(mesh, 0, 1), simplices: numberByCentre(mesh, 1, mesh.reference.dimension) };
}

/** Extends each split in time to all prisms with that interval, and each split in space to all with that simplex. */
export function productSplits(mesh: Mesh, splits: Uint8Array): Uint8Array {
  const { intervals, simplices } = productClasses(mesh);
  const inTime = new Uint8Array(splits.length);
  const inSpace = new Uint8Array(splits.length);
  splits.forEach((split, cell) => {
    inTime[intervals[cell]] |= split & Split.time;
    inSpace[simplices[cell]] |= split & Split.space;
  });
  return splits.map((_, cell) => inTime[intervals[cell]] | inSpace[simplices[cell]]);
}
