import type { Coefficient, PeriodicCondition } from "@st/core";

/** The ranks 0, 1 and 2 in words. */
export const RANK_NAMES = ["scalar", "vector", "matrix"] as const;

/** The rank of a field in words. */
export type RankName = (typeof RANK_NAMES)[number];

/** A field on the whole domain, or on the region `where` alone. Outside that region it counts as 0. */
export type CustomField = RankName | { readonly rank: RankName; readonly where?: string };

/** One equation of a system, with the place at which it holds. */
export interface CustomResidual {
  /** Two sides with `=` between them, as in `flux + grad(u) = 0`. */
  readonly equation: string;
  /**
   * `start`, `end`, `boundary`, the name of a region or a boundary, or a list of these. By default the whole cylinder.
   */
  readonly where?: string | readonly string[];
  /** The positive factor of the squared residual. 1 by default. */
  readonly weight?: Coefficient;
  /** Builds a boundary condition into the space, so that it holds exactly. False by default. */
  readonly exactly?: boolean;
  /**
   * Marks a balance law. A run reports how well it holds. On prisms, a diffusive one without a weight is enforced.
   * False by default.
   */
  readonly conserved?: boolean;
  /** Leaves the residual out of eta, for a term that only picks one of many solutions. False by default. */
  readonly regularizing?: boolean;
}

/** A first-order system as text. */
export interface CustomOptions {
  /** The unknown fields by name. The first is the one that pictures and an accuracy are about. */
  readonly fields: Readonly<Record<string, CustomField>>;
  /** The equations. A text alone holds in the whole cylinder. */
  readonly residuals: readonly (string | CustomResidual)[];
  /**
   * Known scalars that the equations may name. Unlike parameters, they may differ from region to region. None by
   * default.
   */
  readonly coefficients?: Readonly<Record<string, Coefficient>>;
  /**
   * Joins sides, as in `{xmin: {periodic: "xmax"}}`. All other boundary conditions are residuals. By default no sides
   * are joined.
   */
  readonly boundary?: Readonly<Record<string, PeriodicCondition>>;
  /** The κ that relates the scales of a parabolic system by t ~ x²/κ. By default it is read from the residuals. */
  readonly diffusivity?: Coefficient;
}
