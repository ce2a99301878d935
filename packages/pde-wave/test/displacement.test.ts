import { boxDomain, refineUniformly, unitInterval, unitSquare } from "@st/core";
import { createSpace, estimate, solve, trueErrors } from "@st/fosls";
import { prismMesh } from "@st/mesh-prism";
import { simplexMesh } from "@st/mesh-simplex";
import { expect, test } from "vitest";
import { wave } from "../src/index.js";

const { sin, cos, abs, sqrt, PI } = Math;
const solveWave = (options, mesh, times) =>
  solve(createSpace({ equation: wave(options), mesh: refineUniformly(mesh, times) }));

test.each([prismMesh, simplexMesh])("a plucked and struck string has the order 2 on a %o", async (makeMesh) => {
  const u = (t, x) => sin(PI * x) * (cos(2 * PI * t) + sin(2 * PI * t));
  const options = { speed: 2, initial: { u, v: (_, x) => 2 * PI * sin(PI * x) } };
  const mesh = makeMesh(unitInterval(), { endTime: 0.5 });
  const [coarse, fine] = [await solveWave(options, mesh, 3), await solveWave(options, mesh, 4)];
  expect(fine.scalar("u", [0.5, 0.5])).toBeCloseTo(-1, 3);
  const { total } = trueErrors(fine, u);
  expect(trueErrors(coarse, u).total / total).toBeGreaterThan(3.6);
  // Eta is equivalent to the error, and not equal to it.
  expect(abs(Math.log2(estimate(fine).eta / total))).toBeLessThan(1);
});

test("a boundary that moves carries the displacement along", async () => {
  const u = (t, x, y) => 1 + t * x + 2 * y;
  const v = (_, x) => x;
  const solution = await solveWave(
    { initial: { u, v }, boundary: { default: { dirichlet: v } } },
    prismMesh(unitSquare()),
    0,
  );
  expect(solution.scalar("u", [0.7, 1, 0.4])).toBeCloseTo(u(0.7, 1, 0.4), 8);
});

test("the displacement does not depend on the units", async () => {
  const inUnits = async (metre, second) => {
    const options = { speed: metre / second, initial: { u: (_, x) => 1 - abs((2 * x) / metre - 1) } };
    const solution = await solveWave(options, prismMesh(boxDomain([[0, metre]]), { endTime: second }), 2);
    return solution.scalar("u", [0.9 * second, 0.4 * metre]);
  };
  expect(await inUnits(1e3, 1e-4)).toBeCloseTo(await inUnits(1, 1), 6);
});

test("a displacement that jumps, or comes with a stress, is refused", () => {
  const pose = (initial) => () => createSpace({ equation: wave({ initial }), mesh: prismMesh(unitSquare()) });
  expect(pose({ u: (_, x, y) => Number((x - 0.5) ** 2 + (y - 0.5) ** 2 < 0.01) })).toThrow("the displacement jumps at");
  expect(pose({ u: 0, sigma: [0, 0] })).toThrow("only one of them");
  expect(pose({ u: (_, x) => sqrt(abs(x - 0.3)) + Math.tanh(1e4 * (x - 0.6)) })).not.toThrow();
});
