/**
 * What an equation tells the engine about its own behaviour. A trait that is left out is true if the equation has a
 * `diffusivity`, and else false.
 */
export interface EquationTraits {
  /**
   * Whether errors die out on their way, as they do in heat conduction, and do not travel as waves do. It decides the
   * default degrees and the margins of the error bars in a run with an accuracy.
   */
  readonly dampsErrors?: boolean;
  /**
   * Whether multigrid may be used. It coarsens in space alone, which works for an equation that diffuses forwards in
   * time. The solver checks the mesh and the elements by itself.
   */
  readonly suitsMultigrid?: boolean;
  /**
   * Whether round-off can make the solution drift in a long run, as the temperature of an insulated body does. Further
   * solves then correct it. The `diffusivity` tells which runs are long; without one, all are checked.
   */
  readonly driftsInLongRuns?: boolean;
}

/** The traits of an equation, with their defaults filled in. */
export function traitsOf(equation: {
  readonly traits?: EquationTraits;
  readonly diffusivity?: unknown;
}): Required<EquationTraits> {
  const isParabolic = Boolean(equation.diffusivity);
  const {
    dampsErrors = isParabolic,
    suitsMultigrid = isParabolic,
    driftsInLongRuns = isParabolic,
  } = equation.traits ?? {};
  return { dampsErrors, suitsMultigrid, driftsInLongRuns };
}
