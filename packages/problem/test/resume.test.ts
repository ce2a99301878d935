import { estimate } from "@st/fosls";
import { readSavedSolution, saveSolution } from "@st/io";
import { expect, test } from "vitest";
import { createProblem, solveProblem } from "../src/index.js";

const hotSide = { domain: "square", endTime: 100, boundary: { xmin: { dirichlet: 100 }, default: { dirichlet: 0 } } };

const eddies = {
  equation: "custom",
  domain: {
    vertices: [
      [0, 0],
      [1, 0.2],
      [0.1, 1],
      [1, 1],
    ],
    cells: [
      [0, 1, 3],
      [0, 2, 3],
    ],
    regions: { coil: [0] },
  },
  fields: { E: "vector", B: "scalar", w: { rank: "scalar", where: "coil" } },
  residuals: [
    "dt(E) + curl(B) = [w, 0]",
    "B = curl(E)",
    { equation: "dt(w) = y", where: "coil" },
    { equation: "w = 1", where: "end" },
    { equation: "E = [y, 0]", where: "start" },
    { equation: "tangential(E) = 0", where: "boundary", exactly: true },
  ],
};

test("a saved solution with Nédélec elements and a field on a region is restored", async () => {
  const problem = createProblem({ ...eddies, refinement: { maxSteps: 3 } });
  const { last, marks, report } = await solveProblem(problem);
  const saved = readSavedSolution(
    saveSolution({ solution: last.solution, problem: eddies, marks, steps: report.steps }),
  );
  expect(estimate(saved.restore(last.solution.space)).eta / last.eta).toBeCloseTo(1, 9);
});

test.each([
  ["boundary data that jump", hotSide],
  ["an iterative solver", { domain: "square", initial: 1, solver: { name: "cg", tolerance: 0.01 } }],
])("with %s, a run that is resumed twice equals the unbroken one", async (_, data) => {
  const upTo = (maxSteps) => createProblem({ ...data, refinement: { maxSteps } });
  const sizes = ({ report }) => report.steps.map(({ cells, dofs }) => [cells, dofs]);
  let result = await solveProblem(upTo(5));
  for (const maxSteps of [7, 9]) {
    const bytes = saveSolution({ ...result.last, problem: data, marks: result.marks, steps: result.report.steps });
    result = await solveProblem(upTo(maxSteps), { resume: readSavedSolution(bytes) });
  }
  const unbroken = await solveProblem(upTo(9));
  expect(sizes(result)).toEqual(sizes(unbroken));
  expect(result.last.eta / unbroken.last.eta).toBeCloseTo(1, 9);
});
