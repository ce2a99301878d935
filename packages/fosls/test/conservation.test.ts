import * as core from "@st/core";
import { balanceLaw, diffusiveBalance, div, dt, grad, sum, times } from "@st/core";
import { parabolicElements, quadrature } from "@st/elements";
import { prismMesh } from "@st/mesh-prism";
import { simplexMesh } from "@st/mesh-simplex";
import { heat } from "@st/pde-heat";
import { stokes } from "@st/pde-stokes";
import { describe, expect, test } from "vitest";
import { createSpace, estimate, type Solution, solve, trueErrors } from "../src/index.js";
import { randomNumbers, randomRefinements } from "./random-meshes.js";

const { cos, exp, sin, PI } = Math;

/** Solves with further outputs. */
function solveWith(equation: core.Equation, outputs, mesh: core.Mesh, degree?) {
  const named = (fields) => Object.entries(outputs(fields)).map(([name, expression]) => [name, { expression }]);
  const extended = { ...equation, outputs: (fields) => Object.fromEntries(named(fields)) };
  return solve(createSpace({ equation: extended, mesh, degree }));
}

/** Σ |∫ (output − source)| over the cells, in units of the reference cell, by a Gauss rule of its own. */
function cellTotals(solution: Solution, name: string, source: (...point: number[]) => number = () => 0) {
  const { mesh } = solution.space;
  const n = mesh.reference.dimension;
  const { points, weights } = quadrature(mesh.reference, 7);
  const sizes = core.shapeSizes(mesh);
  let total = 0;
  mesh.shapes.forEach((shape, cell) => {
    const values = solution.sample(name, cell, points);
    const at = (p) => source(...core.physicalPoint(mesh, cell, points.subarray(p * n, (p + 1) * n)));
    const integral = weights.reduce((part, weight, p) => part + weight * (values[p] - at(p)), 0);
    total += Math.abs(integral) * sizes[2 * shape] * sizes[2 * shape + 1] ** (n - 1);
  });
  return total;
}

const hangingMesh = (d, seed) => randomRefinements("prism", d, seed, [0, 30, 40, 45][d]).mesh;

describe.each([1, 2, 3])("on random meshes with hanging facets in d = %i", (d) => {
  async function lostHeat(seed, weights, degree) {
    const [c, a, r, b, alpha] = randomNumbers(seed, 5).map((x) => 10 ** (2 * x - 1));
    const capacity = (t, x) => c * (1 + 0.3 * sin(x));
    const convection = Array.from({ length: d }, (_, i) => b / (i + 1));
    const source = (t, x) => 1 + sin(3 * x + t) ** 2;
    const boundary = { default: { robin: { coefficient: alpha, value: alpha } } };
    const initial = (t, x) => (x < 0.4 ? 1 : 0);
    const equation = heat({ capacity, diffusion: a, reaction: r, convection, source, initial, boundary, weights });
    const outputs = ({ u, flux }) => ({
      balance: sum(times(capacity, dt(u)), div(flux), core.dot(convection, grad(u)), times(r, u)),
      nothing: times(0, u),
    });
    const solution = await solveWith(equation, outputs, hangingMesh(d, seed), degree);
    return cellTotals(solution, "balance", source) / cellTotals(solution, "nothing", source);
  }

  test.each([1, 2])("heat balances in every cell, with degree %i", async (degree) => {
    for (const seed of d === 3 ? [degree] : [1, 2, 3, 4])
      expect(await lostHeat(seed, "auto", degree)).toBeLessThan(1e-3);
  });

  test("the scaled functional does not balance it", async () => {
    expect(await lostHeat(1, "scaled", 1)).toBeGreaterThan(1e-2);
  });
});

test.each([2, 3])("fluid balances in every cell of random meshes with hanging facets in d = %i", async (d) => {
  for (const seed of d === 3 ? [1] : [1, 2, 3]) {
    const [viscosity, density] = randomNumbers(seed, 2).map((x) => 10 ** (3 * x - 2));
    const push = Array.from({ length: d }, (_, i) => (t, x, y) => sin(2 * x + i) + t * cos(3 * y));
    const equation = stokes({ viscosity, density, boundary: { default: { traction: push } } });
    const along = Array.from({ length: d }, (_, i) => (i === 0 ? 1 : 0));
    const outputs = ({ u }) => ({ divergence: div(u), stretch: core.dot(along, core.dot(along, grad(u))) });
    const solution = await solveWith(equation, outputs, hangingMesh(d, seed));
    // What passes through a cell along x is at least the stretch that it sees.
    expect(cellTotals(solution, "divergence") / cellTotals(solution, "stretch")).toBeLessThan(1e-3);
  }
});

