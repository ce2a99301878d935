import { revolve, unitSquare } from "@st/core";
import { createSpace } from "@st/fosls";
import { prismMesh } from "@st/mesh-prism";
import { heat } from "@st/pde-heat";
import { stokes } from "@st/pde-stokes";
import { describe, expect, test } from "vitest";
import { createProblem, solveProblem } from "../src/index.js";

const run = async (data: object) => (await solveProblem(createProblem(data))).report;
const once = { refinement: { strategy: "none" } };

describe("a body of revolution", () => {
  test.each([
    ["spherical", 6, (4 * Math.PI) / 3, 2 / 5],
    ["axial", 4, Math.PI, 1 / 2],
  ])("that is %s has its integrals, means and flows over the whole body", async (symmetry, source, volume, mean) => {
    const quantities = { volume: { integral: 1 }, mean: { mean: "u" }, out: { flow: "xmax" } };
    const data = {
      domain: "interval",
      steady: true,
      symmetry,
      source,
      quantities,
      probes: [[0]],
      discretization: { degree: 2 },
    };
    const report = await run({ ...data, ...once });
    expect(report.probes[0].values.u).toBeCloseTo(1, 8);
    expect(report.quantities.volume.value).toBeCloseTo(volume, 12);
    expect(report.quantities.mean.value).toBeCloseTo(mean, 8);
    expect(report.quantities.out.value).toBeCloseTo(source * volume, 8);
  });

  test("keeps the heat of a spot on its axis, on a coarse mesh with hanging facets", async () => {
    const report = await run({
      domain: "square",
      symmetry: "axial",
      source: "x < 0.01 ? 1e4 : 0",
      boundary: { ymax: { neumann: "x^2" }, xmin: { neumann: 0 }, default: { neumann: 0 } },
      initialMesh: { towards: { point: [0.3, 0, 0.4], times: 2 } },
      quantities: { stored: { integral: "u", time: 1 } },
      ...once,
    });
    expect(report.quantities.stored.value / (1.5 * Math.PI)).toBeCloseTo(1, 3);
    expect(report.balance).toBeLessThan(1e-4);
  });

  test.each([
    ["prism", "conservative"],
    ["simplex", "scaled"],
  ])("converges at full order up to the centre, on a %s mesh with %s weights", async (mesh, weights) => {
    const exact = "exp(-t)*cos(x^2)";
    const source = "exp(-t)*(4*x^2*cos(x^2) + 6*sin(x^2) - cos(x^2))";
    const data = {
      domain: "interval",
      symmetry: "spherical",
      exact,
      source,
      initial: exact,
      boundary: { xmax: { dirichlet: exact } },
    };
    const { steps } = await run({
      ...data,
      weights,
      discretization: { mesh, degree: 2 },
      refinement: { strategy: "uniform", maxSteps: 4 },
    });
    const [coarse, fine] = steps.slice(-2);
    expect(Math.log2(coarse.errors.total / fine.errors.total)).toBeGreaterThan(1.85);
    expect(fine.eta / fine.errors.total).toBeGreaterThan(0.5);
    expect(fine.eta / fine.errors.total).toBeLessThan(2);
  });

  test("has no condition on its axis, even where that shares a part of the boundary with the outside", async () => {
    const domain = {
      vertices: [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ],
      cells: [
        [0, 1, 2],
        [0, 2, 3],
      ],
    };
    const boundary = { default: { dirichlet: "x > 0 ? x^2 - 2*y^2 : (y*(1 - y) > 0 ? 99 : -2*y^2)" } };
    const data = {
      domain,
      boundary,
      symmetry: "axial",
      steady: true,
      discretization: { degree: 2 },
      probes: [[0, 0.5]],
    };
    expect((await run({ ...data, ...once })).probes[0].values.u).toBeCloseTo(-0.5, 8);
  });

  test.each([
    [{ domain: "square", symmetry: "spherical" }, /needs a domain with 1 dimension/],
    [{ domain: "l-shape", symmetry: "axial" }, /cannot be negative, but the domain has the vertex \(-1, /],
    [
      { domain: "square", symmetry: "axial", boundary: { xmin: { dirichlet: 1 }, default: { dirichlet: 0 } } },
      /"xmin" lies on the axis/,
    ],
    [{ domain: "square", symmetry: "axial", equation: "stokes" }, /a key of "equation: heat"/],
  ])("refuses %j", async (data, message) => {
    await expect(run(data)).rejects.toThrow(message);
  });

  test("in a program needs a revolved domain, and an equation of scalars and fluxes", () => {
    expect(() => createSpace({ equation: heat({ symmetry: "axial" }), mesh: prismMesh(unitSquare()) })).toThrow(
      /prepareDomain/,
    );
    expect(() => createSpace({ equation: stokes(), mesh: prismMesh(revolve(unitSquare(), "axial")) })).toThrow(
      /only gradients of scalars/,
    );
  });
});
