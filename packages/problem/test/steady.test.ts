import { adapt } from "@st/adapt";
import {
  atStart,
  div,
  dt,
  equationPlugin,
  firstOrderSystem,
  grad,
  inCylinder,
  prescribe,
  refineUniformly,
  everywhere,
  sum,
  unitSquare,
} from "@st/core";
import { parabolicElements } from "@st/elements";
import { createSpace } from "@st/fosls";
import { resultFiles, saveSolution } from "@st/io";
import { prismMesh } from "@st/mesh-prism";
import { heat } from "@st/pde-heat";
import { solutionFigures } from "@st/plot";
import { describe, expect, test } from "vitest";
import { createProblem, loadSolution, solveProblem } from "../src/index.js";

const run = (data: object, plugins = []) => solveProblem(createProblem({ steady: true, ...data }, { plugins }));
const once = { refinement: { strategy: "none" } };
const bump = { domain: "square", source: "2*pi^2*sin(pi*x)*sin(pi*y)", exact: "sin(pi*x)*sin(pi*y)" };

describe("a steady state", () => {
  test("has only the unknowns of the spatial elements, and refines only in space", async () => {
    const mesh = prismMesh(unitSquare(), { steady: true });
    const fine = refineUniformly(mesh, 2);
    expect(fine.cellCount).toBe(32);
    // P1 has 9 inner vertices; RT1 has 2 unknowns on each of 56 edges and 32 triangles.
    expect(createSpace({ equation: heat({ steady: true }), mesh: fine }).dofs).toBe(9 + 2 * 56 + 2 * 32);
    for await (const { solution } of adapt({ equation: heat({ steady: true, source: 1 }), mesh, maxSteps: 5 })) {
      expect(solution.space.mesh.origins.filter((t, k) => k % 3 === 0 && t !== 0)).toHaveLength(0);
    }
  });

  test("needs an equation and a mesh that agree", () => {
    expect(() => createSpace({ equation: heat({ steady: true }), mesh: prismMesh(unitSquare()) })).toThrow(
      /steady mesh/,
    );
    expect(() => createSpace({ equation: heat(), mesh: prismMesh(unitSquare(), { steady: true }) })).toThrow(
      /steadyState/,
    );
  });

  test.each(["auto", "scaled"])("converges at the order of its degree with weights: %s", async (weights) => {
    const refinement = { strategy: "uniform", maxSteps: 5 };
    const { steps } = (await run({ ...bump, weights, discretization: { degree: 2 }, refinement })).report;
    const [coarse, fine] = steps.slice(-2);
    expect(Math.log2(coarse.eta / fine.eta)).toBeCloseTo(2, 1);
    expect(Math.log2(coarse.errors.fields.u / fine.errors.fields.u)).toBeGreaterThan(2.9);
  });

  test("finds the level of a weakly cooled body in any units", async () => {
    const centre = async (metre: number) => {
      const boundary = { default: { robin: { coefficient: 1e-3 / metre ** 2, value: 0 } } };
      const domain = {
        box: [
          [0, metre],
          [0, metre],
        ],
        divisions: [2, 2],
      };
      const data = {
        domain,
        diffusion: 400 / metre,
        source: 1 / metre ** 3,
        boundary,
        probes: [[metre / 2, metre / 2]],
      };
      return (await run({ ...data, ...once })).report.probes[0].values.u;
    };
    expect(await centre(1)).toBeCloseTo(250, 3);
    expect(await centre(1000)).toBeCloseTo(250, 3);
  });

  test("of a flow is Poiseuille's", async () => {
    const boundary = {
      xmin: { dirichlet: ["4*y*(1-y)", 0] },
      xmax: { traction: [0, "3*(4-8*y)"] },
      default: "no-slip",
    };
    const domain = {
      box: [
        [0, 4],
        [0, 1],
      ],
    };
    const { report } = await run({ equation: "stokes", domain, viscosity: 3, boundary, probes: [[1, 0.5]] });
    expect(report.probes[0].values.u[0]).toBeCloseTo(1, 7);
    expect(report.probes[0].values.pressure).toBeCloseTo(72, 5);
  });

  test("of a plugin's equation needs nothing from the plugin", async () => {
    const equation = firstOrderSystem({
      fields: { u: 0, q: 1 },
      elements: (cell, { space }) => (({ u, flux }) => ({ u, q: flux }))(parabolicElements(cell.factors[1], 0, space)),
      residuals: ({ u, q }) => [
        inCylinder(sum(dt(u), div(q)), 2),
        inCylinder(sum(q, grad(u))),
        atStart(u, 7),
        prescribe(everywhere, u),
      ],
    });
    const plugins = [{ equations: { mine: equationPlugin({ keys: {}, create: () => equation }) } }];
    const { report } = await run(
      { equation: "mine", domain: "interval", discretization: { degree: 2 }, probes: [[0.5]] },
      plugins,
    );
    expect(report.probes).toMatchObject([{ point: [0.5], values: { u: expect.closeTo(0.25, 10) } }]);
  });

  test("is the same with multigrid", async () => {
    const eta = async (solver: string) =>
      (await run({ ...bump, ...once, initialMesh: { uniform: 3 }, solver })).report.steps[0].eta;
    expect(await eta("multigrid")).toBeCloseTo(await eta("cholesky"), 6);
  });

  test("has files and figures without time, and can be saved", async () => {
    const data = { ...bump, steady: true, probes: [[0.5, 0.5]], refinement: { maxSteps: 3 } };
    const { last, marks, report } = await run(data);
    const files = [...resultFiles(last.solution, { probes: data.probes })];
    expect(files.map(({ name }) => name)).toEqual(["probes.csv", "solution.vtu"]);
    expect(files[0].content).toMatch(/^x,y,u,/);
    for (const { svg } of await solutionFigures(last.solution)) expect(svg).not.toMatch(/\bt = |>t</);
    const loaded = loadSolution(saveSolution({ solution: last.solution, problem: data, marks, steps: report.steps }));
    expect(loaded.at([0.5, 0.5]).u).toBeCloseTo(report.probes[0].values.u, 13);
  });

  test("notes the keys that concern time", () => {
    const { notes } = createProblem({
      domain: "square",
      steady: true,
      endTime: 5,
      discretization: { mesh: "simplex" },
    });
    expect(notes).toEqual([
      expect.stringMatching(/endTime has no effect/),
      expect.stringMatching(/mesh has no effect/),
    ]);
  });

  const islands = {
    vertices: [[0], [1], [2], [3]],
    cells: [
      [0, 1],
      [2, 3],
    ],
    boundaries: { left: [[0]] },
  };
  test.each([
    [{ source: "sin(t)" }, /source: t is the time, but a steady problem has none/],
    [{ parameters: { a: "2*t" }, source: "a" }, /a depends on the time/],
    [{ probes: [[1, 0.5, 0.5]] }, /has no time, so expected the coordinates \(x, y\)/],
    [{ source: 1, boundary: { default: { neumann: 0 } } }, /no single steady state: nothing fixes the level of u,/],
    [{ boundary: { default: { robin: { coefficient: 0, value: 1 } } } }, /no single steady state/],
    [
      { domain: islands, boundary: { left: { dirichlet: 0 }, default: { neumann: 1 } } },
      /piece of the domain that holds \(2\)/,
    ],
    [{ equation: "stokes", boundary: { ymin: "slip", ymax: "slip", default: { traction: 0 } } }, /level of u/],
  ])("refuses %j", async (data, message) => {
    await expect(async () => run({ domain: "square", ...data })).rejects.toThrow(message);
  });

  test("that lies in the space ends the run at once", async () => {
    const { report } = await run({
      domain: "square",
      boundary: { default: { dirichlet: "0.5 + 4*x" } },
      refinement: { maxSteps: 2 },
    });
    expect([report.stopped, report.steps.length]).toEqual(["done", 1]);
  });

  test("may be fixed by a reaction alone", async () => {
    const data = { domain: "interval", source: 6, reaction: 2, boundary: { default: { neumann: 0 } }, probes: [[0.3]] };
    const { report } = await run({ ...data, refinement: { maxSteps: 2 } });
    expect(report.probes[0].values.u).toBeCloseTo(3, 9);
    expect(report.stopped).toBe("done");
  });
});
