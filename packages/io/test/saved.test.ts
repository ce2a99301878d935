import { readFileSync } from "node:fs";
import { adapt } from "@st/adapt";
import { InputError, physicalPoint } from "@st/core";
import { createSpace, estimate } from "@st/fosls";
import { prismMesh } from "@st/mesh-prism";
import { heat } from "@st/pde-heat";
import { describe, expect, test } from "vitest";
import { readSavedSolution, saveSolution } from "../src/index.js";
import { pack } from "../src/saved/container.js";
import {
  allRanks,
  CASES,
  END_TIME,
  MESHES,
  relativeDifference,
  roughSolution,
  scattered,
  shearedBox,
} from "./solutions.js";

function innerPoints(mesh) {
  const n = mesh.reference.dimension;
  return Array.from({ length: 10 }, (_, k) => {
    const reference = Array.from({ length: n }, (_, i) => (0.1 + scattered(n * k + i)) / (n + 1));
    return physicalPoint(mesh, Math.floor(scattered(k) * mesh.cellCount), reference);
  });
}

test.each(CASES)("a solution comes back, with and without its plugins: %s, d = %d, degree %j", (kind, d, degree) => {
  const { solution, marks } = roughSolution(kind, d, degree);
  const history = { problem: { source: "−é" }, steps: [{ eta: 0.1 }], marks };
  // A file's bytes need not start at an aligned address.
  const saved = readSavedSolution(Buffer.concat([Buffer.of(0), saveSolution({ solution, ...history })]).subarray(1));
  expect(saved).toMatchObject({ ...history, meshName: kind, endTime: END_TIME });
  expect({ ...saved.domain, locate: 0 }).toEqual({ ...solution.space.mesh.domain, locate: 0 });
  for (const point of innerPoints(solution.space.mesh)) {
    expect(relativeDifference(saved.at(point), solution.at(point))).toBeLessThan(1e-12);
  }
  for (let v = 0; v < saved.domain.vertices.length; v += d) {
    for (const t of [0, END_TIME]) expect(saved.at([t, ...saved.domain.vertices.slice(v, v + d)]).u).not.toBeNaN();
  }
  const mesh = saved.restoreMesh(MESHES[kind](saved.domain, { endTime: saved.endTime }));
  const restored = saved.restore(createSpace({ equation: allRanks, mesh, degree }));
  expect(relativeDifference(restored.cellValues, solution.cellValues)).toBeLessThan(1e-12);
});

test("a run that is saved and resumed ends as one that is not", async () => {
  const equation = heat({ initial: 1 });
  const run = async (mesh, maxSteps) => {
    const steps = [];
    for await (const step of adapt({ equation, mesh, maxSteps })) steps.push(step);
    return steps;
  };
  const whole = await run(prismMesh(shearedBox(2)), 7);
  const marks = whole.slice(1, 4).map((step) => step.marks);
  const saved = readSavedSolution(saveSolution({ solution: whole[3].solution, marks }));
  const resumed = await run(saved.restoreMesh(prismMesh(saved.domain)), 4);
  expect(resumed.map(({ dofs }) => dofs)).toEqual(whole.slice(3).map(({ dofs }) => dofs));
  expect(resumed.at(-1).eta).toBeCloseTo(whole.at(-1).eta, 10);
});

// The stored files must open in every release. Never write them anew; a new version of the format adds its own.
describe.each(["prism", "simplex"])("the stored version-1 file on a %s mesh", (kind) => {
  const exact = (t, x, y) => 1 + 2 * x - 3 * y + 4 * t;
  const saved = readSavedSolution(readFileSync(new URL(`data/version-1-${kind}.bin`, import.meta.url)));

  test("holds u = 1 + 2x − 3y + 4t", () => {
    for (const point of [
      [0, 0, 0],
      [0.3, 0.4, -0.7],
      [3, 2.1, -0.5],
    ]) {
      expect(relativeDifference(saved.at(point), [exact(...point), -2, 3])).toBeLessThan(1e-12);
    }
    expect(saved.domain.boundaries.flat()).toEqual(["a <b>"]);
  });

  test("can still be refined further", () => {
    const equation = heat({ initial: exact, source: 4, boundary: { default: { dirichlet: exact } } });
    const mesh = saved.restoreMesh(MESHES[kind](saved.domain, { endTime: saved.endTime, timeIntervals: 1 }));
    expect(estimate(saved.restore(createSpace({ equation, mesh }))).eta).toBeLessThan(1e-10);
  });
});

describe("refusals", () => {
  const { solution, marks } = roughSolution("prism", 1, 2);
  const bytes = saveSolution({ solution, marks });
  const saved = readSavedSolution(bytes);

  test("every truncation and every changed byte", () => {
    for (let at = 0; at < bytes.length; at += at < 64 ? 1 : 37) {
      expect(() => readSavedSolution(bytes.subarray(0, at))).toThrow(/truncated/);
      expect(() => readSavedSolution(bytes.with(at, bytes[at] ^ 16))).toThrow(InputError);
    }
  });

  test("a newer version, and another kind of file", () => {
    expect(() => readSavedSolution(bytes.with(8, 3))).toThrow(/version 3.*update st/);
    expect(() => readSavedSolution(Buffer.from("domain: square"))).toThrow(/no saved solution/);
    expect(() => readSavedSolution(pack({ steps: [], refinements: 1 }, {}))).toThrow(/corrupt: the array "marks.0"/);
    expect(() => readSavedSolution(pack({ steps: [], refinements: 0 }, {}))).toThrow(/corrupt: its domain/);
  });

  test("a point outside", () => {
    for (const point of [[3.001, -1], [1, 0.001], [1], [NaN, -1]]) expect(() => saved.at(point)).toThrow(/not in the/);
  });

  test("another mesh, equation or degree", () => {
    for (const options of [{ endTime: 3.001 }, { endTime: 3, timeIntervals: 2 }]) {
      expect(() => saved.restoreMesh(prismMesh(saved.domain, options))).toThrow(/not that of the saved solution/);
    }
    const { mesh } = solution.space;
    expect(() => saved.restore(createSpace({ equation: allRanks, mesh, degree: 1 }))).toThrow(/too low a degree/);
    const equation = { ...allRanks, fields: { u: 0, flux: 2 } };
    const { u, flux } = solution.space.elements;
    const space = createSpace({ equation: { ...equation, elements: () => ({ u, flux }) }, mesh });
    expect(() => saved.restore(space)).toThrow(/no field "flux" of rank 2/);
  });
});
