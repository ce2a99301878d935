import { boxDomain, createDomain, joinSides, type Mesh, Split } from "@st/core";
import { createSpace, estimate, Solution, solve } from "@st/fosls";
import { saveSolution } from "@st/io";
import { prismMesh } from "@st/mesh-prism";
import { simplexMesh } from "@st/mesh-simplex";
import { heat } from "@st/pde-heat";
import { describe, expect, test } from "vitest";
import { createProblem, loadSolution, solveProblem } from "../src/index.js";

const run = async (data: object, options = {}) => (await solveProblem(createProblem(data, options))).report;
const once = { refinement: { strategy: "none" } };
const meshes = { prism: prismMesh, simplex: simplexMesh };

function seeded(seed: number): () => number {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/** Refines a few cells at random, several times. */
function roughen(first: Mesh, rounds: number, random: () => number): Mesh {
  let mesh = first;
  for (let round = 0; round < rounds; round++) {
    const marks = new Uint8Array(mesh.cellCount);
    for (let k = 0; k < 2; k++)
      marks[Math.floor(random() * marks.length)] = mesh.directional ? 1 + Math.floor(3 * random()) : Split.both;
    mesh = mesh.refine(marks).mesh;
  }
  return mesh;
}

/** The unit square in two halves, with its vertices in no order. The seam x = 1/2 has two facets. */
const halves = {
  vertices: [
    [1, 1],
    [0.5, 0],
    [0, 1],
    [0.5, 0.6],
    [0, 0],
    [1, 0],
    [0.5, 1],
  ],
  cells: [
    [4, 1, 3],
    [4, 3, 2],
    [2, 3, 6],
    [1, 5, 3],
    [5, 0, 3],
    [0, 6, 3],
  ],
  regions: { a: [0, 1, 2], b: [3, 4, 5] },
  boundaries: {
    left: [[4, 2]],
    right: [[5, 0]],
    seam: [
      [1, 3],
      [3, 6],
    ],
    lower: [[1, 3]],
    bottom: [
      [4, 1],
      [1, 5],
    ],
    top: [
      [2, 6],
      [6, 0],
    ],
  },
};

describe.each(["prism", "simplex"] as const)("on a %s mesh that is refined at random", (kind) => {
  test.each([1, 2, 3])("every function is periodic in time and along all %i axes", (d) => {
    const random = seeded(17 + d);
    const axes = [..."xyz"].slice(0, d);
    const box = boxDomain(
      axes.map(() => [0, 1]),
      axes.map((axis) => (axis === "y" ? 2 : 1)),
    );
    const torus = axes.reduce((domain, axis) => joinSides(domain, `${axis}min`, `${axis}max`), box);
    const mesh = roughen(meshes[kind](torus, { periodic: true, timeIntervals: 1 }), d === 3 ? 2 : 4, random);
    const equation = { ...heat({ reaction: 1 }), periodic: true };
    const space = createSpace({ equation, mesh, degree: d === 3 ? 1 : 2 });
    const solution = new Solution(space, space.expand(new Float64Array(space.dofs).map(random)));
    for (let sample = 0; sample < 40; sample++) {
      const point = Array.from({ length: d + 1 }, random);
      const axis = sample % (d + 1);
      const [here, there] = [0, 1].map((end) => solution.at(point.with(axis, end)));
      expect(there.u).toBeCloseTo(here.u, 9);
      if (axis > 0) expect(there.flux[axis - 1]).toBeCloseTo(here.flux[axis - 1], 7);
    }
  });

  // Each solution lies in the space, and rises along the seam and in time.
  const rise = (t, y) => t + 3 * y;
  test.each([
    ["a contact", { contact: 0.25 }, (t, x, y) => rise(t, y) + (x < 0.5 ? -4 * x : -1 - 4 * x)],
    ["a source", { neumann: 6 }, (t, x, y) => rise(t, y) + (x < 0.5 ? 4 * x : 3 - 2 * x)],
    [
      "a fixed value",
      { dirichlet: (t, x, y) => rise(t, y) + 2 },
      (t, x, y) => rise(t, y) + (x < 0.5 ? 4 * x : 3 - 2 * x),
    ],
    [
      "a Robin condition",
      { robin: { coefficient: 2, ambient: (t, x, y) => rise(t, y) + 5 } },
      (t, x, y) => rise(t, y) + (x < 0.5 ? 4 * x : 3 - 2 * x),
    ],
  ])("%s on a seam is met exactly", async (_, seam, exact) => {
    const walls = {
      left: { dirichlet: exact },
      right: { dirichlet: exact },
      top: { neumann: 3 },
      bottom: { neumann: -3 },
    };
    const equation = heat({ source: 1, initial: exact, boundary: { ...walls, seam } });
    const mesh = roughen(
      meshes[kind](equation.prepareDomain(createDomain(halves))),
      kind === "prism" ? 4 : 2,
      seeded(5),
    );
    const solution = await solve(createSpace({ equation, mesh }));
    expect(estimate(solution).relativeEta).toBeLessThan(1e-6);
    for (const x of [0.49, 0.51]) expect(solution.at([0.7, x, 0.3]).u).toBeCloseTo(exact(0.7, x, 0.3), 6);
  });
});

describe("joined facets in a problem file", () => {
  test("keep the heat of a wire that ends inside the domain", async () => {
    const boundary = { lower: { neumann: "10*y*t" }, left: { periodic: "right" }, default: { neumann: 0 } };
    const quantities = {
      stored: { integral: "u", time: 1 },
      wire: { flow: "lower" },
      left: { flow: "left" },
      right: { flow: "right" },
    };
    const report = await run({ domain: halves, boundary, quantities, refinement: { maxSteps: 4 } });
    expect(report.quantities.stored.value).toBeCloseTo(0.9, 3);
    expect(report.quantities.wire.value).toBeCloseTo(-0.9, 3);
    expect(report.quantities.left.value + report.quantities.right.value).toBeCloseTo(0, 12);
    expect(report.balance).toBeLessThan(1e-3);
  });

  test("heat a torus of simplices along a line, where no value is prescribed", async () => {
    const boundary = { seam: { neumann: 1 }, left: { periodic: "right" }, bottom: { periodic: "top" } };
    const data = { domain: halves, boundary, initial: "(abs(x - 1/2) - 1/2)^2/2", probes: [[1, 0.5, 0.3]] };
    const report = await run({
      ...data,
      discretization: { mesh: "simplex", degree: 2 },
      initialMesh: { uniform: 1 },
      ...once,
    });
    expect(report.probes[0].values.u).toBeCloseTo(1.125, 8);
  });

  test("give a bolted joint its error bars, and are saved with the solution", async () => {
    const boundary = {
      left: { dirichlet: 100 },
      right: { dirichlet: 0 },
      seam: { contact: "0.25" },
      bottom: { periodic: "top" },
    };
    const data = {
      domain: halves,
      steady: true,
      boundary,
      diffusion: { regions: { a: 1, b: 2 } },
      accuracy: 1e-3,
      probes: [
        [0.4, 0.3],
        [0.6, 0.3],
      ],
    };
    const { report, last, marks } = await solveProblem(createProblem(data));
    expect(report.stopped).toBe("accuracy");
    expect(report.probes.map(({ values }) => values)).toEqual(
      [60, 20].map((u) => ({ u: expect.closeTo(u, 5), flux: expect.anything() })),
    );
    const loaded = loadSolution(saveSolution({ solution: last.solution, problem: data, marks }));
    expect(loaded.at([0.6, 0.3]).u).toBeCloseTo(20, 5);
    expect(estimate(loaded).relativeEta).toBeLessThan(1e-6);
  });

  test("find the daily cycle of a wall in one solve", async () => {
    const boundary = { xmin: { dirichlet: "10 + 8*sin(2*pi*t/86400)" }, xmax: { neumann: 0 } };
    const data = { domain: { box: [[0, 0.3]] }, endTime: 86400, diffusion: 5e-7, initial: "periodic", boundary };
    const { probes } = await run({
      ...data,
      accuracy: 1e-3,
      probes: [
        [0, 0.1],
        [86400, 0.1],
      ],
    });
    for (const { values, errors } of probes) expect(Math.abs(values.u - 7.5272631)).toBeLessThan(errors.u);
  });

  test("find the mean of a weakly cooled body, whose period is far shorter than its diffusion time", async () => {
    const boundary = { default: { robin: { coefficient: 1e-2, value: 0 } } };
    const data = { domain: "interval", endTime: 1e-3, initial: "periodic", source: "1 + sin(2000*pi*t)", boundary };
    const { probes } = await run({
      ...data,
      discretization: { degree: 2 },
      initialMesh: { timeIntervals: 4 },
      probes: [[0, 0.5]],
      ...once,
    });
    expect(probes[0].values.u).toBeCloseTo(50.125, 2);
  });

  test("count a seam once in an integral, with or without a condition, and not as the default", async () => {
    const walls = { left: { dirichlet: 1 }, right: { dirichlet: 0 }, default: { neumann: 0 } };
    const quantities = { on: { integral: "u", over: "seam" }, rest: { integral: 1, over: "default" } };
    for (const boundary of [walls, { ...walls, seam: { contact: 1 } }]) {
      const report = await run({ domain: halves, steady: true, boundary, quantities });
      expect(report.quantities).toEqual({
        on: { value: expect.closeTo(0.5, 9) },
        rest: { value: expect.closeTo(2, 9) },
      });
    }
  });

  test("drive a flow round a periodic channel", async () => {
    const boundary = { xmin: { periodic: "xmax" }, default: "no-slip" };
    const data = {
      equation: "stokes",
      steady: true,
      domain: "square",
      source: [8, 0],
      boundary,
      quantities: { out: { flow: "xmax" } },
    };
    expect((await run({ ...data, ...once })).quantities.out.value).toBeCloseTo(2 / 3, 6);
  });

  test("start a vortex on a torus from a mesh on which its data cancel", async () => {
    const boundary = { xmin: { periodic: "xmax" }, ymin: { periodic: "ymax" } };
    const initial = ["sin(2*pi*x)*cos(2*pi*y)", "-cos(2*pi*x)*sin(2*pi*y)"];
    const report = await run({
      equation: "stokes",
      domain: "square",
      viscosity: 0.01,
      initial,
      boundary,
      refinement: { maxSteps: 2 },
    });
    expect([report.stopped, report.steps.length]).toEqual(["maxSteps", 2]);
  });

  test("join the sides that a Gmsh file links, if they have no condition", async () => {
    const mesh = [
      "$MeshFormat",
      "2.2 0 8",
      "$EndMeshFormat",
      "$Nodes",
      3,
      "1 0 0 0",
      "2 1 0 0",
      "3 0.4 0 0",
      "$EndNodes",
    ]
      .concat([
        "$Elements",
        2,
        "1 1 2 0 1 1 3",
        "2 1 2 0 1 3 2",
        "$EndElements",
        "$Periodic",
        1,
        "0 2 1",
        1,
        "2 1",
        "$EndPeriodic",
      ])
      .join("\n");
    const data = {
      domain: { file: "ring.msh" },
      steady: true,
      reaction: 1,
      source: "1 + x",
      probes: [[0], [1]],
      ...once,
    };
    const ends = async (changes: object) =>
      (await run({ ...data, ...changes }, { readFile: () => new TextEncoder().encode(mesh) })).probes.map(
        ({ values }) => values.u,
      );
    const [first, last] = await ends({ boundary: {} });
    expect(first).toBeCloseTo(1.5, 1);
    expect(last).toBeCloseTo(first, 12);
    expect(await ends({})).toEqual([0, 0]);
  });

  const others = { default: { neumann: 0 } };
  test.each([
    [
      {
        domain: { ...halves, boundaries: { left: [[4, 2]], bottom: [[4, 1]] } },
        boundary: { left: { periodic: "bottom" }, ...others },
      },
      /"left" has a vertex at \(0, 1\), but "bottom" has none at \(0, 1\)/,
    ],
    [{ boundary: { xmin: { periodic: "xmin" }, ...others } }, /joined to itself/],
    [{ boundary: { xmin: { periodic: "xmx" }, ...others } }, /has no side "xmx"/],
    [{ boundary: { xmin: { periodic: "xmax" }, xmax: { dirichlet: 0 }, ...others } }, /"xmax" is a periodic side/],
    [{ boundary: { xmin: { contact: 1 }, ...others } }, /a contact needs a name whose facets all lie inside/],
    [{ domain: halves, boundary: { seam: { contact: 0 }, ...others } }, /must be positive/],
    [{ domain: halves, boundary: { seam: { contact: 1 }, lower: { dirichlet: 1 }, ...others } }, /overlap/],
    [
      { domain: halves, equation: "stokes", boundary: { seam: "no-slip", default: "no-slip" } },
      /"seam" lies inside the domain/,
    ],
    [{ domain: halves, steady: true, boundary: { seam: { contact: 1 }, ...others } }, /no single steady state/],
    [{ initial: "periodic", boundary: others }, /no single periodic state/],
    [{ initial: "periodic", solver: "product" }, /product solver needs initial values/],
    [{ initial: "periodic", solver: "multigrid" }, /multigrid handles no periodic problem/],
  ])("are refused: %#", async (data, message) => {
    await expect(run({ domain: "square", ...once, ...data })).rejects.toThrow(message);
  });
});
