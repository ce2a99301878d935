import { type Cylinder, InputError } from "@st/core";
import { checkConditions, checkData, checkOptions, checkWord } from "@st/core/toolkit";
import type { WaveOptions } from "./options.js";

/** Warns about the options of a program that a wave does not have, and refuses those that contradict each other. */
export function checkWaveOptions(options: WaveOptions): void {
  checkOptions("wave", options, { speed: true, source: true, initial: true, boundary: true, weights: true });
  checkWord("weights", options.weights, ["auto", "scaled", "none"]);
  const initial = options.initial ?? {};
  if (typeof initial !== "object")
    throw new InputError("initial needs {u, v} with the displacement u and the velocity v, or {v, sigma}", "initial");
  checkOptions("the initial state of a wave", initial, { u: true, v: true, sigma: true });
  if (initial.u !== undefined && initial.sigma !== undefined)
    throw new InputError("sigma follows from the displacement u, so give only one of them", "initial.sigma");
}

/** Refuses coefficients and boundary conditions of the wrong form. */
export function checkWaveData({ speed, source, initial, boundary }: WaveOptions, cylinder: Cylinder): void {
  const conditions = checkConditions(boundary, [
    "{dirichlet: g}",
    "{neumann: g}",
    "{absorbing: g}",
    "{periodic: name}",
    '"absorbing"',
  ]);
  const state = { "initial.u": initial?.u, "initial.v": initial?.v, "initial.sigma": initial?.sigma };
  checkData({ speed, source, ...state, ...conditions }, cylinder);
}
