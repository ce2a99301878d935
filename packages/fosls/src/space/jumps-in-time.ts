// A field that is continuous in time cannot follow a prescribed value that jumps at a node. Interpolation would spread
// the jump over a time step, and so shift it by a share of that step: an error of first order at all later times.
// Instead the node keeps the value from before the jump, and the step after it gets the polynomial with the data's own
// moments.
import { type Data, type Element, type Functionals, isPrism, type Mesh } from "@st/core";
import { dependsOnTime } from "@st/core/internal";

/** The limits at a node are taken this far from it, relative to the end time. */
const LIMIT_OFFSET = 1e-12;
/** Limits that differ by less than this share are the same. */
const SAME_LIMIT = 1e-6;

/** The polynomial of a degree that is 1 at 0 and 0 at 1, and whose moments up to two degrees less vanish. */
function startShape(degree: number, s: number): number {
  // It is the mean of the last two Legendre polynomials.
  const x = 1 - 2 * s;
  let before = 1;
  let last = x;
  for (let n = 1; n < degree; n++) {
    const next = ((2 * n + 1) * x * last - n * before) / (n + 1);
    before = last;
    last = next;
  }
  return (before + last) / 2;
}

function jumpBetween(before: number, after: number): number {
  return Math.abs(before - after) > SAME_LIMIT * Math.max(Math.abs(before), Math.abs(after)) ? before - after : 0;
}

/** Where some functionals of an element sample data on a cell. `images` has four coordinates a point. */
export interface SampledPoints {
  readonly mesh: Mesh;
  readonly cell: number;
  readonly element: Element;
  readonly functionals: Functionals;
  readonly images: Float64Array;
}

/** Corrects the samples of an expression for its jumps at the ends of a prism's interval. */
export function allowForJumps(
  data: Data,
  { mesh, cell, element, functionals, images }: SampledPoints,
  samples: Float64Array,
): void {
  if (typeof data === "number" || !data.bounds?.features || !dependsOnTime(data)) return;
  if (!isPrism(mesh.reference) || mesh.periodic || element.continuity[0] !== "full") return;
  const n = mesh.reference.dimension;
  const start = mesh.origins[cell * n];
  const near = LIMIT_OFFSET * mesh.endTime;
  for (let p = 0; p < samples.length; p++) {
    const at = (t: number): number => data(t, images[4 * p + 1], images[4 * p + 2], images[4 * p + 3]);
    const t = images[4 * p];
    const s = functionals.points[p * n];
    const isNode = s < LIMIT_OFFSET || s > 1 - LIMIT_OFFSET;
    if (isNode && t > near) samples[p] += jumpBetween(at(t - near), at(t));
    if (!isNode && start > near)
      samples[p] += jumpBetween(at(start - near), at(start + near)) * startShape(element.degrees[0], s);
  }
}
