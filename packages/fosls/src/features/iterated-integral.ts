// Integrates data with narrow features over one cell or facet, one coordinate after the other: ∫ dt ∫ dx ∫ dy ∫ dz.
// Each integral is adaptive in one dimension, so a spot that moves far, a thin layer or a slanted jump costs about as
// much as a spot at rest, where halving the cell in all directions would need a piece for each of its widths.
//
// A panel of a coordinate is split if a feature hides in it:
//   - A feature that depends on no inner coordinate, such as a pulse in time, must be resolved by the panel.
//   - Any other one is left to the inner integrals, provided that it shows in the slice at an end or the middle of the panel.
// Then the panel gets a Lobatto rule, and is split further until the rule's error is small.
import { type DataBounds, type DataFunction, referenceCell } from "@st/core";
import { Axes, axesOf, Bound, Features, featuresWithin, range } from "@st/core/internal";
import type { Frame } from "../sample-data.js";
import { Chart } from "./chart.js";
import { FeatureDetector } from "./feature-detector.js";
import { insetOf, isShorter, Level } from "./level.js";
import { type LobattoRule, lobattoRule } from "./lobatto.js";
import { MomentSums, type Projection } from "./moment-sums.js";
import { extentOf } from "./polytope.js";

/** The fewest points of a panel, and the same along a coordinate in which nothing hides. */
const LEAST_POINTS = 13;
const LEAST_SMOOTH_POINTS = 6;
/** Panels that are shorter than this share of their slab tell where the next slice will have its feature. */
const NARROW = 1 / 32;

/** What may hide unseen, as a share of the tolerance. Such losses all have one sign, unlike the errors of a rule. */
const UNSEEN_SHARE = 0.1;
/** The same for data that jump. Their bounds overstate nothing, and there may be many jumps. */
const UNSEEN_SHARE_AT_JUMPS = 1e-3;
/** The share of a panel's tolerance that goes to its inner integrals, whose errors must not look like a feature. */
const INNER_SHARE = 0.3;
/** By level, its share of the relative tolerance. */
const RELATIVE_SHARES = range(4).map((index) => INNER_SHARE ** (index / 2));
/**
 * A pass counts if its tolerance was within this factor of the right one. Else the next is tighter by up to
 * `TIGHTENING`.
 */
const TOLERANCE_SLACK = 4;
const TIGHTENING = 1e-6;
/**
 * Relative to its place, the shortest panel that is searched for features, and the shortest that is halved for
 * accuracy.
 */
const SHORTEST = 1e-14;
const SHORTEST_HALVED = 1e-10;
/** The most halvings, which also ends those towards the coordinate 0. */
const MAX_DEPTH = 70;

/** Projects data with bounds onto polynomials, on one piece after the other. */
export class IteratedIntegral {
  /** Whether the last projection ran out of work. */
  exhausted = false;
  private readonly data: DataFunction;
  private readonly bounds: DataBounds;
  private readonly factors: readonly number[];
  private readonly sums: MomentSums;
  private readonly detector: FeatureDetector;
  private readonly levels: Level[];
  private readonly adaptiveRule: LobattoRule;
  private readonly smoothRule: LobattoRule;
  private readonly exactRule: LobattoRule;
  private readonly point = new Float64Array(4);
  private chart!: Chart;
  private extent = 1;
  /** A constant that is taken off the data, so that a feature on a large background keeps its digits. */
  private background = 0;
  private relativeTolerance = 0;
  private workLimit = 0;

  /** The pieces are products of simplices with the dimensions `factors`, none of them 0. */
  constructor(data: DataFunction, bounds: DataBounds, factors: readonly number[], degrees: readonly number[]) {
    const dimension = factors.reduce((sum, factor) => sum + factor);
    const degree = Math.max(...degrees);
    this.data = data;
    this.bounds = bounds;
    this.factors = factors;
    this.sums = new MomentSums(factors, degrees);
    this.detector = new FeatureDetector(bounds);
    this.adaptiveRule = lobattoRule(Math.max(LEAST_POINTS, degree + 4));
    this.smoothRule = lobattoRule(Math.max(LEAST_SMOOTH_POINTS, degree + 3));
    this.exactRule = lobattoRule(Math.max(4, degree + 3));
    this.levels = range(dimension).map((index) => new Level(index, this.adaptiveRule.count));
  }

  /** The work of the last projection, in samples. */
  get work(): number {
    return this.detector.work;
  }

  /** The integral of |data − background| over the reference cell, in the last projection. */
  get mass(): number {
    return this.levels[0].mass / this.chart.scale;
  }

