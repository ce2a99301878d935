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
  const conductivities = coefficientRange(a, cylinder);
  const capacities = coefficientRange(c, cylinder);
  // A misfit on a facet reaches into the domain as far as the facet is wide, or as far as it diffuses in the time step,
  // which is √(h_t a/c). In one dimension a facet has no width.
  const depths = ({ sizeInTime, sizeInSpace, regions }: Parameters<OscillationWeight>[0]): number[] => {
    if (cylinder.steady) return [sizeInSpace];
    const diffused = Math.sqrt((sizeInTime * conductivities.typical(regions)) / capacities.typical(regions));
    return dimension > 1 ? [diffused, sizeInSpace] : [diffused];
  };
  return {
    dirichlet: (cell) => conductivities.typical(cell.regions) / Math.min(diameter, ...depths(cell)),
    neumann: (cell) => Math.max(...depths(cell)) / conductivities.typical(cell.regions),
  };
}
