import { dependingOn, InputError, periodicState, refineTowards, refineUniformly, unitBox } from "@st/core";
import { assemble, createSpace, estimate, solve } from "@st/fosls";
import { lazySystem, productSystemOf } from "@st/fosls/internal";
import { choleskySolver, MemoryLimitError, multiply, NotConvergedError } from "@st/linalg";
import { prismMesh } from "@st/mesh-prism";
import { simplexMesh } from "@st/mesh-simplex";
import { heat } from "@st/pde-heat";
import { stokes } from "@st/pde-stokes";
import { describe, expect, test } from "vitest";
import { productSolver } from "../src/index.js";
import { OperatorCache } from "../src/operator-cache.js";
import { timeModes } from "../src/time-modes.js";
import { gradedInTime, randomProductMesh, seeded } from "./meshes.js";

const dot = (x, y) => x.reduce((sum, entry, i) => sum + entry * y[i], 0);

function energyNorm(matrix, x) {
  const image = new Float64Array(x.length);
  multiply(matrix, x, image);
  return Math.sqrt(dot(x, image));
}

function distance(a, b) {
  const difference = a.map((entry, i) => entry - b[i]);
  return Math.sqrt(dot(difference, difference) / dot(b, b));
}

const data = { initial: (t, x, y) => 1 + x * x + y, source: (t, x) => t * x };
const mixed = {
  xmin: { neumann: (t) => 1 + t },
  xmax: { dirichlet: (t, x, y) => t + y },
  default: { robin: { coefficient: 0.5, value: 1 } },
};
const cooled = { default: { robin: { coefficient: (t, x) => 2 + x, value: 1 } } };
const insulated = { default: { neumann: 0 } };

describe("the product solver agrees with the assembled system", () => {
  const cases = [
    { d: 1, time: 4, space: 3, aimsAtValues: true, options: { boundary: cooled, reaction: 2 } },
    { d: 1, time: 1, space: 1, options: { weights: "none", diffusion: 3, capacity: 2 } },
    { d: 1, time: 2, space: 2, options: { boundary: insulated, convection: [(t, x) => 1 + x] } },
    { d: 2, time: 3, space: 2, aimsAtValues: true, options: { boundary: mixed, diffusion: 3, capacity: 5 } },
    { d: 2, time: 1, space: 1, options: { boundary: mixed, weights: "scaled", convection: [1, -2], reaction: 1 } },
    { d: 2, time: 2, space: 1, options: { boundary: cooled, diffusion: (t, x) => 1 + x, capacity: (t, x) => 2 - x } },
    { d: 2, time: 2, space: 2, options: { boundary: cooled, symmetry: "axial" } },
    { d: 2, time: 1, space: 1, options: { boundary: { xmin: { periodic: "xmax" }, default: { neumann: 1 } } } },
    { d: 3, time: 2, space: 1, aimsAtValues: true, options: { boundary: mixed } },
    { d: 3, time: 1, space: 1, options: { boundary: insulated, weights: "none" } },
  ];
  test.each(cases)(
    "case %#: d = $d, degrees $time and $space",
    async ({ d, time, space: k, aimsAtValues, options }) => {
      const equation = heat({ ...data, ...options });
      const size = d === 3 ? { across: 1, rounds: 1 } : {};
      const mesh = randomProductMesh(d, 7 * d + time, { ...size, equation });
      const space = createSpace({ equation, mesh, degree: { time, space: k }, aimsAtValues });
      const assembled = assemble(space);
      const { matrix } = assembled;
      const system = lazySystem(space);
      const prepared = await productSolver().prepare(system);
      expect(distance(system.load, assembled.load)).toBeLessThan(1e-12);
      const diagonal = assembled.load.map((_, i) => matrix.values[matrix.rowStarts[i + 1] - 1]);
      expect(Math.max(...prepared.diagonal().map((entry, i) => Math.abs(entry / diagonal[i] - 1)))).toBeLessThan(1e-11);

      const direct = await choleskySolver().prepare(assembled);
      const random = seeded(d);
      for (const load of [assembled.load, assembled.load.map(() => random() - 0.5)]) {
        const exact = (await direct.solve(load)).values;
        expect(distance((await prepared.solve(load, { tolerance: 1e-10 })).values, exact)).toBeLessThan(1e-6);
        const rough = (await prepared.solve(load, { tolerance: 1e-3 })).values;
        const error = rough.map((entry, i) => entry - exact[i]);
        expect(energyNorm(matrix, error)).toBeLessThan(1e-3 * energyNorm(matrix, exact));
      }
      expect(system.hasMatrix()).toBe(false);
    },
  );

  test("Stokes", async () => {
    const equation = stokes({ source: [(t, x, y) => y, 0] });
    const space = createSpace({ equation, mesh: randomProductMesh(2, 3, { rounds: 1 }) });
    const [product, direct] = [await solve(space, productSolver()), await solve(space)];
    expect(estimate(product).eta / estimate(direct).eta).toBeCloseTo(1, 4);
    expect(product.at([1, 0.3, 0.4]).u[0] / direct.at([1, 0.3, 0.4]).u[0]).toBeCloseTo(1, 4);
  });
});

