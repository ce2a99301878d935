import {
  added,
  assignBoundaries,
  atFieldValues,
  atStart,
  balanceLaw,
  type Coefficient,
  type Cylinder,
  dependsOnFields,
  div,
  dot,
  dt,
  type Equation,
  type Expression,
  firstOrderSystem,
  grad,
  inCylinder,
  isPrism,
  multiplied,
  normal,
  onBoundary,
  prescribe,
  type Prescription,
  type Residual,
  scalar,
  sum,
  times,
  vector,
} from "@st/core";
import { derivativeIn, range, vectorData } from "@st/core/toolkit";
import { continuousElement, discontinuous, product, raviartThomas } from "@st/elements";
import { checkHeatData, checkHeatOptions } from "./check-options.js";
import type { CoefficientMatrix } from "./diffusion.js";
import { exchangeOf, transferOf } from "./exchange.js";
import { heatFlow } from "./flow.js";
import { describeMaterial, type Material } from "./material.js";
import type { HeatOptions } from "./options.js";
import { outerConditions, prepareHeatDomain, seamConditions, seamJumps } from "./seams.js";
import { typicalValues } from "./typical.js";
import { chooseWeights, functionalOf, heldStart, type Weights } from "./weights.js";

type Fields = Readonly<Record<"u" | "flux", Expression>>;

function vectorOption(
  options: HeatOptions,
  key: "convection" | "fluxSource",
  { domain }: Cylinder,
): readonly Coefficient[] {
  return vectorData(options[key], key, domain.dimension);
}

/** −M v. */
function negatedProduct(matrix: CoefficientMatrix, v: readonly Coefficient[]): Coefficient[] {
  return matrix.map((row) => multiplied(-1, row.map((entry, j) => multiplied(entry, v[j])).reduce(added)));
}

/** W A ∇u, with the weight W of the flux. */
function conduction(u: Expression, { actual }: Material, { onFlux, onGradient }: Weights): Expression {
  return actual.diffusion ? times(onFlux, times(actual.diffusion, grad(u))) : times(onGradient, grad(u));
}

/** Whether a coefficient or the source depends on u. */
function usesU({ capacity, diffusion, convection, reaction, source }: HeatOptions, { domain }: Cylinder): boolean {
  const given = [capacity, diffusion, convection, reaction, source].flat(2);
  return given.some((data) => data !== undefined && dependsOnFields(data, domain));
}

function boundaryConditions(
  { u, flux }: Fields,
  options: HeatOptions,
  material: Material,
  weights: Weights,
  cylinder: Cylinder,
): (Residual | Prescription)[] {
  // n·A∇u = −flux·n − fluxSource·n.
  const inflow = times(-1, normal(flux));
  const normalSource = vectorOption(options, "fluxSource", cylinder);
  return assignBoundaries(cylinder.domain, outerConditions(options, cylinder.domain)).map(({ where, condition }) => {
    if ("dirichlet" in condition) {
      return prescribe(where, u, condition.dirichlet, { oscillationWeight: weights.oscillation.dirichlet });
    }
    const exchange = exchangeOf(condition);
    const { coefficient, value } = exchange;
    const isNonlinear = [coefficient, value].some((data) => dependsOnFields(data, cylinder.domain));
    if ("neumann" in condition && !isNonlinear) {
      return prescribe(where, inflow, condition.neumann, {
        normalSource,
        oscillationWeight: weights.oscillation.neumann,
      });
    }
    return onBoundary(where, sum(inflow, times(coefficient, u)), value, {
      normalSource,
      ...(isNonlinear ? weights.exchange(material.typical(transferOf(exchange))) : weights.robin(coefficient)),
    });
  });
}

/**
 * The heat equation with convection and reaction, as a first-order system in the fields `u` and `flux`.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * // A rod is held at 100 at one end, and loses heat to air at 20 at the other.
 * const equation = heat({
 *   initial: (t, x) => 100 - 80 * x,
 *   diffusion: 0.5,
 *   boundary: { xmin: { dirichlet: 100 }, xmax: { robin: { coefficient: 2, ambient: 20 } } },
 * });
 * const mesh = refineUniformly(prismMesh(unitInterval()), 3);
 * const solution = await solve(createSpace({ equation, mesh, degree: 2 }));
 * console.log(solution.scalar("u", [1, 1])); // near the steady value 36
 * ```
 */
