import { type Degree, type Element, InputError, isPrism, type ReferenceCell } from "@st/core";
import { SettingKey } from "@st/core/internal";
import { discontinuous, lagrange, raviartThomas } from "./families.js";
import { product } from "./product.js";

/**
 * The continuous element on a space-time cell: P_m ⊗ P_k on a prism, P_k on a simplex.
 *
 * @example
 * ```ts
 * import { referenceCell } from "st-fem/core";
 * import { continuousElement } from "st-fem/elements";
 *
 * console.log(continuousElement(referenceCell([1, 2]), { time: 1, space: 2 }).name); // P1 ⊗ P2
 * ```
 */
export function continuousElement(cell: ReferenceCell, { time, space }: Degree): Element {
  if (isPrism(cell)) return product(lagrange(1, time), lagrange(cell.factors[1], space));
  if (time !== space) {
    const message = `simplices have one degree for time and space, but got ${time} and ${space}`;
    throw new InputError(message, SettingKey.degree);
  }
  return lagrange(cell.dimension, space);
}

/**
 * Gantner and Stevenson's S_{ℓ,k} = (P_{ℓ+1} ⊗ P_k) × (discontinuous P_ℓ ⊗ RT_k) on prisms over d-simplices.
 *
 * @example
 * ```ts
 * import { parabolicElements } from "st-fem/elements";
 *
 * const { u, flux } = parabolicElements(2, 0, 1);
 * console.log(u.name, "and", flux.name); // P1 ⊗ P1 and DG0 ⊗ RT1
 * ```
 */
export function parabolicElements(dimension: number, l: number, k: number): { u: Element; flux: Element } {
  return {
    u: product(lagrange(1, l + 1), lagrange(dimension, k)),
    flux: product(discontinuous(1, l), raviartThomas(dimension, k)),
  };
}
