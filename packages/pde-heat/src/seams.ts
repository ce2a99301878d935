// The conditions of the heat equation inside its domain, and how its options shape that domain.
//
// A seam has a facet on each side, and n points out of each. With the companions λ of u and q of the flux, which both
// sides share:
//
//     contact R                  u − λ = (R/2) flux·n           so u jumps by R flux·n, and the flux is continuous
//     heat g − αu put in         −2 (flux − q)·n + αu = g       so each side takes half of it, besides what passes through
//     fixed value g              u = g                          and the flux may jump by any amount
import {
  type BoundarySelector,
  type Coefficient,
  combine,
  type Cylinder,
  type Domain,
  type Expression,
  InputError,
  isPrism,
  joinPeriodicSides,
  minus,
  multiplied,
  normal,
  onBoundary,
  onSeam,
  openSeams,
  type PeriodicCondition,
  prescribe,
  type Prescription,
  type Residual,
  revolve,
  sum,
  tangential,
  times,
} from "@st/core";
import { chooseByName, formatNames, isInnerName, isPeriodic, positive, vectorData } from "@st/core/toolkit";
import { exchangeOf, transferOf } from "./exchange.js";
import type { Material } from "./material.js";
import type { ContactCondition, HeatCondition, HeatOptions } from "./options.js";
import type { Weights } from "./weights.js";

/**
 * The balance across a seam is weighted like a wall with at least this Biot number. A smaller one would cost digits,
 * since the penalty falls on a difference of unknowns.
 */
const LEAST_BIOT_NUMBER = 1e-2;
/** On simplices nothing else holds the part of q along the seam. It gets this share of the weight. */
const REGULARIZATION = 1e-6;

type Fields = Readonly<Record<"u" | "flux", Expression>>;

function isInterior({ interiorFacets = {} }: Domain, name: string): boolean {
  return Object.hasOwn(interiorFacets, name);
}

function seamEntries({ boundary = {} }: HeatOptions, domain: Domain): [string, HeatCondition | ContactCondition][] {
  return Object.entries(boundary).filter(
    (entry): entry is [string, HeatCondition | ContactCondition] =>
      isInterior(domain, entry[0]) && !isPeriodic(entry[1]),
  );
}

/** Revolves the domain, joins its periodic sides, and opens the seams that have a condition. */
export function prepareHeatDomain(options: HeatOptions, domain: Domain): Domain {
  const body = options.symmetry ? revolve(domain, options.symmetry) : domain;
  const names = seamEntries(options, domain).map(([name]) => name);
  return openSeams(joinPeriodicSides(body, options.boundary), names);
}

/** The conditions on the outside, without a `neumann: 0` on the axis, which says nothing. */
export function outerConditions(
  { boundary = { default: { dirichlet: 0 } } }: HeatOptions,
  domain: Domain,
): Record<string, HeatCondition | PeriodicCondition> {
  const outer = new Map<string, HeatCondition | PeriodicCondition>();
  const joined = domain.periodic?.flatMap(({ names }) => names) ?? [];
  for (const [name, condition] of Object.entries(boundary)) {
    if (isInterior(domain, name)) continue;
    if ("contact" in condition) {
      const inside = formatNames(Object.keys(domain.interiorFacets ?? {}));
      const message = `a contact needs a name whose facets all lie inside the domain; those are: ${inside}`;
      throw new InputError(message, `boundary.${name}`);
    }
    const isOnAxis = isInnerName(domain, name) && !joined.includes(name);
    if (!(isOnAxis && "neumann" in condition && condition.neumann === 0)) outer.set(name, condition);
  }
  return Object.fromEntries(outer);
}

/** The seams across which u and the flux may jump. */
export function seamJumps(options: HeatOptions, { domain, cell }: Cylinder): Record<"u" | "flux", string[]> {
  const entries = seamEntries(options, domain);
  const contacts = entries.filter(([, condition]) => "contact" in condition).map(([name]) => name);
  // A flux on simplices is continuous in all components, which is too much where u jumps.
  const keepsFlux = (name: string): boolean => contacts.includes(name) && cell !== undefined && isPrism(cell);
  return { u: contacts, flux: entries.map(([name]) => name).filter((name) => !keepsFlux(name)) };
}

/** The residuals of one equation on its seams. */
class SeamResiduals {
  private readonly fields: Fields;
  private readonly material: Material;
  private readonly weights: Weights;
  private readonly isOnPrisms: boolean;

  constructor(fields: Fields, material: Material, weights: Weights, { cell }: Cylinder) {
    this.fields = fields;
    this.material = material;
    this.weights = weights;
    this.isOnPrisms = cell === undefined || isPrism(cell);
  }

  heatInput(where: BoundarySelector, condition: Exclude<HeatCondition, { dirichlet: unknown }>): Residual[] {
    const { u, flux } = this.fields;
    const { diffusion, length, typical } = this.material;
    const exchange = exchangeOf(condition);
    const transfer = combine(
      (alpha, a) => Math.max(alpha, (LEAST_BIOT_NUMBER * a) / length),
      typical(transferOf(exchange)),
      diffusion.size,
    );
    const own = minus(flux, onSeam(flux));
    const options = this.weights.exchange(transfer);
    const balance = onBoundary(
      where,
      sum(times(-2, normal(own)), times(exchange.coefficient, u)),
      exchange.value,
      options,
    );
    if (this.isOnPrisms) return [balance];
    const weight = multiplied(REGULARIZATION, options.weight ?? 1);
    return [balance, onBoundary(where, tangential(own), 0, { weight, regularizing: true })];
  }

  contact(where: BoundarySelector, resistance: Coefficient): Residual[] {
    const { u, flux } = this.fields;
    // Each side is a Robin wall with the coefficient 2/R, behind which lies λ.
    const transfer = combine((value) => 2 / value, resistance);
    const wall = minus(times(transfer, minus(u, onSeam(u))), normal(flux));
    const residual = onBoundary(where, wall, 0, this.weights.robin(transfer));
    return this.isOnPrisms ? [residual] : [residual, ...this.heatInput(where, { neumann: 0 })];
  }
}

/** The residuals and prescriptions inside the domain. */
export function seamConditions(
  fields: Fields,
  options: HeatOptions,
  material: Material,
  weights: Weights,
  cylinder: Cylinder,
): (Residual | Prescription)[] {
  const { domain } = cylinder;
  const entries = seamEntries(options, domain);
  if (
    entries.length > 0 &&
    vectorData(options.fluxSource, "fluxSource", domain.dimension).some((entry) => entry !== 0)
  ) {
    throw new InputError("a condition inside the domain cannot be combined with fluxSource", "fluxSource");
  }
  const residuals = new SeamResiduals(fields, material, weights, cylinder);
  const byName = Object.fromEntries(entries);
  return entries.flatMap(([name, condition]): (Residual | Prescription)[] => {
    const where: BoundarySelector = (names) => chooseByName(byName, names) === name;
    if ("dirichlet" in condition) {
      return [prescribe(where, fields.u, condition.dirichlet, { oscillationWeight: weights.oscillation.dirichlet })];
    }
    if (!("contact" in condition)) return residuals.heatInput(where, condition);
    return residuals.contact(where, positive(condition.contact, `boundary.${name}.contact`, domain.dimension));
  });
}
