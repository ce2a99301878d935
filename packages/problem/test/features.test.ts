import { describe, expect, test } from "vitest";
import { createProblem, solveProblem } from "../src/index.js";
import { ball, run, spot, wall } from "./features.js";

const PULSE = "(0.3 < t < 0.30003)/3e-5";
const onSide = (condition: object) => ({ boundary: { xmin: condition, default: { neumann: 0 } } });

describe("narrow data arrive whole on the coarsest mesh", () => {
  test.each([
    ["a pulse", { domain: "cube", source: PULSE }],
    ["a train of pulses", { domain: "square", source: "200*x*(mod(t, 0.1) < 1e-3)" }],
    ["a Gaussian in time", { domain: "interval", source: "exp(-((t - 0.377)/1e-5)^2)/(sqrt(pi)*1e-5)" }],
    ["a hat", { domain: "interval", source: "1e4*max(0, 1 - abs(x - 0.3)/1e-4)" }],
    ["a spot", { domain: "square", source: spot([0.313, 0.771]) }],
    ["a spot in a corner", { domain: "square", source: `4*${spot([0, 1])}` }],
    ["a spot on a background", { domain: "square", source: `300*(x - 0.5) + ${spot([0.313, 0.771])}` }],
    ["a slanted line", { domain: "square", source: "(abs(y - 0.3 - x/2) < 1e-4)/2e-4" }],
    ["a disc at the start", { domain: "square", initial: ball([0.313, 0.771]) }],
    ["a moving spot", { domain: "interval", source: spot(["0.2 + 0.6*t"]) }],
    ["a pulse beside a spot", { domain: "interval", source: `(${PULSE} + ${spot([0.7])})/2` }],
    ["a pulse through an end", { domain: "interval", ...onSide({ neumann: PULSE }) }],
    ["a pulsed spot on a side", { domain: "square", ...onSide({ neumann: `${PULSE}*(0.4 < y < 0.4001)/1e-4` }) }],
    ["a pulse of Robin data", { domain: "square", ...onSide({ robin: { coefficient: 1e-6, value: PULSE } }) }],
  ])("%s", async (_, data) => {
    expect(Math.abs((await run(data)).total - 1)).toBeLessThan(1e-4);
  });
});

test("a pulse of Dirichlet data shows in the oscillation", async () => {
  const { last } = await run({ domain: "interval", ...onSide({ dirichlet: PULSE }) });
  expect(last.estimate.oscillation).toBeGreaterThan(1);
});

test("a thin insulating layer brings a warning while the mesh misses it", async () => {
  const { report } = await solveProblem(createProblem({ ...wall, refinement: { strategy: "none" } }));
  expect(report.warnings?.join()).toContain("a coefficient has a narrow feature");
});

describe("data of extreme size", () => {
  const solved = (size: number, initial = `${size}*sin(pi*x)`) =>
    solveProblem(createProblem({ domain: "interval", initial, refinement: { maxDofs: 300 } }));

  test.each([1e100, 1e-100])("%d scales the result", async (size) => {
    const [unit, scaled] = [await solved(1), await solved(size)].map(({ report }) => report.steps.at(-1)!);
    expect(scaled.dofs).toBe(unit.dofs);
    expect(scaled.eta / size / unit.eta).toBeCloseTo(1, 8);
  });

  test.each([
    [1e-160, "small"],
    [1e-300, "small"],
    [1e160, "large"],
    [1e300, "large"],
  ])("%d is refused", async (size, word) => {
    const message = (error: Error) => error.message;
    expect(await solved(size).then(() => "solved", message)).toContain(`too ${word}`);
    expect(await solved(size, `${size}`).then(() => "solved", message)).toContain(`too ${word}`);
  });
});

test("T is the time only in a file that writes its coordinates in capitals", () => {
  const source = "exp(-T)";
  expect(() => createProblem({ domain: "interval", source })).toThrow("write u for the solution and t for the time");
  expect(() => createProblem({ domain: "interval", source, initial: "x" })).toThrow("write u");
  expect(createProblem({ domain: "interval", source, initial: "X" }).notes.join()).toContain("read as the time");
  expect(createProblem({ domain: "interval", source, parameters: { T: 1 } }).notes).toEqual([]);
});
