import { refineTowards, refineUniformly, unitBox, unitSquare } from "@st/core";
import { createSpace, solveSystem } from "@st/fosls";
import { lazySystem } from "@st/fosls/internal";
import { analyse, choleskySolver } from "@st/linalg";
import { prismMesh } from "@st/mesh-prism";
import { heat } from "@st/pde-heat";
import { expect, test } from "vitest";
import { autoSolver } from "../src/index.js";

const coarse = prismMesh(unitSquare());
const fine = refineUniformly(coarse, 3);
const systemOn = (mesh, options = {}) =>
  lazySystem(createSpace({ equation: heat({ initial: 1, ...options }), mesh, degree: { time: 2, space: 1 } }));

test("a product mesh gets the product solver, and no matrix", async () => {
  const system = systemOn(fine);
  expect((await solveSystem(system, autoSolver())).solver).toBe("product");
  expect(system.hasMatrix()).toBe(false);
});

test("small systems and other meshes are factored", async () => {
  for (const mesh of [coarse, refineTowards(fine, [0, 0, 0])]) {
    expect((await solveSystem(systemOn(mesh), autoSolver())).solver).toBe("cholesky");
  }
});

test("a matrix that varies in time is factored if that is cheaper than iterating for all adjoints", async () => {
  const equation = heat({ initial: 1, diffusion: (t) => 1 + t });
  const mesh = refineUniformly(prismMesh(unitBox(3), { timeIntervals: 1 }), 2);
  const space = createSpace({ equation, mesh, degree: 2, aimsAtValues: true });
  const system = lazySystem(space);
  expect(space.dofs).toBeGreaterThan(1e4);
  expect((await solveSystem(system, autoSolver())).solver).toBe("cholesky");
  const memoryLimit = analyse(system.matrix, system.boxes()).peakBytes - 1;
  expect((await solveSystem(system, autoSolver({ memoryLimit }))).solver).toBe("product");
});

test("Cholesky takes over where the iteration stalls", async () => {
  const system = systemOn(fine, {
    convection: [1e4, 0],
    boundary: { xmin: { dirichlet: 0 }, default: { neumann: 1 } },
  });
  expect(await solveSystem(system, autoSolver())).toEqual(await solveSystem(system, choleskySolver()));
});

test("a copy with its own solve is not bypassed", async () => {
  const wrapped = { ...autoSolver(), solve: () => Promise.reject(new Error("mine")) };
  await expect(solveSystem(systemOn(coarse), wrapped)).rejects.toThrow("mine");
});
