import type { Coefficient, PeriodicCondition, Symmetry } from "@st/core";

/** u = g; n·A∇u = g; n·A∇u + αu = g; or n·A∇u = α(ambient − u), with the outward normal n. */
export type HeatCondition =
  { readonly dirichlet: Coefficient } | { readonly neumann: Coefficient } | { readonly robin: RobinData };

/** The heat transfer coefficient α, and either g or the ambient value g/α. */
export type RobinData =
  | { readonly coefficient: Coefficient; readonly value: Coefficient; readonly ambient?: undefined }
  | { readonly coefficient: Coefficient; readonly ambient: Coefficient; readonly value?: undefined };

/** On facets inside the domain: u falls across them by this resistance times the flux. */
export interface ContactCondition {
  /** The thermal contact resistance: the jump in u per unit of flux. */
  readonly contact: Coefficient;
}

/**
 * The data of c ∂ₜu + div flux + b·∇u + r u = f with −flux − A∇u = g. What is left out is 0, but c and A are 1. The
 * coefficients, f, and Neumann and Robin data may depend on u, as in `diffusion: dependingOn("u", (u) => 1 + u / 2)`.
 */
export interface HeatOptions {
  /** Seeks the steady state, on a mesh that was made with `steady: true`. False by default. */
  readonly steady?: boolean;
  /**
   * Makes the domain the section of a body of revolution, with x as the radius. Make the mesh on the equation's
   * `prepareDomain(domain)`. There is no symmetry by default.
   */
  readonly symmetry?: Symmetry;
  /** The temperature u at t = 0. For a nonlinear steady state it is the first guess. 0 by default. */
  readonly initial?: Coefficient;
  /** The heat source f, a power per volume. 0 by default. */
  readonly source?: Coefficient;
  /** The vector g in −flux − A∇u = g, with d components. It acts as the source div g, and may jump. 0 by default. */
  readonly fluxSource?: readonly Coefficient[];
  /** The heat capacity c per volume, which must be positive. 1 by default. */
  readonly capacity?: Coefficient;
  /** The conductivity A: a positive scalar, or a symmetric positive definite matrix by rows. 1 by default. */
  readonly diffusion?: Coefficient | readonly (readonly Coefficient[])[];
  /** The vector b in the term b·∇u, with d components. In a moving medium it is c times the velocity. 0 by default. */
  readonly convection?: readonly Coefficient[];
  /** The coefficient r in the term r u. A positive one draws heat off. 0 by default. */
  readonly reaction?: Coefficient;
  /**
   * A condition for each boundary name, and `default` for the others. Without it, u = 0 on the whole boundary. With
   * periodic sides or conditions inside the domain, make the mesh on the equation's `prepareDomain(domain)`.
   */
  readonly boundary?: Readonly<Record<string, HeatCondition | ContactCondition | PeriodicCondition>>;
  /**
   * The functional. `conservative` loses no heat on any mesh of prisms. `scaled` is plain least squares that does not
   * depend on the units, and `none` sets all weights to 1. `auto`, the default, is `conservative` on prisms if the
   * boundary has a Neumann or Robin part or the run is steady or has an accuracy, and else `scaled`.
   */
  readonly weights?: "auto" | "conservative" | "scaled" | "none";
}
