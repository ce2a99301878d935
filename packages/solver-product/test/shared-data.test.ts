import { createSpace, estimate, solve } from "@st/fosls";
import { heat } from "@st/pde-heat";
import { expect, test } from "vitest";
import { randomProductMesh } from "./meshes.js";

test("a lower degree gets the same solution and eta from the data that a higher one has integrated", async () => {
  const equation = heat({ source: (t, x, y) => t ** 3 * x + x ** 3 * y + t * y * y });
  const solveOn = (mesh, time, space) =>
    solve(createSpace({ equation, mesh, degree: { time, space }, aimsAtValues: true }));
  const [used, fresh] = [0, 1].map(() => randomProductMesh(2, 2, { rounds: 1 }));
  await solveOn(used, 3, 3);
  const [shared, alone] = [await solveOn(used, 2, 1), await solveOn(fresh, 2, 1)];
  expect(shared.at([0.9, 0.3, 0.6]).u / alone.at([0.9, 0.3, 0.6]).u).toBeCloseTo(1, 7);
  expect(estimate(shared).eta / estimate(alone).eta).toBeCloseTo(1, 5);
});