describe("the conservative functional of heat", () => {
  test.each([
    [1, 1, 3],
    [1, 3, 2],
    [2, 1, 2],
    [2, 2, 2],
  ])("keeps its order in d = %i with degree %i", async (d, degree, level) => {
    const u = (t, x, y) => exp(-t) * sin(1 + 2 * x + y);
    const source = (t, x, y) => (d + 2) * u(t, x, y);
    const equation = heat({ source, initial: u, boundary: { default: { dirichlet: u } }, weights: "conservative" });
    const etas = [];
    const errors = [];
    for (const uniform of [level, level + 1]) {
      const mesh = core.refineUniformly(prismMesh(core.unitBox(d)), uniform);
      const solution = await solve(createSpace({ equation, mesh, degree }));
      etas.push(estimate(solution).eta);
      errors.push(trueErrors(solution, { u }).total);
    }
    expect(Math.log2(etas[0] / etas[1])).toBeGreaterThan(degree - 0.1);
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(degree - 0.1);
  });

  test("gives the same temperatures in any units", async () => {
    async function inUnits(metre, second, joule) {
      const perArea = joule / second / metre ** 2;
      const equation = heat({
        capacity: (3.6e6 * joule) / metre ** 3,
        diffusion: 45 * perArea * metre,
        convection: [1e3 * perArea, 0],
        initial: 20,
        source: (t, x) => ((1e6 * perArea) / metre) * cos((20 * x) / metre),
        boundary: { xmin: { neumann: 1e4 * perArea }, default: { robin: { coefficient: 8 * perArea, value: 0 } } },
      });
      const domain = core.boxDomain([0.1, 0.02].map((side) => [0, side * metre]));
      const mesh = core.refineTowards(prismMesh(domain, { endTime: 600 * second }), [0, 0, 0], 2);
      const solution = await solve(createSpace({ equation, mesh, degree: 2 }));
      return solution.at([500 * second, 0.07 * metre, 0.01 * metre]).u as number;
    }
    const inSi = await inUnits(1, 1, 1);
    expect((await inUnits(1e3, 1 / 3600, 1e-3)) / inSi).toBeCloseTo(1, 7);
    expect((await inUnits(1e-4, 1e9, 1e12)) / inSi).toBeCloseTo(1, 7);
  });

  test("a Robin condition without a coefficient is a Neumann condition", async () => {
    const equation = heat({ boundary: { default: { robin: { coefficient: 0, value: 3 } } } });
    const solution = await solve(createSpace({ equation, mesh: prismMesh(core.unitSquare()) }));
    expect(solution.mean("u", 1)[0] / 12).toBeCloseTo(1, 3);
  });
});

describe("a balance law in an equation from outside", () => {
  const salt = core.firstOrderSystem({
    fields: { u: core.scalar, flux: core.vector },
    residuals: ({ u, flux }, cylinder) => [
      balanceLaw(sum(dt(u), div(flux)), (t, x) => exp(-30 * x) * sin(PI * t), {
        enforce: diffusiveBalance({ diffusion: 0.1 }, cylinder),
      }),
      core.inCylinder(sum(flux, times(0.1, grad(u))), 0, { weight: 10 }),
      core.atStart(u),
      core.prescribe(core.everywhere, core.normal(flux)),
    ],
    elements: (cell) => parabolicElements(cell.dimension - 1, 0, 1),
  });

  test("holds on one cell", async () => {
    const solution = await solve(createSpace({ equation: salt, mesh: prismMesh(core.unitInterval()) }));
    expect(solution.mean("u", 1)[0] / (2 / PI / 30)).toBeCloseTo(1, 3);
  });

  test("cannot be enforced on simplices, nor without a divergence", () => {
    const mesh = simplexMesh(core.unitInterval());
    expect(() => createSpace({ equation: heat({ weights: "conservative" }), mesh })).toThrow(/need prisms/);
    const growth = { ...salt, residuals: ({ u }) => [balanceLaw(dt(u))] };
    expect(() => createSpace({ equation: growth, mesh: prismMesh(core.unitInterval()) })).toThrow(/divergence/);
  });
});
