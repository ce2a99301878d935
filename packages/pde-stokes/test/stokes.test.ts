import { adapt } from "@st/adapt";
import {
  boxDomain,
  byRegion,
  createDomain,
  type DataFunction,
  refineTowards,
  unitCube,
  unitInterval,
  unitSquare,
} from "@st/core";
import { discontinuous, lagrange, product } from "@st/elements";
import { createSpace, estimate, trueErrors } from "@st/fosls";
import { simplexMesh } from "@st/mesh-simplex";
import { describe, expect, test } from "vitest";
import { stokes, type StokesOptions } from "../src/index.js";
import { errorOf, manufactured, moved, orders, prisms, solveFlow, vortex } from "./flows.js";

const noSlip = "no-slip" as const;

describe("manufactured solutions", () => {
  test("eta on the square is that of an independent computation", async () => {
    const solution = await solveFlow({ ...vortex().options, weights: "scaled" }, prisms(unitSquare(), 2));
    expect(estimate(solution).eta / 0.3856287995).toBeCloseTo(1, 5);
  });

  test("slip on a rotated square gives the same eta as on the square", async () => {
    const solution = await solveFlow(
      { ...vortex(0.4).options, weights: "scaled" },
      prisms(moved(unitSquare(), 0.4), 2),
    );
    expect(estimate(solution).eta / 0.3856287995).toBeCloseTo(1, 5);
  });

  test("degree 2 has order 2 in eta, ∇u and p on a rotated square with hanging facets", async () => {
    const mesh = refineTowards(prisms(moved(unitSquare(), 0.4), 1), [0.3, 0.3, 0.2], 1);
    expect(mesh.entities(mesh.reference.facets).hanging).toBeDefined();
    const found = await orders(vortex(0.4), {}, mesh);
    for (const order of found) expect(order).toBeGreaterThan(1.7);
  });
});

describe("flows that lie in the space", () => {
  const channel = boxDomain([
    [0, 2],
    [0, 1],
  ]);

  test("Poiseuille flow with an outflow, whose traction fixes the pressure", async () => {
    const flow = manufactured(["(1 + t) * 4*y*(1 - y)", "0"], "(1 + t) * (4*(2 - x) + 3)", 0.5);
    const boundary = {
      xmin: { dirichlet: flow.u },
      xmax: { traction: flow.stress.map((row) => row[0]) },
      default: noSlip,
    };
    const solution = await solveFlow(
      { ...flow.options, boundary },
      refineTowards(prisms(channel, 0), [0.1, 1.9, 0.1], 2),
    );
    expect(estimate(solution).relativeEta).toBeLessThan(1e-9);
    const { u, pressure, stress } = solution.at([1, 0.5, 0.25]);
    expect([u, pressure, stress].flat(2)).toEqual(
      [1.5, 0, 18, -18, 2, 2, -18].map((value) => expect.closeTo(value, 8)),
    );
  });

  test("without a traction the pressure is mean-free, also where an exact one is not", async () => {
    const flow = manufactured(["4*y*(1 - y)", "0"], "7*t - 8*x");
    const mesh = refineTowards(prisms(channel, 0), [0.1, 1.9, 0.1], 1);
    const solution = await solveFlow({ ...flow.options, boundary: { default: { dirichlet: flow.u } } }, mesh);
    expect(solution.at([0.3, 0.5, 0.25]).pressure).toBeCloseTo(4, 5);
    const { total, fields } = trueErrors(solution, { u: flow.u, pressure: flow.pressure });
    expect(Object.keys(fields)).toEqual(["u", "stress", "pressure"]);
    expect(Math.max(total, ...Object.values(fields))).toBeLessThan(1e-4);
  });

  test("three dimensions, with slip on slanted walls and hanging facets", async () => {
    const [c, s] = [Math.cos(0.5), Math.sin(0.5)];
    const profile = "(1 + t) * z * (2 - z)";
    const flow = manufactured([`${c} * ${profile}`, `${s} * ${profile}`, "0"], "t * (z - 1/2)");
    const ends = { dirichlet: flow.u };
    const boundary = { xmin: ends, xmax: ends, zmin: ends, default: "slip" as const };
    const mesh = refineTowards(prisms(moved(unitCube(), 0.5), 0), [0.5, 0.1, 0.3, 0.9], 1);
    const solution = await solveFlow({ ...flow.options, boundary }, mesh, { time: 2, space: 2 });
    expect(errorOf(solution, "gradient", flow.gradient)).toBeLessThan(1e-6);
    expect(errorOf(solution, "pressure", [flow.pressure])).toBeLessThan(1e-6);
  });

  test("Couette flow through two fluids", async () => {
    const { dimension, vertices, cells } = boxDomain([
      [0, 1],
      [0, 2],
    ]);
    const domain = createDomain({ dimension, vertices, cells, regions: { lower: [0, 1] } });
    const u = [((_t, _x, y) => (y < 1 ? 3 * y : 2 + y)) as DataFunction, 0];
    const options = {
      viscosity: byRegion({ lower: 1, default: 3 }),
      initial: u,
      boundary: { default: { dirichlet: u } },
    };
    const solution = await solveFlow(options, prisms(domain, 0));
    expect(estimate(solution).relativeEta).toBeLessThan(1e-9);
    expect((solution.at([0.5, 0.5, 1.5]).stress as number[][])[0][1]).toBeCloseTo(3, 8);
  });
});

