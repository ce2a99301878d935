export { type BalanceCheck, checkBalances } from "./balance.js";
export { checkQuantity } from "./quantities/check.js";
export { fieldRange, type Range } from "./quantities/field-range.js";
export { measure, type Measurement } from "./quantities/measure.js";
export {
  flow,
  force,
  type Formula,
  integral,
  type Integrand,
  type Linear,
  max,
  mean,
  min,
  type Place,
  pointValue,
  type Quantity,
  type Time,
} from "./quantities/quantity.js";
export { type AccuracyOptions, adaptToAccuracy } from "./accuracy/adapt-to-accuracy.js";
export type { Answer, AnsweredStep, Answers, Question } from "./accuracy/answers.js";
export type { ProbeAnswer } from "./accuracy/probe-errors.js";
export { type AccurateSolution, solveToAccuracy, type SolveToAccuracyOptions } from "./accuracy/solve-to-accuracy.js";
