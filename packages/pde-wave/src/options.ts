import type { Coefficient, PeriodicCondition } from "@st/core";

/** v = g; σ·n = g; or σ·n + c v = g, where `"absorbing"` means g = 0. The normal n points outward. */
export type WaveCondition =
  | { readonly dirichlet: Coefficient }
  | { readonly neumann: Coefficient }
  | { readonly absorbing: Coefficient }
  | "absorbing";

/** The data of ∂ₜv − div σ = f with ∂ₜσ = c²∇v. What is left out is 0, but c is 1. */
export interface WaveOptions {
  /** The wave speed c, which must be positive. 1 by default. */
  readonly speed?: Coefficient;
  /** The force f, per mass. 0 by default. */
  readonly source?: Coefficient;
  /**
   * The state at t = 0: the velocity v, and either the displacement u or the stress σ = c²∇u. All are 0 by default. If
   * u is given, even as 0, the solution has the displacement as its first field.
   */
  readonly initial?: { readonly u?: Coefficient; readonly v?: Coefficient; readonly sigma?: readonly Coefficient[] };
  /** A condition for each boundary name, and `default` for the others. Without it, v = 0 on the whole boundary. */
  readonly boundary?: Readonly<Record<string, WaveCondition | PeriodicCondition>>;
  /**
   * The functional. `scaled` makes the solution independent of the units, and `none` sets all weights to 1. `auto`, the
   * default, is `scaled`.
   */
  readonly weights?: "auto" | "scaled" | "none";
}
