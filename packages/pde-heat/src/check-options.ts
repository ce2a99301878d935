import { type Cylinder, InputError } from "@st/core";
import { checkConditions, checkData, checkOptions, checkWord, describeArgument } from "@st/core/toolkit";
import type { HeatCondition, HeatOptions } from "./options.js";

type Robin = Extract<HeatCondition, { robin: unknown }>["robin"];

const CONDITIONS = [
  "{dirichlet: g}",
  "{neumann: g}",
  "{robin: {coefficient, value}}",
  "{periodic: name}",
  "{contact: R}",
];

/** Warns about the options of a program that the heat equation does not have, and refuses unknown weights. */
export function checkHeatOptions(options: HeatOptions): void {
  checkOptions("heat", options, {
    steady: true,
    symmetry: true,
    initial: true,
    source: true,
    fluxSource: true,
    capacity: true,
    diffusion: true,
    convection: true,
    reaction: true,
    boundary: true,
    weights: true,
  });
  checkWord("symmetry", options.symmetry, ["axial", "spherical"]);
  checkWord("weights", options.weights, ["auto", "conservative", "scaled", "none"]);
}

function checkRobin(robin: Robin, key: string, cylinder: Cylinder): void {
  if (robin?.coefficient === undefined)
    throw new InputError(`a Robin condition needs {coefficient, value}, but got ${describeArgument(robin)}`, key);
  const { coefficient, value, ambient } = robin;
  checkOptions("a Robin condition", robin, { coefficient: true, value: true, ambient: true });
  if (value !== undefined && ambient !== undefined) throw new InputError("give value or ambient, but not both", key);
  checkData({ [`${key}.coefficient`]: coefficient, [`${key}.value`]: value, [`${key}.ambient`]: ambient }, cylinder);
}

/** Refuses coefficients and boundary conditions of the wrong form. */
export function checkHeatData(options: HeatOptions, cylinder: Cylinder): void {
  const { initial, source, fluxSource, capacity, diffusion, convection, reaction } = options;
  checkData({ initial, source, fluxSource, capacity, diffusion, convection, reaction }, cylinder);
  for (const [key, data] of Object.entries(checkConditions(options.boundary, CONDITIONS))) {
    if (key.endsWith(".robin")) checkRobin(data as Robin, key, cylinder);
    else checkData({ [key]: data }, cylinder);
  }
}