  /**
   * Projects the data onto the polynomials of the piece that `frame` maps to. The errors in the integrals over the
   * reference cell are about `absolute`, or `relative` times the integral of |data|. It stops splitting after
   * `workLimit` samples.
   */
  project(frame: Frame, slowDegree: number, absolute: number, relative: number, workLimit: number): Projection {
    const { result } = this.detector;
    const chart = new Chart(frame, this.factors, axesOf(this.data));
    const { points, count, facets } = chart.polytope;
    this.chart = chart;
    this.relativeTolerance = relative;
    this.workLimit = workLimit;
    this.detector.startOn(chart);
    this.exhausted = false;
    this.bounds.over(points, count, Features.all, result);
    const height = result[Bound.hidden];
    // The background is the value in the range of the data that is nearest to 0.
    const background = Math.min(Math.max(0, result[Bound.lower]), result[Bound.upper]);
    this.background = Number.isFinite(background) ? background : 0;
    for (const level of this.levels) this.prepare(level);
    const [outermost] = this.levels;
    outermost.polytope.points.set(points);
    outermost.polytope.facets.set(facets);
    outermost.polytope.count = count;
    this.extent = extentOf(chart.polytope, chart.axes[0]);
    // The mass is not known before the features are found. Starting with a tolerance that is too strict would resolve
    // their tails down to underflow, so it starts loose and is tightened.
    const least = absolute * chart.scale;
    let tolerance = Math.max(least, relative * height * chart.scale);
    for (;;) {
      outermost.tolerance = tolerance;
      this.sums.sliceCount = 0;
      this.integrate(outermost);
      const needed = Math.max(least, relative * outermost.mass);
      if (tolerance <= TOLERANCE_SLACK * needed || this.exhausted) break;
      tolerance = Math.max(needed, TIGHTENING * tolerance);
    }
    const projection = this.sums.finish(this.extent / chart.scale, slowDegree);
    projection.moments[0] += this.background * Math.sqrt(referenceCell(this.factors).measure);
    return projection;
  }

  /**
   * Chooses the rule of a level on the current piece, and sorts the features into its own and those of inner levels.
   */
  private prepare(level: Level): void {
    const { chart, bounds } = this;
    const { result } = this.detector;
    const ownAxes = chart.moved[level.index];
    const innerAxes = chart.moved.slice(level.index + 1).reduce((all, moved) => all | moved, 0);
    level.isAdaptive = ((innerAxes | ownAxes) & axesOf(this.data)) !== 0;

    const alongOwnAxes = ~featuresWithin(Axes.all & ~ownAxes) & ~Features.lenient;
    bounds.over(chart.polytope.points, chart.polytope.count, alongOwnAxes, result);
    if (!level.isAdaptive) level.rule = this.exactRule;
    else level.rule = result[Bound.hidden] > 0 ? this.adaptiveRule : this.smoothRule;
    level.narrowFrom = Infinity;
    level.narrowTo = -Infinity;

    const withoutInnerAxes = featuresWithin(Axes.all & ~innerAxes);
    level.ownFeatures = bounds.features & withoutInnerAxes ? ~Features.anyAxes | withoutInnerAxes : 0;
    level.innerFeatures = bounds.features & Features.anyAxes & ~withoutInnerAxes ? ~withoutInnerAxes : 0;
  }

  /** Sets `sum` and `mass` of a level to the integrals over its polytope. */
  private integrate(level: Level): void {
    const { polytope, breaks, index } = level;
    const { axes, dimension } = this.chart;
    level.sum = 0;
    level.mass = 0;
    level.section = 1;
    // Neighbouring slices have a feature at much the same place. Cuts round that place save searching for it again.
    const { narrowFrom, narrowTo } = level;
    level.narrowFrom = Infinity;
    level.narrowTo = -Infinity;
    for (let k = index + 1; k < dimension; k++) level.section *= extentOf(polytope, axes[k]);
    level.sortBreaks(axes[index]);
    for (let v = 1; v < polytope.count; v++) {
      const from = breaks[v - 1];
      const to = breaks[v];
      if (isShorter(from, to, SHORTEST)) continue;
      level.slab.cut(polytope, dimension - index, axes[index], from, to);
      level.narrowLength = NARROW * (to - from);
      if (!level.isAdaptive) this.applyRule(level, from, to, Infinity);
      else if (from < narrowFrom && narrowFrom < narrowTo && narrowTo < to) {
        this.panel(level, narrowFrom, narrowTo, 0);
        this.panel(level, from, narrowFrom, 0);
        this.panel(level, narrowTo, to, 0);
      } else this.panel(level, from, to, 0);
    }
    if (level.mass === 0) {
      level.narrowFrom = narrowFrom;
      level.narrowTo = narrowTo;
    }
  }

  private toleranceOf(level: Level): number {
    return Math.max(level.tolerance, this.relativeTolerance * RELATIVE_SHARES[level.index] * level.mass);
  }

  /** The height that is negligible on a panel of this length. */
  private negligibleHeight(level: Level, length: number): number {
    const share = this.bounds.features & Features.jump ? UNSEEN_SHARE_AT_JUMPS : UNSEEN_SHARE;
    return (share * this.toleranceOf(level)) / (length * level.section);
  }

