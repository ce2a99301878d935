import type { Coefficient } from "../data/coefficient.js";
import { coefficientRange } from "../data/coefficient-range.js";
import type { Cylinder } from "./equation.js";
import type { OscillationWeight } from "./residual.js";

/** The oscillation weights of prescribed values and prescribed fluxes for c ∂ₜu − div(a∇u). */
export function diffusiveOscillation(
  a: Coefficient,
  c: Coefficient,
  cylinder: Cylinder,
): Readonly<Record<"dirichlet" | "neumann", OscillationWeight>> {
  const { dimension, diameter } = cylinder.domain;
  const [sizes, capacities] = [a, c].map((of) => coefficientRange(of, cylinder));
  // A misfit on the boundary reaches as deep as its width, or as far as it diffuses while it lasts. A point has no width.
  const depths = ({ sizeInTime, sizeInSpace, regions }: Parameters<OscillationWeight>[0]): number[] => {
    if (cylinder.steady) return [sizeInSpace];
    const diffused = Math.sqrt((sizeInTime * sizes.typical(regions)) / capacities.typical(regions));
    return dimension > 1 ? [diffused, sizeInSpace] : [diffused];
  };
  return {
    dirichlet: (cell) => sizes.typical(cell.regions) / Math.min(diameter, ...depths(cell)),
    neumann: (cell) => Math.max(...depths(cell)) / sizes.typical(cell.regions),
  };
}
