import { adapt } from "@st/adapt";
import { boxDomain, byRegion, dependingOn, fieldValue, type Mesh, refineUniformly, unitInterval } from "@st/core";
import { createSpace, estimate, gaussNewton, solve } from "@st/fosls";
import { checkBalances, flow, integral, measure } from "@st/goals";
import { choleskySolver } from "@st/linalg";
import { prismMesh } from "@st/mesh-prism";
import { simplexMesh } from "@st/mesh-simplex";
import { describe, expect, test } from "vitest";
import { heat } from "../src/index.js";

const { cos, exp, log2, sin, PI } = Math;
const ofU = (f) => dependingOn("u", f);
const box = (d, divisions) => boxDomain(Array(d).fill([0, 1]), Array(d).fill(divisions));
const insulated = { default: { neumann: 0 } };

async function lastStep(options) {
  let last;
  for await (const step of adapt(options)) last = step;
  return last;
}

describe("a manufactured solution with u in every coefficient and in a boundary condition", () => {
  // u = 1 + exp(−t) sin(x + 1) solves (2 + u) ∂ₜu − ∂ₓ((1 + u²) ∂ₓu) + u ∂ₓu + u² = f − sin u.
  const u = (t, x) => 1 + exp(-t) * sin(x + 1);
  const slope = (t, x) => exp(-t) * cos(x + 1);
  const f = (t, x) => {
    const [v, vx] = [u(t, x), slope(t, x)];
    return (2 + v) * (1 - v) - (1 + v * v) * (1 - v) - 2 * v * vx * vx + v * vx + v * v + sin(v);
  };
  const inflow = (t, x) => (1 + u(t, x) ** 2) * slope(t, x);
  const equation = (weights) =>
    heat({
      weights,
      initial: u,
      capacity: ofU((v) => 2 + v),
      diffusion: ofU((v) => 1 + v * v),
      convection: [fieldValue("u")],
      reaction: fieldValue("u"),
      source: ofU((v, t, x) => f(t, x) - sin(v)),
      boundary: { xmin: { dirichlet: u }, xmax: { neumann: ofU((v, t, x) => inflow(t, x) + u(t, x) ** 4 - v ** 4) } },
    });

  test.each([
    ["prisms", "conservative", 1, prismMesh],
    ["prisms", "conservative", 3, prismMesh],
    ["prisms", "scaled", 2, prismMesh],
    ["simplices", "scaled", 1, simplexMesh],
    ["simplices", "scaled", 2, simplexMesh],
  ])("converges at full order on %s with %s weights and degree %i", async (_, weights, degree, meshOf) => {
    const steps = [];
    const options = { equation: equation(weights), mesh: meshOf(box(1, 2)), degree, exact: { u } };
    for await (const step of adapt({ ...options, strategy: "uniform", maxSteps: 4 })) steps.push(step);
    const [coarse, fine] = steps.slice(-2);
    expect(log2(coarse.eta / fine.eta)).toBeGreaterThan(degree - 0.15);
    expect(log2(coarse.errors.total / fine.errors.total)).toBeGreaterThan(degree - 0.15);
    expect(fine.errors.total / fine.eta).toBeGreaterThan(0.2);
    expect(fine.errors.total / fine.eta).toBeLessThan(5);
    // From the last mesh's solution, one matrix is enough.
    expect(fine.linearizations).toBe(1);
  });

  test("Newton's iterations from the first guess do not grow with refinement", async () => {
    const counts = [];
    for (let mesh: Mesh = prismMesh(box(1, 2)), level = 0; level < 4; level++, mesh = refineUniformly(mesh)) {
      const space = createSpace({ equation: equation("conservative"), mesh });
      counts.push((await gaussNewton().solve({ space, solver: choleskySolver() })).linearizations);
    }
    expect(Math.max(...counts)).toBeLessThanOrEqual(Math.min(counts[0] + 1, 4));
  });

  test("the last system is linear, and has the solution and its residuals", async () => {
    const mesh = prismMesh(box(1, 4));
    const { solution, system, eta } = await lastStep({ equation: equation("auto"), mesh, degree: 2, maxSteps: 1 });
    const again = await solve(createSpace({ equation: system.space.equation, mesh, degree: 2 }));
    expect(again.at([0.6, 0.9]).u).toBeCloseTo(solution.at([0.6, 0.9]).u, 6);
    expect(estimate(again).eta / eta).toBeCloseTo(1, 4);
    const { values } = await choleskySolver().solve(system);
    expect(
      Math.max(...system.space.expand(values).map((value, k) => Math.abs(value - solution.cellValues[k]))),
    ).toBeLessThan(1e-5);
  });
});

test("a latent heat that is far narrower than a cell's range of u is not lost", async () => {
  // Uniform heating by 10 for a time of 1 stores u + 6 once u has passed the peak.
  const capacity = ofU((u) => 1 + (6 / 0.02 / Math.sqrt(PI)) * exp(-(((u - 2) / 0.02) ** 2)));
  const equation = heat({ capacity, source: 10, boundary: insulated });
  const { solution } = await lastStep({ equation, mesh: prismMesh(unitInterval()), degree: 2, maxSteps: 1 });
  expect(solution.at([1, 0.5]).u).toBeCloseTo(4, 2);
});

test("what a coarse mesh radiates is what it loses", async () => {
  const radiation = { default: { neumann: ofU((u) => -(u ** 4)) } };
  const equation = heat({ initial: 1, capacity: ofU((u) => 2 * u), diffusion: ofU((u) => u), boundary: radiation });
  const solution = await solve(createSpace({ equation, mesh: prismMesh(box(2, 2)), degree: 2 }));
  const stored = (time) =>
    measure(solution, integral({ reads: ["u"], value: ([u]) => u * u }, { time })).value as number;
  const lost = measure(solution, flow("default")).value as number;
  expect(lost).toBeGreaterThan(0.4);
  expect((stored(0) - stored(1)) / lost).toBeCloseTo(1, 3);
  expect(checkBalances(solution)[0].share).toBeLessThan(1e-4);
});

test("an ambient value is the same as coefficient × ambient", async () => {
  const at = async (robin) => {
    const equation = heat({ boundary: { default: { robin } } });
    return (await solve(createSpace({ equation, mesh: prismMesh(box(1, 2)) }))).at([1, 0.2]).u;
  };
  expect(await at({ coefficient: 3, ambient: 20 })).toBe(await at({ coefficient: 3, value: 60 }));
  await expect(at({ coefficient: 3, ambient: 20, value: 60 })).rejects.toThrow("not both");
});

test("a matrix conductivity may depend on u, in one region", async () => {
  // With the conductivity 1 + u along x, u + u²/2 is linear in x.
  const along = byRegion({ default: ofU((u) => 1 + u) });
  const boundary = { xmin: { dirichlet: 0 }, xmax: { dirichlet: 2 }, ...insulated };
  const posed = (across) => ({
    equation: heat({
      steady: true,
      diffusion: [
        [along, 0],
        [0, across],
      ],
      boundary,
    }),
    mesh: prismMesh(box(2, 4), { steady: true }),
    degree: 3,
  });
  expect((await solve(createSpace(posed(5)))).at([0.5, 0.3]).u).toBeCloseTo(Math.sqrt(5) - 1, 3);
  await expect(solve(createSpace(posed(ofU((u) => 1.5 - u))))).rejects.toThrow("must be positive definite");
});
