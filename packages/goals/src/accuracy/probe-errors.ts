// Only the first field at a probe is a goal with an adjoint. The other fields and outputs get their bars from how they change
// with the degree near the probe.
import type { Solution, Value } from "@st/fosls";
import { locateFromBefore } from "../quantities/locate.js";
import { shaped } from "../quantities/measure.js";
import type { Judged } from "./goals.js";

/** The values of all fields and outputs at a point, each with its error bar. */
export interface ProbeAnswer {
  /** The probe's point (t, x, …). */
  readonly point: readonly number[];
  /** The fields and outputs there, by name. */
  readonly values: Readonly<Record<string, Value>>;
  /** Their error bars, which have the shape of the values. */
  readonly errors: Readonly<Record<string, Value>>;
  /** The scale of the first field, of which the accuracy is a share. */
  readonly scale: number;
}

/** A point of a prism, and the corners of the prism's simplex at the same time, in reference coordinates. */
function withCorners(reference: Float64Array): Float64Array {
  const n = reference.length;
  const points = new Float64Array((n + 1) * n);
  points.set(reference);
  for (let corner = 0; corner < n; corner++) {
    const first = (corner + 1) * n;
    points[first + corner] = 1;
    points[first] = reference[0];
  }
  return points;
}

/**
 * @param changes The changes of the solution with the degree.
 * @param judged The first field at the probe.
 */
export function probeAnswer(
  point: readonly number[],
  { solution, top }: { solution: Solution; top: Solution },
  changes: readonly Solution[],
  judged: Judged,
): ProbeAnswer {
  const { errors: firstErrors, scale } = judged;
  const { mesh } = solution.space;
  const { cell, reference } = locateFromBefore(mesh, point);
  const nearby = withCorners(reference);
  // A change may vanish at one point by chance, but hardly at all corners too.
  const largestChanges = (name: string, components: number): number[] => {
    const sums = new Float64Array((reference.length + 1) * components);
    for (const change of changes) change.sample(name, cell, nearby).forEach((value, k) => (sums[k] += Math.abs(value)));
    return Array.from({ length: components }, (_, c) => Math.max(...sums.filter((_, k) => k % components === c)));
  };
  const [first] = solution.quantities;
  // Unresolved data show in the first field's bar alone, and spoil the other fields as much.
  const firstChange = Math.max(...largestChanges(first.name, first.components));
  const unseen = firstChange > 0 ? Math.max(1, Math.max(...firstErrors) / firstChange) : 1;

  const values: Record<string, Value> = {};
  const errors: Record<string, Value> = {};
  for (const { name, rank, components } of solution.quantities) {
    const own = [...solution.sample(name, cell, reference)];
    const best = solution === top ? own : top.sample(name, cell, reference);
    const fromChanges = (change: number, c: number): number => unseen * change + Math.abs(own[c] - best[c]);
    const bars = name === first.name ? firstErrors : largestChanges(name, components).map(fromChanges);
    values[name] = shaped(own, rank, mesh.domain.dimension);
    errors[name] = shaped(bars, rank, mesh.domain.dimension);
  }
  return { point, values, errors, scale };
}
