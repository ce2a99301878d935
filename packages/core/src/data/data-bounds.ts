/**
 * Sets of features, as bits. A feature is a part of a formula that changes faster than Gauss points can follow. It has
 * three properties, and a set holds it if the set has the bit of each:
 *
 *   - Its coordinates. With t = 1, x = 2, y = 4 and z = 8, bit a stands for a dependence on exactly the coordinates a.
 *   - Its type: a jump, a kink, or steep.
 *   - Its group. A formula spreads its features over the groups, so that a high one does not mask a low one.
 */
export const Features = {
  anyAxes: 0xfffe,
  jump: 1 << 16,
  kink: 1 << 17,
  /** Smooth, but narrow or oscillating. */
  steep: 1 << 18,
  anyType: 7 << 16,
  firstGroup: 1 << 19,
  groupCount: 8,
  anyGroup: 0xff << 19,
  /** Counts as resolved what a dozen points can follow, and not only what a few can. */
  lenient: 1 << 27,
  all: 2 ** 28 - 2,
} as const;

/** The bits of the features that depend on no other coordinates than these. */
export function featuresWithin(axes: number): number {
  let features = 0;
  for (let subset = axes; subset > 0; subset = (subset - 1) & axes) features |= 1 << subset;
  return features;
}

/** The entries of the result of {@link DataBounds.over}. */
export const Bound = { lower: 0, upper: 1, hidden: 2, size: 3 } as const;

/** What is known of a function between the points at which it is sampled. */
export interface DataBounds {
  /** The features, such as jumps and kinks, that it may have anywhere, as bit flags. */
  readonly features: number;
  /** Whether the bounds rest in part on samples, and so may miss features that nobody has named. */
  readonly isSampled?: boolean;
  /**
   * Bounds the function on the convex hull of `count` points with four coordinates each. `result` gets a lower and an
   * upper bound, and the height of what the `wanted` features may hide there, which is 0 where they are resolved.
   */
  over(points: Float64Array, count: number, wanted: number, result: Float64Array): void;
}

/** The bounds of a number. */
function constantBounds(value: number): DataBounds {
  return {
    features: 0,
    over(_points, _count, _wanted, result) {
      result[Bound.lower] = value;
      result[Bound.upper] = value;
      result[Bound.hidden] = 0;
    },
  };
}

/** Stands in for the bounds of a function that has none: its values at the corners. */
export function sampledBounds(data: (t: number, x: number, y: number, z: number) => number): DataBounds {
  return {
    features: 0,
    isSampled: true,
    over(points, count, _wanted, result) {
      result[Bound.lower] = Infinity;
      result[Bound.upper] = -Infinity;
      result[Bound.hidden] = 0;
      for (let k = 0; k < 4 * count; k += 4) {
        const value = data(points[k], points[k + 1], points[k + 2], points[k + 3]);
        if (value < result[Bound.lower]) result[Bound.lower] = value;
        if (value > result[Bound.upper]) result[Bound.upper] = value;
      }
    },
  };
}

type Input = number | (((t: number, x: number, y: number, z: number) => number) & { readonly bounds?: DataBounds });

/**
 * The bounds of `formula(a, b, …)` from those of its inputs, if any of them has some. They come from the ends of the
 * inputs' ranges, and so hold for a formula that is monotone in each input, as sums, products and weights are.
 */
export function combinedBounds(
  formula: (...values: number[]) => number,
  inputs: readonly Input[],
): DataBounds | undefined {
  if (!inputs.some((input) => typeof input !== "number" && input.bounds)) return undefined;
  const parts = inputs.map((input) =>
    typeof input === "number" ? constantBounds(input) : (input.bounds ?? sampledBounds(input)),
  );
  const ranges = parts.map(() => new Float64Array(Bound.size));
  const values = parts.map(() => 0);
  const atCorners = new Float64Array(2 ** parts.length);
  return {
    features: parts.reduce((all, { features }) => all | features, 0),
    isSampled: parts.some(({ isSampled }) => isSampled),
    over(points, count, wanted, result) {
      for (let i = 0; i < parts.length; i++) parts[i].over(points, count, wanted, ranges[i]);
      result[Bound.lower] = Infinity;
      result[Bound.upper] = -Infinity;
      for (let corner = 0; corner < atCorners.length; corner++) {
        for (let i = 0; i < parts.length; i++) values[i] = ranges[i][(corner >> i) & 1];
        const value = formula(...values);
        atCorners[corner] = value;
        result[Bound.lower] = Number.isNaN(value) ? -Infinity : Math.min(result[Bound.lower], value);
        result[Bound.upper] = Number.isNaN(value) ? Infinity : Math.max(result[Bound.upper], value);
      }
      result[Bound.hidden] = 0;
      for (let i = 0; i < parts.length; i++) result[Bound.hidden] += hiddenThroughInput(ranges[i], atCorners, 1 << i);
    },
  };
}

/** What an input hides, times the steepest slope of the formula in that input. */
function hiddenThroughInput(range: Float64Array, atCorners: Float64Array, bit: number): number {
  const hidden = range[Bound.hidden];
  if (hidden === 0) return 0;
  const width = range[Bound.upper] - range[Bound.lower];
  let change = 0;
  for (let corner = 0; corner < atCorners.length; corner++) {
    if (corner & bit) change = Math.max(change, Math.abs(atCorners[corner] - atCorners[corner ^ bit]));
  }
  const passed = change * (hidden / width);
  return Number.isFinite(passed) ? passed : hidden;
}
