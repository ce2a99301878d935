import { expect, test } from "vitest";
import { createProblem, solveProblem } from "../src/index.js";

test("a run that finds no solution reports no values, although a coarser mesh had some", async () => {
  const bratu = { domain: "interval", steady: true, source: "4*exp(u)", probes: [[0.5]] };
  const { report } = await solveProblem(createProblem(bratu));
  expect(report.steps.length).toBeGreaterThan(0);
  expect(report).toMatchObject({ stopped: "failed", probes: [], error: expect.stringContaining("no steady state") });
});

test("error bars are not trusted on a mesh that has lost a front", async () => {
  // A circle of one phase shrinks by its curvature. On the first mesh it is gone long before t = 30, and u = 1 looks exact.
  const circle = {
    domain: {
      box: [
        [0, 3],
        [0, 3],
      ],
    },
    endTime: 30,
    initial: "tanh((hypot(x, y) - 2)/(0.2*sqrt(2)))",
    diffusion: 0.04,
    source: "u - u^3",
    boundary: { default: { neumann: 0 } },
    probes: [[30, 0.9, 0.9]],
  };
  const { report } = await solveProblem(createProblem({ ...circle, accuracy: 0.005, refinement: { maxSteps: 2 } }));
  expect(report.stopped).toBe("maxSteps");
});

test("a capacity that jumps with u melts a slab that starts at the very point of melting", async () => {
  const slab = {
    domain: "interval",
    endTime: 0.5,
    initial: -0.01,
    capacity: "1 + 50*(abs(u) < 0.01)",
    boundary: { xmin: { dirichlet: 1 }, xmax: { neumann: 0 } },
    probes: [[0.5, 0.2]],
  };
  const { report } = await solveProblem(createProblem({ ...slab, accuracy: 0.005 }));
  expect(report.stopped).toBe("accuracy");
  // From 200 finite volumes in the enthalpy.
  expect(report.probes[0].values.u).toBeCloseTo(0.74236, 3);
});
