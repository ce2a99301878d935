// Finds diffusion in a system. It is a pair of equations in which D and D′ are derivatives in space, and q has no dt:
//
//   c dt(u) + s D q = …        b q + g D′u = …
//
// The conductivity is then |s g / b|. These figures only guide refinement and weights, so a factor that depends on the
// fields counts as 1.
import {
  type Coefficient,
  combine,
  type Cylinder,
  dependsOnFields,
  diffusiveBalance,
  type Domain,
  type LocalWeights,
  type PartWeights,
  type Term,
} from "@st/core";
import { coefficientRange } from "@st/core/toolkit";
import type { Statement } from "./statements.js";

/** The scales of one field that diffuses. */
export interface Diffusion {
  readonly capacity: Coefficient;
  readonly conductivity: Coefficient;
  /** The weight of the law for the flux, over the 1 / conductivity that an energy norm gives it. */
  readonly excessWeight: Coefficient;
}

const isRate = ({ derivative }: Pick<Term, "derivative">): boolean => derivative.includes(0);
const isSlope = ({ derivative }: Term): boolean => derivative.some((axis) => axis > 0);

/** The size of a number, or 1 where a term is absent. */
function sizeOf(value: number): number {
  return value !== 0 && Number.isFinite(value) ? Math.abs(value) : 1;
}

/** The diffusion of which a statement is the balance, if there is one. */
export function diffusionIn(
  balance: Statement,
  statements: readonly Statement[],
  domain: Domain,
): Diffusion | undefined {
  if (balance.place.kind !== "cylinder") return undefined;
  const terms = balance.expression.rows.flat();
  const rates = terms.filter(isRate);
  const factorOf = (term?: Term): Coefficient =>
    !term || dependsOnFields(term.coefficient, domain) ? 1 : term.coefficient;
  const changing = new Set(statements.flatMap(({ uses }) => uses.filter(isRate).map(({ field }) => field)));
  const regionOf = ({ place }: Statement): string | undefined => (place.kind === "cylinder" ? place.region : undefined);
  const laws = statements.filter((law) => law !== balance && law.place.kind === "cylinder");
  const nearFirst = laws.toSorted(
    (a, b) => Number(regionOf(b) === regionOf(balance)) - Number(regionOf(a) === regionOf(balance)),
  );
  for (const outflow of terms.filter((term) => isSlope(term) && !changing.has(term.field))) {
    for (const law of nearFirst) {
      const parts = law.expression.rows.flat();
      const flux = parts.find(({ field, derivative }) => field === outflow.field && derivative.length === 0);
      const slope = parts.find((term) => isSlope(term) && !isRate(term) && term.field !== outflow.field);
      const rate = rates.find((term) => term.field === slope?.field && !isSlope(term));
      if (!flux || !slope || (rates.length > 0 && !rate)) continue;
      const factors = [outflow, flux, slope].map(factorOf);
      return {
        capacity: combine(sizeOf, factorOf(rate)),
        conductivity: combine((s, b, g) => sizeOf((s * g) / b), ...factors),
        excessWeight: combine((w, s, b, g) => sizeOf((w * b * g) / s), law.weight ?? 1, ...factors),
      };
    }
  }
  return undefined;
}

/** The least diffusivity of a system, if all that changes in time and spreads in space does so by diffusion. */
export function diffusivityOf(statements: readonly Statement[], domain: Domain): Coefficient | undefined {
  const ratios: Coefficient[] = [];
  for (const statement of statements.filter(({ place }) => place.kind === "cylinder")) {
    const terms = statement.expression.rows.flat();
    if (!terms.some(isSlope) || !(terms.some(isRate) || statement.conserved)) continue;
    const diffusion = diffusionIn(statement, statements, domain);
    if (!diffusion) return undefined;
    ratios.push(combine((a, c) => a / c, diffusion.conductivity, diffusion.capacity));
  }
  return ratios.length > 0 ? combine(Math.min, ...ratios) : undefined;
}

/** The weights that enforce the balance of a diffusion, in proportion to the weight that the law for its flux has. */
export function enforcing({ capacity, conductivity, excessWeight }: Diffusion, cylinder: Cylinder): LocalWeights {
  const weights = diffusiveBalance({ capacity, diffusion: conductivity }, cylinder);
  const excess = coefficientRange(excessWeight, cylinder);
  return (cell) => {
    const factor = excess.typical(cell.regions);
    const scaled = ({ moments, fastInSpace, fastInTime }: PartWeights): PartWeights => ({
      moments: factor * moments,
      fastInSpace: factor * fastInSpace,
      fastInTime: factor * fastInTime,
    });
    const { solve, estimate } = weights(cell);
    return { solve: scaled(solve), estimate: scaled(estimate) };
  };
}
