import * as core from "@st/core";
import { continuousElement, discontinuous, product } from "@st/elements";
import { prismMesh } from "@st/mesh-prism";
import { simplexMesh } from "@st/mesh-simplex";
import { describe, expect, test } from "vitest";
import { createSpace, estimate, solve } from "../src/index.js";
import { tablesOf } from "../src/internal.js";

const { atEnd, atStart, dt, firstOrderSystem, inCylinder, minus, scalar, sum, times } = core;

const halves = core.createDomain({
  dimension: 1,
  vertices: [[0], [0.5], [1]],
  cells: [
    [0, 1],
    [1, 2],
  ],
  regions: { left: [0], right: [1] },
});

function system(names: string[], residuals: core.Equation["residuals"], traits = {}) {
  return firstOrderSystem({
    fields: Object.fromEntries(names.map((name) => [name, scalar])),
    residuals,
    elements: (cell, degree) => Object.fromEntries(names.map((name) => [name, continuousElement(cell, degree)])),
    ...traits,
  });
}

describe.each([prismMesh, simplexMesh])("on a mesh from %o", (meshOf) => {
  const mesh = core.refineTowards(meshOf(halves, { endTime: 2 }), [1.1, 0.51], 2);

  test("a field runs backwards from its value at the end", async () => {
    const equation = system(["p"], ({ p }) => [inCylinder(dt(p), 3), atEnd(p, (t, x) => t + x)]);
    const solution = await solve(createSpace({ equation, mesh }));
    expect(solution.at([0, 0.25]).p).toBeCloseTo(2.25 - 6, 10);
  });

  test("a residual at the end is integrated over the domain", async () => {
    const equation = system(["p"], ({ p }) => [inCylinder(dt(p)), atEnd(p, 1), atEnd(p, -1)]);
    expect(estimate(await solve(createSpace({ equation, mesh }))).eta).toBeCloseTo(Math.SQRT2, 10);
  });

  test("a residual on a region counts only there, and needs data only there", async () => {
    const equation = system(["u"], ({ u }) => [
      inCylinder(u, core.byRegion({ left: 1 }), { region: "left" }),
      inCylinder(u, (t, x) => 2 * x, { region: "right" }),
    ]);
    const solution = await solve(createSpace({ equation, mesh }));
    expect(estimate(solution).eta).toBeLessThan(1e-12);
    expect(solution.at([1, 0.2]).u).toBeCloseTo(1, 10);
    expect(solution.at([1, 0.8]).u).toBeCloseTo(1.6, 10);
  });

  test.each(["left", "right"])("a field on the region %s is 0 elsewhere", async (region) => {
    const equation = system(["w"], ({ w }) => [inCylinder(w, (t, x) => 1 + t + x)], { fieldRegions: { w: region } });
    const solution = await solve(createSpace({ equation, mesh }));
    expect(solution.at([1.1, 0.49]).w).toBeCloseTo(region === "left" ? 2.59 : 0, 10);
    expect(solution.at([1.1, 0.51]).w).toBeCloseTo(region === "left" ? 0 : 2.61, 10);
  });
});

test("a nonlinear term sees 0 where its field does not live", async () => {
  const equation = system(
    ["w", "v"],
    ({ w, v }) => [inCylinder(w, 2, { region: "left" }), inCylinder(minus(v, core.apply(Math.exp, w)))],
    { fieldRegions: { w: "left" } },
  );
  const elements = { v: product(discontinuous(1, 0), discontinuous(1, 0)) };
  const solution = await solve(createSpace({ equation, mesh: prismMesh(halves), elements }));
  expect(solution.at([0.5, 0.4]).v).toBeCloseTo(Math.exp(2), 5);
  expect(solution.at([0.5, 0.6]).v).toBeCloseTo(1, 5);
});

test("an unknown region is refused", () => {
  const mesh = prismMesh(halves);
  const onRegion = system(["u"], ({ u }) => [inCylinder(u, 0, { region: "top" })]);
  expect(() => createSpace({ equation: onRegion, mesh })).toThrow(/no region "top"/);
  const withField = system(["u"], ({ u }) => [inCylinder(u)], { fieldRegions: { u: "top" } });
  expect(() => createSpace({ equation: withField, mesh })).toThrow(/no region "top"/);
});

test.each<[string, core.Equation["residuals"], RegExp]>([
  ["is in no residual", ({ u }) => [inCylinder(u, 1)], /do not determine the field p;/],
  ["has no initial value", ({ u, p }) => [inCylinder(u, 1), inCylinder(sum(dt(p), u))], /the field p;/],
  ["stands only in a sum", ({ u, p }) => [inCylinder(dt(sum(u, p))), atStart(sum(u, p), 1)], /the fields u, p;/],
])("a field that %s is named", async (_, residuals, message) => {
  const space = createSpace({ equation: system(["u", "p"], residuals), mesh: prismMesh(halves, { timeIntervals: 3 }) });
  await expect(solve(space)).rejects.toThrow(message);
});

test("products with known factors stay linear, and have the right entries", async () => {
  const known = core.asExpression([2, (t, x) => x], 1, 2);
  const equation = firstOrderSystem({
    fields: { p: scalar, v: core.vector, m: core.matrix },
    residuals: ({ p, v, m }) => [
      inCylinder(p, 3),
      inCylinder(minus(v, times(p, known))),
      inCylinder(minus(m, sum(core.outer(v, [1, 10]), times(p, core.identity(2))))),
    ],
    elements: (cell, degree) => Object.fromEntries([..."pvm"].map((name) => [name, continuousElement(cell, degree)])),
  });
  const space = createSpace({ equation, mesh: prismMesh(core.unitSquare()) });
  expect(tablesOf(space).formulation.nonlinearIn).toEqual([]);
  const entries = (await solve(space)).matrix("m", [0.5, 0.5, 0.25]).flat();
  [9, 60, 1.5, 18].forEach((value, i) => expect(entries[i]).toBeCloseTo(value, 9));
});
