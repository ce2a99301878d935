// A system that lacks a condition seldom has a singular matrix: the mesh picks one of its many solutions, and eta falls
// all the same. So we say which conditions seem to be missing.
import type { Cylinder } from "@st/core";
import { formatNames, selectBoundaries } from "@st/core/toolkit";
import type { Statement } from "./statements.js";

const CONSEQUENCE = "Unless the other residuals make up for that, the solution is one of many, whatever eta says";

function missingInitialValues(statements: readonly Statement[], { steady, periodic }: Cylinder): string[] {
  if (steady || periodic) return [];
  const atOneTime = statements.filter(({ place }) => place.kind === "start" || place.kind === "end");
  const anchored = new Set(atOneTime.flatMap(({ uses }) => uses.map(({ field }) => field)));
  const rates = statements.flatMap(({ uses }) => uses).filter(({ derivative }) => derivative.includes(0));
  const open = new Set(rates.map(({ field }) => field).filter((field) => !anchored.has(field)));
  return [...open].map(
    (field) => `the field ${field} is under dt, but has no value at the start or the end. ${CONSEQUENCE}`,
  );
}

function missingBoundaryConditions(statements: readonly Statement[], { domain }: Cylinder): string[] {
  const uses = statements.flatMap((statement) => statement.uses);
  if (!uses.some(({ derivative }) => derivative.some((axis) => axis > 0))) return [];
  const covered = statements.flatMap(({ place }) =>
    place.kind === "boundary" ? selectBoundaries(domain, place.selector) : [],
  );
  const open = domain.boundaries.filter((_, part) => !covered.includes(part) && !domain.innerParts?.includes(part));
  if (open.length === 0) return [];
  const parts = open.map((names) => (names.length > 0 ? formatNames(names) : "the facets that have no name"));
  return [`there is no boundary condition on ${parts.join(", ")}. That is right where a flow leaves. ${CONSEQUENCE}`];
}

/** Sentences on the initial and boundary conditions that a system seems to lack. */
export function missingConditions(statements: readonly Statement[], cylinder: Cylinder): string[] {
  return [...missingInitialValues(statements, cylinder), ...missingBoundaryConditions(statements, cylinder)];
}
