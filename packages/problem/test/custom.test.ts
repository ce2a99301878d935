import { createSpace, estimate, solve } from "@st/fosls";
import { describe, expect, test } from "vitest";
import { createProblem, parseProblem, ProblemError, solveProblem } from "../src/index.js";

const run = async (data: object) => (await solveProblem(createProblem(data))).report;
const spaceOf = (data: object) => {
  const { equation, createMesh, degree, elements } = createProblem(data);
  return createSpace({ equation, mesh: createMesh(), degree, elements });
};
const system = (fields: object, residuals: unknown[], rest = {}) => ({
  equation: "custom",
  domain: "square",
  fields,
  residuals,
  ...rest,
});
const heat = (residuals: unknown[], rest = {}) => system({ u: "scalar", flux: "vector" }, residuals, rest);
const once = { refinement: { maxSteps: 1 } };
const halves = {
  vertices: [[0], [0.5], [1]],
  cells: [
    [0, 1],
    [1, 2],
  ],
  regions: { a: [0], b: [1] },
  boundaries: { left: [[0]], right: [[2]] },
};

test.each([
  ["prism", "interval", 2],
  ["prism", "square", 1],
  ["simplex", "square", 1],
])("heat as text refines like the built-in one, on a %s mesh of the %s", async (mesh, domain, degree) => {
  const shared = { domain, parameters: { g: "t*x" }, discretization: { mesh, degree }, refinement: { maxSteps: 4 } };
  const builtIn = await run({
    ...shared,
    weights: "none",
    source: "exp(-t)*x",
    reaction: 2,
    initial: "sin(pi*x)",
    boundary: { default: { dirichlet: "g" } },
  });
  const residuals = [
    "dt(u) + div(flux) + 2*u = exp(-t)*x",
    "flux = -grad(u)",
    { equation: "u = sin(pi*x)", where: "start" },
    { equation: "u = g", where: "boundary", exactly: true },
  ];
  const { steps } = await run(heat(residuals, shared));
  expect(steps.map(({ dofs }) => dofs)).toEqual(builtIn.steps.map(({ dofs }) => dofs));
  steps.forEach(({ eta }, k) => expect(eta / builtIn.steps[k].eta).toBeCloseTo(1, 10));
});

test("the elements follow from the derivatives", () => {
  const fields = { u: "scalar", q: "vector", E: "vector", v: "vector", s: "matrix", p: "scalar", w: "scalar" };
  const residuals = ["dt(u) + div(q) + curl(E) = p", "grad(u) = div(s)", "div(v) = curl(v)", "p = exp(dx(w))"];
  const data = system(fields, residuals, { discretization: { degree: 2 } });
  expect(Object.values(spaceOf(data).elements).map(({ name }) => name)).toEqual([
    "P2 ⊗ P2",
    "DG1 ⊗ RT2",
    "DG1 ⊗ N2",
    "DG1 ⊗ P2",
    "DG1 ⊗ RT2",
    "DG1 ⊗ DG2",
    "DG1 ⊗ P2",
  ]);
});

test.each([
  ["2*u - u/4*2 + 1 - x", 1.5 * 3 + 1 - 0.5],
  ["-u^2 + 2^-u - -u", -9 + 1 / 8 + 3],
  ["6/u/2*u", 3],
  ["u > 2 ? min(u, 1) : 7", 1],
  ["dot(v, [1, u]) + v_y", 1 + 6 + 2],
  ["sqrt(dot(v, v) + 4)", 3],
  ["trace(outer(v, [3, 4]) + u*identity)", 11 + 6],
  ["dot([1, 0], transpose([[1, 2], [3, 4]])*v)", 7],
  ["dot([0, 1], deviator([[u, 0], [0, 1]])*v)", -2],
  ["k*table(u)", 2 * 30],
])("%s has its value", async (text, value) => {
  const fields = { w: "scalar", u: "scalar", v: "vector" };
  const rest = {
    parameters: { k: 2 },
    tables: {
      table: [
        [0, 0],
        [10, 100],
      ],
    },
  };
  // The values at the start are the first guess, which must not divide by 0.
  const residuals = [`w = ${text}`, "u = 3", "v = [1, 2]", { equation: "u = 3", where: "start" }];
  const solution = await solve(spaceOf(system(fields, residuals, rest)));
  expect(solution.at([0.5, 0.5, 0.3]).w).toBeCloseTo(value, 6);
});

