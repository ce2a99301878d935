import { createProblem, solveProblem } from "../src/index.js";

const squares = (centre: unknown[]) => centre.map((c, i) => `(${"xyz"[i]} - (${c}))^2`).join(" + ");

/** A Gaussian with the integral 1. */
export const spot = (centre: unknown[], width = 1e-4) =>
  `exp(-(${squares(centre)})/${width}^2)/(sqrt(pi)*${width})^${centre.length}`;

/** The indicator of a ball, with the integral 1. */
export const ball = (centre: unknown[], r = 1e-4) =>
  `(${squares(centre)} < ${r}^2)/${[2 * r, Math.PI * r ** 2, (4 / 3) * Math.PI * r ** 3][centre.length - 1]}`;

/** Solves on the coarsest mesh of an insulated body, whose mean at the end is all that the data put in. */
export async function run(data: object) {
  const { report, last } = await solveProblem(
    createProblem({
      boundary: { default: { neumann: 0 } },
      initialMesh: { timeIntervals: 1 },
      refinement: { strategy: "none" },
      quantities: { total: { mean: "u", time: 1 } },
      ...data,
    }),
  );
  return { total: report.quantities!.total.value as number, warnings: report.warnings ?? [], last: last! };
}

/** A wall that a flux of 1 crosses. Its thin layer doubles the resistance, so u ends as −1 and not 0 at x = 0. */
export const wall = {
  domain: "interval",
  diffusion: "abs(x - 0.3137) < 5e-4 ? 1e-3 : 1",
  initial: "x",
  endTime: 10,
  boundary: { xmin: { neumann: -1 }, xmax: { dirichlet: 1 } },
  probes: [[10, 0]],
};
