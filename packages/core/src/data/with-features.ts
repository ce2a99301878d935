import { Bound, type DataBounds, Features, sampledBounds } from "./data-bounds.js";
import { InputError } from "../input/errors.js";
import type { DataFunction } from "./data.js";

/** Where a function changes faster than samples would show. */
export interface NamedFeatures {
  /** The times at which the function jumps. Give them to the mesh too, as its `times`. None by default. */
  readonly times?: readonly number[];
  /** Narrow spots at rest, each with its centre (x, …) and a radius that holds all of it. None by default. */
  readonly places?: readonly { readonly point: readonly number[]; readonly radius: number }[];
}

const JUMP_IN_TIME = Features.jump | Features.firstGroup | (1 << 1);

/**
 * A spot counts as one feature along each axis in space, which is resolved by pieces that are shorter than its radius.
 */
function spotAlong(axis: number): number {
  return Features.steep | Features.firstGroup | (1 << (1 << axis));
}

function namedBounds(data: DataFunction, { times = [], places = [] }: NamedFeatures): DataBounds {
  const sampled = sampledBounds(data);
  const least = new Float64Array(4);
  const most = new Float64Array(4);
  const spots = places.length > 0 ? spotAlong(1) | spotAlong(2) | spotAlong(3) : 0;
  return {
    features: (times.length > 0 ? JUMP_IN_TIME : 0) | spots,
    isSampled: true,
    over(points, count, wanted, result) {
      sampled.over(points, count, wanted, result);
      least.fill(Infinity);
      most.fill(-Infinity);
      for (let e = 0; e < 4 * count; e++) {
        least[e & 3] = Math.min(least[e & 3], points[e]);
        most[e & 3] = Math.max(most[e & 3], points[e]);
      }
      const isWanted = (feature: number): boolean => (wanted & feature) === feature;
      const reveal = (t: number, [x, y = 0, z = 0]: Iterable<number>): void => {
        // Where a sample shows nothing, the feature's height is unknown.
        const height = Math.abs(data(t, x, y, z)) || 1;
        result[Bound.hidden] = Math.max(result[Bound.hidden], height);
      };
      const isInside = (time: number): boolean => time > least[0] * (1 + 1e-15) && time < most[0] * (1 - 1e-15);
      for (const time of isWanted(JUMP_IN_TIME) ? times.filter(isInside) : []) {
        for (const side of [-1, 1]) reveal(time * (1 + side * 1e-15), points.subarray(1, 4));
      }
      for (const { point, radius } of places) {
        const overlaps = point.every((x, i) => x + radius > least[i + 1] && x - radius < most[i + 1]);
        const isCoarse = point.some((_, i) => isWanted(spotAlong(i + 1)) && most[i + 1] - least[i + 1] > radius);
        if (overlaps && isCoarse) reveal((least[0] + most[0]) / 2, point);
      }
      result[Bound.lower] -= result[Bound.hidden];
      result[Bound.upper] += result[Bound.hidden];
    },
  };
}

/**
 * The same function, with the times and places named that sampling could miss. Expressions need no such help.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval, withFeatures } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const times = [0.3, 0.3001];
 * const source = withFeatures((t) => (t > 0.3 && t < 0.3001 ? 1e4 : 0), { times });
 * const equation = heat({ source, boundary: { default: { neumann: 0 } } });
 * const mesh = refineUniformly(prismMesh(unitInterval(), { times }), 1);
 * const solution = await solve(createSpace({ equation, mesh }));
 * console.log(solution.scalar("u", [1, 0.5])); // the pulse has brought the heat 1
 * ```
 */
export function withFeatures(data: DataFunction, features: NamedFeatures): DataFunction {
  const { times = [], places = [] } = features;
  if (!times.every(Number.isFinite)) throw new InputError("the times of the features must be finite numbers");
  if (!places.every(({ point, radius }) => point?.length <= 3 && point.every(Number.isFinite) && radius > 0)) {
    throw new InputError("each place needs a point (x, …) without a time, and a positive radius");
  }
  const copy: DataFunction = (t, x, y, z) => data(t, x, y, z);
  return Object.assign(copy, { derivative: data.derivative, axes: data.axes, bounds: namedBounds(data, features) });
}
