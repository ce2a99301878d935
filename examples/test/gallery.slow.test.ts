import { readFileSync } from "node:fs";
import { createProblem, parseProblem, solveProblem } from "@st/problem";
import { expect, test } from "vitest";

const { cos, cosh, exp, PI, sin, sinh, sqrt, tanh } = Math;
const read = (path: string) => readFileSync(new URL(path, import.meta.url), "utf8");

/** With u = A(t) sin πx, the amplitude solves A″ = μ² A − 100, A(0) = 0 and A′(1) + π² A(1) = 0. This is A(1). */
function controlled(): number {
  const mu = sqrt(PI ** 4 + 100);
  return (100 / mu ** 2) * ((mu * (cosh(mu) - 1)) / (mu * cosh(mu) + PI ** 2 * sinh(mu)));
}

/** The amplitude of a plane wave solves A′ = (1 − D k²) A − A³. */
function stripes(t: number, x: number, y: number): number {
  const growth = 1 - 0.002 * 8 * PI ** 2;
  return sqrt(growth / (1 + (growth / 0.09 - 1) * exp(-2 * growth * t))) * cos(2 * PI * (x + y) - t);
}

/** Terzaghi's series at the closed end. */
function consolidated(t: number): number {
  return [1, 3, 5].reduce((sum, n, k) => sum + ((4 * (-1) ** k) / (n * PI)) * exp(-((n * PI) ** 2 * t) / 4), 0);
}

/** 10 + 8 Im(cosh(k (L − x)) / cosh(k L)) with k = (1 + i) √(ω / 2κ). */
function wall(x: number): number {
  const k = sqrt(PI / 86400 / 5e-7);
  const [near, far] = [k * (0.3 - x), k * 0.3].map((s) => ({ re: cosh(s) * cos(s), im: sinh(s) * sin(s) }));
  return 10 + (8 * (near.im * far.re - near.re * far.im)) / (far.re ** 2 + far.im ** 2);
}

test.each([
  ["optimal-control", controlled(), 5e-4],
  ["sensors", sin(0.1 * PI) + sin(0.2 * PI) / 2, 5e-3],
  ["allen-cahn", (1 - tanh((1.7 - 2.4 / sqrt(2)) / (0.2 * sqrt(2)))) / 2, 1e-2],
  ["stripes", stripes(2, 0.25, 0.1), 1e-2],
  ["eddy-currents", -cos(0.3 * PI) * sin(0.4 * PI) * exp(-0.1 * PI ** 2), 1e-3],
  ["schroedinger", sin(PI / 4) * cos(0.2 * PI ** 2) + cos(0.8 * PI ** 2), 3e-3],
  ["biot", consolidated(0.5), 2e-3],
  ["daily-cycle", wall(0.1), 1.6e-2],
])("%s has the known value", async (name, known, tolerance) => {
  const text = read(`../problems/${name}.yaml`);
  const { report } = await solveProblem(createProblem(parseProblem(text)));
  const [value] = Object.values(report.probes[0].values).flat() as number[];
  expect(Math.abs(value - known)).toBeLessThan(tolerance);
  expect(report.warnings ?? []).toEqual([]);
  expect(text).toContain(`= ${known.toPrecision(5)}`);
  expect(read("../../docs/gallery.md")).toContain(`\`\`\`yaml\n${text}\`\`\``);
});

test.each(["10%", "1%"])(
  "with an accuracy of %s, a front that coarse meshes lose is within its error bar",
  async (accuracy) => {
    const document = parseProblem(read("../problems/allen-cahn.yaml")).with([`accuracy=${accuracy}`]);
    const [{ values, errors }] = (await solveProblem(createProblem(document))).report.probes;
    expect(Math.abs(Number(values.u) - 0.494796)).toBeLessThan(Number(errors!.u));
  },
);