  /**
   * Adds the integral over the panel (from, to) to a level. It splits the panel as the features and the rule's error
   * need.
   */
  private panel(level: Level, from: number, to: number, depth: number): void {
    if (isShorter(from, to, SHORTEST)) return;
    const { detector, background } = this;
    const { result } = detector;
    const negligible = this.negligibleHeight(level, to - from);
    const own = detector.hidden(level, from, to, level.ownFeatures);
    const size = Math.max(result[Bound.upper] - background, background - result[Bound.lower]);
    if (size <= negligible && !this.bounds.isSampled) return;
    if (this.work > this.workLimit) this.exhausted = true;
    const maySplit = depth < MAX_DEPTH && !this.exhausted;
    if (maySplit) {
      const hiding = own > negligible ? level.ownFeatures : detector.unseenFeatures(level, from, to, negligible);
      if (hiding !== 0) return this.closeIn(level, from, to, depth, hiding);
    }
    const mayHalve = maySplit && !isShorter(from, to, SHORTEST_HALVED);
    if (this.applyRule(level, from, to, mayHalve ? this.toleranceOf(level) : Infinity)) return;
    // A step is cut out, and anything else is halved.
    const { rule, values } = level;
    const step = rule.stepAfter(values);
    const start = from + (to - from) * (step < 0 ? 0.5 : rule.points[step]);
    const end = step < 0 ? start : Math.min(to, from + (to - from) * rule.points[step + 1]);
    this.panel(level, from, start, depth + 1);
    this.panel(level, start, end, depth + 1);
    this.panel(level, end, to, depth + 1);
  }

  /** Narrows a panel down to where features hide. That part comes first, so that the tolerance knows their mass. */
  private closeIn(level: Level, from: number, to: number, depth: number, wanted: number): void {
    let start = from;
    let end = to;
    for (let steps = 0; steps < MAX_DEPTH && !isShorter(start, end, SHORTEST); steps++) {
      const middle = (start + end) / 2;
      const negligible = this.negligibleHeight(level, to - from);
      const before = this.detector.hidden(level, start, middle, wanted);
      const after = this.detector.hidden(level, middle, end, wanted);
      const isLeftQuiet = before <= negligible;
      const isRightQuiet = after <= negligible;
      if (isLeftQuiet === isRightQuiet) {
        if (before >= after) this.panel(level, start, middle, depth + 1);
        this.panel(level, middle, end, depth + 1);
        if (before < after) this.panel(level, start, middle, depth + 1);
        break;
      }
      if (isLeftQuiet) start = middle;
      else end = middle;
      if (Math.max(before, after) > this.negligibleHeight(level, end - start)) continue;
      this.panel(level, start, end, depth + 1);
      break;
    }
    this.panel(level, from, start, depth + 1);
    this.panel(level, end, to, depth + 1);
  }

  /** Adds the rule's result on a panel, unless its error is too large. */
  private applyRule(level: Level, from: number, to: number, tolerance: number): boolean {
    const { sums, point } = this;
    const { rule, slab, values, index } = level;
    const inner = this.levels[index + 1] as Level | undefined;
    const { sampleCount, sliceCount } = sums;
    const length = to - from;
    const inset = insetOf(from, to);
    let sum = 0;
    let mass = 0;
    for (let k = 0, middle = rule.count >> 1; k < rule.count; k++) {
      const p = (middle + k) % rule.count;
      const position = Math.min(Math.max(from + length * rule.points[p], from + inset), to - inset);
      const weight = length * rule.weights[p];
      const sampleWeight = index === 0 ? 1 : level.weight * weight;
      if (inner) {
        slab.slice(position, inner.polytope);
        inner.weight = sampleWeight;
        inner.tolerance = (INNER_SHARE * Math.max(this.toleranceOf(level), this.relativeTolerance * mass)) / length;
        const firstSample = sums.sampleCount;
        this.integrate(inner);
        if (inner.index === this.levels.length - 1) sums.mergeLine(firstSample, this.chart.axes[inner.index]);
        values[p] = inner.sum;
        mass += weight * inner.mass;
      } else {
        slab.writeSlice(position, point, 0);
        values[p] = this.data(point[0], point[1], point[2], point[3]) - this.background;
        if (values[p] !== 0) sums.addSample(point, values[p], sampleWeight);
        mass += weight * Math.abs(values[p]);
      }
      sum += weight * values[p];
      if (index === 0) sums.closeSlice(this.chart, weight / this.extent);
    }
    this.detector.addWork(rule.count);
    const roundOff = 16 * Number.EPSILON * Math.abs(this.background) * length * level.section;
    // A jump leaves kinks and roots in the outer integrands, whose coefficients may seem to decay fast by chance.
    const isSmooth = !inner || !(this.bounds.features & Features.jump);
    if (length * rule.error(values, isSmooth) > Math.max(tolerance, this.relativeTolerance * mass, roundOff)) {
      sums.sampleCount = sampleCount;
      sums.sliceCount = sliceCount;
      return false;
    }
    if (length < level.narrowLength) {
      level.narrowFrom = Math.min(level.narrowFrom, from);
      level.narrowTo = Math.max(level.narrowTo, to);
    }
    level.sum += sum;
    level.mass += mass;
    return true;
  }
}
