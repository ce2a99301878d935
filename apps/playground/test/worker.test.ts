import { physicalPoint } from "@st/core";
import { loadSolution, solveProblem } from "@st/problem";
import { examples } from "@st/problem/examples";
import fc from "fast-check";
import { gzipSync, strToU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { DEFAULT_CHOICES } from "../src/setup.js";
import { archiveOf } from "../src/worker/archive.js";
import { cylinderScene } from "../src/worker/cylinder-scene.js";
import { hullFaces, sectionFaces } from "../src/worker/faces.js";
import { History } from "../src/worker/history.js";
import { decodeSetup, encodeSetup } from "../src/worker/link.js";
import { plan } from "../src/worker/plan.js";
import { adoptMesh, problemOf } from "../src/worker/problem.js";
import { solve } from "../src/worker/solve.js";

const setupOf = (text, choices = {}, files = new Map()) => ({
  text,
  files,
  choices: { ...DEFAULT_CHOICES, ...choices },
});
const asIs = { label: "", set: [] };
const pipe = examples.find(({ name }) => name === "insulated-pipe")!.readFile("insulated-pipe.msh");

describe("a link", () => {
  test("restores any text, and the mesh that it names", async () => {
    const property = fc.asyncProperty(fc.string({ unit: "binary" }), fc.uint8Array(), async (title, bytes) => {
      const text = `domain: { file: meshes/a.msh }\ntitle: ${JSON.stringify(title)}`;
      const setup = setupOf(text, { degree: "2" }, new Map([["a.msh", bytes]]));
      const { code } = await encodeSetup({ ...setup, files: new Map([...setup.files, ["unrelated.msh", bytes]]) });
      expect(code).toMatch(/^[\w-]+$/);
      expect(await decodeSetup(code!)).toEqual(setup);
    });
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test("carries a custom equation, which can then be planned", async () => {
    const { text } = examples.find(({ name }) => name === "eddy-currents")!;
    const setup = await decodeSetup((await encodeSetup(setupOf(text))).code!);
    expect(plan(setup).fault).toBeUndefined();
    expect(problemOf(setup, asIs).equation.fields).toEqual({ E: 1, B: 0 });
    expect(plan(setupOf(text.replace("curl(E)", "curl(F)"))).fault).toMatchObject({ line: 9, column: 14 });
  });

  test("is refused when it is cut, changed, or holds something else", async () => {
    const code = (await encodeSetup(setupOf("domain: square\ninitial: sin(pi*x)"))).code!;
    const packed = (text) => Buffer.from(gzipSync(strToU8(text))).toString("base64url");
    const changed = code.slice(0, 40) + (code[40] === "A" ? "B" : "A") + code.slice(41);
    for (const bad of ["", "%%", code.slice(0, -4), changed, packed("null"), packed('{"version":1,"text":5}')])
      await expect(decodeSetup(bad)).rejects.toThrow("damaged");
    await expect(decodeSetup(packed('{"version":2}'))).rejects.toThrow("another version");
  });

  test("leaves out a mesh that is too large, and names it", async () => {
    const files = new Map([["big.msh", new Uint8Array(33e6)]]);
    const { code, leftOut } = await encodeSetup(setupOf("domain: { file: big.msh }", {}, files));
    expect([leftOut, (await decodeSetup(code!)).files.size]).toEqual(["big.msh", 0]);
  });
});

describe("a plan", () => {
  test("gives simplices the nearest thing to what only prisms can do", () => {
    const setup = setupOf("domain: interval\ndiscretization: { degree: { time: 1, space: 2 } }", {
      strategy: "directional",
    });
    const { variants } = plan(setup);
    expect(variants.map(({ label }) => label)).toEqual(["Prisms", "Simplices, isotropic, degree 1"]);
    expect(
      variants.map((variant) => problemOf(setup, variant)).map((p) => [p.degree.space, p.refinement.strategy]),
    ).toEqual([
      [2, "directional"],
      [1, "isotropic"],
    ]);
  });

  test.each([
    ["hat-1d", "any", ["Prisms", "Simplices"]],
    ["pulse", "any", ["Prisms", "Simplices"]],
    ["cavity", "prisms", ["Prisms"]],
    ["l-shape", "prisms", ["Prisms"]],
    ["daily-cycle", "prisms", ["Prisms"]],
    ["heat-sink", "prisms", ["Prisms"]],
    ["cylinder", "steady", ["Steady state"]],
  ])("offers %s only on the meshes that can run it", (name, kind, labels) => {
    const { text, files, readFile } = examples.find((example) => example.name === name)!;
    const setup = (mesh) => setupOf(text, { mesh }, new Map(files.map((file) => [file, readFile(file)])));
    const { meshes, variants } = plan(setup("both"));
    expect([meshes?.kind, variants.map(({ label }) => label)]).toEqual([kind, labels]);
    expect(plan(setup("simplex")).variants.map(({ label }) => label)).toEqual(labels.slice(-1));
  });

  test("places a fault, and asks for a missing mesh", () => {
    expect(plan(setupOf("domain: square\ninitial: 1 + sinn(x)")).fault).toMatchObject({ line: 2, column: 14 });
    expect(plan(setupOf("domain: { file: a.msh }")).fault?.message).toMatch(/a\.msh: drop this file/);
  });
});

describe("a dropped mesh", () => {
  const name = 'a: "b" #c\n.msh';
  const files = new Map([[name, pipe]]);

  test.each([
    ["# mine\ndomain: square\nendTime: 7", true, 7],
    ['{ // JSON\n"domain": "square", "endTime": 7 }', true, 7],
    ["domain: square\nendTime: 7", false, 0.0004],
    ["not: [valid", true, 0.0004],
  ])("becomes the domain of %j", (text, isOwn, endTime) => {
    const adopted = adoptMesh(name, pipe, text, isOwn);
    const problem = problemOf(setupOf(adopted.text, {}, files), asIs);
    expect(problem.endTime).toBe(endTime);
    expect(problem.domain.regions.flat()).toContain("steel");
    expect(adopted.text.includes("# mine")).toBe(text.includes("# mine"));
    expect(adoptMesh(name, pipe, adopted.text, false).text).toBe(adopted.text);
  });
});

test("the history rebuilds any step, in any order, and packs a solution that loads", async () => {
  const setup = setupOf("domain: interval\ninitial: 1\nrefinement: { maxSteps: 6 }");
  const history = new History(problemOf(setup, asIs));
  const { report } = await solve(
    setup,
    asIs,
    (event) => void ("snapshot" in event && history.snapshots.push(event.snapshot)),
  );
  const point = [0.01, 0.3];
  const values = [];
  await solveProblem(history.problem, { onStep: ({ solution }) => void values.push(solution.at(point)) });
  for (const step of [2, 5, 0, 4, 3]) expect(history.stage(step).solution.at(point)).toEqual(values[step]);
  const files = unzipSync(new Uint8Array(await (await archiveOf(history, report!, setup)).arrayBuffer()));
  expect(loadSolution(files["solution.stsol"]).at(point).u).toBeCloseTo(values[5].u, 12);
});

describe.each(["prism", "simplex"])("the surfaces of a %s mesh", (kind) => {
  const meshOn = (domain, point) => {
    const text = `domain: ${domain}\ndiscretization: { mesh: ${kind} }\ninitialMesh: { timeIntervals: 2, towards: { point: [${point}], times: 1 } }`;
    return problemOf(setupOf(text), asIs).createMesh();
  };
  const triangleArea = (a, b, c) => {
    const [u, v] = [b, c].map((corner) => corner.map((value, i) => value - a[i]));
    const dot = (p, q) => p.reduce((sum, value, i) => sum + value * q[i], 0);
    return Math.sqrt(Math.max(0, dot(u, u) * dot(v, v) - dot(u, v) ** 2)) / 2;
  };
  // By the sides, so that corners out of order give too little.
  const area = (mesh, faces) =>
    faces.reduce((sum, { cell, corners }) => {
      const points = corners.map((corner) => physicalPoint(mesh, cell, corner));
      const centre = points[0].map((_, i) => points.reduce((total, point) => total + point[i], 0) / points.length);
      return points.reduce((total, point, k) => total + triangleArea(centre, point, points.at(k - 1)), sum);
    }, 0);

  test("cover the boundary and a section of the cylinder over an L", () => {
    const mesh = meshOn("l-shape", [0.1, -0.3, 0.2]);
    expect(area(mesh, hullFaces(mesh))).toBeCloseTo(8 + 2 * 3, 8);
    expect(area(mesh, sectionFaces(mesh, { at: { y: -0.4 } }))).toBeCloseTo(1, 8);
  });

  test("give each vertex the colour of its own place", async () => {
    const mesh = meshOn("square", [0.1, 0.3, 0.2]);
    const values = (cell, references) =>
      Array.from({ length: references.length / 3 }, (_, k) => physicalPoint(mesh, cell, references.subarray(3 * k))[1]);
    const { surfaces } = await cylinderScene(mesh, { t: 0.3, y: 0.6 }, { name: "x", byCell: false, values }, true);
    for (const { positions, values: painted } of surfaces) {
      expect(painted.length).toBeGreaterThan(100);
      expect(painted.every((x, k) => Math.abs(x - positions[3 * k]) < 1e-6)).toBe(true);
    }
  });
});
