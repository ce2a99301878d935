// An iterated integral has a level for each coordinate, from the outermost in. A level integrates over a polytope,
// which is the slice that the outer levels have reached. It cuts that into slabs at the vertices, and the slabs into
// panels.
import type { LobattoRule } from "./lobatto.js";
import { Polytope, Slab } from "./polytope.js";

/** The ends of a rule move inwards by this share of the panel, since data may be singular or jump there. */
const INSET = 1e-10;

/** The state of the integral along one coordinate. */
export class Level {
  readonly index: number;
  readonly polytope = new Polytope();
  readonly slab = new Slab();
  readonly breaks = new Float64Array(16);
  /** The integrand at the points of the rule, on the current panel. */
  readonly values: Float64Array;
  rule!: LobattoRule;
  /** Whether the data depend on this coordinate or an inner one. */
  isAdaptive = false;
  /** The features that depend on no inner coordinate, and the others. */
  ownFeatures = 0;
  innerFeatures = 0;
  /** A bound for the measure of a slice. */
  section = 1;
  /** The product of the weights of the outer integrals, but for the outermost. */
  weight = 1;
  /** The tolerance that the outer integrals ask for. */
  tolerance = 0;
  /** The integrals so far of the data (`sum`) and of their absolute value (`mass`). */
  sum = 0;
  mass = 0;
  /** The span of the narrow panels so far. */
  narrowFrom = Infinity;
  narrowTo = -Infinity;
  narrowLength = 0;

  constructor(index: number, points: number) {
    this.index = index;
    this.values = new Float64Array(points);
  }

  /** Sets `breaks` to this coordinate of the polytope's vertices, ascending. */
  sortBreaks(axis: number): void {
    const { polytope, breaks } = this;
    for (let v = 0; v < polytope.count; v++) {
      const position = polytope.points[4 * v + axis];
      let place = v;
      for (; place > 0 && breaks[place - 1] > position; place--) breaks[place] = breaks[place - 1];
      breaks[place] = position;
    }
  }
}

/** Whether a panel is shorter than a share of its distance from 0, which sets the round-off of its ends. */
export function isShorter(from: number, to: number, share: number): boolean {
  return to - from <= share * Math.max(Math.abs(from), Math.abs(to));
}

/** How far inside a panel the first and the last point of a rule lie. */
export function insetOf(from: number, to: number): number {
  return Math.max(INSET * (to - from), 8 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to)));
}