describe("with frozen coefficients it preconditions the assembled matrix", () => {
  const onU = (formula) => dependingOn("u", formula);
  test.each([
    ["a diffusion in time", { diffusion: (t) => 1 + 3 * t }],
    ["a capacity in time", { capacity: (t, x) => 1 + 3 * t * x }],
    ["a transfer in time", { boundary: { default: { robin: { coefficient: (t) => 1 + 5 * t, value: 1 } } } }],
    ["a diffusion in u", { diffusion: onU((u) => 1 + u * u) }],
    ["radiation", { initial: 1, boundary: { default: { neumann: onU((u) => 1 - u ** 4) } } }],
  ])("for %s", async (_, options) => {
    const equation = heat({ ...data, boundary: cooled, ...options });
    const space = createSpace({ equation, mesh: randomProductMesh(1, 5, { across: 12 }), degree: 2 });
    const [product, direct] = [await solve(space, productSolver({ maxIterations: 80 })), await solve(space)];
    expect(distance(product.cellValues, direct.cellValues)).toBeLessThan(1e-4);
  });
});

describe("iterations stay bounded", () => {
  const iterationsOn = async (mesh, options) => {
    const system = lazySystem(
      createSpace({ equation: heat({ ...data, ...options }), mesh, aimsAtValues: true, degree: 2 }),
    );
    return (await (await productSolver().prepare(system)).solve(system.load, { tolerance: 1e-6 })).iterations;
  };
  test.each([1e-2, 1, 1e3])("for the end time %d, under refinement and grading", async (endTime) => {
    const coarse = prismMesh(unitBox(1), { endTime });
    for (const mesh of [
      refineUniformly(coarse, 3),
      refineUniformly(coarse, 5),
      gradedInTime(refineUniformly(coarse, 3), 20),
    ]) {
      for (const boundary of [mixed, insulated]) expect(await iterationsOn(mesh, { boundary })).toBeLessThan(25);
    }
  });

  test.each([0.1, 5, 500])("for the reaction %d, with the solution of Cholesky", async (reaction) => {
    const mesh = gradedInTime(refineUniformly(prismMesh(unitBox(1)), 3), 4);
    for (const boundary of [mixed, insulated]) {
      expect(await iterationsOn(mesh, { boundary, reaction })).toBeLessThan(25);
      const space = createSpace({
        equation: heat({ ...data, boundary, reaction }),
        mesh,
        aimsAtValues: true,
        degree: 2,
      });
      const [product, direct] = [await solve(space, productSolver({ tolerance: 1e-5 })), await solve(space)];
      expect(distance(product.cellValues, direct.cellValues)).toBeLessThan(1e-5);
    }
  });
});

