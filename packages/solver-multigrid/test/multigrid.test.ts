import {
  byRegion,
  createDomain,
  InputError,
  lShape,
  refineTowards,
  unitCube,
  unitInterval,
  unitSquare,
} from "@st/core";
import { analyse, MemoryLimitError, NotConvergedError } from "@st/linalg";
import { prismMesh } from "@st/mesh-prism";
import { simplexMesh } from "@st/mesh-simplex";
import { heat } from "@st/pde-heat";
import { describe, expect, test } from "vitest";
import { autoSolver, multigridSolver } from "../src/index.js";
import { algebraicError, cone, inSpace, stepsOf, systemOf, uniform } from "./systems.js";

const slanted = createDomain({
  vertices: [
    [0, 0],
    [1.1, 0.1],
    [1.3, 0.9],
    [-0.1, 1],
    [0.4, 0.55],
  ],
  cells: [
    [4, 0, 1],
    [2, 1, 4],
    [2, 3, 4],
    [0, 4, 3],
  ],
  regions: { steel: [0, 1] },
});
const boundary = {
  xmin: { dirichlet: (t: number) => t },
  xmax: { robin: { coefficient: 3, value: 1 } },
  default: { neumann: 1 },
};
const rough = heat({ initial: 1 });
const square = uniform(unitSquare(), 3);

