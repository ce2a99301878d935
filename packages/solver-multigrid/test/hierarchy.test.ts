import { byRegion, createDomain, type Mesh, refineTowards, unitBox, unitInterval, unitSquare } from "@st/core";
import { assemble } from "@st/fosls";
import { homogeneousSpace, tablesOf } from "@st/fosls/internal";
import { prismMesh } from "@st/mesh-prism";
import { heat } from "@st/pde-heat";
import fc from "fast-check";
import { expect, test } from "vitest";
import { BlockCutter } from "../src/block.js";
import { Prolongation } from "../src/prolongation.js";
import { StarFinder } from "../src/stars.js";
import { lowestRitzValue } from "@st/linalg/internal";
import { buildCycle } from "../src/v-cycle.js";
import { dot, energy, inSpace, systemOf, uniform } from "./systems.js";

const noise = (length: number, seed = 1) => new Float64Array(length).map((_, i) => Math.sin(seed + 17 * i * i));

/** Coarse and fine functions have the same energy only if the coarse space is conforming and P embeds it. */
function expectNested(mesh: Mesh, level: number, degree = 1) {
  const boundary = { xmin: { neumann: 1 }, xmax: { robin: { coefficient: 2, value: 1 } }, default: { dirichlet: 1 } };
  const fine = systemOf({ equation: heat({ reaction: 3, boundary, weights: "scaled" }), mesh, degree });
  const coarsening = mesh.spatialHierarchy!().coarsen(level);
  const space = homogeneousSpace(fine.space, coarsening.mesh);
  expect(Math.max(...coarsening.mesh.spatialHierarchy!().levels)).toBeLessThanOrEqual(level);
  const prolongation = new Prolongation(tablesOf(fine.space), space, coarsening);
  const [x, y] = [noise(space.dofs), noise(fine.space.dofs, 2)];
  const [prolonged, restricted] = [new Float64Array(y.length), new Float64Array(x.length)];
  prolongation.prolong(x, prolonged);
  prolongation.restrict(y, restricted);
  expect(energy(fine, prolonged) / energy(assemble(space), x)).toBeCloseTo(1, 9);
  expect(dot(restricted, x)).toBeCloseTo(dot(y, prolonged), 9);
}

test.each([
  [1, 2, 24, 8],
  [2, 1, 12, 8],
  [2, 2, 6, 3],
  [3, 1, 4, 2],
])("coarse spaces lie in the fine one for d = %i and degree %i", (d, degree, maxLength, numRuns) => {
  const splits = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 3 })), { minLength: maxLength, maxLength });
  const property = fc.property(splits, fc.nat(2), (list, level) => {
    let mesh = prismMesh(unitBox(d));
    for (const [cell, split] of list)
      mesh = mesh.refine(new Uint8Array(mesh.cellCount).with(cell % mesh.cellCount, split)).mesh;
    expectNested(mesh, level, degree);
  });
  fc.assert(property, { seed: 7, numRuns });
});

test.each([1, 2])("coarse cells may differ from their neighbours by many levels in time, for d = %i", (d) => {
  const mesh = refineTowards(uniform(unitBox(d), 2), [0.3, 0.3, 0.2].slice(0, d + 1), 7);
  for (const level of [1, 2, 4]) expectNested(mesh, level);
  let slabs = uniform(unitBox(d), 3 - d);
  slabs = inSpace(slabs, 2);
  for (let k = 0; k < 4; k++) {
    const { origins } = slabs;
    const early = (cell: number) => origins[cell * (d + 1)] === 0 && origins[cell * (d + 1) + 1] < 0.5;
    slabs = slabs.refine(new Uint8Array(slabs.cellCount).map((_, cell) => Number(early(cell)))).mesh;
  }
  expectNested(slabs, 1);
});

test("a coarsened mesh refuses to be refined", () => {
  const { mesh } = uniform(unitSquare(), 1).spatialHierarchy!().coarsen(0);
  expect(() => mesh.refine(new Uint8Array(mesh.cellCount))).toThrow("cannot be refined");
});

