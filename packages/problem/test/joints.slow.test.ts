import { expect, test } from "vitest";
import { createProblem, solveProblem } from "../src/index.js";

const insulated = { default: { neumann: 0 } };
const sum = (term: (n: number) => number) => Array.from({ length: 20 }, (_, k) => term(k + 1)).reduce((a, b) => a + b);

/** Two insulated bars in contact relax in the mode cos(kx), where k tan(k/2) = 2/R. */
function barsInContact(resistance: number): [string, object, number] {
  let [k, above] = [0, Math.PI];
  for (let step = 0; step < 60; step++) {
    const middle = (k + above) / 2;
    if (middle * Math.tan(middle / 2) > 2 / resistance) above = middle;
    else k = middle;
  }
  const domain = {
    vertices: [[0], [0.5], [1]],
    cells: [
      [0, 1],
      [1, 2],
    ],
    boundaries: { joint: [[1]] },
    regions: { a: [0], b: [1] },
  };
  const initial = { regions: { a: `cos(${k}*x)`, b: `-cos(${k}*(1 - x))` } };
  const data = {
    domain,
    initial,
    endTime: 0.1,
    boundary: { joint: { contact: resistance }, ...insulated },
    probes: [[0.1, 0.4]],
  };
  return [`bars with a contact of ${resistance}`, data, Math.exp(-0.1 * k * k) * Math.cos(0.4 * k)];
}

const quenched = { domain: "interval", symmetry: "spherical", initial: 1, endTime: 0.1 };
const decay = (n: number) => Math.exp(-0.1 * (n * Math.PI) ** 2);
const depth = 0.2 * Math.sqrt(Math.PI / 86400 / 5e-7);
const ring = { xmin: { periodic: "xmax" } };

test.each([
  ...[1e-9, 1e-2, 1].map(barsInContact),
  ["the centre of a quenched ball", { ...quenched, probes: [[0.1, 0]] }, sum((n) => -2 * (-1) ** n * decay(n))],
  [
    "the loss of that ball",
    { ...quenched, quantities: { q: { flow: "xmax", time: 0.1 } } },
    sum((n) => 8 * Math.PI * decay(n)),
  ],
  [
    "the flow through a pipe of two layers in contact",
    {
      steady: true,
      symmetry: "axial",
      domain: {
        vertices: [[1], [1.5], [2]],
        cells: [
          [0, 1],
          [1, 2],
        ],
        boundaries: { bore: [[0]], joint: [[1]] },
      },
      boundary: { bore: { dirichlet: 1 }, joint: { contact: 1 }, default: { dirichlet: 0 } },
      quantities: { q: { flow: "default" } },
    },
    1 / (Math.log(2) / (2 * Math.PI) + 1 / (3 * Math.PI)),
  ],
  [
    "the daily cycle in ten metres of ground",
    {
      domain: { box: [[0, 10]] },
      endTime: 86400,
      diffusion: 5e-7,
      initial: "periodic",
      boundary: { xmin: { dirichlet: "8*sin(2*pi*t/86400)" }, ...insulated },
      probes: [[0, 0.2]],
    },
    -8 * Math.exp(-depth) * Math.sin(depth),
  ],
  [
    "a wave of heat that drifts round a ring",
    {
      domain: "interval",
      diffusion: 0.01,
      convection: [1],
      initial: "sin(2*pi*x)",
      boundary: ring,
      probes: [[1, 0.25]],
    },
    Math.exp(-0.04 * Math.PI ** 2),
  ],
  [
    "a decaying vortex on a torus",
    {
      equation: "stokes",
      domain: "square",
      viscosity: 0.01,
      initial: ["sin(2*pi*x)*cos(2*pi*y)", "-cos(2*pi*x)*sin(2*pi*y)"],
      boundary: { ...ring, ymin: { periodic: "ymax" } },
      probes: [[1, 0.25, 0]],
      accuracy: 0.01,
    },
    Math.exp(-0.08 * Math.PI ** 2),
  ],
  [
    "the steady centre of a heated cube",
    { steady: true, domain: "cube", source: 1, probes: [[0.5, 0.5, 0.5]] },
    0.0562128,
  ],
])("%s lies within its error bar", async (_, data, exact) => {
  const { stopped, probes, quantities } = (await solveProblem(createProblem({ accuracy: 1e-3, ...data }))).report;
  const found = quantities?.q ?? { value: [probes[0].values.u].flat()[0], error: [probes[0].errors.u].flat()[0] };
  expect(stopped).toBe("accuracy");
  expect(Math.abs(found.value - exact)).toBeLessThanOrEqual(found.error);
});
