import { equationPlugin, setting } from "@st/core";
import { saveSolution } from "@st/io";
import { heat } from "@st/pde-heat";
import { expect, test } from "vitest";
import { createProblem, loadSolution, solveProblem } from "../src/index.js";

const run = (data: object, plugins = []) => solveProblem(createProblem(data, { plugins }));
const valueOf = async (data: object, plugins = []) => (await run(data, plugins)).report.probes[0].values.u as number;
const insulated = { domain: "interval", boundary: { default: { neumann: 0 } }, probes: [[1, 0.5]] };
const briefly = { discretization: { degree: { time: 4, space: 1 } }, refinement: { maxSteps: 1 } };

test("a parameter may use u, and one named u hides the solution", async () => {
  const decay = { ...insulated, ...briefly, initial: 1 };
  expect(await valueOf({ ...decay, parameters: { loss: "u^2" }, source: "-loss" })).toBeCloseTo(1 / 2, 3);
  expect(await valueOf({ ...decay, parameters: { u: 3 }, source: "-u^2" })).toBeCloseTo(-8, 3);
});

test("u is refused where it has no meaning", () => {
  expect(() => createProblem({ domain: "interval", initial: "u" })).toThrow('"u"');
  expect(() => createProblem({ domain: "interval", boundary: { default: { dirichlet: "u" } } })).toThrow('"u"');
  expect(() => createProblem({ domain: "interval", parameters: { k: "u" }, initial: "k" })).toThrow("k depends on u");
});

test("a short pulse arrives whole beside a source that depends on u", async () => {
  const source = "exp(-((t - 0.3)/1e-4)^2) / (1e-4*sqrt(pi)) + 1e-9*u^2";
  expect(await valueOf({ ...insulated, ...briefly, source })).toBeCloseTo(1, 3);
});

test("so does a narrow spot whose power depends on u", async () => {
  // With u nearly even, u′ = 1 + u/10.
  const source = "exp(-((x - 0.313)/1e-5)^2) / (1e-5*sqrt(pi)) * (1 + u/10)";
  expect(await valueOf({ ...insulated, ...briefly, diffusion: 1e3, source })).toBeCloseTo(10 * Math.expm1(0.1), 3);
});

test("a Robin condition may give the ambient value, and depend on u", async () => {
  // A bar that conducts well cools like u′ = −2u², from 1 to 1/3.
  const boundary = { default: { robin: { coefficient: "u - 20", ambient: 20 } } };
  expect(await valueOf({ ...insulated, ...briefly, initial: 21, diffusion: 1e4, boundary })).toBeCloseTo(20 + 1 / 3, 2);
  const both = { default: { robin: { coefficient: 1, ambient: 20, value: 20 } } };
  expect(() => createProblem({ domain: "interval", boundary: both })).toThrow("cannot be given together");
});

test("a plugin declares which of its settings may use a field", async () => {
  const cooling = equationPlugin({
    keys: { loss: setting.dependent(setting.scalar(), ["u"]) },
    create: ({ loss }) => heat({ initial: 1, reaction: loss, boundary: insulated.boundary }),
  });
  const data = { equation: "cooling", domain: "interval", loss: "u", probes: insulated.probes, ...briefly };
  expect(await valueOf(data, [{ equations: { cooling } }])).toBeCloseTo(1 / 2, 3);
});

test("a solution that needed shorter time steps is saved with them", async () => {
  const data = {
    ...insulated,
    ...briefly,
    endTime: 20,
    initial: 0.01,
    source: "u*(1 - u)",
    refinement: { maxSteps: 2 },
  };
  const { last, marks } = await run(data);
  expect(marks.length).toBeGreaterThan(1);
  const loaded = loadSolution(saveSolution({ solution: last!.solution, problem: data, marks }));
  expect(loaded.at([5, 0.5]).u).toBe(last!.solution.at([5, 0.5]).u);
  expect(loaded.at([5, 0.5]).u).toBeCloseTo(1 / (1 + 99 * Math.exp(-5)), 2);
});

test("a boundary value that is switched off gives the later values without delay", async () => {
  // Two Fourier series: the end is switched on at t = 0, and off again at t = 0.1.
  const switchedOn = (t: number) =>
    [1, 3, 5, 7].reduce(
      (u, n) => u - (2 / (n * Math.PI)) * Math.sin((n * Math.PI) / 2) * Math.exp(-((n * Math.PI) ** 2) * t),
      0.5,
    );
  const value = await valueOf({
    domain: { box: [[0, 1]], divisions: [8] },
    endTime: 0.2,
    boundary: { xmin: { dirichlet: "t < 0.1" }, xmax: { dirichlet: 0 } },
    weights: "conservative",
    initialMesh: { timeIntervals: 8 },
    discretization: { degree: 4 },
    refinement: { strategy: "none" },
    probes: [[0.2, 0.5]],
  });
  expect(value).toBeCloseTo(switchedOn(0.2) - switchedOn(0.1), 3);
});
