import { erf, erfc } from "./error-function.js";

/** A function of one number that expressions may call by a name, such as a table. */
export interface NamedFunction {
  /** Its value at an argument. */
  value(argument: number): number;
  /** Its derivative. Without it the function counts as piecewise constant. */
  readonly derivative?: NamedFunction;
  /** Its least and its largest value between two arguments. Without it, any value is taken to be possible. */
  range?(from: number, to: number): readonly [number, number];
  /** The arguments at which it has a jump or a kink, in ascending order. */
  readonly breaks?: readonly number[];
}

/** A step of a computation. Generated code consists of the `code` of these, numbers and coordinates, and nothing else. */
export interface Operation {
  readonly arity: number;
  apply(...values: number[]): number;
  code(...operands: string[]): string;
  /** The derivative by each operand, as an expression in the operands a and b. Absent if it is piecewise constant. */
  readonly partials?: readonly string[];
  /** Present if this is a caller's function. Generated code calls it by a name of our own. */
  readonly named?: NamedFunction;
}

type MathFunction = { [Name in keyof Math]: Math[Name] extends (a: number, b: number) => number ? Name : never };

function math(name: MathFunction[keyof Math & string], ...partials: string[]): Operation {
  return {
    arity: Math.max(1, partials.length),
    apply: Math[name],
    code: (...operands) => `Math.${name}(${operands.join(", ")})`,
    partials: partials.length > 0 ? partials : undefined,
  };
}

function infix(symbol: string, apply: (a: number, b: number) => number, ...partials: string[]): Operation {
  return { arity: 2, apply, code: (a, b) => `(${a} ${symbol} ${b})`, partials };
}

function comparison(symbol: string, holds: (a: number, b: number) => boolean): Operation {
  return { arity: 2, apply: (a, b) => Number(holds(a, b)), code: (a, b) => `(${a} ${symbol} ${b} ? 1 : 0)` };
}

/** The operations that are written as symbols. */
export const operators = {
  "+": infix("+", (a, b) => a + b, "1", "1"),
  "-": infix("-", (a, b) => a - b, "1", "-1"),
  "*": infix("*", (a, b) => a * b, "b", "a"),
  "/": infix("/", (a, b) => a / b, "1/b", "-a/b/b"),
  "^": math("pow", "b*a^(b - 1)", "a^b*log(a)"),
  "<": comparison("<", (a, b) => a < b),
  "<=": comparison("<=", (a, b) => a <= b),
  ">": comparison(">", (a, b) => a > b),
  ">=": comparison(">=", (a, b) => a >= b),
  "==": comparison("===", (a, b) => a === b),
  "!=": comparison("!==", (a, b) => a !== b),
  negate: { arity: 1, apply: (a) => -a, code: (a) => `(-${a})`, partials: ["-1"] },
  select: { arity: 3, apply: (c, a, b) => (c !== 0 ? a : b), code: (c, a, b) => `(${c} !== 0 ? ${a} : ${b})` },
} satisfies Record<string, Operation>;

/** What generated code may call besides `Math`. */
export const helpers = { erf, erfc };

/** The operations that are written as calls. */
export const functions: Readonly<Record<string, Operation>> = {
  sin: math("sin", "cos(a)"),
  cos: math("cos", "-sin(a)"),
  tan: math("tan", "1 + tan(a)^2"),
  asin: math("asin", "1/sqrt(1 - a^2)"),
  acos: math("acos", "-1/sqrt(1 - a^2)"),
  atan: math("atan", "1/(1 + a^2)"),
  atan2: math("atan2", "b/(a^2 + b^2)", "-a/(a^2 + b^2)"),
  sinh: math("sinh", "cosh(a)"),
  cosh: math("cosh", "sinh(a)"),
  tanh: math("tanh", "1/cosh(a)^2"),
  asinh: math("asinh", "1/sqrt(a^2 + 1)"),
  acosh: math("acosh", "1/sqrt(a^2 - 1)"),
  atanh: math("atanh", "1/(1 - a^2)"),
  exp: math("exp", "exp(a)"),
  expm1: math("expm1", "exp(a)"),
  log: math("log", "1/a"),
  log1p: math("log1p", "1/(1 + a)"),
  log2: math("log2", "1/(a*log(2))"),
  log10: math("log10", "1/(a*log(10))"),
  sqrt: math("sqrt", "0.5/sqrt(a)"),
  cbrt: math("cbrt", "1/(3*cbrt(a)^2)"),
  abs: math("abs", "sign(a)"),
  sign: math("sign"),
  floor: math("floor"),
  ceil: math("ceil"),
  round: math("round"),
  min: math("min", "a <= b", "a > b"),
  max: math("max", "a >= b", "a < b"),
  pow: operators["^"],
  erf: { arity: 1, apply: erf, code: (a) => `erf(${a})`, partials: ["2/sqrt(pi)*exp(-a^2)"] },
  erfc: { arity: 1, apply: erfc, code: (a) => `erfc(${a})`, partials: ["-2/sqrt(pi)*exp(-a^2)"] },
};

/** Functions that are defined by others: their number of arguments, and their value in a and b. */
export const abbreviations: Readonly<Record<string, readonly [number, string]>> = {
  ln: [1, "log(a)"],
  arcsin: [1, "asin(a)"],
  arccos: [1, "acos(a)"],
  arctan: [1, "atan(a)"],
  cot: [1, "1/tan(a)"],
  sec: [1, "1/cos(a)"],
  csc: [1, "1/sin(a)"],
  sech: [1, "1/cosh(a)"],
  heaviside: [1, "(1 + sign(a))/2"],
  hypot: [2, "sqrt(a^2 + b^2)"],
  mod: [2, "a - b*floor(a/b)"],
};

/** The functions of two arguments that take more as well. */
export const associative: ReadonlySet<string> = new Set(["min", "max", "hypot"]);

const namedOperations = new WeakMap<NamedFunction, Operation>();

/** The operation that calls a caller's function. Its `code` takes the name to call before the operand. */
export function namedOperation(named: NamedFunction): Operation {
  const operation = namedOperations.get(named) ?? {
    arity: 1,
    apply: (a) => named.value(a),
    code: (name, a) => `${name}(${a})`,
    named,
  };
  namedOperations.set(named, operation);
  return operation;
}