/** The number of signatures, after checking that the stars of each have the same block. */
function countSignatures(system: ReturnType<typeof systemOf>, level: number) {
  const stars = new StarFinder(tablesOf(system.space), system.space.mesh.spatialHierarchy!().ancestors(level));
  const cutter = new BlockCutter(system.matrix, system.boxes?.());
  const first = new Map<string, Float64Array>();
  for (let vertex = 0; vertex < stars.count; vertex++) {
    const star = stars.starOf(stars.cellsAround(vertex));
    const { factor, coupling } = cutter.cut(star);
    const local = noise(star.inner.length);
    factor.solve(local, local);
    const rows = Array.from(star.rim, (_, i) => {
      const [start, end] = coupling.rowStarts.subarray(i, i + 2);
      return coupling.values
        .subarray(start, end)
        .reduce((sum, entry, k) => sum + entry * local[coupling.columns[start + k]], 0);
    });
    const result = Float64Array.from([...local, ...rows]);
    const other = first.get(star.signature) ?? result;
    first.set(star.signature, other);
    const difference = result.map((entry, i) => entry - other[i]);
    expect(dot(difference, difference)).toBeLessThanOrEqual(1e-16 * dot(result, result));
  }
  return first.size;
}

test("congruent stars share a block, and no others do", () => {
  const mesh = inSpace(uniform(unitSquare(), 0), 4);
  expect(countSignatures(systemOf({ equation: heat(), mesh }), 3)).toBeLessThanOrEqual(25);
  expect(countSignatures(systemOf({ equation: heat({ diffusion: (_t, x, y) => 1 + x + y * y }), mesh }), 3)).toBe(81);
  const robin = heat({ boundary: { default: { robin: { coefficient: (_t, x, y) => 1 + x + 2 * y, value: 0 } } } });
  expect(countSignatures(systemOf({ equation: robin, mesh }), 3)).toBeLessThan(81);
  const halves = createDomain({
    vertices: [[0], [1], [2]],
    cells: [
      [0, 1],
      [1, 2],
    ],
    regions: { left: [0] },
  });
  const jump = heat({ diffusion: byRegion({ left: 5, default: 1 }) });
  const graded = refineTowards(uniform(halves, 4), [0.3, 0.4], 2);
  expect(countSignatures(systemOf({ equation: jump, mesh: graded }), 3)).toBeLessThan(17);
});

test("the cycle is symmetric, positive, and never overshoots", async () => {
  const mesh = refineTowards(inSpace(uniform(unitInterval(), 2), 5), [0, 0.3], 3);
  const system = systemOf({ equation: heat(), mesh });
  const cycle = await buildCycle(system, {});
  const loads = [1, 2].map((seed) => noise(system.space.dofs, seed));
  const [x, y] = loads.map((load) => {
    const image = new Float64Array(load.length);
    cycle(load, image);
    return image;
  });
  expect(dot(x, loads[1]) / dot(y, loads[0])).toBeCloseTo(1, 8);
  expect(energy(system, x) / dot(x, loads[0])).toBeGreaterThan(0.5);
  expect(energy(system, x) / dot(x, loads[0])).toBeLessThan(1 + 1e-8);
});

test("the Ritz value finds the lowest eigenvalue from the scalars of conjugate gradients", () => {
  const diagonal = Float64Array.of(0.01, 0.4, 0.9);
  let residual = Float64Array.of(1, 2, 3);
  let direction = residual;
  const [products, decrements] = [[dot(residual, residual)], [] as number[]];
  for (let k = 0; k < 3; k++) {
    const image = direction.map((entry, i) => entry * diagonal[i]);
    const step = products[k] / dot(direction, image);
    residual = residual.map((entry, i) => entry - step * image[i]);
    decrements.push(step * products[k]);
    products.push(dot(residual, residual));
    direction = direction.map((entry, i) => residual[i] + (products[k + 1] / products[k]) * entry);
  }
  expect(lowestRitzValue(products, decrements)).toBeLessThan(0.01);
  expect(lowestRitzValue(products, decrements)).toBeGreaterThan(0.0089);
});
