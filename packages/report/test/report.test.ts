import { createProblem, solveProblem } from "@st/problem";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatValue, summary } from "../src/index.js";
import {
  answersMarkup,
  conclusion,
  quantityHistories,
  runFiles,
  stepRows,
  StepTable,
  withoutRoundOff,
} from "../src/internal.js";
import { quantityFiles } from "../src/quantity-files.js";

test.each([
  [72.86149, 0.0271, "72.86 ± 0.03"],
  [72.86149, 0.03, "72.86 ± 0.03"],
  [13.2, 0.00123, "13.2000 ± 0.0013"],
  [100012.3, 41, "100010 ± 50"],
  [-0.0001, 0.03, "0.00 ± 0.03"],
  [1.23456e-7, 3e-10, "1.235e-7 ± 3e-10"],
  [4.2e9, 2e6, "4.200e9 ± 2e6"],
  [20, 1e-15, "20.0000000000 ± 1e-10"],
  [1.5, 0, "1.5 ± 0"],
  [1.5, Infinity, "1.5 ± ?"],
  [1 / 3, undefined, "0.3333333"],
  [[1.234, -0.5], [0.02, 0.3], "[1.23 ± 0.02, -0.5 ± 0.3]"],
])("%j with the bar %j reads %s", (value, error, text) => {
  expect(formatValue(value, error)).toBe(text);
});

test("a printed bar is never less than the true one, and rounding moves the value by at most half of it", () => {
  const digits = fc.integer({ min: 1, max: 999_999 });
  const power = fc.integer({ min: -40, max: 40 });
  const property = fc.property(digits, digits, power, fc.integer({ min: -9, max: 2 }), (a, b, p, q) => {
    const [value, error] = [a * 10 ** p, b * 10 ** (p + q)];
    const [centre, bar] = formatValue(value, error).split(" ± ").map(Number);
    expect(bar).toBeGreaterThanOrEqual(error * (1 - 1e-12));
    expect(Math.abs(centre - value)).toBeLessThanOrEqual(0.501 * bar);
  });
  fc.assert(property, { seed: 1 });
});

const problem = createProblem({
  domain: "interval",
  initial: "x^2/2",
  boundary: { xmax: { neumann: 1 }, xmin: { neumann: 0 } },
  discretization: { degree: 2 },
  refinement: { strategy: "none" },
  probes: [[1, 0]],
  quantities: { "=gain": { flow: "xmax", time: [0, 0.555] }, top: { max: "u" }, q: { mean: "flux" } },
});
const solved = solveProblem(problem);

test("values without an accuracy say once that they have no bar", async () => {
  const lines = summary((await solved).report);
  expect(lines).toContain("top = 1.5 at (t, x) = (1, 1)");
  expect(lines.filter((line) => line.includes("no error bar"))).toEqual([expect.stringContaining("accuracy: 0.1%")]);
});

test("a run with an accuracy shows its goals closing in, and ends as a success", async () => {
  const { report } = await solved;
  const step = (value, error) => ({
    ...report.steps[0],
    accuracy: error / 100,
    goals: [{ name: "top", value, error }],
  });
  const steps = [step(71.93, 2.1), step(72.86149, 0.0271)];
  const [heading, first, second] = new StepTable().lines(steps);
  expect(heading).toMatch(/accuracy +top$/);
  expect(first).toMatch(/2\.1% +72 ± 3$/);
  expect(second).toMatch(/0\.027% +72\.86 ± 0\.03$/);
  expect(stepRows(steps).rows[1].at(-1)).toBe("72.86 ± 0.03");
  const probes = [{ point: [1, 0], values: { u: 1.00012 }, errors: { u: 0.002 } }];
  const quantities = { top: { value: 72.86149, error: 0.0271 } };
  expect(
    summary({ ...report, balance: undefined, steps, probes, quantities, stopped: "accuracy", fieldError: 0.0123 }),
  ).toEqual([
    "Done: the accuracy is reached. The largest error bar is 0.027% of its scale.",
    "At (t, x) = (1, 0): u = 1.000 ± 0.002",
    "top = 72.86 ± 0.03",
    "The field as a whole is right to about 1.2% of its scale.",
  ]);
});

test("the tables hold each quantity, and its value at every time", async () => {
  const { report, last } = await solved;
  const [values, histories] = [...quantityFiles(report, quantityHistories(problem, last!.solution))].map(
    ({ content }) =>
      String(content)
        .trim()
        .split("\n")
        .map((line) => line.split(",")),
  );
  expect(values.map(([name]) => name)).toEqual(["quantity", "'=gain", "top", "q_x"]);
  expect(Number(values[1][1])).toBeCloseTo(-0.555, 8);
  expect(histories[0]).toEqual(["t", "'=gain", "top", "q_x"]);
  expect(histories.map(([t]) => t)).toEqual(expect.arrayContaining(["0", "0.07", "0.555", "1"]));
  for (const [t, ...row] of histories.slice(1).map((line) => line.map(Number))) {
    expect(row).toEqual([-1, t + 0.5, -0.5].map((value) => expect.closeTo(value, 7)));
  }
});

