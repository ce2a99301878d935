import { type DataBounds, type Domain, referenceCell } from "@st/core";
import { Bound, boxCorners, Features, range } from "@st/core/internal";
import { memo } from "../memo.js";
import { createFrame, mapToFrame } from "../sample-data.js";
import { factorsOf, type Pieces } from "./pieces.js";

/** Pieces that follow each other mostly lie close together, so one look at so many of them often clears all. */
const RUN_LENGTH = 16;

/** A piece on which a feature may hide between the Gauss points. */
export interface Suspect {
  readonly index: number;
  /** The height of what may hide. */
  readonly height: number;
}

const knownBoxes = new WeakMap<Domain, Float64Array>();

/** The corners of the box round the cylinder. */
function cylinderCorners({ mesh: { domain, endTime } }: Pieces): Float64Array {
  const corners = memo(knownBoxes, domain, () => boxCorners(domain)).slice();
  // Each corner in space comes twice, and the second copy gets the end time.
  for (let corner = 1; 4 * corner < corners.length; corner += 2) corners[4 * corner] = endTime;
  return corners;
}

/** The pieces on which the bounds do not rule out a hidden feature. Smooth data cost one look at the whole cylinder. */
export function findSuspects(bounds: DataBounds, pieces: Pieces): Suspect[] {
  const result = new Float64Array(Bound.size);
  const heightOn = (points: Float64Array): number => {
    bounds.over(points, points.length / 4, Features.all & ~Features.lenient, result);
    return result[Bound.hidden];
  };
  if (bounds.features === 0 || heightOn(cylinderCorners(pieces)) === 0) return [];

  const cell = referenceCell(factorsOf(pieces));
  const vertices = Float64Array.from(cell.vertices.flatMap((vertex) => cell.entities[vertex].origin));
  const size = 4 * cell.vertices.length;
  const run = new Float64Array(RUN_LENGTH * size);
  const hulls = range(RUN_LENGTH).map((k) => run.subarray(k * size, (k + 1) * size));
  const frame = createFrame();
  const suspects: Suspect[] = [];
  for (let first = 0; first < pieces.shares.length; first += RUN_LENGTH) {
    const count = Math.min(RUN_LENGTH, pieces.shares.length - first);
    for (let k = 0; k < count; k++) mapToFrame(pieces.frameOf(first + k, frame), vertices, size / 4, hulls[k]);
    if (heightOn(run.subarray(0, count * size)) === 0) continue;
    for (let k = 0; k < count; k++) {
      const height = heightOn(hulls[k]);
      if (height > 0) suspects.push({ index: first + k, height });
    }
  }
  return suspects;
}
