import {
  atStart,
  balanceLaw,
  deviator,
  div,
  dot,
  dt,
  type Equation,
  type Expression,
  firstOrderSystem,
  grad,
  inCylinder,
  joinPeriodicSides,
  isPrism,
  matrix,
  minus,
  normal,
  type Residual,
  type Source,
  sum,
  times,
  trace,
  transpose,
  vector,
} from "@st/core";
import { vectorData } from "@st/core/toolkit";
import { continuousElement, discontinuous, product, raviartThomas } from "@st/elements";
import { describeBoundary } from "./boundary.js";
import { checkStokesData, checkStokesOptions } from "./check-options.js";
import { completeFlow } from "./exact.js";
import { describeFluid, type Fluid } from "./fluid.js";
import type { StokesOptions } from "./options.js";
import { chooseWeights, functionalOf, type Weights } from "./weights.js";

type Fields = Readonly<Record<"u" | "stress", Expression>>;

function pressureOf(stress: Expression): Expression {
  return times(-1 / stress.dimension, trace(stress));
}

function viscousStress(u: Expression, { viscosity }: Fluid): Expression {
  return times(viscosity, sum(grad(u), transpose(grad(u))));
}

/** The terms that the functional and the norm have in common. */
function balances(
  { u, stress }: Fields,
  fluid: Fluid,
  weights: Weights,
  source: Source,
  initial: Source,
  acceleration: Expression,
): Residual[] {
  const momentum = minus(times(fluid.density, acceleration), div(stress));
  const { divergenceRate } = weights;
  return [
    balanceLaw(momentum, source, { name: "momentum", reported: false, ...weights.momentum }),
    balanceLaw(div(u), 0, { name: "fluid", ...weights.mass }),
    ...(divergenceRate === undefined ? [] : [inCylinder(dt(div(u)), 0, { weight: divergenceRate })]),
    atStart(u, initial, { weight: weights.initial }),
  ];
}

/**
 * ∂ₜu + div(u ⊗ u). The divergence of a computed u vanishes only on average, and this form conserves momentum all the
 * same.
 */
function materialAcceleration(u: Expression): Expression {
  return sum(dt(u), dot(u, grad(u)), times(div(u), u));
}

function viscousFlow(name: string, accelerationOf: (u: Expression) => Expression, options: StokesOptions): Equation {
  checkStokesOptions(options);
  return firstOrderSystem({
    name,
    steady: options.steady,
    fields: { u: vector, stress: matrix },
    degree: 2,
    residuals({ u, stress }, cylinder) {
      checkStokesData(options, cylinder);
      const fluid = describeFluid(options, cylinder);
      const weights = chooseWeights(options, fluid, cylinder);
      const boundary = describeBoundary(options, cylinder);
      const source = vectorData(options.source, "source", u.dimension);
      const initial = vectorData(options.initial, "initial", u.dimension);
      const level = inCylinder(pressureOf(stress), 0, { weight: weights.pressure, regularizing: true });
      return [
        inCylinder(deviator(minus(stress, viscousStress(u, fluid))), 0, weights.stress),
        ...balances({ u, stress }, fluid, weights, source, initial, accelerationOf(u)),
        ...(boundary.enclosed.length > 0 ? [level] : []),
        ...boundary.prescriptions(u, stress, weights),
      ];
    },
    norm({ u, stress }, cylinder) {
      const fluid = describeFluid(options, cylinder);
      const weights = chooseWeights(options, fluid, cylinder);
      const parts = [stress, viscousStress(u, fluid)].map((part) => inCylinder(deviator(part), 0, weights.stress));
      return [...parts, ...balances({ u, stress }, fluid, weights, 0, 0, accelerationOf(u))];
    },
    elements(cell, degree) {
      // No element on simplices is conforming. The space says so, with the continuity that is lacking.
      if (!isPrism(cell)) return { u: continuousElement(cell, degree), stress: continuousElement(cell, degree) };
      // A linear velocity has too few unknowns to conserve the fluid in every cell.
      const leastDegree = functionalOf(options) === "conservative" ? 2 : 1;
      const u = continuousElement(cell, { time: degree.time, space: Math.max(leastDegree, degree.space) });
      const stress = product(discontinuous(1, degree.time - 1), raviartThomas(cell.factors[1], degree.space - 1));
      return { u, stress };
    },
    outputs: ({ stress }, cylinder) => ({
      pressure: { expression: pressureOf(stress), meanFree: !describeBoundary(options, cylinder).isOpen },
    }),
    functional: (cylinder) => functionalOf(options, cylinder),
    flow: ({ u }) => ({ expression: normal(u) }),
    // The normal points out of the fluid, so stress·n is the force of the wall on the fluid.
    force: ({ stress }) => ({ expression: times(-1, normal(stress)) }),
    prepareDomain: (domain) => joinPeriodicSides(domain, options.boundary),
    boundaryNames: Object.keys(options.boundary ?? {}),
    diffusivity: (cylinder) => describeFluid(options, cylinder).kinematicViscosity,
    traits: { dampsErrors: true, suitsMultigrid: false, driftsInLongRuns: true },
    warnings: (cylinder) => describeBoundary(options, cylinder).warnings(),
    prefersProductMeshes: true,
    completeExact: (given, cylinder) =>
      completeFlow(given, options.viscosity ?? 1, !describeBoundary(options, cylinder).isOpen, cylinder),
  });
}

/**
 * The instationary Stokes equations as a first-order system in the fields `u` and `stress`, with the output `pressure`.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitSquare } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { stokes } from "st-fem/pde-stokes";
 *
 * // Fluid at rest in a box is stirred by a force.
 * const equation = stokes({ source: [(t, x, y) => y - 0.5, 0], boundary: { default: "no-slip" } });
 * const mesh = refineUniformly(prismMesh(unitSquare()), 2);
 * const solution = await solve(createSpace({ equation, mesh }));
 * console.log(solution.vector("u", [1, 0.5, 0.75]), solution.scalar("pressure", [1, 0.9, 0.9]));
 * ```
 */
export function stokes(options: StokesOptions = {}): Equation {
  return viscousFlow("stokes", dt, options);
}

/**
 * The Navier-Stokes equations for laminar flow: those of {@link stokes}, with the fluid's inertia ρ (u·∇)u.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitSquare } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { navierStokes } from "st-fem/pde-stokes";
 *
 * // The steady flow in a cavity whose lid moves.
 * const lid = (t: number, x: number) => 4 * x * (1 - x);
 * const equation = navierStokes({
 *   steady: true,
 *   viscosity: 0.1,
 *   boundary: { ymax: { dirichlet: [lid, 0] }, default: "no-slip" },
 * });
 * const mesh = refineUniformly(prismMesh(unitSquare(), { steady: true }), 3);
 * const solution = await solve(createSpace({ equation, mesh }));
 * console.log(solution.vector("u", [0.5, 0.5]));
 * ```
 */
export function navierStokes(options: StokesOptions = {}): Equation {
  return viscousFlow("navier-stokes", materialAcceleration, options);
}
