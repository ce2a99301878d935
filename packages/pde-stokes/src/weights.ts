// The three functionals of the Stokes equations. docs/stokes.md has their formulas.
import {
  type BalanceOptions,
  type Coefficient,
  combine,
  type Cylinder,
  diffusiveBalance,
  isPrism,
  type LocalWeights,
  multiplied,
  type OscillationWeight,
  type ResidualOptions,
} from "@st/core";
import { coefficientRange, diffusiveOscillation } from "@st/core/toolkit";
import type { Fluid } from "./fluid.js";
import type { StokesOptions } from "./options.js";

/** The share of the pressure's mass in the matrix, where no traction fixes its mean. */
const REGULARIZATION = 1e-8;
/** Its weight is at least this share of 1/μ, so that it stands out from the round-off of the term with that weight. */
const LEAST_REGULARIZATION = 1e-13;
/** The penalties on the moments of the two balances, in units of their scaled weights. */
const MASS_PENALTY = 1e4;
const MOMENTUM_PENALTY = 100;
/** The round-off grows with the penalty on the momentum, so the regularization has to grow too. */
const REGULARIZATION_GROWTH = 10;

type BalanceWeights = Pick<BalanceOptions, "weight" | "enforce">;

/** The weights of the residuals of the Stokes equations. */
export interface Weights {
  readonly stress: Pick<ResidualOptions, "weight" | "localWeights">;
  readonly momentum: BalanceWeights;
  readonly mass: BalanceWeights;
  /** Of ∂ₜ div u. Absent if the functional does without it. */
  readonly divergenceRate?: Coefficient;
  readonly initial: Coefficient;
  /** Of the pressure, where no traction fixes its level. */
  readonly pressure: Coefficient;
  readonly oscillation: Readonly<Record<"dirichlet" | "neumann", OscillationWeight>>;
}

/** The functional that `weights` comes to on a cylinder. */
export function functionalOf(
  { weights = "auto" }: StokesOptions,
  cylinder?: Cylinder,
): "none" | "scaled" | "conservative" {
  if (weights !== "auto") return weights;
  return cylinder?.cell && !isPrism(cylinder.cell) ? "scaled" : "conservative";
}

function unitWeights(_: Fluid, cylinder: Cylinder): Weights {
  return {
    stress: {},
    momentum: {},
    mass: {},
    divergenceRate: 1,
    initial: 1,
    pressure: REGULARIZATION,
    oscillation: diffusiveOscillation(1, 1, cylinder),
  };
}

/** The weight of div u. With the plain weight μ, a thin fluid would hardly be incompressible. */
function bulkViscosity({ viscosity, density, area, diffusionTime }: Fluid): Coefficient {
  return combine((mu, rho) => Math.max(mu, (rho * area) / diffusionTime), viscosity, density);
}

/** These weights give all residuals the unit of ρu² · volume. */
function scaledWeights(fluid: Fluid, cylinder: Cylinder): Weights {
  const { viscosity, density, area, diffusionTime: tau } = fluid;
  const bulk = bulkViscosity(fluid);
  const leastViscosity = coefficientRange(viscosity, cylinder).least;
  const leastDensity = coefficientRange(density, cylinder).least;
  return {
    stress: { weight: combine((mu) => 1 / mu, viscosity) },
    momentum: { weight: combine((rho) => tau / rho, density) },
    mass: { weight: bulk },
    divergenceRate: multiplied(tau ** 2, bulk),
    initial: cylinder.steady ? multiplied(1 / tau, density) : density,
    pressure: Math.max((REGULARIZATION * tau) / (area * leastDensity), LEAST_REGULARIZATION / leastViscosity),
    oscillation: {
      // A misfit in the velocity shows in its divergence, whose weight may be the larger one.
      dirichlet: diffusiveOscillation(bulk, density, cylinder).dirichlet,
      neumann: diffusiveOscillation(viscosity, density, cylinder).neumann,
    },
  };
}

/**
 * Enforces the moments of div u. The rest keeps its scaled weight, as a penalty on all of div u would lock the flow.
 */
function massBalance(fluid: Fluid, cylinder: Cylinder): LocalWeights {
  const bulks = coefficientRange(bulkViscosity(fluid), cylinder);
  return ({ regions }) => {
    const bulk = bulks.typical(regions);
    const estimate = { moments: bulk, fastInSpace: bulk, fastInTime: bulk };
    return { solve: { ...estimate, moments: MASS_PENALTY * bulk }, estimate };
  };
}

/**
 * Where viscosity does not cross a cell within τ, the weight 1/2μ would outweigh the incompressibility. There the
 * stress is weighted as if the fluid were just viscous enough.
 */
function thinFluidRelief({ kinematicViscosity, diffusionTime }: Fluid, cylinder: Cylinder): LocalWeights {
  const viscosities = coefficientRange(kinematicViscosity, cylinder);
  return ({ sizeInSpace, regions }) => {
    const reach = 2 * viscosities.typical(regions) * diffusionTime;
    const share = Math.min(1, reach / sizeInSpace ** 2);
    const parts = { moments: share, fastInSpace: share, fastInTime: share };
    return { solve: parts, estimate: parts };
  };
}

/** With mass and momentum enforced on every cell, the functional needs no term in ∂ₜ div u. */
function conservativeWeights(fluid: Fluid, cylinder: Cylinder): Weights {
  const { density, viscosity, diffusionTime } = fluid;
  const scaled = scaledWeights(fluid, cylinder);
  const shear = multiplied(2, viscosity);
  const scales = { capacity: density, diffusion: shear, memory: diffusionTime, penalty: MOMENTUM_PENALTY };
  return {
    stress: { weight: combine((value) => 1 / value, shear), localWeights: thinFluidRelief(fluid, cylinder) },
    momentum: { enforce: diffusiveBalance(scales, cylinder) },
    mass: { enforce: massBalance(fluid, cylinder) },
    initial: scaled.initial,
    pressure: multiplied(REGULARIZATION_GROWTH, scaled.pressure),
    oscillation: scaled.oscillation,
  };
}

/** The weights that the options ask for. */
export function chooseWeights(options: StokesOptions, fluid: Fluid, cylinder: Cylinder): Weights {
  const builders = { none: unitWeights, scaled: scaledWeights, conservative: conservativeWeights };
  return builders[functionalOf(options, cylinder)](fluid, cylinder);
}
