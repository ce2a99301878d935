import { expect, test } from "vitest";
import { createProblem, parseProblem, solveProblem } from "../src/index.js";

async function solve(keys) {
  const text = JSON.stringify({ domain: "interval", refinement: { maxDofs: 300 }, ...keys });
  return (await solveProblem(createProblem(parseProblem(text)))).report;
}

const kelvin = { initial: "293 + sin(pi*x)", boundary: { default: { dirichlet: 293 } } };

test("a tolerance that only an offset meets brings a warning", async () => {
  const { stopped, warnings } = await solve({ ...kelvin, refinement: { tolerance: 0.01 } });
  expect(stopped).toBe("tolerance");
  expect(warnings).toEqual([expect.stringContaining("not resolved")]);
});

test("so does growth that the mesh cannot follow", async () => {
  expect((await solve({ initial: "sin(pi*x)", reaction: -20 })).warnings).toEqual([
    expect.stringContaining("not resolved"),
    expect.stringContaining("balance of heat"),
  ]);
});

test("so do data that lie outside the domain", async () => {
  expect((await solve({ source: "abs(x - 1.37) < 1e-12" })).warnings).toEqual([expect.stringContaining("zero")]);
});

test("resolved and constant solutions bring none", async () => {
  expect((await solve(kelvin)).warnings).toBeUndefined();
  expect((await solve({ ...kelvin, initial: 293 })).warnings).toBeUndefined();
});

const cooled = (ambient) => ({ default: { robin: { coefficient: 5, value: `5*(${ambient})` } } });
const copper = { domain: { box: [[0, 0.01]] }, diffusion: 400, capacity: 3.4e6, initial: 20, endTime: 3600 };

test.each(["scaled", "conservative"])(
  "a body at the ambient temperature brings none with %s weights",
  async (weights) => {
    const plate = {
      ...copper,
      domain: {
        box: [
          [0, 0.01],
          [0, 0.001],
        ],
      },
      endTime: 1,
    };
    for (const body of [copper, plate, { ...plate, endTime: 1e5 }]) {
      const { warnings, balance } = await solve({
        ...body,
        weights,
        boundary: cooled(20),
        refinement: { maxDofs: 2000 },
      });
      expect(warnings).toBeUndefined();
      expect(balance).toBeLessThan(1e-5);
    }
  },
);

test("nor does one that follows its surroundings with hardly any gradient", async () => {
  const { warnings, probes } = await solve({
    ...copper,
    boundary: cooled("20 - t/100"),
    probes: [[3600, 0]],
    refinement: { maxDofs: 100 },
  });
  // The lumped body lags by its time constant of 3400 s.
  expect(probes[0].values.u).toBeCloseTo(-16 + 34 * (1 - Math.exp(-3600 / 3400)), 1);
  expect(warnings).toBeUndefined();
});

test("heat that leaks past a Robin condition brings a warning that names the cure, and the cure works", async () => {
  const fin = {
    ...copper,
    domain: {
      box: [
        [0, 0.06],
        [0, 0.005],
      ],
    },
    boundary: { ...cooled(20), xmin: { neumann: 2e4 } },
    initialMesh: { timeIntervals: 1 },
    refinement: { strategy: "none" },
  };
  const leaking = await solve({ ...fin, weights: "scaled" });
  expect(leaking.balance).toBeGreaterThan(0.01);
  expect(leaking.warnings).toEqual([expect.stringMatching(/balance of heat.*weights: conservative/)]);
  const cured = await solve({ ...fin, weights: "conservative" });
  expect(cured.balance).toBeLessThan(1e-4);
  expect(cured.warnings).toBeUndefined();
});

test("an equation's own warnings reach the report", async () => {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
  const vertices = [...corners.map((k) => [Math.cos((k * Math.PI) / 8), Math.sin((k * Math.PI) / 8)]), [0, 0]];
  const domain = { vertices, cells: corners.map((k) => [k, (k + 1) % 16, 16]) };
  const { warnings } = await solve({
    equation: "stokes",
    domain,
    initial: ["-y", "x"],
    refinement: { strategy: "none" },
  });
  expect(warnings).toContainEqual(expect.stringContaining("a wall with slip bends"));
});

test("a name with facets both on the boundary and inside brings a note", () => {
  const rod = {
    vertices: [[0], [0.5], [1]],
    cells: [
      [0, 1],
      [1, 2],
    ],
  };
  const notesWith = (hot) => createProblem({ domain: { ...rod, boundaries: { hot } } }).notes;
  expect(notesWith([[0], [1]])).toEqual([expect.stringContaining('"hot" also has facets inside')]);
  expect(notesWith([[0], [2]])).toEqual([]);
});

test("the extremes of a body at rest bring none", async () => {
  const report = await solve({ ...kelvin, initial: 293, quantities: { high: { max: "u" }, low: { min: "u" } } });
  expect(report.warnings).toBeUndefined();
});
