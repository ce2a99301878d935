import * as core from "@st/core";
import { discontinuous, lagrange, nedelec, product, raviartThomas } from "@st/elements";
import { prismMesh } from "@st/mesh-prism";
import { describe, expect, test } from "vitest";
import { createSpace, estimate, Solution, solve, transfer, trueErrors } from "../src/index.js";
import { pointOnFacet, randomNumbers, randomRefinements } from "./random-meshes.js";

const { atStart, curl, dt, everywhere, inCylinder, minus, physicalPoint, prescribe, sum, tangential } = core;

/** ∂ₜE + curl B = source and B = curl E, with the tangential part of `field` on the boundary. */
function eddyCurrents(d: number, k: number, field: core.Source = 0, source: core.Source = 0, time = 1) {
  return core.firstOrderSystem({
    fields: { E: core.vector, B: d === 2 ? core.scalar : core.vector },
    residuals: ({ E, B }) => [
      inCylinder(sum(dt(E), curl(B)), source),
      inCylinder(minus(B, curl(E))),
      atStart(E, field),
      prescribe(everywhere, tangential(E), field),
    ],
    elements: () => ({
      E: product(lagrange(1, time), nedelec(d, k)),
      B: product(discontinuous(1, time - 1), d === 2 ? lagrange(2, k + 1) : nedelec(3, k)),
    }),
  });
}

describe.each([
  [2, 0, 80],
  [2, 2, 50],
  [3, 0, 120],
  [3, 1, 60],
])("Nédélec elements on random meshes in d = %i with degree %i", (d, k, maxCells) => {
  const histories = [1, 2].map((seed) => randomRefinements("prism", d, 10 * seed + d, maxCells));
  const randomFunction = (mesh) => {
    const space = createSpace({ equation: eddyCurrents(d, k), mesh });
    return new Solution(space, space.expand(Float64Array.from(randomNumbers(7, space.dofs))));
  };

  test("the tangential part is continuous and vanishes on the boundary, but the normal one jumps", () => {
    let largestJump = 0;
    for (const { mesh } of histories) {
      const solution = randomFunction(mesh);
      for (let cell = 0; cell < mesh.cellCount; cell++) {
        for (const facet of mesh.reference.facets) {
          const at = pointOnFacet(mesh, facet);
          const point = physicalPoint(mesh, cell, at);
          const other = mesh.locate(physicalPoint(mesh, cell, pointOnFacet(mesh, facet, 1e-9)));
          const isInner = other !== undefined && other.cell !== cell;
          if (!isInner && (point[0] < 1e-9 || point[0] > mesh.endTime - 1e-9)) continue;
          const beyond = isInner ? solution.sample("E", other.cell, other.reference) : [0, 0, 0];
          const jump = solution.sample("E", cell, at).map((value, i) => value - beyond[i]);
          if (isInner) largestJump = Math.max(largestJump, Math.hypot(...jump));
          for (const axis of mesh.reference.entities[facet].axes) {
            const moved = physicalPoint(
              mesh,
              cell,
              at.map((x, i) => x + axis[i]),
            );
            const along = jump.reduce((total, value, i) => total + value * (moved[i + 1] - point[i + 1]), 0);
            expect(Math.abs(along)).toBeLessThan(1e-5);
          }
        }
      }
    }
    expect(largestJump).toBeGreaterThan(0.1);
  });

  test("the spaces are nested", () => {
    const { first, refinements } = histories[0];
    const coarse = randomFunction(refinements.at(-2)?.mesh ?? first);
    const fine = transfer(coarse, refinements.at(-1)!);
    const conforming = fine.space.expand(fine.space.restrict(fine.cellValues));
    expect(Math.max(...conforming.map((value, i) => Math.abs(value - fine.cellValues[i])))).toBeLessThan(1e-10);
    expect(estimate(fine).eta / estimate(coarse).eta).toBeCloseTo(1, 10);
  });

  test("a rotation that is given on the boundary is reproduced", async () => {
    const field = [(t, x, y, z) => t - 2 * y + z, (t, x) => 1 + 2 * x, (t, x) => 3 * t - x].slice(0, d);
    const equation = eddyCurrents(d, k, field, [1, 0, 3].slice(0, d));
    const solution = await solve(createSpace({ equation, mesh: histories[0].mesh }));
    expect(estimate(solution).relativeEta).toBeLessThan(1e-10);
    const B = [solution.at([0.3, 0.6, 0.5, 0.4].slice(0, d + 1)).B].flat();
    (d === 2 ? [4] : [0, 2, 4]).forEach((value, i) => expect(B[i]).toBeCloseTo(value, 8));
  });
});

test.each([
  [2, 0, 4],
  [2, 1, 4],
  [2, 2, 2],
  [3, 0, 2],
  [3, 1, 1],
])("in d = %i, N_%i converges at its order", async (d, k, divisions) => {
  const field = [(t, x, y) => Math.sin(y), (t, x) => Math.cos(x), (t, x, y) => Math.sin(x + y)].slice(0, d);
  const source = field.map((entry, i) => (t, x, y) => (i === 2 ? 2 : 1) * entry(t, x, y));
  const errors: number[] = [];
  for (const n of [divisions, 2 * divisions]) {
    const box = core.boxDomain(Array(d).fill([0, 1]), Array(d).fill(n));
    const mesh = prismMesh(box, { timeIntervals: 1 });
    const solution = await solve(createSpace({ equation: eddyCurrents(d, k, field, source), mesh }));
    errors.push(trueErrors(solution, { E: field }).fields.E);
  }
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(k + 0.8);
  expect(Math.log2(errors[0] / errors[1])).toBeLessThan(k + 1.5);
});

test("elements and conditions that do not suit a curl are refused", () => {
  const mesh = prismMesh(core.unitSquare());
  const equation = eddyCurrents(2, 0);
  const elements = { E: product(lagrange(1, 1), raviartThomas(2, 0)) };
  expect(() => createSpace({ equation, mesh, elements })).toThrow(/curl E needs continuity of its tangential part/);
  const whole = { ...equation, residuals: ({ E }) => [prescribe(everywhere, E)] };
  expect(() => createSpace({ equation: whole, mesh })).toThrow(/only its tangential part/);
  expect(() => nedelec(1, 0)).toThrow(/two or three dimensions/);
});
