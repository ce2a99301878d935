import { byRegion, createDomain, grad, normal, refineTowards, Split, times, unitBox } from "@st/core";
import { createSpace, solve, Solution } from "@st/fosls";
import { prismMesh } from "@st/mesh-prism";
import { simplexMesh } from "@st/mesh-simplex";
import { heat } from "@st/pde-heat";
import { stokes } from "@st/pde-stokes";
import { describe, expect, test } from "vitest";
import { randomNumbers } from "../../fosls/test/random-meshes.js";
import {
  checkQuantity,
  fieldRange,
  flow,
  force,
  integral,
  max,
  mean,
  measure,
  min,
  pointValue,
  solveToAccuracy,
} from "../src/index.js";

const valueOf = (solution, quantity) => measure(solution, quantity).value;

/** u = t + x (0.8 − x) + t x, which degree 2 reproduces, on a locally refined mesh. */
async function polynomial(factory, d) {
  const u = (t, x) => t + x * (0.8 - x) + t * x;
  const equation = heat({ source: (t, x) => 3 + x, initial: u, boundary: { default: { dirichlet: u } } });
  const mesh = refineTowards(factory(unitBox(d)), [0.3, 0.2, 0.1, 0.4].slice(0, d + 1), d === 3 ? 1 : 2);
  return solve(createSpace({ equation, mesh, degree: 2 }));
}

/** Compares each load with the change of the value along a random direction. */
function expectDerivatives(solution, quantities) {
  const { space } = solution;
  const unknowns = space.restrict(solution.cellValues);
  const direction = randomNumbers(3, space.dofs).map((x) => x - 0.5);
  const moved = (step) => new Solution(space, space.expand(unknowns.map((x, i) => x + step * direction[i])));
  const [ahead, behind] = [moved(1e-6), moved(-1e-6)];
  for (const quantity of quantities) {
    const [here, above, below] = [solution, ahead, behind].map((one) => measure(one, quantity));
    here.components.forEach((_, c) => {
      const slope = here.load(c).reduce((sum, entry, i) => sum + entry * direction[i], 0);
      const difference = (above.components[c] - below.components[c]) / 2e-6;
      expect(Math.abs(slope - difference), quantity.kind).toBeLessThan(1e-3 * Math.abs(difference) + 1e-8);
    });
  }
}

describe.each([
  ["prisms", 1, prismMesh],
  ["prisms", 2, prismMesh],
  ["prisms", 3, prismMesh],
  ["simplices", 1, simplexMesh],
  ["simplices", 2, simplexMesh],
])("on %s in %i dimensions", (_, d, factory) => {
  const solved = polynomial(factory, d);

  test("integrals, means and flows are exact at and between any times", async () => {
    const solution = await solved;
    const level = 0.4 - 1 / 3;
    for (const time of [0, 0.25, 0.3, 0.5, 1]) {
      expect(valueOf(solution, integral("u", { time }))).toBeCloseTo(1.5 * time + level, 9);
      expect(valueOf(solution, mean("u", { over: "xmax", time }))).toBeCloseTo(2 * time - 0.2, 9);
      expect(valueOf(solution, flow("xmax", { time }))).toBeCloseTo(1.2 - time, 8);
      expect(valueOf(solution, flow("default", { time }))).toBeCloseTo(2, 8);
    }
    expect(valueOf(solution, mean("u"))).toBeCloseTo(0.75 + level, 9);
    expect(valueOf(solution, integral("u", { time: [0.1, 0.4] }))).toBeCloseTo(0.3 * (0.375 + level), 9);
    expect(valueOf(solution, flow("xmin", { time: [0.3, 0.7] }))).toBeCloseTo(0.4 * 1.3, 8);
    expect(valueOf(solution, mean("flux", { time: 0.3 }))[0]).toBeCloseTo(-0.1, 8);
    const slope = ({ u }) => normal(times((t) => t, grad(u)));
    expect(valueOf(solution, integral(slope, { over: "xmax" }))).toBeCloseTo(1 / 3 - 0.6, 8);
  });

  test("extremes are found between the nodes", async () => {
    const solution = await solved;
    const { value, point } = measure(solution, max("u", { time: 0.3 }));
    expect(value).toBeCloseTo(0.3 + 0.55 ** 2, 7);
    expect(point![1]).toBeCloseTo(0.55, 3);
    expect(valueOf(solution, max("u"))).toBeCloseTo(1.81, 7);
    expect(valueOf(solution, min("u", { over: "xmax", time: [0.2, 0.9] }))).toBeCloseTo(0.2, 8);
    expect(valueOf(solution, max("flux"))).toBeCloseTo(1.8, 7);
    expect(fieldRange(solution, "u").scale).toBeCloseTo(2.01, 1);
    expect(measure(solution, flow("default", { time: 0 })).scale()).toBeCloseTo(2, 7);
  });

  test("a load is the derivative of its value", async () => {
    const cubed = { reads: ["u", "flux"], value: ([u, q], t, x) => u ** 3 + x * q };
    expectDerivatives(await solved, [
      mean("flux", { time: [0.1, 0.6] }),
      flow("xmin", { time: 0.3 }),
      integral(cubed, { time: 0.3 }),
      pointValue(cubed, [0.4, 0.3, 0.2, 0.1].slice(0, d + 1)),
      ...(d === 1 ? [max("u", { time: 0.3 }), max("flux", { time: 0.3 })] : []),
    ]);
  });
});

