import {
  assignBoundaries,
  atStart,
  type Coefficient,
  combine,
  type Cylinder,
  div,
  dt,
  type Equation,
  type Expression,
  firstOrderSystem,
  grad,
  inCylinder,
  InputError,
  minus,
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
import { coefficientRange, positive, vectorData } from "@st/core/internal";
import { continuousElement, lagrange, product, raviartThomas } from "@st/elements";
import type { WaveCondition, WaveOptions } from "./options.js";

type Fields = Readonly<Record<"v" | "sigma", Expression>>;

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

function equations({ v, sigma }: Fields, medium: Medium, { source, initial }: WaveOptions): Residual[] {
  const stiffness = combine((c) => c * c, medium.speed);
  return [
    inCylinder(minus(dt(v), div(sigma)), source, { weight: medium.tau }),
    inCylinder(minus(dt(sigma), times(stiffness, grad(v))), 0, forSigma(medium.tau, medium)),
    atStart(v, initial?.v),
    atStart(sigma, vectorData(initial?.sigma, "initial.sigma", v.dimension), forSigma(1, medium)),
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
  return assignBoundaries<WaveCondition>(cylinder.domain, boundary).map(({ name, where, condition: given }) => {
    const condition = given === "absorbing" ? { absorbing: 0 } : given;
    if (typeof condition === "object") {
      if ("dirichlet" in condition) {
        return prescribe(where, v, condition.dirichlet, { oscillationWeight: ({ regions }) => typical(regions) });
      }
      if ("neumann" in condition) {
        return prescribe(where, normal(sigma), condition.neumann, {
          oscillationWeight: ({ regions }) => 1 / typical(regions),
        });
      }
      if ("absorbing" in condition) {
        const weight = combine((c) => 1 / c, unitSpeed);
        return onBoundary(where, sum(normal(sigma), times(speed, v)), condition.absorbing, { weight });
      }
    }
    throw new InputError('expected {dirichlet: g}, {neumann: g}, {absorbing: g} or "absorbing"', `boundary.${name}`);
  });
}

/** The acoustic wave equation ∂ₜₜu − div(c²∇u) = f, as a first-order system in the fields `v` = ∂ₜu and `sigma` = c²∇u. */
export function wave(options: WaveOptions = {}): Equation {
  return firstOrderSystem({
    name: "wave",
    fields: { v: scalar, sigma: vector },
    degree: 2,
    residuals(fields, cylinder) {
      const medium = describeMedium(options, cylinder);
      return [...equations(fields, medium, options), ...boundaryConditions(fields, medium, options, cylinder)];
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
    boundaryNames: Object.keys(options.boundary ?? {}),
    elements(cell, degree) {
      const v = continuousElement(cell, degree);
      if (cell.factors.length === 1) return { v, sigma: v };
      return { v, sigma: product(lagrange(1, degree.time), raviartThomas(cell.factors[1], degree.space - 1)) };
    },
  });
}
