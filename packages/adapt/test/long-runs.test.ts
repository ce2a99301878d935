import { refineUniformly, unitInterval } from "@st/core";
import { createSpace, solve } from "@st/fosls";
import { choleskySolver } from "@st/linalg";
import { prismMesh } from "@st/mesh-prism";
import { heat } from "@st/pde-heat";
import { expect, test } from "vitest";
import { adapt } from "../src/index.js";

// The body warms evenly, u = 293 + 100 t / T, which lies in every space.
function warming(endTime, mesh, options, weights = "scaled") {
  const equation = heat({ initial: 293, source: 100 / endTime, boundary: { default: { neumann: 0 } }, weights });
  return adapt({ equation, mesh: refineUniformly(prismMesh(unitInterval(), { endTime }), mesh), ...options });
}

async function finalValues(run, endTime) {
  const values = [];
  for await (const { solution } of run) values.push(solution.at([endTime, 0.3]).u);
  return values;
}

test.each([1e4, 3e5])("an insulated body keeps its heat over %d diffusion times", async (endTime) => {
  const [value] = await finalValues(warming(endTime, 5, { strategy: "none" }), endTime);
  expect(value).toBeCloseTo(393, 4);
});

test.each([1e4, 3e5, 1e7])("with conservative weights it does so over %d diffusion times", async (endTime) => {
  const [value] = await finalValues(warming(endTime, 5, { strategy: "none" }, "conservative"), endTime);
  expect(value).toBeCloseTo(393, 4);
});

test("a run whose round-off cannot be corrected ends with right steps only", async () => {
  const run = warming(1e7, 0, { strategy: "uniform", maxDofs: 20_000 });
  const values = await finalValues(run, 1e7);
  expect(run.stopped).toBe("precision");
  expect(values.length).toBeGreaterThan(0);
  for (const value of values) expect(value).toBeCloseTo(393, 3);
});

test("a single solve is corrected too", async () => {
  const equation = heat({ initial: 293, source: 100 / 3e5, boundary: { default: { neumann: 0 } } });
  const mesh = refineUniformly(prismMesh(unitInterval(), { endTime: 3e5 }), 5);
  expect((await solve(createSpace({ equation, mesh }))).at([3e5, 0.3]).u).toBeCloseTo(393, 4);
});

test.each([
  ["a diffusivity alone", { traits: undefined }, true],
  ["the trait alone", { diffusivity: undefined }, true],
  ["neither", { traits: undefined, diffusivity: undefined }, false],
  ["a diffusivity, but the trait denied", { traits: { driftsInLongRuns: false } }, false],
])("an equation with %s is corrected as it asks", async (_, changes, isCorrected) => {
  const plain = heat({ initial: 293, source: 100 / 3e5, boundary: { default: { neumann: 0 } }, weights: "scaled" });
  const mesh = refineUniformly(prismMesh(unitInterval(), { endTime: 3e5 }), 5);
  let solves = 0;
  const counting = { name: "counting", solve: (system) => (solves++, choleskySolver().solve(system)) };
  await solve(createSpace({ equation: { ...plain, ...changes }, mesh }), counting);
  expect(solves > 1).toBe(isCorrected);
});
