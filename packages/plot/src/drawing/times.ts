import type { Mesh } from "@st/core";

/** The time before which half of the cells have their middle, to one digit. */
export function medianTime({ reference, origins, shapes, jacobians, endTime }: Mesh): number {
  const n = reference.dimension;
  const middles = Float64Array.from(shapes, (shape, cell) => {
    let offset = 0;
    for (let j = 0; j < n; j++) offset += jacobians[shape * n * n + j];
    return origins[cell * n] + offset / (reference.factors[0] + 1);
  });
  return Math.min(endTime, Number(middles.sort()[middles.length >> 1].toPrecision(1)));
}

/** Whether a solution has most of its cells, and so most of its change, near the start. */
export function startsFast(median: number, endTime: number): boolean {
  return median <= endTime / 8;
}