test("a reaction that is far too fast for the intervals still converges", async () => {
  const equation = heat({ ...data, boundary: insulated, reaction: 1e5 });
  const space = createSpace({
    equation,
    mesh: refineUniformly(prismMesh(unitBox(1)), 3),
    aimsAtValues: true,
    degree: 2,
  });
  const [product, direct] = [await solve(space, productSolver({ tolerance: 1e-5 })), await solve(space)];
  expect(distance(product.cellValues, direct.cellValues)).toBeLessThan(1e-4);
});

test("the modes in time diagonalise both matrices, however graded the mesh", () => {
  const mesh = gradedInTime(prismMesh(unitBox(1), { timeIntervals: 6 }), 25);
  const { time } = productSystemOf(createSpace({ equation: heat(), mesh, degree: { time: 3, space: 1 } }));
  const { frequencies, vectors } = timeModes(time);
  const image = ({ rowStarts, columns, values }, x) =>
    Array.from({ length: rowStarts.length - 1 }, (_, row) =>
      dot(values.subarray(rowStarts[row], rowStarts[row + 1]), x.subarray(columns[rowStarts[row]])),
    );
  const values = vectors.map((vector) => [...image(time.value, vector), ...image(time.top, vector)]);
  const rates = vectors.map((vector, i) => image(time.rate, vector).map((entry) => entry / frequencies[i]));
  let worst = 0;
  for (let i = 1; i < vectors.length; i++) {
    for (let j = 0; j <= i; j++) {
      const expected = i === j ? 1 : 0;
      worst = Math.max(worst, Math.abs(dot(values[i], values[j]) - expected));
      if (j > 0) worst = Math.max(worst, Math.abs(dot(rates[i], rates[j]) - expected));
    }
  }
  expect(worst).toBeLessThan(1e-3);
  expect(frequencies[1]).toBeCloseTo(Math.PI, 3);
});

test("spatial factors serve other meshes and degrees in time, but not other coefficients", async () => {
  const cache = new OperatorCache();
  const mesh = randomProductMesh(2, 1, { endTime: 0.7 });
  const operatorOf = (on, time, reaction) => {
    const equation = heat({ boundary: mixed, reaction, diffusion: 1.1 });
    const space = createSpace({ equation, mesh: on, degree: { time, space: 2 }, aimsAtValues: true });
    return cache.operatorFor(productSystemOf(space), {});
  };
  const first = await operatorOf(mesh, 3, 2);
  expect((await operatorOf(gradedInTime(mesh, 3), 2, 2)) === first).toBe(true);
  expect((await operatorOf(mesh, 3, 2.001)) === first).toBe(false);
});

describe("failures", () => {
  const uniform = refineUniformly(prismMesh(unitBox(2)), 2);
  const solveOn = (mesh, options = {}, settings = {}) =>
    solve(createSpace({ equation: heat({ initial: 1, ...options }), mesh }), productSolver(settings));
  test("it says what it needs", async () => {
    await expect(solveOn(refineTowards(uniform, [0, 0, 0]))).rejects.toThrow("one spatial mesh for all times");
    await expect(solveOn(simplexMesh(unitBox(2)))).rejects.toThrow(InputError);
    const periodic = refineUniformly(prismMesh(unitBox(1), { periodic: true }), 2);
    const space = createSpace({ equation: periodicState(heat({ source: 1 })), mesh: periodic });
    await expect(solve(space, productSolver())).rejects.toThrow("initial values");
    expect(() => productSolver({ tolerance: 0 })).toThrow("tolerance");
  });
  test("it keeps to its limits", async () => {
    await expect(solveOn(uniform, {}, { maxIterations: 1 })).rejects.toThrow(NotConvergedError);
    await expect(solveOn(uniform, {}, { memoryLimit: 1e4 })).rejects.toThrow(MemoryLimitError);
  });
  test("a zero load and data of any size are no failure", async () => {
    expect((await solveOn(uniform, { initial: 0 })).cellValues.every((value) => value === 0)).toBe(true);
    const point = [0.1, 0.5, 0.5];
    const [tiny, plain] = [await solveOn(uniform, { initial: 1e-120 }), await solveOn(uniform)];
    expect((1e120 * tiny.at(point).u) / plain.at(point).u).toBeCloseTo(1, 4);
  });
});