test("materials differ by region, a balance is enforced, and its flow is a quantity", async () => {
  const residuals = [
    { equation: "div(flux) = 0", conserved: true },
    "flux/k + grad(u) = 0",
    { equation: "u = 3", where: "left", exactly: true },
    { equation: "normal(flux) = 4*u", where: ["right"] },
  ];
  const rest = {
    domain: halves,
    steady: true,
    coefficients: { k: { regions: { a: 1, b: 2 } } },
    probes: [[0.5]],
    quantities: { out: { flow: "right" } },
    ...once,
  };
  const { probes, quantities, warnings = [] } = await run(heat(residuals, rest));
  // The penalty that enforces the balance costs half of the digits.
  expect(probes[0].values.u).toBeCloseTo(1.5, 6);
  expect(quantities!.out.value).toBeCloseTo(3, 6);
  expect(warnings).toEqual([]);
});

test("a conserved law holds on a coarse mesh, where a plain one leaks", async () => {
  const stored = async (conserved: boolean) => {
    const residuals = [
      { equation: "dt(u) + div(flux) = x^2", conserved },
      "flux + 0.01*grad(u) = 0",
      { equation: "u = 0", where: "start" },
      { equation: "normal(flux) = 0", where: "boundary", exactly: true },
    ];
    const quantities = { stored: { integral: "u", time: 1 }, first: { integral: "u", time: 0 } };
    const report = await run(
      heat([...residuals, { equation: "u = 0", where: "end", weight: 0.1 }], {
        domain: "interval",
        quantities,
        ...once,
      }),
    );
    return Number(report.quantities!.stored.value) - Number(report.quantities!.first.value);
  };
  expect(Math.abs((await stored(true)) - 1 / 3)).toBeLessThan(1e-3);
  expect(Math.abs((await stored(false)) - 1 / 3)).toBeGreaterThan(1e-2);
});

test("a field lives on a region", async () => {
  const data = system(
    { u: "scalar", w: { rank: "scalar", where: "b" } },
    ["u = 1 + w", { equation: "w = x", where: "b" }],
    { domain: halves },
  );
  const solution = await solve(spaceOf(data));
  expect(solution.at([0.5, 0.4]).u).toBeCloseTo(1, 10);
  expect(solution.at([0.5, 0.6]).u).toBeCloseTo(1.6, 10);
});

test.each(["prism", "simplex"])("data on a boundary may be under normal and tangential, on a %s mesh", async (mesh) => {
  const residuals = [
    "E = [1 - y, x]",
    "curl(E) = 2",
    "q = [x, y]",
    "div(q) = 2",
    { equation: "tangential(E) = tangential([1 - y, x])", where: "boundary", exactly: true },
    { equation: "normal(q) = normal([x, y])", where: "boundary", exactly: true },
  ];
  const { eta, oscillation } = estimate(
    await solve(spaceOf(system({ E: "vector", q: "vector" }, residuals, { discretization: { mesh } }))),
  );
  expect(eta).toBeLessThan(1e-10);
  expect(oscillation).toBeLessThan(1e-10);
});

test.each([
  [["2*dt(u) + div(flux) = 0", "4*flux + grad(u) = 0"], 1 / 8],
  [["-dt(u) + div(flux) = u^2", "flux = 3*grad(u)"], 3],
  [["dt(u) + div(flux) = 0", "dt(flux) + grad(u) = 0"], undefined],
])("the diffusivity of %j is %s", (residuals, diffusivity) => {
  const problem = createProblem(heat(residuals));
  expect(problem.equation.diffusivity?.(problem)).toBe(diffusivity);
});

