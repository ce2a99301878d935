import { inCylinder } from "@st/core";
import { normOver } from "../forms/measure.js";
import { createPatches } from "../forms/patches.js";
import { tablesOf } from "../space/space.js";
import type { Solution } from "./solution.js";

/** The root mean square of a field's length over the cylinder. */
export function rootMeanSquare({ space, cellValues }: Solution, field: string): number {
  const { formulation, mesh } = tablesOf(space);
  const patches = createPatches(formulation, mesh, [inCylinder(formulation.expressions[field])]);
  return normOver(patches, cellValues) / Math.sqrt(mesh.endTime * mesh.domain.measure);
}
