import type { DataBounds } from "@st/core";
import { Bound } from "@st/core/internal";
import type { Chart } from "./chart.js";

/** One search tries at most so many boxes, and then takes the feature to be there. */
const MAX_BOXES = 200;
/** The work of bounding the data once, in samples. */
export const BOUND_COST = 4;

/**
 * Tells whether a feature reaches into a cell. Bounds on a simplex are those on the box round it, so a spot that passes
 * close by looks as if it were inside. Halving the box and dropping what lies outside settles that.
 */
export class FeatureSearch {
  /** The work so far, in samples. */
  work = 0;
  private readonly bounds: DataBounds;
  private readonly corners = new Float64Array(4 * 16);
  private readonly result = new Float64Array(Bound.size);
  private readonly box = new Float64Array(8);
  private chart!: Chart;
  private firstInner = 0;
  private wanted = 0;
  private least = 0;
  private boxesLeft = 0;

  constructor(bounds: DataBounds) {
    this.bounds = bounds;
  }

  /** Sets what to look for: features of at least this height. Only the axes from `firstInner` on are halved. */
  aim(chart: Chart, firstInner: number, wanted: number, least: number): void {
    this.chart = chart;
    this.firstInner = firstInner;
    this.wanted = wanted;
    this.least = least;
  }

  /** Whether they reach into the part of the cell that these points span. */
  reaches(points: Float64Array, count: number): boolean {
    const { box, chart } = this;
    for (let k = 0; k < chart.dimension; k++) {
      box[2 * k] = Infinity;
      box[2 * k + 1] = -Infinity;
      for (let e = chart.axes[k]; e < 4 * count; e += 4) {
        box[2 * k] = Math.min(box[2 * k], points[e]);
        box[2 * k + 1] = Math.max(box[2 * k + 1], points[e]);
      }
    }
    this.boxesLeft = MAX_BOXES;
    return this.search(0) === "inside";
  }

  private search(depth: number): "inside" | "outside" | "absent" {
    const { box, chart, corners, result, firstInner } = this;
    const count = chart.writeCorners(box, corners);
    this.bounds.over(corners, count, this.wanted, result);
    this.work += 2 * BOUND_COST;
    if (!(result[Bound.hidden] > this.least)) return "absent";
    const side = chart.sideOf(corners, count);
    if (side < 0) return "outside";
    if (side > 0 || this.boxesLeft-- <= 0) return "inside";
    const k = 2 * (firstInner + (depth % (chart.dimension - firstInner)));
    const lower = box[k];
    const upper = box[k + 1];
    box[k + 1] = (lower + upper) / 2;
    const first = this.search(depth + 1);
    box[k] = box[k + 1];
    box[k + 1] = upper;
    const second = first === "inside" ? first : this.search(depth + 1);
    box[k] = lower;
    // A feature that hides in neither half is as wide as they are.
    return second === "inside" || (first === "absent" && second === "absent") ? "inside" : "outside";
  }
}
