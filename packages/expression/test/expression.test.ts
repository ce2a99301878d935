import { type DataFunction, InputError, valueAt } from "@st/core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { erf, erfc } from "../src/error-function.js";
import { statements } from "../src/generate.js";
import { Graph } from "../src/graph.js";
import { abbreviations, functions } from "../src/operations.js";
import { parse } from "../src/parse.js";
import type { ExpressionError } from "../src/errors.js";
import { compileExpression } from "../src/index.js";

const point = [0.3, 0.7, 0.2, 0.9];
const [t, x, y, z] = point;
const value = (text: string, parameters = {}) => valueAt(compileExpression(text, { parameters }), point);
const derivative = (text: string, axis: number) => (compileExpression(text) as DataFunction).derivative!(axis);

function fault(text: string, options = {}) {
  try {
    compileExpression(text, options);
  } catch (error) {
    return error as ExpressionError;
  }
  throw new Error(`${text} was accepted`);
}

describe("values", () => {
  test.each([
    ["-x^2", -(x ** 2)],
    ["2^3^2", 512],
    ["2**-x**2", 2 ** -(x ** 2)],
    ["1 - x - y", 1 - x - y],
    ["1/x/y*z", (1 / x / y) * z],
    ["x - -y + +t", x + y + t],
    ["(-2)^2 + -2^2", 0],
    ["t < 0.5 ? x > 1 ? 1 : 2 : 3", 2],
    ["t > 0.5 ? 1 : x > 1 ? 2 : 3", 3],
    ["0.5 < t < 2", 0],
    ["0.2 < t <= 0.3", 1],
    ["x > 1 && y > 1 || !(z == 1)", 1],
    ["2*(x && y) + (x != x)", 2],
    ["1E-3 + .5 + 2. + 1_000", 1002.501],
    ["Sin(Pi*X) * EXP(1) / E", Math.sin(Math.PI * x)],
    ["EXP(-T)", Math.exp(-t)],
    ["−x × π · 1e−1 – y² ÷ x⁻¹", -x * Math.PI * 0.1 - y * y * x],
    ["（x\u00a0＋ 1）\t*\n2", 2 * (x + 1)],
    ["max(0,5) + min(x, y, z) + hypot(2, 3, 6)", 12 + y],
    ["mod(-x, 0.5) + heaviside(x) + ln(e)", 2.3],
  ])("%s", (text, expected) => expect(value(text)).toBeCloseTo(expected, 12));

  test("constant expressions become numbers", () => {
    const parameters = { a: "2*b", b: 3, off: 0 };
    expect(compileExpression("a^2 + cos(0) + off*sin(x) + (b > 1 ? 1 : t)", { parameters })).toBe(38);
  });

  test("parameters may be functions, and hide constants", () => {
    expect(value("r*e + T*t", { r: "hypot(x, y)", e: 2, T: 5 })).toBeCloseTo(2 * Math.hypot(x, y) + 5 * t, 14);
  });

  test("shared parameters and long sums do not blow up", () => {
    const chain = Array.from({ length: 900 }, (_, i) => [`a${i}`, i === 899 ? "x" : `(a${i + 1} + a${i + 1})/2`]);
    expect(value("a0", Object.fromEntries(chain))).toBe(x);
    const sum = Array(20_000).fill("x").join("+");
    expect(value(sum)).toBeCloseTo(20_000 * x, 6);
    expect(derivative(sum, 1)).toBe(20_000);
  });

  // The values of Python's math.erf and math.erfc.
  test.each([
    [0.1, 0.1124629160182849, 0.8875370839817152],
    [1, 0.8427007929497149, 0.15729920705028513],
    [1.5, 0.9661051464753108, 0.033894853524689274],
    [-2, -0.9953222650189527, 1.9953222650189528],
    [5, 0.9999999999984626, 1.5374597944280351e-12],
  ])("the error function at %d", (a, expected, complement) => {
    expect(erf(a) / expected).toBeCloseTo(1, 14);
    expect(erfc(a) / complement).toBeCloseTo(1, 13);
  });

  test("a value that is not finite is refused with its place", () => {
    const f = compileExpression("log(x - 1)", { dimension: 1 });
    expect(() => valueAt(f, [0.5, 0.25])).toThrow("not a number (NaN) at (t, x) = (0.5, 0.25)");
    expect(() => valueAt(f, [0, 1])).toThrow("infinite at (t, x) = (0, 1)");
    expect(fault("1/0").message).toContain("infinite");
  });
});

describe("derivatives", () => {
  const arities = [
    ...Object.entries(functions).map(([name, { arity }]) => [name, arity]),
    ...Object.entries(abbreviations).map(([name, [arity]]) => [name, arity]),
  ];
  const calls = arities.map(
    ([name, arity]) => `x*${name}(${name === "acosh" ? "1 + " : ""}x*t${arity === 2 ? ", x/5" : ""})`,
  );

  test.each([...calls, "x^x", "(t - x)^5", "-t/x", "x < 1 ? x^3*t : 0"])("%s agrees with differences", (text) => {
    for (const f of [compileExpression(text), derivative(text, 0)]) {
      if (typeof f === "number") continue;
      const difference = (f(t, x + 1e-6, y, z) - f(t, x - 1e-6, y, z)) / 2e-6;
      expect(valueAt(f.derivative!(1), point)).toBeCloseTo(difference, 6);
    }
  });

  test("are numbers where they are constant, and 0 where the function is flat", () => {
    expect([0, 1, 2].map((axis) => derivative("3*x - t/2", axis))).toEqual([-0.5, 3, 0]);
    expect(valueAt(derivative("sqrt(max(x - 1, 0))", 1), point)).toBe(0);
  });
});

