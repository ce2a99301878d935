import { InputError, type ReferenceCell } from "@st/core";
import { cartesianProduct, range } from "@st/core/internal";
import { gaussJacobi } from "./gauss.js";

/** A quadrature rule on a reference cell. */
export interface Quadrature {
  /** The points, one after the other, with the first factor of the cell running slowest. All lie inside the cell. */
  readonly points: Float64Array;
  /** The weights, which are all positive. */
  readonly weights: Float64Array;
}

interface Node {
  readonly point: readonly number[];
  readonly weight: number;
}

/**
 * The collapsed Gauss rule on the n-simplex, with `count` points along each axis. The slice at the height s is an (n −
 * 1)-simplex that has shrunk by 1 − s, so the rule in s is Gauss-Jacobi with the weight (1 − s)ⁿ⁻¹.
 */
function simplexNodes(n: number, count: number): Node[] {
  if (n === 0) return [{ point: [], weight: 1 }];
  const base = simplexNodes(n - 1, count);
  return gaussJacobi(n - 1, count).flatMap((layer) =>
    base.map(({ point, weight }) => ({
      point: [...point.map((x) => x * (1 - layer.point)), layer.point],
      weight: weight * layer.weight,
    })),
  );
}

/**
 * A Gauss rule that is exact up to the given total degree in each factor of the cell.
 *
 * @example
 * ```ts
 * import { referenceCell } from "st-fem/core";
 * import { quadrature } from "st-fem/elements";
 *
 * const { points, weights } = quadrature(referenceCell([2]), 2);
 * console.log(weights.reduce((sum, weight, p) => sum + weight * points[2 * p] ** 2, 0)); // ∫ x² = 1/12 on the triangle
 * ```
 */
export function quadrature(cell: ReferenceCell, degrees: number | readonly number[]): Quadrature {
  const exactness = typeof degrees === "number" ? cell.factors.map(() => degrees) : degrees;
  if (exactness.length !== cell.factors.length || !exactness.every((n) => Number.isInteger(n) && n >= 0)) {
    throw new InputError(`a rule needs a whole degree ≥ 0 for each factor of its cell, not [${exactness.join(", ")}]`);
  }
  const rules = range(cell.factors.length).map((f) => simplexNodes(cell.factors[f], (exactness[f] >> 1) + 1));
  const nodes = cartesianProduct(rules);
  return {
    points: Float64Array.from(nodes.flatMap((parts) => parts.flatMap((part) => part.point))),
    weights: Float64Array.from(nodes, (parts) => parts.reduce((weight, part) => weight * part.weight, 1)),
  };
}
