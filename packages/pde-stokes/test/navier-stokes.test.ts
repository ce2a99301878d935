import { adapt } from "@st/adapt";
import { boxDomain } from "@st/core";
import { createSpace, estimate, solve } from "@st/fosls";
import { force, measure } from "@st/goals";
import { prismMesh } from "@st/mesh-prism";
import { expect, test } from "vitest";
import { navierStokes } from "../src/index.js";

const { cos, exp, log2, sin, sqrt, PI } = Math;
const box = (d, divisions) => boxDomain(Array(d).fill([0, 1]), Array(d).fill(divisions));

test("Kovasznay's flow at the Reynolds number 40 converges at full order", async () => {
  const rate = 20 - sqrt(400 + 4 * PI * PI);
  const u = [
    (t, x, y) => 1 - exp(rate * x) * cos(2 * PI * y),
    (t, x, y) => (rate / (2 * PI)) * exp(rate * x) * sin(2 * PI * y),
  ];
  const exact = { u, pressure: (t, x) => -exp(2 * rate * x) / 2 };
  const equation = navierStokes({ steady: true, viscosity: 1 / 40, boundary: { default: { dirichlet: u } } });
  const steps = [];
  const options = { equation, mesh: prismMesh(box(2, 3), { steady: true }), exact };
  for await (const step of adapt({ ...options, strategy: "uniform", maxSteps: 3 })) steps.push(step);
  const [coarse, fine] = steps.slice(-2);
  expect(log2(coarse.eta / fine.eta)).toBeGreaterThan(1.8);
  expect(log2(coarse.errors.fields.u / fine.errors.fields.u)).toBeGreaterThan(2.5);
  expect(log2(coarse.errors.fields.pressure / fine.errors.fields.pressure)).toBeGreaterThan(1.8);
  expect(fine.linearizations).toBe(1);
});

test("in three dimensions, the pressure turns a rotating fluid, and presses on the walls", async () => {
  // A rigid rotation about the z-axis has the pressure ρ (x² + y²)/2, which the degree 3 holds.
  const u = [(t, x, y) => -y, (t, x) => x, 0];
  const density = 3;
  const boundary = {
    zmax: { traction: [0, 0, (t, x, y) => (-density * (x * x + y * y)) / 2] },
    default: { dirichlet: u },
  };
  const equation = navierStokes({ steady: true, density, viscosity: 2, boundary });
  const solution = await solve(createSpace({ equation, mesh: prismMesh(box(3, 1), { steady: true }), degree: 3 }));
  expect(estimate(solution).relativeEta).toBeLessThan(1e-7);
  expect(solution.at([0.6, 0.8, 0.3]).pressure).toBeCloseTo(density / 2, 6);
  expect(measure(solution, force("xmax")).value[0]).toBeCloseTo((density * 2) / 3, 6);
});

test("in time, a stream carries a profile along", async () => {
  // u = (1, (x − t)² + 2νt) solves the equations without a pressure. For Stokes it would need one.
  const u = [1, (t, x) => (x - t) ** 2 + 0.2 * t];
  const equation = navierStokes({ viscosity: 0.1, initial: u, boundary: { default: { dirichlet: u } } });
  const solution = await solve(createSpace({ equation, mesh: prismMesh(box(2, 2)), degree: 2 }));
  expect(solution.at([0.9, 0.3, 0.6]).u[1]).toBeCloseTo(0.36 + 0.18, 6);
  expect(solution.at([0.9, 0.3, 0.6]).pressure).toBeCloseTo(0, 5);
});
