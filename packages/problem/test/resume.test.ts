import { readSavedSolution, saveSolution } from "@st/io";
import { expect, test } from "vitest";
import { createProblem, solveProblem } from "../src/index.js";

const hotSide = { domain: "square", endTime: 100, boundary: { xmin: { dirichlet: 100 }, default: { dirichlet: 0 } } };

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
