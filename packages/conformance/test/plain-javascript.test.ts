// The mistakes that a compiler would catch. Each must end in what was meant, or in a message that names it.
import { adapt } from "@st/adapt";
import * as core from "@st/core";
import {
  atStart,
  byRegion,
  dt,
  firstOrderSystem,
  grad,
  inCylinder,
  normal,
  times,
  unitInterval,
  unitSquare,
} from "@st/core";
import { createSpace, estimate, localInterpolant, solve, trueErrors } from "@st/fosls";
import { cgSolver } from "@st/linalg";
import { prismMesh } from "@st/mesh-prism";
import { simplexMesh } from "@st/mesh-simplex";
import { heat } from "@st/pde-heat";
import { stokes } from "@st/pde-stokes";
import { wave } from "@st/pde-wave";
import { afterEach, describe, expect, test, vi } from "vitest";

const { sin, cos, PI } = Math;
const mesh = prismMesh(unitInterval());
const square = prismMesh(unitSquare());
const space = createSpace({ equation: heat({ source: 1 }), mesh: core.refineUniformly(mesh, 2) });
const solution = await solve(space);
const pose = (equation, on = square) => createSpace({ equation, mesh: on });
const custom = (residuals, outputs?) =>
  pose(firstOrderSystem({ ...heat(), norm: undefined, residuals, outputs }), mesh);
const plain = ({ u, flux }) => [inCylinder(u, 1), inCylinder(flux)];

afterEach(() => vi.restoreAllMocks());

describe("true errors", () => {
  const u = (t, x) => t ** 1.5 * sin(PI * x);

  test("data without a name are the first field", async () => {
    for (const exact of [u, 0, byRegion({ default: u })]) {
      const errors = trueErrors(solution, { u: exact });
      expect(errors.total).toBeGreaterThan(0.1);
      expect(trueErrors(solution, exact)).toEqual(errors);
      const steps = [];
      for await (const step of adapt({ equation: space.equation, mesh: space.mesh, exact, maxSteps: 1 }))
        steps.push(step);
      expect(steps[0].errors.total).toBeCloseTo(errors.total, 10);
    }
    expect(localInterpolant(space, u).cellValues).toEqual(localInterpolant(space, { u }).cellValues);
  });

  test("difference quotients stay in the cylinder, and agree with exact derivatives", () => {
    const guarded = (t, x) => {
      if (t < 0 || t > 1 || x < 0 || x > 1) throw new Error(`called at ${t}, ${x}`);
      return u(t, x);
    };
    const flux = Object.assign((t, x) => -PI * t ** 1.5 * cos(PI * x), {
      derivative: () => (t, x) => PI ** 2 * u(t, x),
    });
    const slopes = [(t, x) => 1.5 * t ** 0.5 * sin(PI * x), (t, x) => -flux(t, x)];
    const known = Object.assign((t, x) => u(t, x), { derivative: (axis) => slopes[axis] });
    expect(trueErrors(solution, guarded).total).toBeCloseTo(trueErrors(solution, { u: known, flux: [flux] }).total, 6);
  });

  test("data need not be defined in the notch of an L-shape", async () => {
    const onShape = await solve(pose(heat({ source: 1 }), prismMesh(core.lShape())));
    const smooth = (t, x, y) => t * x * y;
    const partial = (t, x, y) => (x > 0 && y < 0 ? NaN : smooth(t, x, y));
    expect(trueErrors(onShape, partial).total).toBeCloseTo(trueErrors(onShape, smooth).total, 6);
  });

  test("there is no total if no term of the norm is known", async () => {
    const errors = trueErrors(await solve(pose(stokes())), { pressure: (_, x) => 1000 * x });
    expect(errors).toEqual({
      total: NaN,
      relative: NaN,
      fields: { pressure: expect.closeTo(1000 / Math.sqrt(12), 6) },
    });
  });
});

test.each([
  [() => heat({ diffusivity: 100 }), 'heat ignores the unknown option "diffusivity"; did you mean "diffusion"?'],
  [() => createSpace({ equation: heat(), mesh, order: 2 }), 'did you mean "degree"?'],
  [() => prismMesh(unitInterval(), { T: 5 }), 'did you mean "endTime"?'],
  [() => simplexMesh(unitInterval(), 5), "takes its options as an object"],
  [() => adapt({ equation: heat(), mesh, maxdofs: 10 }), 'did you mean "maxDofs"?'],
  [() => stokes({ nu: 2 }), 'did you mean "viscosity"?'],
  [() => wave({ initial: { sigam: [0] } }), 'did you mean "sigma"?'],
  [() => custom(({ u }) => [atStart(u, 0, { wieght: 2 })]), 'did you mean "weight"?'],
  [() => cgSolver({ tol: 1e-3 }), "the options are tolerance, maxIterations"],
])("%s warns", (call, message) => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  call();
  expect(warn.mock.calls).toEqual([[expect.stringContaining(message)]]);
});