test("missing conditions are warned of, and an open field is named", async () => {
  const { warnings } = await run(
    heat(["dt(u) + div(flux) + u = 1", "flux + grad(u) = 0", { equation: "u = 0", where: "xmin" }], {
      domain: "interval",
      initialMesh: { uniform: 2 },
      ...once,
    }),
  );
  expect(warnings!.join()).toMatch(/u is under dt, but has no value at the start.*no boundary condition on "xmax"/);
  const open = system({ u: "scalar", p: "scalar" }, ["u = 1", "grad(p) = [u, 0]"], once);
  await expect(run(open)).rejects.toThrow(/do not determine the field p;/);
  const nonlinear = system({ u: "scalar", p: "scalar" }, ["u + u^3 = 1", "dt(p) = u"], { domain: "interval", ...once });
  await expect(run(nonlinear)).rejects.toThrow(/do not determine the field p;/);
});

describe("a fault is pointed at", () => {
  const faultIn = (line: string, fields = "{ u: scalar, flux: vector }") => {
    try {
      createProblem(
        parseProblem(
          `equation: custom\ndomain: square\nfields: ${fields}\nresiduals:\n  - flux + grad(u) = 0\n  - ${line}\n`,
        ),
      );
    } catch (error) {
      return error as ProblemError;
    }
    throw new Error("nothing was refused");
  };

  // ‸ marks the place.
  test.each([
    ["dt(u) ‸+ flux = 0", /a vector cannot be added to a scalar; .*div and dot make scalars/],
    ["grad(u) = ‸1", /left side is a vector, but the right side is a scalar/],
    ["dt(u) = ‸div(grad(u))", /second derivative in space; .*flux \+ grad\(u\) = 0/],
    ["‸dt(dt(u)) = 0", /second derivative in time/],
    ["dt(u) = ‸laplace(u)", /second derivative in space/],
    ["dt(u) + div(‸flx) = 0", /unknown name "flx"; did you mean "flux"/],
    ["flux = ‸gard(u)", /unknown function "gard".*"grad"/],
    ["u = sin(dot(flux, flux)*‸q)", /unknown name "q"/],
    ["u = u/‸q", /unknown name "q"/],
    ["u = ‸div(u)", /div needs a vector or a matrix/],
    ["u = flux‸*flux", /dot\(a, b\)/],
    ["u = abs(‸flux)", /only a scalar can stand here/],
    ["flux = ‸[1, 2, 3]", /2 entries in 2D/],
    ["‸normal(flux) = 0", /only on a boundary/],
    ["‸div(x*flux) = 0", /differentiate the field first/],
    ["u ‸== 0", /single "="/],
    ["u = 1 ‸= 2", /one "="/],
    ["u = ‸(1", /never closed/],
    ["‸x = 1", /holds no field/],
    ["u = ‸dz(u)", /no coordinate z/],
    ["{ equation: u = 2 ‸u, where: start }", /a product needs a \*/],
    ["{ equation: u = 0, where: ‸strat }", /did you mean "start"/],
    ["{ equation: u = 0, where: start, exactly: ‸true }", /only a condition on a boundary/],
    ["{ equation: normal(grad(u)) = 0, where: xmin, exactly: ‸true }", /put it on a flux/],
    ["{ equation: u^2 = 1, where: xmin, exactly: ‸true }", /nonlinear condition/],
    ["{ equation: dt(u) = 0, conserved: ‸true }", /divergence of a field/],
    ["{ equation: u = 0, weight: ‸-1 }", /positive/],
  ])("in %s", (marked, message) => {
    const { reason, line, column } = faultIn(marked.replace("‸", ""));
    expect(reason).toMatch(message);
    expect([line, column]).toEqual([6, 5 + marked.indexOf("‸")]);
  });

  test.each([
    ["p", /nothing determines it/],
    ["x", /is a coordinate/],
    ["div", /is an operator/],
    ["flux_x", /has a meaning already/],
  ])("in the field %s", (name, message) => {
    expect(faultIn("u = 0", `{ u: scalar, flux: vector, ${name}: scalar }`)).toMatchObject({
      key: `fields.${name}`,
      line: 3,
      reason: expect.stringMatching(message),
    });
  });
});