test("a used budget is a success, unless an accuracy was asked for", async () => {
  const { report } = await solved;
  expect(conclusion({ ...report, stopped: "maxDofs" })).toMatch(/^Done: the budget of unknowns is used/);
  expect(conclusion({ ...report, stopped: "memory" })).toMatch(/^Stopped/);
  const steps = [{ ...report.steps[0], accuracy: 0.1 }];
  expect(conclusion({ ...report, steps, stopped: "maxDofs" })).toMatch(/^Stopped/);
});

test.each([1, 1e-20])("round-off reads as 0, and a true value of the size %d does not", async (size) => {
  const symmetric = createProblem({
    domain: "interval",
    initial: `${size} * x * (1 - x)`,
    source: 2 * size,
    discretization: { degree: 2 },
    refinement: { strategy: "none" },
    probes: [[0.3, 0.5]],
    quantities: { net: { mean: "flux" } },
  });
  const { report, last } = await solveProblem(symmetric);
  const noisy = {
    ...report,
    probes: [{ point: [0.3, 0.5], values: { u: size / 4, flux: [-1.074469e-14 * size] } }],
    quantities: { net: { value: [3e-15 * size] } },
  };
  const lines = summary(withoutRoundOff(noisy, symmetric, last!.solution));
  expect(lines).toContain(`At (t, x) = (0.3, 0.5): u = ${formatValue(size / 4)}, flux = [0]`);
  expect(lines).toContain("net = [0]");
});

test("probes.csv has the error bars after the released columns", async () => {
  const { report, last, marks } = await solved;
  const probeLines = async (probes) => {
    for await (const { name, content } of runFiles(problem, { ...last!, marks, report: { ...report, probes } })) {
      if (name === "probes.csv") return String(content).trim().split("\n");
    }
    return [];
  };
  const plain = await probeLines(report.probes);
  expect(plain[0]).toBe("t,x,u,flux_x");
  expect(await probeLines([{ ...report.probes[0], errors: { u: 0.002, flux: [0.03] } }])).toEqual([
    `${plain[0]},u_error,flux_x_error`,
    `${plain[1]},0.002,0.03`,
  ]);
});

async function pageOf(data) {
  const posed = createProblem({ refinement: { strategy: "none" }, ...data });
  const { report, last, marks } = await solveProblem(posed);
  const files = {};
  for await (const { name, content } of runFiles(posed, { ...last!, marks, report })) files[name] = content;
  return files;
}

test("the page leads with the answers, keeps names as text, and loads nothing", async () => {
  const markup = "</script><img src=x>";
  const { "report.html": page } = await pageOf({
    ...problem.document.data,
    title: markup,
    quantities: { [markup]: { max: "u" } },
  });
  const headings = [...page.matchAll(/<h2>(.*?)<\/h2>/g)].map(([, text]) => text);
  expect(headings.slice(0, 2)).toEqual(["Answers", "Solution"]);
  expect(page).toContain('<th scope="row">&lt;/script&gt;&lt;img src=x&gt;</th><td class="st-lead">1.5</td>');
  expect(page).toContain("These values carry no error bar");
  expect(page).toContain("<title>u at probe A</title>");
  expect(page).not.toContain("<img");
  expect(page.match(/<\/script>/g)).toHaveLength(1);
  expect(page.replace(/xmlns(:xlink)?=".*?"/g, "")).not.toMatch(/https?:|<link/);
});

test("the table shows each bar beside its value, and the error of the whole field", async () => {
  const { report } = await solved;
  const probes = [{ point: [1, 0], values: { u: 1.00012, flux: [-1e-14] }, errors: { u: 0.002, flux: [0.03] } }];
  const text = answersMarkup({ ...report, quantities: undefined, probes, fieldError: 0.0123 }).replace(/<.*?>/g, "");
  expect(text).toContain("(1, 0)1.000 ± 0.0020.00 ± 0.03");
  expect(text).toContain("right to about 1.2% of its scale");
});

test("the slices of a folder share one colour scale", async () => {
  const files = await pageOf({ domain: "square", source: 1, boundary: { default: { neumann: 0 } } });
  // u = t, so on scales of their own the slices would have different numbers on their colour bars.
  const numbers = (k) => [...files[`solution-u-${k}.svg`].matchAll(/<text[^>]*>([\d.]+)</g)].map(([, text]) => text);
  expect(numbers(1)).toEqual(numbers(3));
  expect(files["solution-u-1.svg"].match(/base64,[^"]*/)[0]).not.toBe(
    files["solution-u-3.svg"].match(/base64,[^"]*/)[0],
  );
});
