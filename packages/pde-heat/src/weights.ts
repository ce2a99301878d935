// The three functionals of the heat equation. docs/heat.md has their formulas.
import {
  type BalanceOptions,
  type Coefficient,
  combine,
  type Cylinder,
  diffusiveBalance,
  InputError,
  isPrism,
  type LocalWeights,
  type OscillationWeight,
  type ResidualOptions,
} from "@st/core";
import { coefficientRange, diffusiveOscillation, range, unitVector } from "@st/core/toolkit";
import type { CoefficientMatrix } from "./diffusion.js";
import type { Material } from "./material.js";
import type { HeatOptions } from "./options.js";

/** A wall whose Biot number αL/a is below this is weighted as if it were this, so that α = 0 has a finite weight. */
const LEAST_BIOT_NUMBER = 1e-10;
/** The factor by which a nonlinear solve raises the weight of the initial values. */
const START_PENALTY = 100;
/** The penalty on the moments of a nonlinear boundary condition, in units of the resistance that they meet. */
const EXCHANGE_PENALTY = 1e4;
/** A penalty larger than this, beside the weight h/a of the flux, would leave too few digits of the latter. */
const LARGEST_RATIO = 1e8;

/** The weights of the residuals of a heat equation. */
export interface Weights {
  readonly balance: Pick<BalanceOptions, "weight" | "enforce">;
  /** In a steady state it only gives the level of u its share of the norm. */
  readonly initial: Coefficient;
  /** W and W A, for the residual W flux + W A ∇u. */
  readonly onFlux: CoefficientMatrix;
  readonly onGradient: CoefficientMatrix;
  /** For a Robin condition with this heat transfer coefficient. */
  robin(coefficient: Coefficient): Pick<ResidualOptions, "weight" | "localWeights">;
  /** Likewise for a Neumann or Robin condition whose data depend on u. Its coefficient is known only roughly. */
  exchange(coefficient: Coefficient): Pick<ResidualOptions, "weight" | "localWeights">;
  readonly oscillation: Readonly<Record<"dirichlet" | "neumann", OscillationWeight>>;
}

/** The functional that `weights` comes to on a cylinder. */
export function functionalOf(
  options: HeatOptions,
  { cell, aimsAtValues, steady, periodic }: Cylinder,
): "none" | "scaled" | "conservative" {
  const { weights = "auto", boundary = {} } = options;
  const onSimplices = cell !== undefined && !isPrism(cell);
  if (weights === "conservative" && onSimplices) {
    throw new InputError("conservative weights need prisms; on simplices use scaled", "weights");
  }
  if (weights !== "auto") return weights;
  const hasFluxCondition = Object.values(boundary).some((condition) => !("dirichlet" in condition));
  return !onSimplices && (aimsAtValues || steady || periodic || hasFluxCondition) ? "conservative" : "scaled";
}

function unitWeights({ diffusion }: Material, cylinder: Cylinder): Weights {
  const d = cylinder.domain.dimension;
  return {
    balance: {},
    initial: 1,
    onFlux: range(d).map((i) => unitVector(d, i)),
    onGradient: diffusion.matrix,
    robin: () => ({}),
    exchange: () => ({}),
    oscillation: diffusiveOscillation(1, 1, cylinder),
  };
}

/**
 * The weights τ/c, A⁻¹ and c give all residuals the unit of c u² · volume. So the solution does not depend on the
 * units.
 */
function scaledWeights(material: Material, cylinder: Cylinder): Weights {
  const { capacity, initialCapacity, diffusion, diffusionTime: tau } = material;
  const robin: Weights["robin"] = (coefficient) => ({
    weight: combine(
      (alpha, a, c) => 1 / Math.max(alpha, Math.sqrt((a * c) / tau)),
      coefficient,
      diffusion.size,
      capacity,
    ),
  });
  return {
    balance: { weight: combine((c) => tau / c, capacity) },
    initial: cylinder.steady ? 1 / tau : initialCapacity,
    onFlux: diffusion.inverseRoot,
    onGradient: diffusion.root,
    robin,
    exchange: robin,
    oscillation: diffusiveOscillation(diffusion.size, capacity, cylinder),
  };
}

/**
 * The solve weights a Robin residual by 1/α throughout. But data that oscillate within a cell meet the conductance of
 * the thin layer that they reach as well as α, so they cause less error than that weight says.
 */
