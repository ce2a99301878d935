import * as core from "@st/core";
import { continuousElement, lagrange, nedelec, product } from "@st/elements";
import { prismMesh } from "@st/mesh-prism";
import { expect, test } from "vitest";
import { checkElement, checkEquation } from "../src/index.js";

test.each([
  [2, 0],
  [2, 1],
  [2, 4],
  [3, 0],
  [3, 1],
  [3, 2],
])("in d = %i, N_%i is sound", (d, k) => {
  const element = nedelec(d, k);
  expect(element.size).toBe(d === 2 ? (k + 1) * (k + 3) : ((k + 1) * (k + 3) * (k + 4)) / 2);
  checkElement(element);
  if (k < 2) checkElement(product(lagrange(1, 1), element));
});

test("a tangential continuity needs the covariant map", () => {
  expect(() => checkElement({ ...nedelec(2, 0), map: "piola" })).toThrow(/set map: "covariant"/);
});

test.each<[string, (p: core.Expression) => core.Residual]>([
  ["a value at the end", (p) => core.atEnd(p, Math.E)],
  ["an observation", (p) => core.inCylinder(p, Math.exp)],
])("an equation may have %s in place of an initial value", async (_, anchor) => {
  const equation = core.firstOrderSystem({
    fields: { p: core.scalar },
    residuals: ({ p }) => [core.inCylinder(core.minus(core.dt(p), p)), anchor(p)],
    elements: (cell, degree) => ({ p: continuousElement(cell, degree) }),
  });
  const mesh = prismMesh(core.unitInterval(), { timeIntervals: 4 });
  await expect(checkEquation({ equation, mesh, exact: { p: Math.exp } })).resolves.toBeUndefined();
});
