import * as core from "@st/core";
import { apply, asExpression, atStart, balanceLaw, div, dot, dt, grad, inCylinder, normal, sum, times } from "@st/core";
import { continuousElement, parabolicElements } from "@st/elements";
import { multiply } from "@st/linalg";
import { prismMesh } from "@st/mesh-prism";
import { simplexMesh } from "@st/mesh-simplex";
import { describe, expect, test } from "vitest";
import { assemble, createSpace, estimate, isNonlinear, linearized, Solution, solve } from "../src/index.js";
import { functionalOf } from "../src/forms/functional.js";
import { tablesOf } from "../src/internal.js";
import { addDefects, defect } from "../src/assembly/defect.js";
import { randomNumbers, randomRefinements } from "./random-meshes.js";

const { sin, exp } = Math;

function elements(cell, degree) {
  if (core.isPrism(cell)) return parabolicElements(cell.dimension - 1, degree.time - 1, degree.space);
  return { u: continuousElement(cell, degree), flux: continuousElement(cell, degree) };
}

function system(residuals) {
  return core.firstOrderSystem({ fields: { u: core.scalar, flux: core.vector }, elements, residuals });
}

const functionOf = (space, unknowns) => new Solution(space, space.expand(unknowns));

function solveFunctional(space, unknowns) {
  const cellValues = space.expand(unknowns);
  return addDefects(functionalOf(tablesOf(space)), cellValues, new Float64Array(cellValues.length));
}

describe("a linearisation is the derivative of the residual", () => {
  const weights = () => {
    const parts = { moments: 3, fastInSpace: 1, fastInTime: 2 };
    return { solve: parts, estimate: parts };
  };
  const tangled = (enforce) =>
    system(({ u, flux }) => [
      balanceLaw(
        sum(
          times(
            apply((v) => 2 + sin(v), u),
            dt(u),
          ),
          div(flux),
          dot(flux, grad(u)),
          apply((v) => v ** 3 - v, u),
        ),
        core.dependingOn("u", (v, t, x) => x * exp(t * v)),
        { enforce },
      ),
      inCylinder(sum(flux, times(apply(Math.hypot, grad(u), asExpression([3], 0, u.dimension)), grad(u)))),
      atStart(times(u, u), (t, x) => x),
      atStart(u, (t, x) => 0.3 * x),
      core.onBoundary(
        core.everywhere,
        sum(
          times(normal(flux), u),
          apply((v) => v ** 4, u),
        ),
      ),
    ]);

  test.each([
    ["prism", 1],
    ["prism", 2],
    ["prism", 3],
    ["simplex", 1],
    ["simplex", 2],
  ] as const)("on a %s mesh in d = %i", (kind, d) => {
    const { mesh } = randomRefinements(kind, d, 3, 6);
    const space = createSpace({
      equation: tangled(kind === "prism" ? weights : undefined),
      mesh,
      degree: d === 1 ? 2 : 1,
    });
    const random = (seed) => Float64Array.from(randomNumbers(seed, space.dofs), (x) => 0.2 * (x - 0.5));
    const [at, direction] = [random(1), random(2)];
    // Half the slope of the functional is −defect · direction, if the linear terms are the derivative of the residual.
    const functional = (step) => {
      const unknowns = at.map((value, i) => value + step * direction[i]);
      return solveFunctional(linearized(functionOf(space, unknowns)).space, unknowns);
    };
    const linear = linearized(functionOf(space, at)).space;
    const slope = -2 * defect(linear, at).reduce((total, entry, i) => total + entry * direction[i], 0);
    expect((functional(1e-4) - functional(-1e-4)) / 2e-4 / slope).toBeCloseTo(1, 6);

    // The assembled matrix and load are those of the same residual.
    const { matrix, load } = assemble(linear);
    const product = new Float64Array(space.dofs);
    multiply(matrix, direction, product);
    const expected = defect(linear, direction);
    const misfit = Math.hypot(...expected.map((entry, i) => load[i] - product[i] - entry));
    expect(misfit).toBeLessThan(1e-11 * Math.hypot(...expected));
  });
});

describe.each([
  ["prisms", prismMesh],
  ["simplices", simplexMesh],
])("on %s", (_, meshOf) => {
  // u = 1 + t + x² solves ∂ₜu − div(∇u) + u ∂ₓu = f.
  const exact = (t, x) => 1 + t + x * x;
  const burgers = system(({ u, flux }) => [
    inCylinder(sum(dt(u), div(flux), times(u, dot([1], grad(u)))), (t, x) => -1 + 2 * x * exact(t, x)),
    inCylinder(sum(flux, grad(u))),
    atStart(u, exact),
    core.prescribe(core.everywhere, u, exact),
  ]);

  test("a solution that lies in the space is found to round-off", async () => {
    const space = createSpace({ equation: burgers, mesh: meshOf(core.unitInterval(2)), degree: 2 });
    expect(isNonlinear(space)).toBe(true);
    const solution = await solve(space);
    expect(solution.at([0.7, 0.3]).u).toBeCloseTo(exact(0.7, 0.3), 10);
    expect(estimate(solution).relativeEta).toBeLessThan(1e-10);
  });

  test("a solution serves as data on its own mesh, a refined one and an unrelated one", async () => {
    const mesh = meshOf(core.unitInterval(2));
    const first = await solve(createSpace({ equation: burgers, mesh, degree: 2 }));
    const using = (data) =>
      system(({ u, flux }) => [
        inCylinder(sum(dt(u), div(flux)), data),
        inCylinder(sum(flux, times(data, grad(u)))),
        atStart(u, data),
        core.prescribe(core.everywhere, u, data),
      ]);
    for (const other of [mesh, core.refineUniformly(mesh), prismMesh(core.unitInterval(3), { timeIntervals: 5 })]) {
      const [fed, direct] = await Promise.all(
        [first.coefficient("u"), exact].map((data) =>
          solve(createSpace({ equation: using(data), mesh: other, degree: 2, aimsAtValues: true })),
        ),
      );
      expect(fed.at([0.7, 0.3]).u).toBeCloseTo(direct.at([0.7, 0.3]).u as number, 8);
    }
    expect(core.valueAt(first.coefficient("u", { time: 1 }) as core.Data, [0, 0.4])).toBeCloseTo(exact(1, 0.4), 9);
    expect(core.valueAt(first.coefficients("flux")[0] as core.Data, [0.2, 0.4])).toBeCloseTo(-0.8, 9);
    expect(() => first.coefficient("flux")).toThrow("no scalar");
    expect(() => first.coefficient("u", { time: 2 })).toThrow("lasts from 0 to 1");
  });
});

test("what cannot be linearised is refused", () => {
  const posed = (residuals) => () => createSpace({ equation: system(residuals), mesh: prismMesh(core.unitInterval()) });
  const ofV = core.dependingOn("v", (v) => v);
  expect(posed(({ u }) => [inCylinder(u, ofV)])).toThrow('the data depend on "v", but the fields are: "u", "flux"');
  expect(posed(({ u }) => [core.prescribe(core.everywhere, times(u, u), 1)])).toThrow("use onBoundary");
  expect(posed(({ u }) => [inCylinder(grad(apply(sin, u)))])).toThrow("use the chain rule");
  expect(posed(({ flux }) => [inCylinder(apply(sin, dt(flux)))])).toThrow("flux");
  expect(() => assemble(posed(({ u }) => [inCylinder(times(u, u))])())).toThrow("no matrix of its own");
});
