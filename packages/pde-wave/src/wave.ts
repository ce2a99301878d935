import {
  assignBoundaries,
  atStart,
  type Coefficient,
  combine,
  type Cylinder,
  div,
  dt,
  type Equation,
  type ExactSolution,
  type Expression,
  firstOrderSystem,
  grad,
  inCylinder,
  InputError,
  isSimplex,
  joinPeriodicSides,
  minus,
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
import { coefficientRange, derivativeIn, formatPoint, positive, range, vectorData } from "@st/core/toolkit";
import { continuousElement, lagrange, product, raviartThomas } from "@st/elements";
import { checkWaveData, checkWaveOptions } from "./check-options.js";
import { findJump } from "./find-jump.js";
import type { WaveCondition, WaveOptions } from "./options.js";

/** The displacement u is a field only if its initial value is given. */
type Fields = Readonly<Record<"v" | "sigma", Expression>> & { readonly u?: Expression };

/** The checked speed, and the speed and the time that the weights are made of. */
interface Medium {
  readonly speed: Coefficient;
  readonly unitSpeed: Coefficient;
  readonly tau: number;
}

/** With L = diam Ω / √d and τ = min(T, L/c), the weights give all residuals the unit of the energy ‖v‖² + ‖σ/c‖². */
function describeMedium(options: WaveOptions, cylinder: Cylinder): Medium {
  const { dimension: d, diameter } = cylinder.domain;
  const speed = positive(options.speed ?? 1, "speed", d);
  const crossing = diameter / Math.sqrt(d) / coefficientRange(speed, cylinder).least;
  if (options.weights === "none") return { speed, unitSpeed: 1, tau: 1 };
  return { speed, unitSpeed: speed, tau: Math.min(cylinder.endTime, crossing) };
}

/** The weight factor / c². */
function forSigma(factor: number, { unitSpeed }: Medium): { weight: Coefficient } {
  return { weight: combine((c) => factor / (c * c), unitSpeed) };
}

function stiffnessOf({ speed }: Medium): Coefficient {
  return combine((c) => c * c, speed);
}

/** σ = c²∇u for a known displacement. */
function stressOf(u: Coefficient, medium: Medium, cylinder: Cylinder): Coefficient[] {
  return range(cylinder.domain.dimension).map((i) => multiplied(stiffnessOf(medium), derivativeIn(cylinder, u, i + 1)));
}

/** The given data with σ(0), which follows from the displacement if that is given. */
function withInitialStress(options: WaveOptions, medium: Medium, cylinder: Cylinder): WaveOptions {
  const u = options.initial?.u;
  if (u === undefined) return options;
  const jump = findJump(u, cylinder.domain);
  if (jump) {
    const message = `the displacement jumps at ${formatPoint(jump)}, which takes infinite energy; make it continuous`;
    throw new InputError(message, "initial.u");
  }
  return { ...options, initial: { ...options.initial, sigma: stressOf(u, medium, cylinder) } };
}

function equations({ u, v, sigma }: Fields, medium: Medium, { source, initial }: WaveOptions): Residual[] {
  const { tau } = medium;
  const stiffness = stiffnessOf(medium);
  const motion = [
    inCylinder(minus(dt(v), div(sigma)), source, { weight: tau }),
    inCylinder(minus(dt(sigma), times(stiffness, grad(v))), 0, forSigma(tau, medium)),
    atStart(v, initial?.v),
    atStart(sigma, vectorData(initial?.sigma, "initial.sigma", v.dimension), forSigma(1, medium)),
  ];
  if (!u) return motion;
  return [
    ...motion,
    inCylinder(minus(dt(u), v), 0, { weight: 1 / tau }),
    // The other residuals imply this one. It makes eta bound the error in ∇u too, which steadies values at points.
    inCylinder(minus(times(stiffness, grad(u)), sigma), 0, forSigma(1 / tau, medium)),
    atStart(u, initial?.u, { weight: 1 / tau ** 2 }),
  ];
}

function boundaryConditions(
  { v, sigma }: Fields,
  { speed, unitSpeed }: Medium,
  { boundary = { default: { dirichlet: 0 } } }: WaveOptions,
  cylinder: Cylinder,
): (Residual | Prescription)[] {
  // A misfit e in v sends in a wave with the energy c ‖e‖², and one in σ·n a wave with ‖e‖² / c.
  const { typical } = coefficientRange(unitSpeed, cylinder);
  return assignBoundaries<WaveCondition>(cylinder.domain, boundary).map(({ where, condition: given }) => {
    const condition = given === "absorbing" ? { absorbing: 0 } : given;
    if ("dirichlet" in condition) {
      return prescribe(where, v, condition.dirichlet, { oscillationWeight: ({ regions }) => typical(regions) });
    }
    if ("neumann" in condition) {
      return prescribe(where, normal(sigma), condition.neumann, {
        oscillationWeight: ({ regions }) => 1 / typical(regions),
      });
    }
    const weight = combine((c) => 1 / c, unitSpeed);
    return onBoundary(where, sum(normal(sigma), times(speed, v)), condition.absorbing, { weight });
  });
}

/** Adds the velocity and the stress of an exact displacement. */
function completeWave(given: ExactSolution, medium: Medium, cylinder: Cylinder): ExactSolution {
  if (given.u === undefined) return given;
  const [u] = [given.u].flat();
  return { v: derivativeIn(cylinder, u, 0), sigma: stressOf(u, medium, cylinder), ...given };
}

/**
 * The acoustic wave equation ∂ₜₜu − div(c²∇u) = f, as a first-order system in the fields `v` = ∂ₜu and `sigma` = c²∇u.
 * If `initial.u` is given, the displacement `u` is a field too, and the first.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { wave } from "st-fem/pde-wave";
 *
 * const pluckedString = wave({ initial: { u: (t, x) => Math.sin(Math.PI * x) } });
 * const mesh = refineUniformly(prismMesh(unitInterval()), 3);
 * const solution = await solve(createSpace({ equation: pluckedString, mesh }));
 * console.log(solution.scalar("u", [1, 0.5])); // near −1, after half a period
 * ```
 */
export function wave(options: WaveOptions = {}): Equation {
  checkWaveOptions(options);
  const hasDisplacement = options.initial?.u !== undefined;
  return firstOrderSystem<"v" | "sigma">({
    name: "wave",
    fields: { ...(hasDisplacement && { u: scalar }), v: scalar, sigma: vector },
    degree: 2,
    residuals(fields, cylinder) {
      checkWaveData(options, cylinder);
      const medium = describeMedium(options, cylinder);
      return [
        ...equations(fields, medium, withInitialStress(options, medium, cylinder)),
        ...boundaryConditions(fields, medium, options, cylinder),
      ];
    },
    // The graph norm, with the mean energy. Eta does not bound single derivatives.
    norm(fields, cylinder) {
      const medium = describeMedium(options, cylinder);
      const perTime = options.weights === "none" ? 1 : 1 / cylinder.endTime;
      return [
        inCylinder(fields.v, 0, { weight: perTime }),
        inCylinder(fields.sigma, 0, forSigma(perTime, medium)),
        ...equations(fields, medium, {}),
      ];
    },
    // The support pulls with σ·n, and the medium pulls back.
    force: ({ sigma }) => ({ expression: times(-1, normal(sigma)) }),
    prepareDomain: (domain) => joinPeriodicSides(domain, options.boundary),
    boundaryNames: Object.keys(options.boundary ?? {}),
    elements(cell, degree) {
      const v = continuousElement(cell, degree);
      const sigma = isSimplex(cell)
        ? v
        : product(lagrange(1, degree.time), raviartThomas(cell.factors[1], degree.space - 1));
      return { ...(hasDisplacement && { u: v }), v, sigma };
    },
    completeExact: (given, cylinder) => completeWave(given, describeMedium(options, cylinder), cylinder),
  });
}
