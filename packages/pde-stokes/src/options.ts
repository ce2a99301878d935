import type { Coefficient, PeriodicCondition } from "@st/core";

/** u·n = 0 with no tangential traction; u = 0; u = g; or stress·n = g, with the outward normal n. */
export type StokesCondition =
  "slip" | "no-slip" | { readonly dirichlet: readonly Coefficient[] } | { readonly traction: readonly Coefficient[] };

/**
 * The data of ρ ∂ₜu − div stress = f with div u = 0 and stress = μ(∇u + ∇uᵀ) − pI. What is left out is 0, but ρ and μ
 * are 1.
 */
export interface StokesOptions {
  /** The positive density ρ. 1 by default. */
  readonly density?: Coefficient;
  /** The positive dynamic viscosity μ. 1 by default. */
  readonly viscosity?: Coefficient;
  /** The force f on the fluid, per volume. 0 by default. */
  readonly source?: readonly Coefficient[];
  /** Seeks the steady state, on a mesh that was made with `steady: true`. False by default. */
  readonly steady?: boolean;
  /** The velocity u at t = 0, with d components. 0 by default. */
  readonly initial?: readonly Coefficient[];
  /** A condition for each boundary name, and `default` for the others. Without it, the whole boundary has slip. */
  readonly boundary?: Readonly<Record<string, StokesCondition | PeriodicCondition>>;
  /**
   * The functional. `conservative`, which is what `auto` and the default mean, loses no fluid and no momentum on any
   * mesh. `scaled` is plain least squares that does not depend on the units, and `none` sets all weights to 1.
   */
  readonly weights?: "auto" | "conservative" | "scaled" | "none";
}
