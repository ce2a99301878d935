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
  readonly contact: Coefficient;
}

/**
 * The data of c ∂ₜu + div flux + b·∇u + r u = f with −flux − A∇u = g. What is left out is 0, but c and A are 1. The
 * coefficients, f, and Neumann and Robin data may depend on u, as in `diffusion: dependingOn("u", (u) => 1 + u / 2)`.
 */
export interface HeatOptions {
  /** Seeks the steady state, on a mesh that was made with `steady: true`. */
  readonly steady?: boolean;
  /** Makes the domain the section of a body of revolution, with x as the radius. Make the mesh on `prepareDomain(domain)`. */
  readonly symmetry?: Symmetry;
  /** u at t = 0. For a nonlinear steady state it is the first guess. */
  readonly initial?: Coefficient;
  /** f. */
  readonly source?: Coefficient;
  /** g. */
  readonly fluxSource?: readonly Coefficient[];
  /** c, which must be positive. */
  readonly capacity?: Coefficient;
  /** A: a positive scalar, or a symmetric positive definite matrix by rows. */
  readonly diffusion?: Coefficient | readonly (readonly Coefficient[])[];
  /** b. */
  readonly convection?: readonly Coefficient[];
  /** r. */
  readonly reaction?: Coefficient;
  /**
   * A condition for each boundary name, and `default` for the others. Without it, u = 0 on the whole boundary. With periodic
   * sides or conditions inside the domain, make the mesh on the equation's `prepareDomain(domain)`.
   */
  readonly boundary?: Readonly<Record<string, HeatCondition | ContactCondition | PeriodicCondition>>;
  /**
   * The functional. `conservative` loses no heat on any mesh of prisms. `scaled` is plain least squares that does not depend
   * on the units, and `none` sets all weights to 1. `auto`, the default, is `conservative` on prisms if the boundary has a
   * Neumann or Robin part or the run is steady or has an accuracy, and else `scaled`.
   */
  readonly weights?: "auto" | "conservative" | "scaled" | "none";
}
