import { expect, test } from "vitest";
import { createProblem, solveProblem } from "../src/index.js";

test("a run that finds no solution reports no values, although a coarser mesh had some", async () => {
  const bratu = { domain: "interval", steady: true, source: "4*exp(u)", probes: [[0.5]] };
  const { report } = await solveProblem(createProblem(bratu));
  expect(report.steps.length).toBeGreaterThan(0);
  expect(report).toMatchObject({ stopped: "failed", probes: [], error: expect.stringContaining("no steady state") });
});
