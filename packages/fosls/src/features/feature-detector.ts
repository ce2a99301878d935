import type { DataBounds } from "@st/core";
import { Bound, Features, range } from "@st/core/internal";
import type { Chart } from "./chart.js";
import { BOUND_COST, FeatureSearch } from "./feature-search.js";
import { insetOf, type Level } from "./level.js";

/** A feature shows in a slice if it has this share of its height there. */
const VISIBLE = 0.01;

/**
 * Tells from the interval bounds of data which features a quadrature rule would miss on a panel of an iterated
 * integral.
 */
export class FeatureDetector {
  /** The bounds from the last call of `hidden`. */
  readonly result = new Float64Array(Bound.size);
  private readonly bounds: DataBounds;
  private readonly search: FeatureSearch;
  /** One set for each group of features that can be told apart. */
  private readonly groups: number[];
  /** Points whose convex hull is the current panel. */
  private readonly hull = new Float64Array(4 * 32);
  private chart!: Chart;

  constructor(bounds: DataBounds) {
    const groups = range(Features.groupCount).map((k) => Features.firstGroup << k);
    this.bounds = bounds;
    this.search = new FeatureSearch(bounds);
    this.groups = groups.filter((group) => bounds.features & group).map((group) => ~Features.anyGroup | group);
  }

  /** The work on the current piece, in samples. */
  get work(): number {
    return this.search.work;
  }

  addWork(samples: number): void {
    this.search.work += samples;
  }

  /** Moves to another piece. */
  startOn(chart: Chart): void {
    this.chart = chart;
    this.search.work = 0;
  }

  /** Sets `hull` to the vertices of a panel, and returns their number. */
  private writeHull({ slab }: Level, from: number, to: number): number {
    const count = slab.writeSlice(from, this.hull, 0);
    return to === from ? count : slab.writeSlice(to, this.hull, count);
  }

  /** The height of what these features hide in a panel. All its bounds are then in `result`. */
  hidden(level: Level, from: number, to: number, wanted: number): number {
    this.search.work += BOUND_COST;
    this.bounds.over(this.hull, this.writeHull(level, from, to), wanted, this.result);
    return this.result[Bound.hidden];
  }

  /** A group of inner features that is in a panel, but does not show in its slices; or 0. */
  unseenFeatures(level: Level, from: number, to: number, negligible: number): number {
    if (level.innerFeatures === 0) return 0;
    const inset = insetOf(from, to);
    const middle = (from + to) / 2;
    for (const group of this.groups) {
      const wanted = level.innerFeatures & group;
      // The bounds may see the feature's top outside the cell, so its height inside is found in steps.
      let height = this.hidden(level, from, to, wanted) / 2;
      while (height > negligible) {
        const shows = (position: number): boolean => this.reaches(level, position, position, wanted, VISIBLE * height);
        if (shows(middle)) break;
        if (shows(from + inset) || shows(to - inset)) {
          // Cutting off an empty half is far cheaper than finding out by the rule.
          const lesser = Math.min(this.hidden(level, from, middle, wanted), this.hidden(level, middle, to, wanted));
          if (lesser <= negligible) return wanted;
          break;
        }
        if (this.reaches(level, from, to, wanted, height)) return wanted;
        if (!this.reaches(level, from, to, wanted, negligible)) break;
        height *= VISIBLE;
      }
    }
    return 0;
  }

  /**
   * Whether these features have more than the height `least` somewhere in a panel, and not only in the box round it.
   */
  private reaches(level: Level, from: number, to: number, wanted: number, least: number): boolean {
    if (!(this.hidden(level, from, to, wanted) > least)) return false;
    // On a line the bounds are as tight as they get.
    if (this.chart.dimension - level.index <= 2) return true;
    this.search.aim(this.chart, level.index + 1, wanted, least);
    return this.search.reaches(this.hull, this.writeHull(level, from, to));
  }
}
