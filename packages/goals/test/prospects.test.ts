import { expect, test } from "vitest";
import { Prospects } from "../src/accuracy/prospects.js";

/** The reason to stop after steps with these unknowns and bars. */
function verdict(accuracy: number, steps: number[][]) {
  const prospects = new Prospects({ accuracy, memoryLimit: 4e9 });
  return steps.map(([dofs, reached]) => prospects.after({ dofs }, reached)).at(-1);
}

test("a run that is still closing in on a narrow source goes on", () => {
  const steps = [
    [9e4, 1.7],
    [4.4e5, 0.5],
  ];
  expect(verdict(5e-3, steps)).toBeUndefined();
  expect(verdict(1e-5, steps)).toBe("memory");
});
