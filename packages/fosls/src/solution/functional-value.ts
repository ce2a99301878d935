import { normOver } from "../forms/measure.js";
import { functionalOf } from "../forms/functional.js";
import { type Space, tablesOf } from "../space/space.js";

/** eta² of the function with these free unknowns, without the indicators. */
export function functionalValue(space: Space, unknowns: Float64Array): number {
  return normOver(functionalOf(tablesOf(space)), space.expand(unknowns)) ** 2;
}
