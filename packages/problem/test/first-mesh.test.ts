import { physicalPoint, refineUniformly } from "@st/core";
import { createSpace } from "@st/fosls";
import { readSavedSolution, saveSolution } from "@st/io";
import { describe, expect, test } from "vitest";
import { createProblem, loadSolution, solveProblem } from "../src/index.js";

const nodesOf = (data: object, options = {}) => [
  ...createProblem({ domain: "interval", ...data }).createMesh(options).timeNodes!,
];

describe("switches become nodes", () => {
  test.each([
    ["t < 0.5", [0.5]],
    ["x*(0.3 < t <= 0.30000003)", [0.3, 0.30000003]],
    ["mod(t, 0.4) < 0.01 ? 1 : x", [0.01, 0.4, 0.41, 0.8, 0.81]],
    ["t < 0.5 && mod(t, 0.4) < 0.01", [0.01, 0.4, 0.41]],
    ["floor(3*t^2) + abs(t - 0.25)", [0.25, Math.sqrt(1 / 3), Math.sqrt(2 / 3)]],
    ["min(5*t, 1)*heaviside(t - 0.1)", [0.1, 0.2]],
    ["sin(4*pi*t) > 0", [0.25, 0.5, 0.75]],
    ["(t > 0) + (t <= 1) + (x < t) + sin(100*t) + max(t, -1)", []],
  ])("%s", (source, times) => {
    expect(nodesOf({ source })).toEqual([0, ...times, 1].map((time) => expect.closeTo(time, 12)));
  });

  test("in any data, but not in the exact solution", () => {
    const boundary = { default: { robin: { coefficient: "1 + (t > 0.2)", value: "t > 0.4" } } };
    expect(nodesOf({ boundary, diffusion: "t < 0.6 ? 1 : 2", exact: "t < 0.9" })).toEqual([0, 0.2, 0.4, 0.6, 1]);
  });

  test("unless the file fixes the mesh; listed times always do", () => {
    const data = { source: "t < 0.3", initialMesh: { timeIntervals: 2, times: [0.9] } };
    expect(nodesOf(data, { times: [0.7], timeIntervals: 5 })).toEqual([0, 0.5, 0.7, 0.9, 1]);
    expect(nodesOf({ source: "t < 0.26" }, { timeIntervals: 4 })).toEqual([0, 0.26, 0.5, 0.75, 1]);
    expect(() => nodesOf({ initialMesh: { times: [2] } })).toThrow("the time 2 is not in [0, 1]");
  });

  test("thousands of them bring a warning", () => {
    const problem = createProblem({ domain: "interval", source: "mod(t, 1e-4) < 1e-5" });
    expect(problem.createMesh().cellCount).toBe(1);
    expect(problem.meshWarnings[0]).toContain("too many to be nodes");
  });
});

test.each(["prism", "simplex"])("a %s mesh with uneven nodes finds its points", (mesh) => {
  const data = { domain: "square", discretization: { mesh }, initialMesh: { times: [1e-6, 0.7] } };
  const refined = refineUniformly(createProblem(data).createMesh());
  for (const t of [0, 3e-7, 1e-6, 0.2, 0.7, 0.93, 1]) {
    const { cell, reference } = refined.locate([t, 0.3, 0.6])!;
    expect([...physicalPoint(refined, cell, reference)]).toEqual([t, 0.3, 0.6].map((x) => expect.closeTo(x, 14)));
  }
  expect(refined.locate([1.01, 0.3, 0.6])).toBeUndefined();
});

test("the default first mesh keeps to the budget, and says so", () => {
  const domain = {
    box: [
      [0, 1],
      [0, 1],
    ],
    divisions: [16, 16],
  };
  const problem = createProblem({ domain, refinement: { maxDofs: 20_000 } });
  const { dofs } = createSpace({ equation: problem.equation, mesh: problem.createMesh() });
  expect(dofs).toBeGreaterThan(15_000);
  expect(dofs).toBeLessThanOrEqual(20_000);
  expect(problem.notes[0]).toContain("and not 16");
});

describe("a saved run", () => {
  const domain = (left: number[], right: number[]) => ({ regions: { left, right } });
  const data = {
    domain: {
      vertices: [[0], [0.5], [1]],
      cells: [
        [0, 1],
        [1, 2],
      ],
      ...domain([0], [1]),
    },
    source: { regions: { left: "t < 0.3", right: 0 } },
    refinement: { maxSteps: 2 },
  };

  async function saved(problem = createProblem(data)) {
    const { last, marks, report } = await solveProblem(problem);
    return saveSolution({ solution: last!.solution, problem: data, marks, steps: report.steps });
  }

  test("keeps its own nodes and degrees, whatever the defaults are", async () => {
    const problem = createProblem(data);
    const degree = { time: 3, space: 2 };
    const bytes = await saved({ ...problem, degree, createMesh: () => problem.createMesh({ times: [0.77] }) });
    expect(readSavedSolution(bytes).choices).toMatchObject({ timeNodes: [0, 0.3, 0.5, 0.77, 1], degree });
    expect(loadSolution(bytes).at([0.4, 0.3]).u).toBeCloseTo(readSavedSolution(bytes).at([0.4, 0.3]).u as number, 12);
    const { report, last } = await solveProblem(problem, { resume: readSavedSolution(bytes) });
    expect(report.steps).toHaveLength(2);
    expect(last!.solution.space.elements.u.degrees).toEqual([3, 2]);
  });

  test("loses its steps if the regions of its mesh were swapped", async () => {
    const resume = readSavedSolution(await saved());
    const swapped = createProblem({ ...data, domain: { ...data.domain, ...domain([1], [0]) } });
    const { report } = await solveProblem({ ...swapped, data: createProblem(data).data }, { resume });
    expect(report.notes.join()).toContain("the mesh file has changed");
    expect(report.steps[0].cells).toBe(resume.cellCount);
  });
});