describe("weights", () => {
  /** One flow, with lengths `l`, times `s` and the density `density` times as large. */
  async function inUnits(l: number, s: number, nu: number, weights: StokesOptions["weights"], density = 1) {
    const options: StokesOptions = {
      density,
      viscosity: (density * nu * l * l) / s,
      source: [0, (density * l) / s / s],
      boundary: {
        xmin: { dirichlet: [(t, _x, y) => (l / s) * (t / s) * Math.sin((3 * y) / l) ** 2, 0] },
        xmax: { traction: [density * (l / s) ** 2, 0] },
        default: "slip",
      },
      weights,
    };
    const solution = await solveFlow(options, prisms(moved(unitSquare(), 0, l), 1, s));
    const { u, pressure } = solution.at([0.7 * s, 0.3 * l, 0.4 * l]);
    const { relativeEta, oscillation, eta } = estimate(solution);
    return [
      ((u as number[])[0] * s) / l,
      ((pressure as number) / density) * (s / l) ** 2,
      relativeEta,
      oscillation / eta,
    ];
  }
  const near = (values: number[]) => values.map((value) => expect.closeTo(value, 7));

  test.each([
    [5, "scaled"],
    [1e-3, "scaled"],
    [5, "conservative"],
    [1e-3, "conservative"],
  ] as const)("the result does not depend on the units, for viscosity %d and %s weights", async (nu, weights) => {
    const expected = near(await inUnits(1, 1, nu, weights));
    expect(await inUnits(1000, 1 / 60, nu, weights, 1e-6)).toEqual(expected);
    expect(await inUnits(1e-4, 3600, nu, weights, 1000)).toEqual(expected);
  });

  test("`none` agrees with `scaled` in unit sizes, and only there", async () => {
    const expected = near(await inUnits(1, 1, 1, "scaled"));
    expect(await inUnits(1, 1, 1, "none")).toEqual(expected);
    expect(await inUnits(10, 1, 1, "none")).not.toEqual(expected);
  });

  test("a thin fluid's oscillation is as visible beside eta as a thick one's", async () => {
    for (const viscosity of [1, 1e-6]) {
      const boundary = { ymax: { dirichlet: [1, 0] }, default: noSlip };
      const { eta, oscillation } = estimate(await solveFlow({ viscosity, boundary }, prisms(unitSquare(), 1)));
      expect(oscillation / eta).toBeGreaterThan(0.2);
    }
  });

  test("a thin fluid stays incompressible with scaled weights", async () => {
    const flow = vortex(0, 1e-6);
    const solution = await solveFlow({ ...flow.options, weights: "scaled" }, prisms(unitSquare(), 2));
    expect(errorOf(solution, "u", flow.u)).toBeLessThan(0.02);
  });

  test("enforcing the momentum of a thin fluid does not lock its velocity", async () => {
    const flow = vortex(0, 1e-6);
    const errorOn = async (level: number) =>
      errorOf(await solveFlow(flow.options, prisms(unitSquare(), level)), "u", flow.u);
    expect(Math.log2((await errorOn(2)) / (await errorOn(3)))).toBeGreaterThan(1.9);
  });
});

test("the loop converges for a lid whose velocity jumps at the corners", async () => {
  const equation = stokes({ boundary: { ymax: { dirichlet: [(t) => 1 - Math.exp(-10 * t), 0] }, default: noSlip } });
  const run = adapt({ equation, mesh: prisms(unitSquare(), 0), maxDofs: 16_000 });
  let last;
  for await (const step of run) last = step;
  expect(run.stopped).toBe("maxDofs");
  expect(last!.eta).toBeLessThan(2.6);
  expect(last!.oscillation).toBeGreaterThan(0);
  // The steady flow has −0.2052 at the centre.
  expect(Math.abs((last!.solution.at([1, 0.5, 0.5]).u as number[])[0] + 0.2052)).toBeLessThan(0.015);
});

test("the loop refines a very viscous flow in space", async () => {
  const etas = [];
  const equation = stokes({ viscosity: 1e4, source: [(t, _x, y) => t * y, 0] });
  for await (const { eta } of adapt({ equation, mesh: prisms(unitSquare(), 0), maxDofs: 1000 })) etas.push(eta);
  expect(etas.at(-1)).toBeLessThan(etas[0] / 3);
});

describe("refusals", () => {
  const mesh = prisms(unitSquare(), 0);

  test("elements that are not conforming", () => {
    const equation = stokes();
    expect(() => createSpace({ equation, mesh: simplexMesh(unitSquare()) })).toThrow(
      /field u: ∂ₜ div u needs continuity in time/,
    );
    const broken = product(lagrange(1, 1), discontinuous(2, 1));
    expect(() => createSpace({ equation, mesh, elements: { stress: broken } })).toThrow(
      /field stress.*normal component/,
    );
  });

  test.each<[StokesOptions, string, RegExp]>([
    [{ viscosity: 0 }, "viscosity", /must be positive/],
    [{ viscosity: (_t, x) => x - 0.5 }, "viscosity", /must be positive.*at the point/],
    [{ initial: [1] }, "initial", /expected 2 components/],
    [{ boundary: { default: { traction: [0, 0, 0] } } }, "boundary.default.traction", /expected 2 components/],
    [{ boundary: { default: "noslip" as "slip" } }, "boundary.default", /expected "slip"/],
    [{ boundary: { xmin: "slip" } }, "boundary", /no condition for/],
  ])("%j", (options, key, message) => {
    const error = expect.objectContaining({ name: "InputError", key, message: expect.stringMatching(message) });
    expect(() => createSpace({ equation: stokes(options), mesh })).toThrow(error);
  });

  test("one dimension", () => {
    expect(() => createSpace({ equation: stokes(), mesh: prisms(unitInterval(), 0) })).toThrow(/2 or 3 dimensions/);
  });
});
