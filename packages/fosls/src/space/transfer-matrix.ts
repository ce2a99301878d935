import { type AffineMap, type Element, type Functionals, mapPoints } from "@st/core";
import { crossProduct } from "@st/core/internal";
import { applyFunctionals, factorsOf } from "@st/elements/internal";
import { functionalFactors, kronecker } from "../kronecker.js";
import { memo } from "../memo.js";

/** Entries of reference matrices are of order 1; smaller ones than this are round-off of a zero. */
const NEGLIGIBLE = 1e-12;

/**
 * Pulls vectors back by adj A = det A · A⁻¹, for the spatial part A of a map. On a facet the normal component of the
 * result depends only on what A does there, so A may be singular.
 */
function pullBack(values: Float64Array, { axes }: AffineMap, d: number): Float64Array {
  const columns = axes.slice(-d).map((axis) => axis.slice(-d));
  const adjugate = columns.map((_, i) => crossProduct(columns.toSpliced(i, 1)).map((entry) => (-1) ** i * entry));
  const pulled = new Float64Array(values.length);
  for (let first = 0; first < values.length; first += d) {
    for (let i = 0; i < d; i++) for (let j = 0; j < d; j++) pulled[first + i] += adjugate[i][j] * values[first + j];
  }
  return pulled;
}

/** The maps in time and in space whose product is this map of a prism, unless it mixes the two. */
function mapFactors({ origin, axes }: AffineMap): Record<"time" | "space", AffineMap> | undefined {
  const [inTime, ...inSpace] = axes;
  if (inTime.slice(1).some((entry) => entry !== 0) || inSpace.some((axis) => axis[0] !== 0)) return undefined;
  return {
    time: { origin: [origin[0]], axes: [[inTime[0]]] },
    space: { origin: origin.slice(1), axes: inSpace.map((axis) => axis.slice(1)) },
  };
}

const known = new WeakMap<Functionals, Map<string, Float64Array>>();

/**
 * One cell's functionals applied to another cell's basis, as `matrix[functional * element.size + function]`; `map` leads
 * from the reference coordinates of the one to those of the other. Hanging constraints and the transfer to a refined
 * mesh both are this matrix.
 */
export function transferMatrix(element: Element, functionals: Functionals, map: AffineMap): Float64Array {
  const byMap = memo(known, functionals, () => new Map<string, Float64Array>());
  return memo(byMap, `${element.name} ${map.origin.join()} ${map.axes.join()}`, () => {
    const factors = factorsOf(element);
    const maps = factors && mapFactors(map);
    if (maps) {
      const { time, space } = functionalFactors(factors, functionals.entity);
      return kronecker(
        factors,
        transferMatrix(factors.time, time, maps.time),
        transferMatrix(factors.space, space, maps.space),
      );
    }
    const values = element.tabulate(mapPoints(map, functionals.points, functionals.pointCount));
    const matrix = applyFunctionals(
      functionals,
      element.map === "piola" ? pullBack(values, map, element.components) : values,
      element.size,
    );
    return matrix.map((entry) => (Math.abs(entry) < NEGLIGIBLE ? 0 : entry));
  });
}
