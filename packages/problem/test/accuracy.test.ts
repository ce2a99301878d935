import { heat } from "@st/pde-heat";
import { readSavedSolution, saveSolution } from "@st/io";
import { equationPlugin } from "@st/core";
import { describe, expect, test } from "vitest";
import { createProblem, loadSolution, solveProblem } from "../src/index.js";

const { cos, exp, sin, sqrt, PI } = Math;

const solve = (data, options?) => solveProblem(createProblem(data, options));
const decay = { domain: "interval", endTime: 0.2, initial: "sin(pi*x)", probes: [[0.1, 0.3]], accuracy: "0.1%" };
const decayed = (t, x) => exp(-PI * PI * t) * sin(PI * x);

function expectWithinBar({ values, errors }, exact: number, allowed: number) {
  expect(Math.abs(values.u - exact)).toBeLessThanOrEqual(errors.u);
  expect(errors.u).toBeLessThanOrEqual(allowed);
}

describe("a run with an accuracy", () => {
  test("gives every probe and quantity a bar that holds its error", async () => {
    const { report } = await solve({ ...decay, quantities: { loss: { flow: "xmax", time: 0.15 } } });
    expect(report.stopped).toBe("accuracy");
    expect(report.warnings).toBeUndefined();
    const [probe] = report.probes;
    expectWithinBar(probe, decayed(0.1, 0.3), 1e-3);
    const flux = -PI * exp(-0.1 * PI * PI) * cos(0.3 * PI);
    expect(Math.abs(probe.values.flux[0] - flux)).toBeLessThan(probe.errors!.flux[0]);
    const { value, error } = report.quantities!.loss;
    const loss = PI * exp(-0.15 * PI * PI);
    expect(Math.abs((value as number) - loss)).toBeLessThan(error as number);
    expect(error).toBeLessThan(1.01e-3 * loss);
    expect(report.steps.at(-1)!.goals!.map(({ name }) => name)).toEqual(["loss", "u(0.1, 0.3)"]);
  });

  test("resolves daily cycles before a probe, and says that the rest of the field is off", async () => {
    const frequency = 2 * PI * 365;
    const depth = sqrt(2 / frequency);
    const u = `exp(-x/${depth})*cos(${frequency}*t - x/${depth})`;
    const { report } = await solve({
      domain: { box: [[0, 0.1]] },
      initial: u,
      boundary: { default: { dirichlet: u } },
      probes: [[0.7, 0.02]],
      accuracy: 1e-3,
    });
    expectWithinBar(report.probes[0], exp(-0.02 / depth) * cos(0.7 * frequency - 0.02 / depth), 2.1e-3);
    expect(report.steps.at(-1)!.cells).toBeLessThan(365 * 2);
    expect(report.fieldError).toBeGreaterThan(0.02);
  });

  test("does not trust degrees that agree because they all miss the data", async () => {
    const boundary = { xmin: { robin: { coefficient: 300, value: "300*cos(730*pi*t)" } }, xmax: { neumann: 0 } };
    const { report } = await solve({
      domain: { box: [[0, 0.1]] },
      boundary,
      probes: [[0.6, 0.01]],
      accuracy: 1e-3,
      refinement: { maxSteps: 3 },
    });
    // The cycles have an amplitude above 0.5 at the probe, and no interval resolves one.
    expect(report.stopped).toBe("maxSteps");
    expect(report.probes[0].errors!.u).toBeGreaterThan(0.5);
  });

  test("holds for the root mean square of the field if there are no goals", async () => {
    const { report } = await solve({
      domain: "interval",
      endTime: 0.2,
      initial: "sin(3*pi*x)",
      exact: "exp(-9*pi^2*t)*sin(3*pi*x)",
      accuracy: 1e-4,
    });
    const share = report.steps.at(-1)!.errors!.fields.u / sqrt(0.2) / 2;
    expect(report.stopped).toBe("accuracy");
    expect(report.fieldError).toBeLessThan(1e-4);
    expect(share).toBeLessThan(report.fieldError!);
    expect(share).toBeGreaterThan(report.fieldError! / 10);
  });

  test("serves more probes than it has adjoints", async () => {
    const probes = Array.from({ length: 60 }, (_, k) => [0.003 * (k + 1), (0.37 * k) % 1]);
    const { report } = await solve({ ...decay, probes });
    expect(report.stopped).toBe("accuracy");
    report.probes.forEach((probe) => expectWithinBar(probe, decayed(probe.point[0], probe.point[1]), 1e-3));
  });

  test("ends at once if its only probe has a prescribed value", async () => {
    const u = "exp(-20*(x - t)^2)";
    const boundary = { default: { dirichlet: u } };
    const { report } = await solve({ ...decay, initial: u, boundary, probes: [[0.1, 0]], accuracy: 1e-4 });
    expect([report.stopped, report.steps.length]).toEqual(["accuracy", 1]);
    expectWithinBar(report.probes[0], exp(-0.2), 1e-6);
  });

  test("reaches its accuracy however near the first mesh comes to it", async () => {
    const { report: first } = await solve({ ...decay, accuracy: 0.5 });
    for (const factor of [0.99, 1.01, 1.9, 1.99, 2.01]) {
      const { report } = await solve({ ...decay, accuracy: factor * first.steps[0].accuracy! });
      expect(report.stopped).toBe("accuracy");
    }
  });

  test("ends at once if nothing happens", async () => {
    const boundary = { default: { robin: { coefficient: 5, value: 100 } } };
    const { report } = await solve({ ...decay, initial: 20, boundary, quantities: { loss: { flow: "xmax" } } });
    expect([report.stopped, report.steps.length]).toEqual(["accuracy", 1]);
  });

  test("works on a nonlinear equation", async () => {
    const { report } = await solve({
      domain: "interval",
      initial: 0.1,
      source: "5*u*(1 - u)",
      boundary: { default: { neumann: 0 } },
      probes: [[0.6, 0.5]],
      accuracy: 1e-4,
    });
    expectWithinBar(report.probes[0], 1 / (1 + 9 * exp(-3)), 1e-4);
  });

  test("goes on from a saved run to a finer accuracy", async () => {
    const rough = { ...decay, initial: 1, accuracy: "1%" };
    const { report, last, marks } = await solve(rough);
    const bytes = saveSolution({ solution: last!.solution, problem: rough, marks, steps: report.steps });
    expect(loadSolution(bytes).at([0.1, 0.3]).u).toBeCloseTo(report.probes[0].values.u as number, 12);
    const finer = await solveProblem(createProblem({ ...rough, accuracy: "0.001%" }), {
      resume: readSavedSolution(bytes),
    });
    const dofsOf = ({ steps }) => steps.map(({ dofs }) => dofs);
    expect(dofsOf(finer.report).slice(0, report.steps.length)).toEqual(dofsOf(report));
    const exact = [1, 3, 5].reduce((sum, n) => sum + (4 / (n * PI)) * exp(-0.1 * (n * PI) ** 2) * sin(0.3 * n * PI), 0);
    expectWithinBar(finer.report.probes[0], exact, 1.3e-5);
  });
});

