import type { Cylinder } from "@st/core";
import { checkConditions, checkData, checkOptions, checkWord } from "@st/core/toolkit";
import type { StokesOptions } from "./options.js";

/** Warns about the options of a program that a flow does not have, and refuses unknown weights. */
export function checkStokesOptions(options: StokesOptions): void {
  checkOptions("stokes", options, {
    density: true,
    viscosity: true,
    source: true,
    steady: true,
    initial: true,
    boundary: true,
    weights: true,
  });
  checkWord("weights", options.weights, ["auto", "conservative", "scaled", "none"]);
}

/** Refuses coefficients and boundary conditions of the wrong form. */
export function checkStokesData(
  { density, viscosity, source, initial, boundary }: StokesOptions,
  cylinder: Cylinder,
): void {
  const conditions = checkConditions(boundary, [
    '"slip"',
    '"no-slip"',
    "{dirichlet: […]}",
    "{traction: […]}",
    "{periodic: name}",
  ]);
  checkData({ density, viscosity, source, initial, ...conditions }, cylinder);
}
