import { type AffineMap, type Element, type Functionals, mapPoints } from "@st/core";
import { pullBack, range } from "@st/core/internal";
import { applyFunctionals, factorsOf } from "@st/elements/internal";
import { functionalFactors, kronecker } from "../kronecker.js";
import { memo } from "../memo.js";

/** Entries of reference matrices are of order 1. One below this is the round-off of a zero. */
export const SMALLEST_ENTRY = 1e-12;

/** A space-time Jacobian, by rows, whose spatial part is that of a map of a prism or of its d-simplex. */
function jacobianOf({ axes }: AffineMap, d: number): number[] {
  const columns = axes.slice(-d).map((axis) => axis.slice(-d));
  return range(d + 1).flatMap((i) => range(d + 1).map((j) => (i > 0 && j > 0 ? columns[j - 1][i - 1] : 0)));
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
 * One cell's functionals applied to another cell's basis, as `matrix[functional * element.size + function]`; `map`
 * leads from the reference coordinates of the one to those of the other. Hanging constraints and the transfer to a
 * refined mesh both are this matrix.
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
    pullBack(element, jacobianOf(map, element.components), values);
    const matrix = applyFunctionals(functionals, values, element.size);
    return matrix.map((entry) => (Math.abs(entry) < SMALLEST_ENTRY ? 0 : entry));
  });
}
