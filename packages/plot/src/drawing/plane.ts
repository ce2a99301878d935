import { type Domain, InputError, type Mesh } from "@st/core";
import { range } from "@st/core/internal";

/** The name of a coordinate. */
export type Axis = "t" | "x" | "y" | "z";

/** From the lower to the upper end. */
export type Interval = readonly [number, number];

/** Which part of the cylinder to show. */
export interface View {
  /**
   * The coordinates that are held fixed, as in `{t: 0.5}` or `{y: 0.5}`. Until just two are free, t is set to the end
   * time and then z to its middle.
   */
  readonly at?: Readonly<Partial<Record<Axis, number>>>;
  /** Narrows a free coordinate, as in `{t: [0, 0.01]}`. By default each is shown whole. */
  readonly window?: Readonly<Partial<Record<Axis, Interval>>>;
}

/** A rectangle in the cylinder, parallel to two axes. */
export interface Plane {
  /** The horizontal and the vertical coordinate. Time, if it is free, is vertical. */
  readonly axes: readonly [Axis, Axis];
  /** The range of each of the two. */
  readonly bounds: readonly [Interval, Interval];
  /** The values of the other coordinates. */
  readonly at: Readonly<Partial<Record<Axis, number>>>;
}

export const AXES: readonly Axis[] = ["t", "x", "y", "z"];

/** The least and the greatest of every `stride`-th value. Values that are not finite do not count. */
export function extent(values: ArrayLike<number>, first = 0, stride = 1, end = values.length): Interval {
  let [low, high] = [Infinity, -Infinity];
  for (let k = first; k < end; k += stride) {
    if (!Number.isFinite(values[k])) continue;
    low = Math.min(low, values[k]);
    high = Math.max(high, values[k]);
  }
  return [low, high];
}

function domainExtent({ cells, vertices, dimension }: Domain, axis: number): Interval {
  return extent(Float64Array.from(cells, (vertex) => vertices[vertex * dimension + axis]));
}

/** The range of each coordinate (t, x, …) over the cylinder. */
export function cylinderBox({ domain, endTime }: Mesh): Interval[] {
  return [[0, endTime], ...range(domain.dimension).map((axis) => domainExtent(domain, axis))];
}

/** Checks a view and fills in its defaults. */
export function resolvePlane(box: readonly Interval[], { at: given = {}, window = {} }: View): Plane {
  const names = AXES.slice(0, box.length);
  const stray = [...Object.keys(given), ...Object.keys(window)].find((key) => !names.some((name) => name === key));
  if (stray !== undefined) throw new InputError(`there is no coordinate ${stray}; there are: ${names.join(", ")}`);
  const at = { ...given };
  const free = (): Axis[] => names.filter((name) => at[name] === undefined);
  if (free().length < 2) throw new InputError(`a picture needs two free coordinates among ${names.join(", ")}`);
  if (free().length > 2) at.t ??= box[0][1];
  if (free().length > 2) at.z = (box[3][0] + box[3][1]) / 2;
  names.forEach((name, i) => {
    const [low, high] = box[i];
    const value = at[name] ?? low;
    if (!(value >= low && value <= high)) throw new InputError(`${name} = ${value} is not between ${low} and ${high}`);
  });
  const boundsOf = (name: Axis): Interval => {
    const [low, high] = window[name] ?? box[names.indexOf(name)];
    if (low < high && Number.isFinite(high - low)) return [low, high];
    throw new InputError(`the window of ${name} must go from a lower to a higher value, but is [${low}, ${high}]`);
  };
  const [first, second] = free();
  const axes = first === "t" ? ([second, first] as const) : ([first, second] as const);
  return { axes, bounds: [boundsOf(axes[0]), boundsOf(axes[1])], at };
}
