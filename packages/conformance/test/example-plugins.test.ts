// The plugins of docs/how-to, which like this file use public exports only.
import { readFileSync } from "node:fs";
import { adapt } from "@st/adapt";
import { checkElement, checkEquation, checkMarking, checkMesh, checkSolver } from "@st/conformance";
import { refineUniformly, unitInterval } from "@st/core";
import { simplexMesh } from "@st/mesh-simplex";
import { heat } from "@st/pde-heat";
import { createProblem, parseProblem, solveProblem } from "@st/problem";
import { describe, expect, test } from "vitest";

const fileOf = (path: string) => new URL(`../../../${path}`, import.meta.url);
const read = (path: string) => readFileSync(fileOf(path), "utf8");
const load = (name: string) => import(fileOf(`examples/plugins/${name}.js`).href);

async function problemOf(name: string, changes: object = {}) {
  const { data } = parseProblem(read(`examples/plugins/${name}.yaml`));
  return createProblem({ ...(data as object), ...changes }, { plugins: [(await load(name)).default] });
}
const stepsOf = async (name: string, changes?: object) =>
  (await solveProblem(await problemOf(name, changes))).report.steps;

test.each([
  ["equation", "two-species"],
  ["element", "bdm"],
  ["element", "bubbles"],
  ["mesh", "graded-mesh"],
  ["marking", "fixed-fraction"],
  ["solver", "gauss-seidel"],
])("the page on a new %s shows all of %s", (page, name) => {
  const code = read(`examples/plugins/${name}.js`);
  // The manual imports the packages by the names that they have after an install.
  const shown = code.replaceAll('"@st/', '"st-fem/');
  expect(read(`docs/how-to/${page}.md`)).toContain(`\`\`\`js\n${shown}\`\`\``);
  expect(read(`docs/how-to/${page}.md`)).toContain(`\`\`\`yaml\n${read(`examples/plugins/${name}.yaml`)}\`\`\``);
  for (const [, from] of code.matchAll(/from "(.*)"/g)) expect(from).toMatch(/^@st\/[a-z-]+$/);
});

describe("two species", () => {
  test("take at most 40 lines", () => {
    expect(read("examples/plugins/two-species.js").trimEnd().split("\n").length).toBeLessThanOrEqual(40);
  });

  test.each(["prism", "simplex"])("converge to the exact solution on a %s mesh", async (mesh) => {
    const { equation, exact, createMesh } = await problemOf("two-species", {
      discretization: { mesh },
      initialMesh: { uniform: 3 },
    });
    await expect(checkEquation({ equation, exact, mesh: createMesh() })).resolves.toBeUndefined();
  });
});

describe("BDM", () => {
  test.each([
    [1, 3, 4],
    [2, 1, 6],
    [2, 3, 20],
    [2, 5, 42],
    [3, 1, 12],
    [3, 3, 60],
  ])("for d = %d and degree %d is an element with %d functions", async (d, degree, size) => {
    const element = (await load("bdm")).bdm(d, degree);
    checkElement(element);
    expect(element.size).toBe(size);
  });

  test("BDM2 lies between RT1 and RT2, and so does its eta, also with hanging facets", async () => {
    const etas = [];
    for (const space of ["RT1", "BDM2", "RT2"]) {
      const initialMesh = { uniform: 1, towards: { point: [0, 0.3, 0.2], times: 1 } };
      const changes = {
        discretization: { fields: { flux: { time: "DG0", space } } },
        initialMesh,
        exact: undefined,
        refinement: { strategy: "none" },
      };
      etas.push((await stepsOf("bdm", changes))[0].eta);
    }
    expect(etas[1]).toBeLessThan(etas[0]);
    expect(etas[2]).toBeLessThan(etas[1]);
  });
});

describe("facet bubbles", () => {
  test.each([2, 3, 4])("are an element in %d dimensions", async (n) => {
    const element = (await load("bubbles")).bubbles(n);
    checkElement(element);
    expect(element.size).toBe(2 * (n + 1));
  });

  test("on triangles span P2", async () => {
    const once = { initialMesh: { uniform: 2 }, refinement: { strategy: "none" } };
    const [own] = await stepsOf("bubbles", once);
    const [p2] = await stepsOf("bubbles", { ...once, discretization: { mesh: "simplex", degree: 2 } });
    expect([own.dofs, own.eta]).toEqual([p2.dofs, expect.closeTo(p2.eta, 10)]);
  });

  test("along the normals give an eta between those of P1 and of all bubbles", async () => {
    const mesh = refineUniformly(simplexMesh(unitInterval()), 2);
    const etas = [];
    for (const options of Object.values<(n: number) => object>((await load("measure-bubbles")).spaces)) {
      for await (const { eta } of adapt({ equation: heat({ initial: 1 }), mesh, strategy: "none", ...options(2) }))
        etas.push(eta);
    }
    expect(etas[1]).toBeLessThan(0.99 * etas[0]);
    expect(etas[2]).toBeLessThan(0.99 * etas[1]);
  });
});

test("the graded mesh conforms, and beats even steps on rough initial data", async () => {
  checkMesh((await load("graded-mesh")).gradedMesh);
  const once = { initialMesh: { timeIntervals: 8, uniform: 3 }, refinement: { strategy: "none" } };
  const [[graded], [even]] = [
    await stepsOf("graded-mesh", once),
    await stepsOf("graded-mesh", { ...once, discretization: {} }),
  ];
  expect(graded.dofs).toBe(even.dofs);
  expect(graded.eta).toBeLessThan(even.eta);
});

test("the marking rule conforms, and drives the loop", async () => {
  checkMarking((await load("fixed-fraction")).fixedFraction(0.1));
  const steps = await stepsOf("fixed-fraction");
  expect(steps.at(-1)!.eta).toBeLessThan(steps[0].eta / 3);
});

test("the solver conforms, and agrees with Cholesky", async () => {
  await checkSolver((await load("gauss-seidel")).gaussSeidel());
  const [own, direct] = [
    (await stepsOf("gauss-seidel")).at(-1)!,
    (await stepsOf("gauss-seidel", { solver: "cholesky" })).at(-1)!,
  ];
  expect(own).toMatchObject({ solver: "gauss-seidel", eta: expect.closeTo(direct.eta, 8) });
});