test("a threshold is integrated by bisection, within the error that is reported", async () => {
  const solution = await polynomial(prismMesh, 1);
  const above = { reads: ["u"], value: ([u]) => Number(u > 0.07) };
  const { value, quadratureError } = measure(solution, integral(above, { time: 0 }));
  expect(value).toBeCloseTo(0.6, 5);
  expect(quadratureError).toBeLessThan(1e-5);
});

test("a field that jumps in time has its value from before", async () => {
  const equation = heat({ initial: (t, x) => Math.sin(Math.PI * x) });
  const first = prismMesh(unitBox(1), { timeIntervals: 10 });
  const { mesh } = first.refine(new Uint8Array(first.cellCount).fill(Split.space));
  const solution = await solve(createSpace({ equation, mesh }));
  for (const at of [(t) => flow("xmin", { time: t }), (t) => pointValue(({ flux }) => flux, [t, 0.2])]) {
    const [before, node, after] = [0.3 - 1e-5, 0.3, 0.3 + 1e-5].map((t) => measure(solution, at(t)).components[0]);
    expect(node).toBeCloseTo(before, 10);
    expect(Math.abs(node - after)).toBeGreaterThan(1e-3);
  }
});

describe("two layers between a heater and a cooled wall", () => {
  const domain = createDomain({
    vertices: [[0], [1], [3]],
    cells: [
      [0, 1],
      [1, 2],
    ],
    regions: { thin: [0], thick: [1], both: [0] },
    boundaries: { heater: [[0]], both: [[0]] },
  });
  const steady = (t, x) => (x < 1 ? 8 - 2 * x : 7 - x);
  const boundary = { heater: { neumann: 2 }, default: { robin: { coefficient: 2, value: 6 } } };
  const equation = heat({ diffusion: byRegion({ thin: 1, thick: 2 }), initial: steady, boundary });

  test("regions, and the parts with the default condition, are places", async () => {
    const solution = await solve(createSpace({ equation, mesh: prismMesh(domain) }));
    expect(valueOf(solution, mean("u", { over: "thick" }))).toBeCloseTo(5, 8);
    expect(valueOf(solution, mean("u", { over: { region: "both" } }))).toBeCloseTo(7, 8);
    for (const time of [0.5, undefined]) {
      expect(valueOf(solution, flow("default", { time }))).toBeCloseTo(2, 8);
      expect(valueOf(solution, flow("heater", { time }))).toBeCloseTo(-2, 8);
    }
  });

  test.each([
    [mean("v"), /no field or output "v"; there are: "u", "flux"/],
    [mean("u", { over: "wall" }), /no region or boundary "wall"/],
    [mean("u", { over: "both" }), /both a region and a boundary/],
    [flow("thin"), /no boundary "thin"/],
    [force("heater"), /heat equation defines no force/],
    [max("u", { time: 1.5 }), /1.5 is outside the run/],
    [max("u", { time: [0.5, 0.5] }), /must end after it starts/],
    [integral(({ flux }) => normal(flux)), /normal exists only on the boundary/],
    [pointValue("u", [0.5, 4]), /not in the space-time cylinder/],
  ])("bad quantity %# is refused without a solution", (quantity, message) => {
    expect(() => checkQuantity(quantity, equation, { domain, endTime: 1 })).toThrow(message);
  });
});

test("Poiseuille flow drags its walls along, and its pressure has no mean", async () => {
  const profile = [(t, x, y) => y * (1 - y), 0];
  const equation = stokes({ viscosity: 3, initial: profile, boundary: { default: { dirichlet: profile } } });
  const solution = await solve(createSpace({ equation, mesh: prismMesh(unitBox(2)) }));
  expect(valueOf(solution, flow("xmax", { time: 1 }))).toBeCloseTo(1 / 6, 6);
  expect(valueOf(solution, force("ymin", { time: 1 }))[0]).toBeCloseTo(3, 4);
  expect(valueOf(solution, force("xmin", { time: 1 }))[0]).toBeCloseTo(-3, 4);
  expect(valueOf(solution, max("pressure"))).toBeCloseTo(3, 4);
  expectDerivatives(solution, [
    force("ymin"),
    pointValue("pressure", [0.5, 0.2, 0.3]),
    mean("pressure", { over: "xmin" }),
  ]);
});

test("goals in the wrong form get a message that shows the right one", async () => {
  const ask = (goals) =>
    solveToAccuracy({ equation: heat({ source: 1 }), domain: unitBox(1), accuracy: 0.1, ...goals });
  await expect(ask({ probes: [1, 0.5] })).rejects.toThrow("[[1, 0.5]]");
  await expect(ask({ quantities: { loss: { flow: "xmax" } } })).rejects.toThrow('flow("xmax")');
  await expect(ask({ quantities: { moment: integral((t, x) => x) } })).rejects.toThrow("reads: []");
});