describe("multigrid", () => {
  test.each(
    Object.entries({
      "an interval": { equation: rough, mesh: inSpace(uniform(unitInterval(), 3), 4) },
      "a square": { equation: cone, mesh: square },
      "a cube": { equation: rough, mesh: inSpace(prismMesh(unitCube(), { timeIntervals: 2 }), 2) },
      "degree 2": { equation: rough, mesh: inSpace(uniform(unitSquare(), 1), 2), degree: 2 },
      "a mesh that was refined towards a corner": {
        equation: rough,
        mesh: refineTowards(uniform(lShape(), 1), [0, 0, 0], 5),
      },
      "mixed boundary conditions": { equation: heat({ boundary }), mesh: square },
      "transport and varying coefficients": {
        equation: heat({ source: 1, diffusion: (t, x) => 1 + t + 5 * x, convection: [4, 1], reaction: -2 }),
        mesh: inSpace(uniform(unitSquare(), 2), 1),
      },
      "a jump in diffusion on slanted cells": {
        equation: heat({ source: 1, diffusion: byRegion({ steel: 1000, default: 1 }) }),
        mesh: inSpace(uniform(slanted, 1), 2),
      },
      "data in very small units": { equation: heat({ initial: 1e-40 }), mesh: uniform(unitInterval(), 4) },
    }),
  )("meets its tolerance in few steps for %s", async (_, options) => {
    const system = systemOf(options);
    const { values, iterations, solver } = await multigridSolver().solve(system);
    expect(solver).toBe("multigrid");
    expect(iterations).toBeLessThanOrEqual(10);
    expect(await algebraicError(system, values)).toBeLessThan(5e-5);
  });

  test.each(["isotropic", "directional"] as const)("follows a run that is %s", async (strategy) => {
    const mesh = prismMesh(unitInterval());
    const steps = await stepsOf({ equation: rough, mesh, strategy, maxDofs: 4000, solver: multigridSolver() });
    expect(steps.at(-1)!.dofs).toBeGreaterThan(1500);
    expect(Math.max(...steps.map(({ iterations }) => iterations))).toBeLessThanOrEqual(10);
    const { system, solution } = steps.at(-1)!;
    expect(await algebraicError(system, system.space.restrict(solution.cellValues))).toBeLessThan(5e-5);
  });

  test("takes the steps that its tolerance and its start call for", async () => {
    const system = systemOf({ equation: rough, mesh: uniform(unitInterval(), 5) });
    const [loose, tight] = await Promise.all(
      [0.1, 1e-10].map((tolerance) => multigridSolver({ tolerance }).solve(system)),
    );
    expect(loose.iterations).toBeLessThan(tight.iterations);
    expect(await algebraicError(system, loose.values)).toBeLessThan(0.1);
    expect(await algebraicError(system, tight.values)).toBeLessThan(1e-10);
    expect((await multigridSolver().solve({ ...system, guess: () => tight.values })).iterations).toBe(0);
  });

  test("solves a mesh that was never refined in space in one step", async () => {
    const system = systemOf({ equation: rough, mesh: prismMesh(slanted, { timeIntervals: 5 }) });
    const { values, iterations } = await multigridSolver().solve(system);
    expect(iterations).toBe(1);
    expect(await algebraicError(system, values)).toBeLessThan(1e-10);
  });

  test("reaches round-off where the solution lies in the space", async () => {
    const u = (t: number, x: number) => 1 + t * x;
    const equation = heat({ initial: u, source: (_t, x) => x, boundary: { default: { dirichlet: u } } });
    const options = { equation, mesh: uniform(unitInterval(), 4), degree: 2, strategy: "none" as const };
    const [{ relativeEta }] = await stepsOf({ ...options, solver: multigridSolver() });
    expect(relativeEta).toBeLessThan(1e-11);
  });

  test("gives 0 for no data, from any start", async () => {
    const system = systemOf({ equation: heat(), mesh: uniform(unitInterval(), 3) });
    const { values } = await multigridSolver().solve({ ...system, guess: () => system.load.map(() => 1) });
    expect(values).toEqual(system.load.map(() => 0));
  });

  test("rejects rather than return an unconverged result", async () => {
    const system = systemOf({ equation: rough, mesh: uniform(unitInterval(), 5) });
    await expect(multigridSolver({ maxIterations: 1 }).solve(system)).rejects.toThrow(NotConvergedError);
    await expect(multigridSolver({ memoryLimit: 1e4 }).solve(system)).rejects.toThrow(MemoryLimitError);
    await expect(multigridSolver().solve(system, AbortSignal.abort(new Error("enough")))).rejects.toThrow("enough");
  });

  test("an equation without traits is accepted if it has a diffusivity", async () => {
    const solveWith = (changes) =>
      multigridSolver().solve(systemOf({ equation: { ...rough, ...changes }, mesh: uniform(unitInterval(), 1) }));
    await expect(solveWith({ traits: undefined })).resolves.toHaveProperty("values");
    await expect(solveWith({ diffusivity: undefined })).resolves.toHaveProperty("values");
    await expect(solveWith({ traits: undefined, diffusivity: undefined })).rejects.toThrow("heat is not one");
  });

  test("refuses what it cannot solve, and bad options", async () => {
    const onSimplices = systemOf({ equation: rough, mesh: simplexMesh(unitSquare()) });
    await expect(multigridSolver().solve(onSimplices)).rejects.toThrow(/a simplex mesh cannot.*cholesky/);
    const other = systemOf({
      equation: { ...rough, name: "wave", traits: { suitsMultigrid: false } },
      mesh: uniform(unitInterval(), 1),
    });
    await expect(multigridSolver().solve(other)).rejects.toThrow("wave is not one");
    for (const tolerance of [0, 1, NaN]) expect(() => multigridSolver({ tolerance })).toThrow(InputError);
    for (const maxIterations of [0, 1.5]) expect(() => multigridSolver({ maxIterations })).toThrow(InputError);
  });
});

describe("the automatic solver", () => {
  test("factors small systems, and those that multigrid refuses", async () => {
    for (const mesh of [uniform(unitSquare(), 2), simplexMesh(unitSquare())]) {
      const system = systemOf({ equation: rough, mesh });
      expect(await autoSolver().solve(system)).toMatchObject({ solver: "cholesky", iterations: 0 });
    }
  });

  test("turns to multigrid where only that fits into the memory", async () => {
    const system = systemOf({ equation: rough, mesh: uniform(unitSquare(), 4) });
    const needed = analyse(system.matrix, system.boxes?.()).peakBytes;
    expect(await autoSolver({ memoryLimit: needed - 1 }).solve(system)).toMatchObject({ solver: "multigrid" });
    await expect(autoSolver({ memoryLimit: 1e4 }).solve(system)).rejects.toThrow(MemoryLimitError);
  });
});
