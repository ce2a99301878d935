import type { Data } from "@st/core";
import { checkOptions } from "@st/core/internal";
import type { Formula } from "./compiled.js";
import { type Parameters, Scope, type ScopeOptions } from "./scope.js";

/** The options of {@link compileExpression}. */
export interface ExpressionOptions {
  /** Names that the expression may use, each for a number or a further expression. None by default. */
  readonly parameters?: Parameters;
  /** How many of the coordinates x, y and z the expression may use. All three by default. */
  readonly dimension?: number;
  /** Further functions of one argument that the expression may call, by name. None by default. */
  readonly functions?: ScopeOptions["functions"];
}

/**
 * Turns an expression of the problem file's language into a number, or into a function with exact derivatives. A fault in
 * it is an `InputError`, and so is a value of the function that is not finite.
 *
 * @example
 * ```ts
 * import { compileExpression } from "st-fem/expression";
 *
 * const source = compileExpression("q*exp(-t)*sin(pi*x)", { parameters: { q: 5 } });
 * if (typeof source === "function") console.log(source(0, 0.5, 0, 0)); // 5, at t = 0 and x = 0.5
 * console.log(compileExpression("2^10")); // 1024
 * ```
 */
export function compileExpression(text: string, options: ExpressionOptions = {}): Data {
  checkOptions("compileExpression", options, { parameters: true, dimension: true, functions: true });
  const { parameters, dimension = 3, functions } = options;
  return new Scope(parameters, { functions }).data(text, dimension);
}

/**
 * Compiles an expression that may also use these variables.
 *
 * @example
 * ```ts
 * import { compileFormula } from "st-fem/expression";
 *
 * const loss = compileFormula("0.5*(u - 20)^2", ["u"]);
 * // The arguments are t, x, y, z and the values of the variables.
 * console.log(loss.partial("u").evaluate(0, 0, 0, 0, [23])); // 3
 * ```
 */
export function compileFormula(text: string, variables: readonly string[], options: ExpressionOptions = {}): Formula {
  checkOptions("compileFormula", options, { parameters: true, dimension: true, functions: true });
  const { parameters, dimension = 3, functions } = options;
  return new Scope(parameters, { functions, variables }).formula(text, dimension, variables);
}
