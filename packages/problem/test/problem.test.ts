import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { adapt } from "@st/adapt";
import { equationPlugin, inRegion, setting, unitInterval } from "@st/core";
import { lagrange } from "@st/elements";
import { readSavedSolution, saveSolution } from "@st/io";
import { choleskySolver } from "@st/linalg";
import { prismMesh } from "@st/mesh-prism";
import { heat } from "@st/pde-heat";
import { Ajv } from "ajv";
import { describe, expect, onTestFinished, test } from "vitest";
import { examples } from "../src/examples.js";
import {
  compileExpression,
  createProblem,
  loadSolution,
  parseProblem,
  type Plugin,
  problemSchema,
  solveProblem,
} from "../src/index.js";
import { loadProblem } from "../src/node.js";

const hat = { domain: "interval", source: 1, initial: "1 - 2*abs(x - 1/2)", probes: [[0.1, 0.4]] };
const run = (data: object, plugins: Plugin[] = []) => solveProblem(createProblem(data, { plugins }));
const etas = ({ steps }: { steps: readonly { eta: number }[] }) => steps.map(({ eta }) => eta);

const rod = `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
2
1 1 "be\u0301ton"
1 2 "steel bar"
$EndPhysicalNames
$Nodes
3
1 0 0 0
2 1 0 0
3 2 0 0
$EndNodes
$Elements
2
1 1 2 1 1 1 2
2 1 2 2 2 2 3
$EndElements
`;

