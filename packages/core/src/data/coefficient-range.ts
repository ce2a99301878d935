import { type Coefficient, inRegion } from "./coefficient.js";
import type { Cylinder } from "../equation/equation.js";
import { valueAt } from "./data.js";

/** About so many samples in all. */
const SAMPLES = 2000;
/** The multiples of these numbers, modulo 1, fill the unit cube evenly: a Kronecker sequence. */
const IRRATIONALS = [2, 3, 5, 7, 11].map(Math.sqrt);

/** What sampling shows of a positive coefficient. */
export interface CoefficientRange {
  /** The smallest value that was found. */
  readonly least: number;
  /** Its geometric mean on one of the entries of `domain.regions`. */
  typical(regions: readonly string[]): number;
}

/** Samples a positive coefficient in all regions of a cylinder, at points that do not depend on the units. */
export function coefficientRange(coefficient: Coefficient, { domain, endTime }: Cylinder): CoefficientRange {
  const { dimension: d, cells, vertices, cellCount, cellRegions, regions } = domain;
  const data = regions.map((names) => inRegion(coefficient, names));
  const sums = regions.map(() => ({ logarithms: 0, count: 0 }));
  const point = new Float64Array(d + 1);
  const stride = Math.ceil(cellCount / SAMPLES);
  let least = Infinity;
  let sample = 0;
  const spread = (axis: number): number => (sample * IRRATIONALS[axis]) % 1;
  for (let cell = 0; cell < cellCount; cell++) {
    const region = cellRegions[cell];
    const isConstant = typeof data[region] === "number";
    if (sums[region].count > 0 && (isConstant || cell % stride > 0)) continue;
    for (let left = isConstant ? 1 : SAMPLES / cellCount; left > 0; left--) {
      sample++;
      // Exponentially distributed weights, divided by their sum, are uniform barycentric coordinates.
      const weights = Array.from({ length: d + 1 }, (_, vertex) => -Math.log(spread(vertex + 1)));
      const total = weights.reduce((a, b) => a + b);
      point[0] = endTime * spread(0);
      for (let i = 0; i < d; i++) {
        point[i + 1] = weights.reduce(
          (x, weight, v) => x + (weight / total) * vertices[cells[cell * (d + 1) + v] * d + i],
          0,
        );
      }
      const value = valueAt(data[region], point);
      least = Math.min(least, value);
      sums[region].logarithms += Math.log(value);
      sums[region].count++;
    }
  }
  const means = new Map(regions.map((names, r) => [names, Math.exp(sums[r].logarithms / sums[r].count)]));
  return { least, typical: (names) => means.get(names) ?? least };
}
