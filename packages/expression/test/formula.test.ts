import { valueAt } from "@st/core";
import { expect, test } from "vitest";
import { compileExpression, compileFormula, Scope } from "../src/index.js";

test("a formula has exact partial derivatives by its variables and the coordinates", () => {
  const f = compileFormula("x*u^2 + k*q", ["u", "q", "w"], { parameters: { k: "3*t" } });
  const at = [2, 5, 0, 0, [7, 11, 13]] as const;
  expect(f.evaluate(...at)).toBe(5 * 49 + 66);
  expect(["u", "q", "w", "x", "t"].map((name) => f.partial(name).evaluate(...at))).toEqual([70, 6, 0, 49, 33]);
  expect(["u", "w", "x", "y"].map((name) => f.uses(name))).toEqual([true, false, true, false]);
  expect([f.data, f.partial("u").data, f.partial("w").data]).toEqual([undefined, undefined, 0]);
  expect(valueAt(f.partial("q").data!, [2])).toBe(6);
});

test("faults name the variables", () => {
  expect(() => compileFormula("flux_", ["flux_x"])).toThrow('did you mean "flux_x"');
  expect(() => compileFormula("log(u)", ["u"]).evaluate(0, 0, 0, 0, [-1])).toThrow("u = -1");
  expect(() => compileFormula("u", ["u"]).partial("v")).toThrow("neither a variable nor a coordinate");
});

test("a parameter that uses a variable stands only where the variable may", () => {
  const scope = new Scope({ k: "1 + u" }, { variables: ["u"] });
  expect(scope.formula("2*k", 1, ["w", "u"]).evaluate(0, 0, 0, 0, [0, 3])).toBe(8);
  expect(() => scope.data("2*k", 1)).toThrow("k depends on u");
});

test("named functions take part in the chain rule", () => {
  const functions = { Cube: { value: (a: number) => a ** 3, derivative: { value: (a: number) => 3 * a * a } } };
  expect(compileExpression("Cube(2)", { functions })).toBe(8);
  expect(compileFormula("Cube(2*u)", ["u"], { functions }).partial("u").evaluate(0, 0, 0, 0, [1])).toBe(24);
  expect(() => compileExpression("Cube", { functions })).toThrow("write Cube(…)");
});
