import { type Coefficient, combineByRegion } from "./coefficient.js";
import type { Cylinder } from "../equation/equation.js";
import type { DataFunction } from "./data.js";

/** The step of a difference quotient, as a share of the end time or of the domain's diameter. */
const STEP = 1e-4;
/** Data are often singular on the boundary, as t^1.5 is. So the step is at most this share of the distance to it. */
const NEAR_BOUNDARY = 1 / 16;
/** With a step below this share of the usual one, round-off would spoil a central quotient. */
const LEAST_STEP = 1e-4;

/** The least and the greatest value in the cylinder of the coordinate 0 (t), 1 (x), 2 or 3. */
function extent({ domain: { vertices, dimension }, endTime }: Cylinder, axis: number): [number, number] {
  if (axis === 0) return [0, endTime];
  let lower = Infinity;
  let upper = -Infinity;
  for (let k = axis - 1; k < vertices.length; k += dimension) {
    lower = Math.min(lower, vertices[k]);
    upper = Math.max(upper, vertices[k]);
  }
  return [lower, upper];
}

/** Difference quotients that stay within the cylinder's bounding box, and shun the points where data are undefined. */
function differenceQuotient(data: DataFunction, axis: number, cylinder: Cylinder): DataFunction {
  const [lower, upper] = extent(cylinder, axis);
  const usual = STEP * (axis === 0 ? cylinder.endTime : cylinder.domain.diameter);
  const least = Math.min(LEAST_STEP * usual, NEAR_BOUNDARY * (upper - lower));
  const point = new Float64Array(4);
  const at = (coordinate: number): number => {
    point[axis] = coordinate;
    return data(point[0], point[1], point[2], point[3]);
  };
  // These are of fourth and of second order.
  const central = (s: number, h: number): number =>
    (8 * (at(s + h) - at(s - h)) - (at(s + 2 * h) - at(s - 2 * h))) / (12 * h);
  const oneSided = (s: number, h: number): number =>
    s + 2 * h < lower || s + 2 * h > upper ? NaN : (4 * at(s + h) - 3 * at(s) - at(s + 2 * h)) / (2 * h);
  return (t, x, y, z) => {
    point[0] = t;
    point[1] = x;
    point[2] = y;
    point[3] = z;
    const s = point[axis];
    // The box may hold more than the domain, so a quotient can still meet undefined data. A shorter one may not.
    for (let h = Math.min(usual, NEAR_BOUNDARY * Math.min(s - lower, upper - s)); h >= least; h *= NEAR_BOUNDARY) {
      const slope = central(s, h);
      if (Number.isFinite(slope)) return slope;
    }
    const forward = oneSided(s, least);
    return Number.isFinite(forward) ? forward : oneSided(s, -least);
  };
}

/** The derivative along axis 0 (t), 1 (x), 2 or 3 of a coefficient that need not be defined outside the cylinder. */
export function derivativeIn(cylinder: Cylinder, coefficient: Coefficient, axis: number): Coefficient {
  return combineByRegion([coefficient], ([data]) => {
    if (typeof data === "number") return 0;
    return data.derivative ? data.derivative(axis) : differenceQuotient(data, axis, cylinder);
  });
}
