import { type Coefficient, combine, type Cylinder, dependsOnFields, atFieldValues } from "@st/core";
import { coefficientRange, positive } from "@st/core/toolkit";
import { checkedDiffusion, type CoefficientMatrix, type Diffusion, factorDiffusion } from "./diffusion.js";
import type { HeatOptions } from "./options.js";
import { safeInOvershoots } from "./overshoot.js";
import { type Typical, typicalOf } from "./typical.js";

/**
 * The checked coefficients of a heat equation on a cylinder. Those that depend on u stand here at typical values of it.
 */
export interface Material {
  readonly capacity: Coefficient;
  readonly diffusion: Diffusion;
  /** The capacity as it depends on u, and likewise A if it does. */
  readonly actual: { readonly capacity: Coefficient; readonly diffusion?: CoefficientMatrix };
  /** The capacity that the initial values meet. */
  readonly initialCapacity: Coefficient;
  readonly typical: Typical;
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
  const typical = typicalOf(options, cylinder);
  const isPositive = (value: number): boolean => value > 0 && value < Infinity;
  const givenCapacity = cylinder.steady ? 1 : (options.capacity ?? 1);
  const given = options.diffusion ?? 1;
  const capacity = positive(typical(givenCapacity, isPositive), "capacity", d);
  const typicalDiffusion = Array.isArray(given)
    ? (given as CoefficientMatrix).map((row) => row.map((entry) => typical(entry)))
    : typical(given as Coefficient, isPositive);
  const diffusion = factorDiffusion(typicalDiffusion, d);
  const usesU = (entry: Coefficient): boolean => dependsOnFields(entry, cylinder.domain);
  const safe = (coefficient: Coefficient): Coefficient => safeInOvershoots(coefficient, options, cylinder);
  const actual = {
    capacity: usesU(givenCapacity) ? positive(safe(givenCapacity), "capacity", d) : capacity,
    diffusion: [given].flat(2).some(usesU)
      ? checkedDiffusion(Array.isArray(given) ? given : safe(given as Coefficient), d)
      : undefined,
  };
  const initialCapacity = usesU(givenCapacity) ? atFieldValues(actual.capacity, { u: options.initial ?? 0 }) : capacity;
  const diffusivity = combine((a, c) => a / c, diffusion.size, capacity);
  const duration = cylinder.steady ? Infinity : cylinder.endTime;
  const diffusionTime = Math.min(duration, diameter ** 2 / d / coefficientRange(diffusivity, cylinder).least);
  return {
    capacity,
    diffusion,
    actual,
    initialCapacity,
    typical,
    diffusivity,
    length: diameter / Math.sqrt(d),
    diffusionTime,
  };
}
