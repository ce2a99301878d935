import { unitBox } from "@st/core";
import { prismMesh } from "@st/mesh-prism";
import { heat } from "@st/pde-heat";
import { expect, test } from "vitest";
import { adapt, fittedRate } from "../src/index.js";

const { abs, exp, hypot, sin, sqrt, PI } = Math;

async function curve(d, data, options) {
  const steps = [];
  for await (const { dofs, eta } of adapt({ equation: heat(data), mesh: prismMesh(unitBox(d)), ...options }))
    steps.push({ dofs, eta });
  return steps;
}

const rough = [
  ["non-matching", 1, 0.48, { source: 2, initial: 1 }],
  ["hat", 1, 0.48, { source: 1, initial: (_, x) => 1 - 2 * abs(x - 0.5) }],
  ["root", 1, 0.48, { initial: (_, x) => sqrt(x) * (1 - x) }],
  ["non-matching", 2, 0.31, { initial: 1 }],
  ["cone", 2, 0.31, { initial: (_, x, y) => hypot(x - 0.5, y - 0.5) * sin(PI * x) * sin(PI * y) }],
  ["edge", 2, 0.31, { initial: (_, x, y) => x ** 0.75 * (1 - x) * y * (1 - y) }],
];

test.each(rough)(
  "the %s problem in d = %i has a rate of at least %f up to a million unknowns",
  async (_, d, rate, data) => {
    const steps = await curve(d, data, { maxDofs: 1e6 });
    expect(steps.at(-1).dofs).toBeGreaterThan(5e5);
    expect(fittedRate(steps)).toBeGreaterThan(rate);
  },
);

// With conservative weights the hat's rate sags from 0.52 to 0.475 on the way to a million unknowns; see docs/conservation.md.
const conservative = rough.map(([name, d, rate, data]) => [name, d, name === "hat" ? 0.47 : rate, data]);

test.each(conservative)(
  "the %s problem in d = %i keeps a rate of %f with conservative weights",
  async (_, d, rate, data) => {
    const steps = await curve(d, { ...data, weights: "conservative" }, { maxDofs: 1e6 });
    expect(steps.at(-1).dofs).toBeGreaterThan(5e5);
    expect(fittedRate(steps)).toBeGreaterThan(rate);
  },
);

test.each([1, 2])("a smooth solution in 3+1 dimensions converges at the rate k/4 for k = %i", async (degree) => {
  const u = (t, x, y, z) => exp(-t) * sin(1 + x + 0.5 * y - z);
  const data = { source: (...point) => 1.25 * u(...point), initial: u, boundary: { default: { dirichlet: u } } };
  const steps = await curve(3, data, { degree, strategy: "uniform", maxDofs: 3e5 });
  expect(fittedRate(steps) / (degree / 4)).toBeCloseTo(1, 1);
});