test.each([
  [{ source: "u - u^3" }, "P4 ⊗ P4"],
  [{ diffusion: "1 + u^2" }, "P4 ⊗ P3"],
  [{ source: "x" }, "P4 ⊗ P3"],
])("a plane problem with %j gets the elements %s", async (options, name) => {
  const { last } = await solve({
    domain: "square",
    endTime: 0.1,
    ...options,
    accuracy: 0.5,
    refinement: { maxSteps: 1 },
  });
  expect(last!.solution.space.elements.u.name).toBe(name);
});

describe("what the file fixes stays fixed", () => {
  test.each([
    [{ degree: 1 }, "P1 ⊗ P1"],
    [{ degree: { time: 2, space: 3 } }, "P2 ⊗ P3"],
    [{ degree: 2, fields: { u: "P3" } }, "P3 ⊗ P3"],
  ])("the elements of %j", async (discretization, name) => {
    const { report, last } = await solve({ ...decay, discretization });
    expect(last!.solution.space.elements.u.name).toBe(name);
    expectWithinBar(report.probes[0], decayed(0.1, 0.3), 1.05e-3);
  });

  test("the first mesh, the weights and the strategy", async () => {
    const { report } = await solve({
      ...decay,
      initialMesh: { timeIntervals: 3 },
      weights: "none",
      refinement: { strategy: "uniform" },
      accuracy: 1e-5,
    });
    expect(report.steps.slice(0, 2).map(({ cells }) => cells)).toEqual([3, 12]);
    expectWithinBar(report.probes[0], decayed(0.1, 0.3), 1e-5);
  });
});

