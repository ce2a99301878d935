import { balanceLaw, boxDomain, div, dt, firstOrderSystem, revolve, sum, unitBox, unitInterval } from "@st/core";
import { createSpace, solve, Solution } from "@st/fosls";
import { prismMesh } from "@st/mesh-prism";
import { simplexMesh } from "@st/mesh-simplex";
import { heat } from "@st/pde-heat";
import { stokes } from "@st/pde-stokes";
import { wave } from "@st/pde-wave";
import { expect, test } from "vitest";
import { checkBalances, flow, force, integral, measure } from "../src/index.js";

test.each([
  ["prisms", prismMesh, 3],
  ["prisms, with a varying weight", prismMesh, (t, x) => 3 + 1e-3 * x],
  ["simplices", simplexMesh, 3],
])("on %s, a solution that ignores a part of the source loses that part", async (_, factory, capacity) => {
  const posed = (source) => heat({ source, capacity, weights: "scaled", boundary: { default: { neumann: 0 } } });
  const mesh = factory(unitBox(2), { endTime: 2 });
  const { cellValues } = await solve(createSpace({ equation: posed(9), mesh }));
  // Of the supply 11, 9 is stored and 2 is lost; what passes through is the mean of supply and storage.
  const [{ name, share }] = checkBalances(new Solution(createSpace({ equation: posed(11), mesh }), cellValues));
  expect(name).toBe("heat");
  expect(share).toBeCloseTo(0.2, 3);
});

test("a long channel loses its fluid with scaled weights only, and by the share that is reported", async () => {
  const boundary = {
    xmin: { dirichlet: [(t, x, y) => t * y * (1 - y), 0] },
    xmax: { traction: [0, 0] },
    default: "no-slip",
  };
  const mesh = prismMesh(
    boxDomain([
      [0, 6],
      [0, 1],
    ]),
    { endTime: 100, timeIntervals: 1 },
  );
  for (const weights of ["scaled", "conservative"] as const) {
    const solution = await solve(createSpace({ equation: stokes({ boundary, weights }), mesh }));
    const [inflow, outflow] = ["xmin", "xmax"].map((end) => Math.abs(measure(solution, flow(end)).components[0]));
    const [{ share }, ...others] = checkBalances(solution);
    expect(others).toEqual([]);
    expect(share).toBeCloseTo((2 * (inflow - outflow)) / (inflow + outflow), 2);
    expect(share > 0.01).toBe(weights === "scaled");
  }
});

test("on the coarsest mesh, the stored heat and the flows of a cooled body add up to what was put in", async () => {
  const robin = { coefficient: 0.5, value: (t) => Math.sin(t) };
  const equation = heat({ initial: 1, capacity: 2, boundary: { xmin: { neumann: 3 }, default: { robin } } });
  const solution = await solve(createSpace({ equation, mesh: prismMesh(unitBox(2), { endTime: 5 }) }));
  const [stored, heater, cooling] = [integral("u", { time: 5 }), flow("xmin"), flow("default")].map(
    (quantity) => measure(solution, quantity).components[0],
  );
  expect(heater).toBeCloseTo(-15, 8);
  expect(2 * (stored - 1) + cooling).toBeCloseTo(15, 3);
});

test("a law of one's own is checked under its name, and a wave has none", async () => {
  const mesh = prismMesh(unitInterval());
  const diffusion = heat({ source: 1 });
  const salt = firstOrderSystem({
    ...diffusion,
    residuals: (fields, cylinder) => [
      balanceLaw(sum(dt(fields.u), div(fields.flux)), 1, { name: "salt" }),
      ...diffusion.residuals(fields, cylinder).slice(1),
    ],
  });
  expect(checkBalances(await solve(createSpace({ equation: salt, mesh })))).toMatchObject([
    { name: "salt", isEnforced: false },
  ]);

  // A string under its own weight hangs half of it on each end.
  const string = await solve(
    createSpace({ equation: wave({ source: -2, initial: { sigma: [(t, x) => 2 * x - 1] } }), mesh }),
  );
  expect(checkBalances(string)).toEqual([]);
  expect(measure(string, force("xmax", { time: 0.5 })).value).toBeCloseTo(-1, 8);
});

test.each(["scaled", "conservative"] as const)(
  "a thin pipe's balance is that of its body, with %s weights",
  async (weights) => {
    const [inner, outer] = [1e-3, 2e-3];
    const mesh = prismMesh(revolve(boxDomain([[inner, outer]], [16]), "axial"), { steady: true });
    const boundary = { xmin: { neumann: 1 }, xmax: { dirichlet: 0 } };
    const posed = (source) =>
      createSpace({ equation: heat({ steady: true, source, weights, boundary }), mesh, degree: 2 });
    const { cellValues } = await solve(posed(0));
    const ignored = 100 * Math.PI * (outer ** 2 - inner ** 2);
    const [{ share }] = checkBalances(new Solution(posed(100), cellValues));
    expect(share).toBeCloseTo(ignored / (2 * Math.PI * inner + ignored / 2), 3);
  },
);