describe("a run", () => {
  test("gives the numbers of the same problem written in code", async () => {
    const equation = heat({ source: 1, initial: compileExpression(hat.initial) });
    const mesh = prismMesh(unitInterval(), { endTime: 0.5 });
    const steps = [];
    for await (const step of adapt({ equation, mesh, degree: 2, theta: 0.7, maxSteps: 5 })) steps.push(step);
    const refinement = { theta: "a/10", maxSteps: 5 };
    const { report } = await run({
      ...hat,
      parameters: { a: 7 },
      endTime: "1/2",
      discretization: { degree: 2 },
      refinement,
    });
    expect(etas(report)).toEqual(etas({ steps }));
    expect(report).toMatchObject({ version: 1, stopped: "maxSteps" });
    expect(report.probes).toEqual([{ point: [0.1, 0.4], values: steps[4].solution.at([0.1, 0.4]) }]);
  });

  test.each(["prism", "simplex"])("on a %s mesh reports no error for a solution in the space", async (mesh) => {
    const u = "t + x^2";
    const problem = { domain: "interval", source: -1, initial: u, boundary: { default: { dirichlet: u } }, exact: u };
    const { report } = await run({ ...problem, discretization: { mesh, degree: 2 } });
    expect(report.steps).toHaveLength(1);
    expect(report.steps[0].errors!.total).toBeLessThan(1e-12);
  });

  test("keeps its finished steps after an interruption or a failure", async () => {
    const controller = new AbortController();
    const onStep = ({ index }: { index: number }) => void (index === 2 && controller.abort());
    const { report } = await solveProblem(createProblem(hat), { signal: controller.signal, onStep });
    expect([report.stopped, report.steps.length, report.probes.length]).toEqual(["interrupted", 3, 1]);

    const broken = () => expect.unreachable("no luck");
    const failed = await run({ ...hat, refinement: { marking: "broken" } }, [{ markings: { broken: () => broken } }]);
    expect(failed.report).toMatchObject({
      stopped: "failed",
      steps: { length: 1 },
      error: expect.stringContaining("no luck"),
    });
  });

  test("can be saved, evaluated and resumed", async () => {
    const first = { ...hat, refinement: { maxSteps: 4 } };
    const { last, marks, report } = await run(first);
    const bytes = saveSolution({ solution: last!.solution, problem: first, marks, steps: report.steps });
    expect(loadSolution(bytes).at([0.1, 0.4]).u).toBeCloseTo(report.probes[0].values.u as number, 13);

    const longer = { ...hat, refinement: { maxSteps: 7 } };
    const resume = readSavedSolution(bytes);
    const [resumed, whole] = [await solveProblem(createProblem(longer), { resume }), await run(longer)];
    expect(etas(resumed.report)).toEqual(etas(whole.report));
    expect(resumed.marks).toEqual(whole.marks);

    const changed = await solveProblem(createProblem({ ...longer, source: 2 }), { resume });
    expect(changed.report.steps[0].cells).toBe(last!.cells);
  });

  test("finds its mesh beside the problem file, whatever the form of the accents", async () => {
    const folder = mkdtempSync(join(tmpdir(), "st-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    mkdirSync(join(folder, "meshes"));
    writeFileSync(join(folder, "meshes", "pie\u0300ce.msh"), rod);
    const text = "domain: {file: meshes\\pi\u00e8ce.msh}\nsource: {regions: {b\u00e9ton: 1, steel bar: 0}}";
    writeFileSync(join(folder, "p.yaml"), text);
    const fromFile = await solveProblem(loadProblem(join(folder, "p.yaml"), { set: ["refinement.maxSteps=3"] }));
    const inline = await run({
      domain: { box: [[0, 2]], divisions: [2] },
      source: "x < 1",
      refinement: { maxSteps: 3 },
    });
    expect(fromFile.last!.eta).toBeCloseTo(inline.last!.eta, 12);
    expect(() => loadProblem(join(folder, "none.yaml"))).toThrow("none.yaml: there is no such file");
  });
});

describe("plugins", () => {
  test("of each kind are used by their names", async () => {
    const used = new Set<string>();
    const noting = <Value>(name: string, value: Value) => (used.add(name), value);
    const plugin: Plugin = {
      equations: {
        decay: equationPlugin({
          keys: { rate: setting.required(setting.number({ above: 0 })) },
          create: ({ rate }) => noting(`rate ${rate}`, heat({ reaction: rate, initial: 1 })),
        }),
      },
      elements: { Q: (dimension, degree) => noting(`Q${degree}`, lagrange(dimension, degree)) },
      meshes: { slabs: (domain, options) => noting("slabs", prismMesh(domain, options)) },
      markings: { all: (theta) => (indicators) => noting(`all ${theta}`, new Uint8Array(indicators.length).fill(1)) },
      solvers: {
        mine: { keys: { n: setting.number() }, create: (options) => noting(JSON.stringify(options), choleskySolver()) },
      },
    };
    const problem = {
      equation: "decay",
      domain: "interval",
      rate: "1 + 1",
      discretization: { mesh: "slabs", fields: { u: { time: "P1", space: "Q2" } } },
      refinement: { strategy: "isotropic", marking: "all", theta: 0.25, maxSteps: 3 },
      solver: { name: "mine", n: 3 },
    };
    const { last } = await run(problem, [plugin]);
    expect(used).toEqual(new Set(["rate 2", "Q2", "slabs", "all 0.25", '{"n":3}']));
    expect([last!.cells, last!.solution.space.elements.u.degrees]).toEqual([16, [1, 2]]);
    expect(() => createProblem(problem)).toThrow("equation: expected heat");
    expect(() => createProblem({ ...problem, source: 1 }, { plugins: [plugin] })).toThrow('a key of "equation: heat"');
    expect(new Ajv({ strict: false }).validate(problemSchema([plugin]), problem)).toBe(true);
  });

  test("get values by region as vectors and matrices of coefficients", () => {
    let values: Record<string, unknown> = {};
    const keys = { a: setting.matrix(), b: setting.vector() };
    const spy = equationPlugin({ keys, create: (given) => ((values = given), heat({})) });
    const vertices = [0, 1, 2, 3].map((k) => [k % 2, k >> 1]);
    const domain = {
      vertices,
      cells: [
        [0, 1, 3],
        [0, 2, 3],
      ],
      regions: { low: [0] },
    };
    const [a, b] = [
      {
        regions: {
          low: [
            [1, 2],
            [3, 4],
          ],
          default: 5,
        },
      },
      { regions: { low: [6, 7], default: 0 } },
    ];
    createProblem({ equation: "spy", domain, a, b }, { plugins: [{ equations: { spy } }] });
    const entries = (names: string[]) => [values.a, values.b].flat(2).map((entry) => inRegion(entry as number, names));
    expect(entries(["low"])).toEqual([1, 2, 3, 4, 6, 7]);
    expect(entries([])).toEqual([5, 0, 0, 5, 0, 0]);
  });

  test.each([
    [{ equation: {} }, 'did you mean "equations"'],
    [{ equations: { a: () => {} } }, "equations.a must be an object {keys, create}"],
    [{ meshes: { a: 1 } }, "meshes.a must be a function"],
  ])("of the wrong form are refused", (plugin, message) => {
    expect(() => createProblem(hat, { plugins: [plugin as Plugin] })).toThrow(message);
  });
});

describe("the schema and the examples", () => {
  const valid = new Ajv({ allowUnionTypes: true, strictTypes: false }).compile(problemSchema());

  test("every problem file of the repository is bundled", () => {
    const files = readdirSync(new URL("../../../examples/problems", import.meta.url));
    expect(examples.map(({ name }) => `${name}.yaml`)).toEqual(files.filter((file) => file.endsWith(".yaml")).sort());
  });

  test.each(examples)("$name is a valid problem", ({ text, readFile, title }) => {
    const document = parseProblem(text);
    expect(valid(document.data) || valid.errors).toBe(true);
    expect(createProblem(document, { readFile }).title).toBe(title);
  });

  test.each([
    { sorce: 1 },
    { endTime: 0 },
    { source: [1] },
    { refinement: { theta: 2 } },
    { boundary: { default: { dirichlet: 0, neumann: 0 } } },
    { solver: { name: "cholesky", tolerance: 0.1 } },
  ])("%j is invalid for both", (change) => {
    expect(valid({ ...hat, ...change })).toBe(false);
    expect(() => createProblem({ ...hat, ...change })).toThrow(Object.keys(change)[0]);
  });
});

test("multigrid keeps the heat of an insulated body in a long run", async () => {
  const keys = {
    domain: "square",
    endTime: 4e5,
    initial: 293,
    boundary: { xmin: { neumann: 100 / 4e5 }, default: { neumann: 0 } },
    initialMesh: { uniform: 3 },
    refinement: { strategy: "none" },
    solver: "multigrid",
    probes: [[4e5, 0.5, 0.5]],
  };
  const { report } = await solveProblem(createProblem(parseProblem(JSON.stringify(keys))));
  expect(report.probes[0].values.u).toBeCloseTo(393, 3);
});

test("a mesh file is scaled, and a name that it cannot give is explained", async () => {
  // As Gmsh writes it with -save_all: the group is named, but no element is in it.
  const mesh = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n0 1 "hot"\n$EndPhysicalNames
    $Nodes\n2\n1 0 0 0\n2 500 0 0\n$EndNodes\n$Elements\n2\n1 15 2 0 1 1\n2 1 2 0 1 1 2\n$EndElements`;
  const on = (name) =>
    createProblem(
      { domain: { file: "rod.msh", scale: 1e-3 }, boundary: { [name]: { dirichlet: 1 }, default: { neumann: 0 } } },
      { readFile: () => Buffer.from(mesh) },
    );
  expect(on("1").domain.measure).toBe(0.5);
  await expect(async () => solveProblem(on("hot"))).rejects.toThrow(/no boundary "hot".* because -save_all/);
});
