import { type Balance, everywhere, type Expression, normal, type Term } from "@st/core";
import { range, selectBoundaries } from "@st/core/internal";
import { linearized, type Solution } from "@st/fosls";
import { cellBalances, tablesOf } from "@st/fosls/internal";
import { measure } from "./quantities/measure.js";
import { integral } from "./quantities/quantity.js";

/** Less than this share of all that was added up is round-off, so at least this much counts as passing through. */
const ROUND_OFF = 1e-9;
/**
 * What circulates in a closed vessel crosses no boundary and is not stored. It is about ∫|flux| over the diameter. Only
 * this share of that counts, since along a winding path the same fluid adds to it many times.
 */
const CIRCULATING_SHARE = 0.25;

/** How well a solution keeps one balance law. */
export interface BalanceCheck {
  /** What is conserved, such as "heat". */
  readonly name: string;
  /** What the cells make or lose, added up without signs, and what leaks past boundary conditions, as a share of what passes through. */
  readonly share: number;
  /** Whether the functional enforces the law on every cell. */
  readonly isEnforced: boolean;
}

/** The vector whose divergence a row of a law holds. */
function fluxOf(terms: readonly Term[], dimension: number): Expression {
  const rows = range(dimension).map((i) =>
    terms
      .filter(({ inDivergence, derivative }) => inDivergence && derivative.at(-1) === i + 1)
      .map((term) => ({ ...term, derivative: term.derivative.slice(0, -1), inDivergence: false })),
  );
  return { dimension, rank: 1, rows };
}

function fluxesOf({ expression }: Balance): Expression[] {
  return expression.rows.map((terms) => fluxOf(terms, expression.dimension));
}

/** ∫|flux·n| over the whole boundary and all times. */
function crossing(solution: Solution, law: Balance): number {
  // A torus has no boundary.
  if (selectBoundaries(solution.space.mesh.domain, everywhere).length === 0) return 0;
  const through = (flux: Expression): number =>
    measure(
      solution,
      integral(() => normal(flux), { over: { boundary: everywhere } }),
    ).scale();
  return fluxesOf(law).reduce((total, flux) => total + through(flux), 0);
}

function circulating(solution: Solution, law: Balance): number {
  const moved = (flux: Expression): number =>
    measure(
      solution,
      integral(() => flux),
    ).scale();
  const total = fluxesOf(law).reduce((sum, flux) => sum + moved(flux), 0);
  return (CIRCULATING_SHARE * total) / solution.space.mesh.domain.diameter;
}

/**
 * How well a solution keeps each balance law that its equation reports, whatever the weights.
 *
 * What passes through is half the sum of what crosses the boundary, what is stored or released, and what sources add or
 * take. Each amount comes from one of these and goes to another, so the sum counts it twice.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { checkBalances } from "st-fem/goals";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = refineUniformly(prismMesh(unitInterval()), 3);
 * const solution = await solve(createSpace({ equation: heat({ source: 1 }), mesh, degree: 2 }));
 * for (const { name, share } of checkBalances(solution)) console.log(name, share);
 * ```
 */
export function checkBalances(given: Solution): BalanceCheck[] {
  const solution = linearized(given);
  const { residuals } = tablesOf(solution.space).formulation;
  return residuals.flatMap(({ balance: law, localWeights }) => {
    if (!law?.reported) return [];
    const { imbalance, storage, supply, magnitude, leak } = cellBalances(solution, law);
    const passing = Math.max(
      (crossing(solution, law) + storage + supply) / 2,
      storage === 0 && supply === 0 ? circulating(solution, law) : 0,
      ROUND_OFF * magnitude,
    );
    const isEnforced = localWeights !== undefined;
    // An enforced law trades the leak against the misfit of the initial values, and in all loses neither.
    const lost = imbalance + (isEnforced ? 0 : Math.abs(leak));
    return [{ name: law.name, share: lost > 0 ? lost / passing : 0, isEnforced }];
  });
}
