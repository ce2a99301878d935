import {
  added,
  type Coefficient,
  type Cylinder,
  type Data,
  type Domain,
  type ExactSolution,
  inRegion,
  mapPoints,
  multiplied,
  referenceCell,
  valueAt,
} from "@st/core";
import {
  cellCorners,
  derivativeIn,
  determinant,
  fieldExpression,
  range,
  simplexMap,
  sourceRows,
} from "@st/core/toolkit";
import { quadrature } from "@st/elements";

/** About so many points give the mean of a pressure at one time. */
const MEAN_POINTS = 1000;

/** The mean over the domain as a function of time. */
function spatialMean(coefficient: Coefficient, domain: Domain): (t: number) => number {
  const { dimension: d, cellCount, regions, cellRegions } = domain;
  const across = Math.max(3, Math.ceil((MEAN_POINTS / cellCount) ** (1 / d)));
  const { points, weights } = quadrature(referenceCell([d]), 2 * across - 1);
  const data = regions.map((names) => inRegion(coefficient, names));
  const rules = range(cellCount).map((cell) => {
    const map = simplexMap(cellCorners(domain, cell));
    const share = Math.abs(determinant(map.axes.flat(), d)) / domain.measure;
    return { images: mapPoints(map, points, weights.length), share, data: data[cellRegions[cell]] };
  });
  const known = new Map<number, number>();
  const integrate = (t: number): number => {
    const point = Float64Array.of(t, 0, 0, 0);
    let mean = 0;
    for (const { images, share, data } of rules) {
      for (let p = 0; p < weights.length; p++) {
        for (let i = 0; i < d; i++) point[i + 1] = images[p * d + i];
        mean += share * weights[p] * valueAt(data, point);
      }
    }
    known.set(t, mean);
    return mean;
  };
  return (t) => known.get(t) ?? integrate(t);
}

/** The coefficient less its mean at each time, with the same derivatives in space. */
function withoutMean(coefficient: Coefficient, cylinder: Cylinder): Coefficient {
  const mean = spatialMean(coefficient, cylinder.domain);
  const derivative = (axis: number): Data => (axis > 0 ? 0 : (derivativeIn(cylinder, (t) => -mean(t), 0) as Data));
  const shift = Object.assign((t: number) => -mean(t), { derivative });
  return typeof coefficient === "number" ? 0 : added(coefficient, shift);
}

/** Adds the stress that follows from u and the pressure, or the pressure that follows from the stress. */
export function completeFlow(
  given: ExactSolution,
  viscosity: Coefficient,
  meanFree: boolean,
  cylinder: Cylinder,
): ExactSolution {
  const { dimension: d } = cylinder.domain;
  const rows = (name: string, rank: number): readonly Coefficient[] | undefined =>
    given[name] === undefined ? undefined : sourceRows(given[name], fieldExpression(name, rank, d));
  const u = rows("u", 1);
  const stress = rows("stress", 2);
  const isDiagonal = (k: number): boolean => k % (d + 1) === 0;
  const fromStress = stress && multiplied(-1 / d, stress.filter((_, k) => isDiagonal(k)).reduce(added));
  const raw = rows("pressure", 0)?.[0] ?? fromStress;
  if (raw === undefined) return given;
  const pressure = meanFree ? withoutMean(raw, cylinder) : raw;
  const slope = (i: number, j: number): Coefficient => derivativeIn(cylinder, u?.[i] ?? 0, j + 1);
  const viscous = (k: number): Coefficient => {
    const i = Math.floor(k / d);
    const j = k % d;
    if (stress) return isDiagonal(k) ? added(stress[k], raw) : stress[k];
    return multiplied(viscosity, added(slope(i, j), slope(j, i)));
  };
  if (!u && !stress) return { ...given, pressure };
  const completed = range(d * d).map((k) => added(viscous(k), isDiagonal(k) ? multiplied(-1, pressure) : 0));
  return { ...given, pressure, stress: completed };
}
