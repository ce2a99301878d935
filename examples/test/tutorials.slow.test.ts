// Runs the problems of docs/tutorials as they are, and holds them to the accuracy that the tutorials state.
// The heat sink needs Debian's gmsh, python3-meshio and python3-dolfinx.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createProblem, parseProblem, solveProblem } from "@st/problem";
import { expect, test } from "vitest";
import { billetTemperature, pipeTemperature, plateTemperature, sheetTemperature } from "./references.js";

const readFile = (name: string): Uint8Array => readFileSync(new URL(`../problems/${name}`, import.meta.url));

async function reportOf(name: string) {
  return (await solveProblem(createProblem(parseProblem(readFile(`${name}.yaml`)), { readFile }))).report;
}

async function probesOf(name: string) {
  const { stopped, probes } = await reportOf(name);
  expect(stopped).toBe("accuracy");
  return { points: probes.map(({ point }) => point), u: probes.map(({ values }) => values.u as number) };
}

function expectWithin(tolerance: number, actual: readonly number[], expected: readonly number[]): void {
  expect(actual).toHaveLength(expected.length);
  expected.forEach((value, i) => expect(Math.abs(actual[i] - value), `probe ${i + 1}`).toBeLessThan(tolerance));
}

test("the insulated pipe agrees with finite volumes in the radius", async () => {
  const { points, u } = await probesOf("insulated-pipe");
  expectWithin(
    0.5,
    u,
    points.map(([t, radius]) => pipeTemperature(t, radius)),
  );
});

test("the moving source agrees with the heat kernel", async () => {
  const { points, u } = await probesOf("moving-source");
  expectWithin(
    0.4,
    u,
    points.map(([t, x, y]) => sheetTemperature(t, x, y)),
  );
});

test("the L-shape agrees with finite differences", async () => {
  const { points, u } = await probesOf("l-shape");
  expectWithin(
    1.5e-4,
    u,
    points.map(([t, x, y]) => plateTemperature(t, x, y)),
  );
});

test("the heat sink agrees with DOLFINx", async () => {
  const script = fileURLToPath(new URL("heat-sink.py", import.meta.url));
  const expected = JSON.parse(execFileSync("/usr/bin/python3", [script], { stdio: "pipe" }).toString());
  expectWithin(0.1, (await probesOf("heat-sink")).u, expected);
});

test("the billet agrees with finite volumes, within its error bars", async () => {
  const { probes, stopped } = await reportOf("billet");
  expect(stopped).toBe("accuracy");
  for (const { point, values, errors } of probes) {
    const [t, radius, y] = point;
    const error = Math.abs((values.u as number) - billetTemperature(t, radius, y));
    expect(error).toBeLessThan(errors!.u as number);
  }
});

test("the cylinder has Schäfer and Turek's drag, lift and pressure difference", async () => {
  const { probes, quantities } = await reportOf("cylinder");
  const [drag, lift] = (quantities!.force.value as number[]).map((force) => force / 0.002);
  const [front, back] = probes.map(({ values }) => values.pressure as number);
  expect(Math.abs(drag / 5.5795 - 1)).toBeLessThan(0.003);
  expect(Math.abs(lift / 0.010619 - 1)).toBeLessThan(0.03);
  expect(Math.abs((front - back) / 0.11752 - 1)).toBeLessThan(0.005);
});
