import { type Coefficient, combine, type Cylinder } from "@st/core";
import { coefficientRange, positive } from "@st/core/internal";
import { type Diffusion, factorDiffusion } from "./diffusion.js";
import type { HeatOptions } from "./options.js";

/** The checked coefficients of a heat equation on a cylinder. */
export interface Material {
  readonly capacity: Coefficient;
  readonly diffusion: Diffusion;
  /** κ, diffusion over capacity. */
  readonly diffusivity: Coefficient;
  /** L = diam Ω / √d. */
  readonly length: number;
  /** τ = min(T, L²/κ) for the least κ: the time in which heat crosses the domain, if the run lasts that long. */
  readonly diffusionTime: number;
}

/** Checks the capacity and the diffusion, and finds their scales. */
export function describeMaterial(options: HeatOptions, cylinder: Cylinder): Material {
  const { dimension: d, diameter } = cylinder.domain;
  const capacity = cylinder.steady ? 1 : positive(options.capacity ?? 1, "capacity", d);
  const diffusion = factorDiffusion(options.diffusion ?? 1, d);
  const diffusivity = combine((a, c) => a / c, diffusion.size, capacity);
  const duration = cylinder.steady ? Infinity : cylinder.endTime;
  const diffusionTime = Math.min(duration, diameter ** 2 / d / coefficientRange(diffusivity, cylinder).least);
  return { capacity, diffusion, diffusivity, length: diameter / Math.sqrt(d), diffusionTime };
}