test("known options bring no warning", async () => {
  const warn = vi.spyOn(console, "warn");
  for await (const step of adapt({ equation: heat({ source: 1 }), mesh, degree: 2, theta: 0.3, maxSteps: 2 }))
    expect(step.eta).toBeGreaterThan(0);
  expect(warn).not.toHaveBeenCalled();
});

test("a coefficient after its expression, and lists in lists, mean the obvious", async () => {
  const halved = await solve(custom(({ u, flux }) => [[inCylinder(times(u, 2), 1)], false, inCylinder(flux)]));
  expect(halved.scalar("u", [0.3, 0.3])).toBeCloseTo(0.5, 12);
  expect(halved.vector("flux", [0.3, 0.3])).toEqual([0]);
});

test.each([
  [() => custom((fields) => [...plain(fields), dt(fields.u)]), "entry 2 of the equation's residuals is an expression"],
  [() => custom(({ u }) => inCylinder(u)), "to return a list"],
  [() => custom(({ u }) => [inCylinder(core.minus(u, 1))]), "known data are the source"],
  [() => custom(({ u, flux }) => [inCylinder(grad(u), flux)]), "on one side"],
  [() => custom(({ w }) => [inCylinder(dt(w))]), "dt needs an expression of the fields, but got nothing"],
  [() => custom(({ u }) => [inCylinder(u, { weight: 2 })]), "{weight} in place of the source"],
  [() => custom(({ u }) => [core.prescribe(u, 0)]), "a boundary's name"],
  [() => custom(({ flux }) => [inCylinder(flux, () => [1])]), "returns an array"],
  [() => custom(plain, ({ flux }) => ({ q: { expression: normal(flux) } })), "the output q uses the normal"],
  [() => custom(plain, ({ flux }) => ({ q: flux })), "needs {expression: e}"],
  [() => solution.mean("u", 99), "the time 99 is not between 0 and 1"],
  [() => solution.mean("u"), "the time undefined"],
  [() => solution.at(1, 0.5), "a point as a list"],
  [() => solution.scalar("flux", [1, 0.5]), "solution.vector"],
  [() => trueErrors(solution, {}), "expected a function"],
  [() => trueErrors(solution, "sin(x)"), "compileExpression"],
  [() => pose(heat({ boundary: { default: { dirichet: 0 } } })), 'did you mean "dirichlet"?'],
  [() => pose(heat({ boundary: { default: { dirichlet: 0, neumann: 0 } } })), "but got {dirichlet, neumann}"],
  [() => pose(heat({ boundary: { dirichlet: 0 } })), "{default: {dirichlet: …}}"],
  [() => pose(heat({ boundary: { default: { robin: 2 } } })), "needs {coefficient, value}"],
  [() => pose(heat({ diffusion: { steel: 2 } })), "byRegion"],
  [() => pose(heat({ source: () => [1, 2] })), "source is a function that returns an array"],
  [() => pose(heat({ initial: async () => 1 })), "must not be async"],
  [() => pose(stokes({ source: (t, x) => [x, t] })), "a list of functions"],
  [() => pose(stokes({ boundary: { default: "noslip" } })), 'did you mean "no-slip"?'],
  [() => heat({ weights: "conservativ" }), 'did you mean "conservative"?'],
  [() => wave({ initial: (t, x) => x }), "{u, v}"],
  [() => prismMesh(unitSquare), "call it, as in unitSquare()"],
  [() => pose(heat), "call it, as in heat()"],
  [() => pose(heat(), unitSquare()), "needs a mesh, but got a domain"],
  [() => createSpace(heat(), mesh), "needs {equation, mesh}"],
  [() => estimate(solve(space)), "`await`"],
  [() => solve(space).at([1, 0.5]), "`await solve(space)`"],
  [() => [...adapt({ equation: heat(), mesh })], "for await"],
  [() => solve(space, { maxDofs: 5 }), "needs a solver"],
])("%s is an error that names the mistake", async (call, message) => {
  await expect(async () => call()).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringContaining(message),
  });
});
