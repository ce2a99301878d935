import { inCylinder } from "@st/core";
import { normOver } from "../forms/measure.js";
import { createWorksets } from "../forms/functional.js";
import { tablesOf } from "../space/space.js";
import type { Solution } from "./solution.js";

/** The root mean square of a field's length over the cylinder. */
export function rootMeanSquare({ space, cellValues }: Solution, field: string): number {
  const { formulation, mesh } = tablesOf(space);
  const worksets = createWorksets(formulation, mesh, [inCylinder(formulation.expressions[field])]);
  return normOver(worksets, cellValues) / Math.sqrt(mesh.endTime * mesh.domain.measure);
}