describe("an accuracy that is out of reach", () => {
  test("keeps the values with their bars, and says why", async () => {
    const { report } = await solve({ ...decay, initial: 1, accuracy: 1e-7, refinement: { maxDofs: 300 } });
    expect(report.stopped).toBe("maxDofs");
    expect(report.warnings![0]).toMatch(/accuracy of 0.00001% was not reached.* u at \(0.1, 0.3\).*maxDofs/);
    expect(report.probes[0].errors!.u).toBeGreaterThan(1e-7);
  });

  test("ends soon for a value on a singularity", async () => {
    const { report } = await solve({
      ...decay,
      initial: 1,
      probes: [],
      quantities: { first: { flow: "xmin", time: 0 } },
    });
    expect(["stalled", "precision"]).toContain(report.stopped);
    expect(report.warnings![0]).toMatch(/first.*singularity/);
    expect(report.steps.at(-1)!.dofs).toBeLessThan(1e5);
  });

  test("does not lose the run to a quantity without a value", async () => {
    const { report } = await solve({ ...decay, quantities: { root: { mean: "sqrt(u - 2)" } } });
    expect(report.stopped).toBe("done");
    expect(report.warnings!.join()).toMatch(/root has no value/);
    expectWithinBar(report.probes[0], decayed(0.1, 0.3), 1e-3);
  });
});

describe("refusals", () => {
  test.each([
    [0, /above 0/],
    ["-1%", /above 0/],
    ["150%", /below 100%/],
    [5, /write 5%/],
    ["0,1%", /decimal comma.*0\.1%/],
  ])("accuracy: %s", (accuracy, message) => expect(() => createProblem({ ...decay, accuracy })).toThrow(message));

  test("simplices", () =>
    expect(solve({ ...decay, discretization: { mesh: "simplex" } })).rejects.toThrow(/need prisms/));

  test("an equation whose elements ignore the degree", () => {
    const equation = heat({ initial: 1 });
    const stubborn = { ...equation, elements: (cell) => equation.elements!(cell, { time: 1, space: 1 }) };
    const plugins = [{ equations: { stubborn: equationPlugin({ keys: {}, create: () => stubborn }) } }];
    return expect(solve({ equation: "stubborn", domain: "interval", accuracy: 0.01 }, { plugins })).rejects.toThrow(
      /do not change with the degree/,
    );
  });
});

describe("errors that are the same with every degree", () => {
  const switched = { domain: "interval", boundary: { xmin: { dirichlet: "t > 0.3" }, xmax: { dirichlet: 0 } } };

  test("the bar of an extreme holds the ripple after a switch, and the scale leaves it out", async () => {
    const quantities = { all: { max: "u" }, later: { max: "u", time: [0.4, 1] } };
    const { report, last } = await solve({ ...switched, quantities, accuracy: "1%", refinement: { maxSteps: 2 } });
    const { all, later } = last.answers.quantities;
    expect(all.value - all.overshoot).toBeCloseTo(1, 6);
    expect(all.error).toBeGreaterThan(all.value - 1);
    expect(later.value).toBeCloseTo(1, 6);
    expect(later.scale).toBeCloseTo(1, 1);
    expect(report.warnings.filter((text) => text.includes("overshoots"))).toEqual([
      expect.stringContaining("all is off"),
    ]);
  });

  test.each([
    ["a quench", { domain: "interval", initial: 1 }],
    ["a hot side", { domain: "square", steady: true, boundary: { xmin: { dirichlet: 1 }, default: { dirichlet: 0 } } }],
  ])("without an accuracy, the largest value of %s is 1 up to the ripple that a warning names", async (_, problem) => {
    const settings = { discretization: { degree: 3 }, initialMesh: { uniform: 2 }, refinement: { maxSteps: 1 } };
    const { report } = await solve({ ...problem, ...settings, quantities: { hottest: { max: "u" } } });
    const [, ripple] = /hottest is off by about ([\d.]+)/.exec(report.warnings.join());
    expect(report.quantities.hottest.value - Number(ripple)).toBeCloseTo(1, 1);
  });

  test("a thin layer inside a cell is within the bar that ends the run", async () => {
    const { report } = await solve({
      domain: "interval",
      steady: true,
      diffusion: "abs(x - 0.3137) < 5e-4 ? 1e-3 : 1",
      boundary: { xmin: { neumann: -1 }, xmax: { dirichlet: 1 } },
      probes: [[0]],
      accuracy: "10%",
    });
    expect(report.stopped).toBe("accuracy");
    expectWithinBar(report.probes[0], -0.999, 0.2);
  });
});