export function heat(options: HeatOptions = {}): Equation {
  checkHeatOptions(options);
  return firstOrderSystem({
    name: "heat",
    steady: options.steady,
    fields: { u: scalar, flux: vector },
    residuals({ u, flux }, cylinder) {
      checkHeatData(options, cylinder);
      const material = describeMaterial(options, cylinder);
      const weights = chooseWeights(options, material, cylinder);
      const { capacity } = material.actual;
      const { onFlux } = weights;
      const transport = dot(vectorOption(options, "convection", cylinder), grad(u));
      const balance = sum(times(capacity, dt(u)), div(flux), transport, times(options.reaction ?? 0, u));
      const fluxSource = negatedProduct(onFlux, vectorOption(options, "fluxSource", cylinder));
      const isHeld = functionalOf(options, cylinder) === "conservative" && usesU(options, cylinder);
      return [
        balanceLaw(balance, options.source, { name: "heat", ...weights.balance }),
        inCylinder(sum(times(onFlux, flux), conduction(u, material, weights)), fluxSource),
        atStart(u, options.initial, { weight: weights.initial, localWeights: isHeld ? heldStart : undefined }),
        ...boundaryConditions({ u, flux }, options, material, weights, cylinder),
        ...seamConditions({ u, flux }, options, material, weights, cylinder),
      ];
    },
    norm({ u, flux }, cylinder) {
      const material = describeMaterial(options, cylinder);
      const weights = chooseWeights(options, material, cylinder);
      const { balance, onFlux, initial } = weights;
      return [
        balanceLaw(sum(times(material.actual.capacity, dt(u)), div(flux)), 0, balance),
        inCylinder(times(onFlux, flux)),
        inCylinder(conduction(u, material, weights)),
        atStart(u, 0, { weight: initial }),
      ];
    },
    elements(cell, degree, cylinder) {
      const u = continuousElement(cell, degree);
      if (!isPrism(cell)) return { u, flux: u };
      // Local weights let the flux have one degree less at the same order, with half the unknowns.
      const isLean = cylinder?.aimsAtValues && functionalOf(options, cylinder) === "conservative";
      // A body of revolution keeps the heat of a Neumann condition only if the flux is at least linear on each facet.
      const fluxDegree = isLean ? Math.max(options.symmetry ? 1 : 0, degree.space - 1) : degree.space;
      return { u, flux: product(discontinuous(1, degree.time - 1), raviartThomas(cell.factors[1], fluxDegree)) };
    },
    prepareDomain: (domain) => prepareHeatDomain(options, domain),
    jumps: (cylinder) => seamJumps(options, cylinder),
    functional: (cylinder) => functionalOf(options, cylinder),
    flow: (fields, cylinder, part) => heatFlow(fields, options, cylinder, part),
    boundaryNames: Object.keys(options.boundary ?? {}),
    diffusivity: (cylinder) => describeMaterial(options, cylinder).diffusivity,
    traits: { dampsErrors: true, suitsMultigrid: true, driftsInLongRuns: true },
    firstGuess(cylinder): Readonly<Record<string, number>> {
      if (!(cylinder.steady || cylinder.periodic) || options.initial !== undefined) return {};
      const values = typicalValues(options, cylinder);
      return { u: values[values.length >> 1] };
    },
    completeExact(given, cylinder) {
      if (given.u === undefined || given.flux !== undefined) return given;
      const { dimension } = cylinder.domain;
      const [u] = [given.u].flat();
      const gradient = range(dimension).map((i) => derivativeIn(cylinder, u, i + 1));
      const fluxSource = vectorOption(options, "fluxSource", cylinder);
      const { diffusion, actual } = describeMaterial(options, cylinder);
      const atExact = actual.diffusion?.map((row) => row.map((entry) => atFieldValues(entry, { u })));
      const flux = negatedProduct(atExact ?? diffusion.given, gradient);
      return { ...given, flux: flux.map((entry, i) => added(entry, multiplied(-1, fluxSource[i]))) };
    },
  });
}