function robinParts({ capacity, diffusion }: Material, transfer: Coefficient, cylinder: Cylinder): LocalWeights {
  const capacities = coefficientRange(capacity, cylinder);
  const diffusions = coefficientRange(diffusion.size, cylinder);
  const transfers = coefficientRange(transfer, cylinder);
  return ({ sizeInTime, sizeInSpace, regions, degree }) => {
    const a = diffusions.typical(regions);
    const alpha = transfers.typical(regions);
    const frequency = (Math.PI * (degree.time + 1)) / sizeInTime;
    const waveNumber = (Math.PI * (degree.space + 1)) / sizeInSpace;
    const fastInTime = alpha / (alpha + Math.sqrt(a * capacities.typical(regions) * frequency));
    const fastInSpace = alpha / (alpha + a * waveNumber);
    return { solve: { moments: 1, fastInSpace: 1, fastInTime: 1 }, estimate: { moments: 1, fastInSpace, fastInTime } };
  };
}

/**
 * The weight 1/α would lose heat if it rested on too large a guess at α, and lock u if on too small a one. So the
 * moments of a nonlinear condition are enforced, and the rest is weighted by the resistance that it meets.
 */
function exchangeParts(
  { capacity, diffusion, length }: Material,
  transfer: Coefficient,
  cylinder: Cylinder,
): LocalWeights {
  const capacities = coefficientRange(capacity, cylinder);
  const diffusions = coefficientRange(diffusion.size, cylinder);
  const transfers = coefficientRange(transfer, cylinder);
  return ({ sizeInTime, sizeInSpace, regions, degree }) => {
    const a = diffusions.typical(regions);
    const c = capacities.typical(regions);
    const alpha = transfers.typical(regions);
    const fastInSpace = 1 / (alpha + (a * Math.PI * (degree.space + 1)) / sizeInSpace);
    const frequency = (Math.PI * (degree.time + 1)) / sizeInTime;
    const fastInTime = cylinder.steady ? fastInSpace : 1 / (alpha + Math.sqrt(a * c * frequency));
    // A steady inflow is held back by the body's store of heat, or by the layer that it warms, or by α.
    const store = cylinder.steady
      ? 0
      : Math.min((c * length) / cylinder.endTime, Math.sqrt((a * c) / cylinder.endTime));
    const lasting = 1 / (alpha + store);
    const enforced = Math.min(EXCHANGE_PENALTY * lasting, (LARGEST_RATIO * sizeInSpace) / a);
    return {
      solve: { moments: enforced, fastInSpace, fastInTime },
      estimate: { moments: Math.min(enforced, lasting, length / a), fastInSpace, fastInTime },
    };
  };
}

/**
 * A linear conservative functional keeps the initial heat by itself. A nonlinear one could lower its other residuals by
 * changing that heat, so the solve gives the initial values a penalty.
 */
export const heldStart: LocalWeights = () => ({
  solve: { moments: START_PENALTY, fastInSpace: START_PENALTY, fastInTime: START_PENALTY },
  estimate: { moments: 1, fastInSpace: 1, fastInTime: 1 },
});

/** With the balance enforced and 1/α on Robin parts, the functional is the error in the energy norm. */
function conservativeWeights(material: Material, cylinder: Cylinder): Weights {
  const { capacity, diffusion, length } = material;
  const transferFor = (coefficient: Coefficient): Coefficient =>
    combine((alpha, a) => Math.max(Math.abs(alpha), (LEAST_BIOT_NUMBER * a) / length), coefficient, diffusion.size);
  return {
    ...scaledWeights(material, cylinder),
    balance: { enforce: diffusiveBalance({ capacity, diffusion: diffusion.size }, cylinder) },
    robin(coefficient) {
      const transfer = transferFor(coefficient);
      return {
        weight: combine((alpha) => 1 / alpha, transfer),
        localWeights: robinParts(material, transfer, cylinder),
      };
    },
    exchange: (coefficient) => ({ localWeights: exchangeParts(material, transferFor(coefficient), cylinder) }),
  };
}

/** The weights that the options ask for. */
export function chooseWeights(options: HeatOptions, material: Material, cylinder: Cylinder): Weights {
  const builders = { none: unitWeights, scaled: scaledWeights, conservative: conservativeWeights };
  return builders[functionalOf(options, cylinder)](material, cylinder);
}
