/**
 * The lowest eigenvalue, up to 1, of the Lanczos matrix of conjugate gradients. It falls towards λ.
 * `products[k]` is rᵀM⁻¹r before step k.
 */
export function lowestRitzValue(products: readonly number[], decrements: readonly number[]): number {
  const liesBelowAll = (shift: number): boolean => {
    for (let k = 0, carried = 0; k < decrements.length; k++) {
      const inverseStep = products[k] / decrements[k];
      const coupling = (inverseStep * products[k + 1]) / products[k];
      const pivot = inverseStep + carried - shift;
      if (!(pivot > 0)) return false;
      carried = coupling * (1 - inverseStep / pivot);
    }
    return true;
  };
  let value = 1;
  while (value > Number.EPSILON && !liesBelowAll(value)) value *= 0.9;
  return value;
}
