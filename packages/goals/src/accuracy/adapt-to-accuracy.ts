import type { AdaptiveRun, AdaptOptions } from "@st/adapt";
import { ADAPT_OPTIONS, guidedRun, resolveStrategy } from "@st/adapt/internal";
import { InputError, isPrism } from "@st/core";
import { checkOptions, type OptionNames, SettingKey, withoutOption } from "@st/core/internal";
import { checkSpaceOptions } from "@st/fosls/internal";
import { autoSolver } from "@st/solver-auto";
import { checkGoals, checkQuantity } from "../quantities/check.js";
import { pointValue } from "../quantities/quantity.js";
import type { AnsweredStep, Question } from "./answers.js";
import { degreeForAccuracy, topDegree } from "./degrees.js";
import { AccuracyGuide } from "./guide.js";

/**
 * The options of `adapt`, with a question. The defaults differ: the degree suits the mesh, the strategy is `product`, the solver
 * is `autoSolver`, θ follows from how far the accuracy is away, and `maxDofs` has no default.
 */
export interface AccuracyOptions extends Question, Omit<AdaptOptions, "direction"> {}

/** The names of these options. */
export const ACCURACY_OPTIONS: OptionNames<AccuracyOptions> = {
  ...withoutOption(ADAPT_OPTIONS, "direction"),
  accuracy: true,
  probes: true,
  quantities: true,
};

/** Throws unless an accuracy is a share between 0 and 1. */
function checkAccuracy(accuracy: number): void {
  if (typeof accuracy === "number" && accuracy > 0 && accuracy < 1) return;
  const given = typeof accuracy === "number" ? accuracy : JSON.stringify(accuracy);
  throw new InputError(
    `the accuracy must be a number above 0 and below 1, such as 0.001 for 0.1%, but is ${given}`,
    "accuracy",
  );
}

/**
 * The adaptive loop, aimed at an accuracy of probes and quantities. Each step has their values with error bars, and
 * `stopped` is `accuracy` once all bars are small enough. To get only the result, use {@link solveToAccuracy}.
 *
 * @example
 * ```ts
 * import { unitInterval } from "st-fem/core";
 * import { adaptToAccuracy } from "st-fem/goals";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const run = adaptToAccuracy({
 *   equation: heat({ source: 1 }),
 *   mesh: prismMesh(unitInterval()),
 *   accuracy: 1e-3,
 *   probes: [[1, 0.5]],
 * });
 * for await (const { dofs, answers } of run) {
 *   const [{ values, errors }] = answers.probes;
 *   console.log(dofs, values.u, "±", errors.u);
 * }
 * ```
 */
export function adaptToAccuracy(options: AccuracyOptions): AdaptiveRun<AnsweredStep> {
  checkSpaceOptions("adaptToAccuracy", options);
  checkOptions("adaptToAccuracy", options, ACCURACY_OPTIONS);
  const {
    accuracy,
    probes = [],
    quantities = {},
    equation,
    mesh,
    elements = {},
    solver = autoSolver({ memoryLimit: options.memoryLimit }),
  } = options;
  checkAccuracy(accuracy);
  checkGoals(probes, quantities);
  if (!isPrism(mesh.reference) || !mesh.directional) {
    const message = `error bars need prisms, whose degrees in time and in space can change apart; this is a ${mesh.name} mesh`;
    throw new InputError(message, SettingKey.mesh);
  }
  const { domain, endTime, steady, periodic } = mesh;
  const cylinder = { domain, endTime, steady, periodic, cell: mesh.reference, aimsAtValues: true };
  const [field] = Object.keys(equation.fields);
  for (const point of probes) checkQuantity(pointValue(field, point), equation, cylinder);
  for (const quantity of Object.values(quantities)) checkQuantity(quantity, equation, cylinder);

  const given = options.degree ?? degreeForAccuracy(equation, cylinder);
  const degree = typeof given === "number" ? { time: given, space: given } : given;
  const top = topDegree(degree, elements);
  const solvesOnTop = top.time === degree.time && top.space === degree.space && Object.keys(elements).length === 0;
  const strategy = (options.strategy ?? "auto") === "auto" ? "product" : options.strategy;
  const settings = { ...options, degree, solver, strategy, maxDofs: options.maxDofs ?? Infinity, aimsAtValues: true };
  const plan = { ...settings, strategy: resolveStrategy(settings), probes, quantities, topDegree: top, solvesOnTop };
  return guidedRun(settings, () => new AccuracyGuide(plan));
}
