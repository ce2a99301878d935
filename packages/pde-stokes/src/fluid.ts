import { type Coefficient, combine, type Cylinder, InputError } from "@st/core";
import { coefficientRange, positive } from "@st/core/toolkit";
import type { StokesOptions } from "./options.js";

/** The checked coefficients of a fluid on a cylinder, and their scales. */
export interface Fluid {
  /** ρ. */
  readonly density: Coefficient;
  /** μ, the dynamic viscosity. */
  readonly viscosity: Coefficient;
  /** ν = μ/ρ. */
  readonly kinematicViscosity: Coefficient;
  /** L², with L = diam Ω / √d. */
  readonly area: number;
  /** τ = min(T, L²/ν) for the least ν: the time in which momentum crosses the domain, if the run lasts that long. */
  readonly diffusionTime: number;
}

/** Checks the density and the viscosity, and finds their scales. */
export function describeFluid(options: StokesOptions, cylinder: Cylinder): Fluid {
  const { dimension: d, diameter } = cylinder.domain;
  if (d === 1) throw new InputError("the Stokes equations need a domain with 2 or 3 dimensions, not 1", "domain");
  const density = positive(options.density ?? 1, "density", d);
  const viscosity = positive(options.viscosity ?? 1, "viscosity", d);
  const kinematicViscosity = combine((mu, rho) => mu / rho, viscosity, density);
  const area = diameter ** 2 / d;
  const duration = cylinder.steady ? Infinity : cylinder.endTime;
  const diffusionTime = Math.min(duration, area / coefficientRange(kinematicViscosity, cylinder).least);
  return { density, viscosity, kinematicViscosity, area, diffusionTime };
}