describe("faults", () => {
  test.each([
    ["", 0, "empty"],
    ["1 + * 2", 4, 'found "*"'],
    ["2 * sin(x", 7, "never closed"],
    ["x)", 1, 'found ")"'],
    ["2x", 1, "needs a *"],
    ["pi(1 + x)", 2, "needs a *"],
    ["x ? 1", 5, '":"'],
    ["1 + 0,5*x", 5, '"0,5" is ambiguous; write 0.5'],
    ["sin(0,5)", 5, "ambiguous"],
    ["max(0,5, x)", 5, "ambiguous"],
    ["1,000", 1, "1.000 or 1000"],
    ["sin(x, t)", 0, "one argument"],
    ["sqr(x)", 0, 'did you mean "sqrt"'],
    ["2*kapa", 2, 'did you mean "kappa"'],
    ["sin x", 0, "write sin(…)"],
    ["x + y", 4, "in 1D has only the coordinates t, x"],
    ["x*r", 2, "r depends on y"],
    ["t/T", 2, "time or the end time"],
    ["u = x", 2, "=="],
    ["1d-3", 1, "write 1e-3"],
    ["2.5D3*x", 3, "write 2.5e3"],
    ["x > 0 and t < 1", 6, "write && for and"],
    ["(x > 0) or (t < 1)", 8, "write || for or"],
    ["not x", 0, "write ! for not"],
    ["1 if x > 0 else 2", 2, "c ? a : b"],
    ["if(x > 0, 1, 2)", 0, "c ? a : b"],
    ["np.sin(x)", 2, 'write sin, without "np."'],
    ["2*math.pi", 6, 'write pi, without "math."'],
    ["x[0]", 1, "x, y and z"],
    ["x.^2", 1, "without a dot"],
    ["20°C", 2, "no unit"],
    ["sin(30°)", 6, "radians"],
    ["yes", 0, "1 for yes"],
    ["dirac(x)", 0, "narrow pulse"],
    ["delta(x - 1)", 0, "narrow pulse"],
    ["step(t)", 0, "heaviside"],
    ["x.constructor", 1, 'unexpected "."'],
    ["constructor(1)", 0, "unknown function"],
    ["__proto__", 0, "unknown name"],
    [`${"(".repeat(300)}x`, 201, "limit is 200"],
    [`${"-".repeat(300)}x`, 201, "limit is 200"],
  ])("%s", (text, offset, message) => {
    const error = fault(text, { dimension: 1, parameters: { kappa: 1, r: "x*y" } });
    expect(error.message).toContain(message);
    expect(error.offset).toBe(offset);
  });

  test("limits and circles", () => {
    expect(fault("x+".repeat(50_001)).message).toContain("limit is 100000");
    expect(fault("a", { parameters: { a: "b", b: "1 + a" } }).message).toContain("a → b → a");
    expect(fault("1", { parameters: { "a b": 1 } }).key).toBe("parameters.a b");
  });
});

describe("fuzzing", () => {
  type Sample = { text: string; value: number };
  const binary: Record<string, (a: number, b: number) => number> = {
    "+": (a, b) => a + b,
    "-": (a, b) => a - b,
    "*": (a, b) => a * b,
    "<": (a, b) => Number(a < b),
    "||": (a, b) => Number(a !== 0 || b !== 0),
  };
  const leaves = Object.entries({ t, x, y, z, 0: 0, 1: 1, "-2.5": -2.5 }).map(([text, value]) => ({ text, value }));
  const { tree } = fc.letrec<{ tree: Sample }>((tie) => ({
    tree: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom(...leaves),
      fc
        .tuple(tie("tree"), fc.constantFrom(...Object.keys(binary)), tie("tree"))
        .map(([a, op, b]) => ({ text: `(${a.text}${op}${b.text})`, value: binary[op](a.value, b.value) })),
      tie("tree").map((a) => ({ text: `-cos(${a.text})`, value: -Math.cos(a.value) })),
      fc
        .tuple(tie("tree"), tie("tree"), tie("tree"))
        .map(([c, a, b]) => ({ text: `(${c.text}?${a.text}:${b.text})`, value: c.value ? a.value : b.value })),
    ),
  }));

  test("generated code computes what the formula says", () => {
    fc.assert(
      fc.property(tree, (sample) => value(sample.text) === sample.value),
      { seed: 1, numRuns: 500 },
    );
  });

  test("any text is refused as input, or becomes code of the fixed words alone", () => {
    const pieces = [..."xyt12.e+-*/^()(),?:<=!&| ;'`$[]{}\\\n−²", "sin(", "max(", "process", "/*", "//", "evil"];
    const allowed =
      /^(?:const |value|v\d+|Math\.(?:sin|max|pow|sqrt)\(|Infinity|NaN|[txy]|\d(?:e[+-])?|[-+*/()<>=!?:,.; \n])*$/;
    let accepted = 0;
    const property = fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 7 }), (parts) => {
      const graph = new Graph();
      const names = (name: string) => graph.coordinate(name.length % 3);
      let code;
      try {
        code = statements(parse(graph, parts.join(""), names));
      } catch (error) {
        return error instanceof InputError;
      }
      accepted++;
      return allowed.test(code) && !/\/[/*]/.test(code);
    });
    fc.assert(property, { seed: 2, numRuns: 8000 });
    expect(accepted).toBeGreaterThan(200);
  });
});
