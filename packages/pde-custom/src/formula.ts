// The scalar parts of a residual are compiled by the reader of the problem's other expressions. So they have the same
// functions, parameters and tables, exact derivatives, and never run code.
import { type Coefficient, type Data, type ExpressionReader, fieldValue, inRegion, InputError } from "@st/core";
import { combineByRegion, nearest, quoted } from "@st/core/toolkit";
import { ExpressionError } from "@st/expression";
import { OPERATORS, SECOND_DERIVATIVE } from "./operators.js";
import type { EquationText } from "./text.js";

/** A part of an equation that is a scalar function of the coordinates and of some named inputs. */
export interface FormulaText {
  readonly source: string;
  /** Where it starts in the equation. */
  readonly offset: number;
  readonly inputs: ReadonlyMap<string, Coefficient>;
}

/** What the formulas of one system share. */
export interface FormulaContext {
  readonly reader: ExpressionReader;
  readonly dimension: number;
  /** The names that an unknown one may be a misspelling of. */
  readonly names: readonly string[];
}

/** The reader knows no operators, so its message on an unknown function or name may miss the point. */
function withOperatorHint(message: string, name: string): string {
  if (message.startsWith("unknown name") && OPERATORS.has(name)) return `${name} is an operator; write ${name}(…)`;
  if (!message.startsWith("unknown function")) return message;
  if (/^(lap|laplace|laplacian|delta|Δ|dxx)$/i.test(name)) return SECOND_DERIVATIVE.space;
  if (name === "dtt") return SECOND_DERIVATIVE.time;
  const near = nearest(name, OPERATORS.keys());
  if (message.endsWith("?")) return near ? `${message.slice(0, -1)} or ${quoted(near)}?` : message;
  return near
    ? `${message}; did you mean ${quoted(near)}?`
    : `${message}; the operators are ${[...OPERATORS.keys()].join(", ")}`;
}

/** Compiles a formula. Its faults point into the text of the equation. */
export function compileFormula(text: EquationText, formula: FormulaText, context: FormulaContext): Coefficient {
  const names = [...formula.inputs.keys()];
  const compile = (values: readonly Data[]): Data => {
    const inputs = [...context.names.map((name) => [name, 0]), ...names.map((name, k) => [name, values[k]])];
    try {
      return context.reader.dependent(formula.source, context.dimension, Object.fromEntries(inputs), text.key);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const offset = formula.offset + (error instanceof ExpressionError ? error.offset : 0);
      const name = text.tokens.find((token) => token.offset === offset)?.text ?? "";
      throw text.errorAt(offset, withOperatorHint(error.message, name));
    }
  };
  const compiled = combineByRegion([...formula.inputs.values()], compile);
  if (typeof compiled !== "object") return compiled;
  // Data by region are compiled on demand. Faults must show now, and each region needs only one compilation.
  compile(names.map((name) => fieldValue(name)));
  const known = new Map<readonly string[], Data>();
  return {
    names: compiled.names,
    inRegion(regions) {
      if (!known.has(regions)) known.set(regions, inRegion(compiled, regions));
      return known.get(regions) as Data;
    },
  };
}
