import { expect, test } from "vitest";
import { createProblem, solveProblem } from "../src/index.js";

/** u = 20 + t + x²/2 on the unit square, which degree 2 reproduces. */
const warming = {
  domain: "square",
  endTime: 2,
  parameters: { ambient: 20 },
  initial: "20 + x^2/2",
  boundary: { xmax: { neumann: 1 }, default: { neumann: 0 } },
  discretization: { degree: 2 },
  refinement: { strategy: "none" },
};

async function solve(quantities) {
  return (await solveProblem(createProblem({ ...warming, quantities }))).report;
}

test("each kind of quantity has its exact value", async () => {
  const cases = {
    stored: [{ integral: "3*(u - ambient)", time: 2 }, 6.5],
    average: [{ mean: "u" }, 21 + 1 / 6],
    walls: [{ mean: "u", over: "default", time: [0, "1/2"] }, 20.25 + 1 / 9],
    hottest: [{ max: "u" }, 22.5],
    coldest: [{ min: "u - t", over: "xmax" }, 20.5],
    rate: [{ flow: "xmax", time: 0.3 }, -1],
    total: [{ flow: "xmax" }, -2],
    weighted: [{ integral: "x*flux_x^2", time: 1 }, 0.25],
    area: [{ integral: 1, time: 0 }, 1],
    hot: [{ mean: "u > 21.02", over: "ymin", time: 1 }, 0.8],
  };
  const entries = Object.entries(cases);
  const { quantities, warnings } = await solve({
    ...Object.fromEntries(entries.map(([name, [quantity]]) => [name, quantity])),
    vector: { mean: "flux", time: 1 },
  });
  for (const [name, [, value]] of entries) expect(quantities![name].value, name).toBeCloseTo(value as number, 6);
  expect(quantities!.vector.value).toEqual([expect.closeTo(-0.5, 6), expect.closeTo(0, 6)]);
  expect(quantities!.hottest.point!.slice(0, 2)).toEqual([2, 1]);
  expect(warnings).toBeUndefined();
});

test("an expression without a value costs neither the run nor the other quantities", async () => {
  const { quantities, warnings, stopped } = await solve({ root: { mean: "sqrt(21 - u)" }, top: { max: "u" } });
  expect(stopped).toBe("done");
  expect(quantities).toMatchObject({ root: { value: NaN }, top: { value: expect.closeTo(22.5, 6) } });
  expect(warnings).toEqual([expect.stringMatching(/root has no value.*NaN at \(t, x, y\)/)]);
});

test.each([
  [{ mean: "v" }, /q\.mean.*unknown name "v"/s],
  [{ mean: "2*flux" }, /q\.mean.*components flux_x, flux_y/s],
  [{ mean: "u*z" }, /q\.mean.*z is a coordinate/s],
  [{ mean: "u", over: "top" }, /q\.over.*no region or boundary "top"/s],
  [{ flow: "top" }, /q\.flow.*no boundary "top"/s],
  [{ force: "xmax" }, /q\.force.*defines no force/s],
  [{ max: "u", time: 3 }, /q\.time.*3 is outside the run/s],
  [{ max: "u", time: [-1, 1] }, /q\.time.*-1 is outside the run/s],
  [{ max: "u", time: [1, 0.5] }, /q\.time.*must end after/s],
  [{ max: "u", time: [0, 1, 2] }, /q\.time.*one time, or an interval/s],
  [{ max: "u", min: "u" }, /cannot be given together/],
  [{ flow: "xmax", over: "xmin" }, /cannot be given together|is missing/],
  [{ meen: "u" }, /did you mean "mean"/],
  [{ time: 1 }, /q.*integral.*mean/s],
])("%j is refused before the solve", (q, message) => {
  expect(() => createProblem({ ...warming, quantities: { q } })).toThrow(message);
});

test("the quantities of a steady state have no time", async () => {
  const steady = { domain: "interval", steady: true, source: 8, discretization: { degree: 2 } };
  const problem = createProblem({ ...steady, quantities: { out: { flow: "default" }, top: { max: "u" } } });
  expect((await solveProblem(problem)).report.quantities).toEqual({
    out: { value: expect.closeTo(8, 8) },
    top: { value: expect.closeTo(1, 8), point: [expect.closeTo(0.5, 3)] },
  });
  expect(() => createProblem({ ...steady, quantities: { q: { max: "u", time: 1 } } })).toThrow(/q\.time.*no time/s);
});

test("a narrow window in a quantity's expression is found", async () => {
  // u = x (1 − x), which is 0.1771 at x = 0.77.
  const quantities = {
    strip: { integral: "1e4*u*(abs(x - 0.77) < 5e-5)" },
    peak: { max: "u*(abs(x - 0.77) < 5e-5)" },
  };
  const problem = createProblem({ domain: "interval", steady: true, source: 2, accuracy: "1%", quantities });
  const { report } = await solveProblem(problem);
  expect(report.stopped).toBe("accuracy");
  expect(report.quantities.strip.value).toBeCloseTo(0.1771, 6);
  expect(report.quantities.peak.value).toBeCloseTo(0.1771, 4);
});

test("a quantity without a value says why, and names no time in a steady problem", async () => {
  const quantities = { axis: { mean: "u", over: "xmin" }, root: { mean: "sqrt(u - 2)" } };
  const rod = { domain: "interval", steady: true, symmetry: "axial", source: 4, accuracy: "1%", quantities };
  expect((await solveProblem(createProblem(rod))).report.warnings).toEqual([
    expect.stringContaining("not reached for axis, root"),
    expect.stringContaining("no area"),
    expect.stringMatching(/NaN at \(x\) = \([\d.]+\)$/),
  ]);
});

test("a probe too early for the first mesh is named as the cause", async () => {
  const problem = createProblem({ domain: "interval", initial: "sin(pi*x)", accuracy: "1%", probes: [[1e-12, 0.5]] });
  await expect(solveProblem(problem)).rejects.toThrow("asked for at t = 1e-12");
});
