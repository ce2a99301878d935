import { expect, test } from "vitest";
import { createProblem, solveProblem } from "../src/index.js";
import { ball, run, spot, wall } from "./features.js";

const PATH = ["0.2 + 0.6*t", "0.77 - 0.5*t", "0.4 + 0.13*t"];

test.each([
  ["a spot in a cube", { domain: "cube", source: spot([0.313, 0.771, 0.52]) }],
  ["a ball in a cube", { domain: "cube", initial: ball([0.313, 0.771, 0.52]) }],
  ["a moving spot in a square", { domain: "square", source: spot(PATH.slice(0, 2)) }],
  ["the same on a finer mesh", { domain: "square", source: spot(PATH.slice(0, 2)), initialMesh: { uniform: 2 } }],
  ["a spot on a circle", { domain: "square", source: spot(["0.5 + 0.3*cos(7*t)", "0.5 + 0.3*sin(7*t)"], 1e-3) }],
  ["a moving spot in a cube", { domain: "cube", source: spot(PATH) }],
])("%s arrives whole", async (_, data) => {
  expect(Math.abs((await run(data)).total - 1)).toBeLessThan(1e-4);
});

test("refinement finds a thin insulating layer", async () => {
  const { report } = await solveProblem(createProblem({ ...wall, refinement: { maxDofs: 3000 } }));
  // Jumps inside cells converge slowly. Until the value is right, the run must say that it is not.
  const error = Math.abs((report.probes[0].values.u as number) + 1);
  expect(error).toBeLessThan(0.1);
  expect(error < 0.05 || report.warnings?.some((warning) => warning.includes("narrow feature"))).toBe(true);
});

test("more cycles than can be integrated bring a warning", async () => {
  const { warnings } = await run({ domain: "interval", source: "sin(1e10*t)^2" });
  expect(warnings.join()).toContain("more detail");
});
