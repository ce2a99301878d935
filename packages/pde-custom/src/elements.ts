// Each field gets the least continuity with which its derivatives are square integrable:
//
//   in time     under dt: P_m             else discontinuous P_{m−1}
//   in space    under div alone: RT_k     under curl alone: N_k     under other derivatives: P_k     else discontinuous P_k
//
// Simplices do not tell time from space, so there a field with any derivative is continuous.
import { type Degree, type Element, isPrism, type Rank, type ReferenceCell } from "@st/core";
import { continuousElement, discontinuous, lagrange, nedelec, product, raviartThomas } from "@st/elements";
import type { Statement } from "./statements.js";

/** What the residuals need to be continuous in a field. */
export interface Needs {
  readonly inTime: boolean;
  readonly inSpace: "none" | "normal" | "tangential" | "full";
}

/** What the residuals need of one field. */
export function needsOf(name: string, rank: Rank, statements: readonly Statement[]): Needs {
  const own = statements.filter(({ uses }) => uses.some(({ field }) => field === name));
  const uses = own.flatMap((statement) => statement.uses).filter(({ field }) => field === name);
  const inTime =
    uses.some(({ derivative }) => derivative.includes(0)) ||
    own.some(({ place }) => place.kind === "start" || place.kind === "end");
  const slopes = uses.filter(({ derivative }) => derivative.some((axis) => axis > 0));
  // A value on the boundary needs unknowns there.
  if (slopes.length === 0)
    return { inTime, inSpace: own.some(({ place }) => place.kind === "boundary") ? "full" : "none" };
  if (rank > 0 && slopes.every(({ inDivergence }) => inDivergence)) return { inTime, inSpace: "normal" };
  return { inTime, inSpace: rank === 1 && slopes.every(({ inCurl }) => inCurl) ? "tangential" : "full" };
}

const FAMILIES = { none: discontinuous, normal: raviartThomas, tangential: nedelec, full: lagrange };

/** The element that meets these needs. */
export function elementFor({ inTime, inSpace }: Needs, cell: ReferenceCell, degree: Degree): Element {
  if (!isPrism(cell)) {
    const continuous = continuousElement(cell, degree);
    return inTime || inSpace !== "none" ? continuous : discontinuous(cell.dimension, degree.space);
  }
  const time = inTime ? lagrange(1, degree.time) : discontinuous(1, degree.time - 1);
  return product(time, FAMILIES[inSpace](cell.factors[1], degree.space));
}
