import { adapt } from "@st/adapt";
import { boxDomain, dependingOn, unitInterval } from "@st/core";
import { ConvergenceError, createSpace, solve } from "@st/fosls";
import { prismMesh } from "@st/mesh-prism";
import { describe, expect, test } from "vitest";
import { heat } from "../src/index.js";

const { exp } = Math;
const ofU = (f) => dependingOn("u", f);
const insulated = { default: { neumann: 0 } };

async function lastStep(options) {
  let last;
  for await (const step of adapt(options)) last = step;
  return last;
}

describe("without hand-holding", () => {
  test("a plate that only radiates finds its steady state from u = 0", async () => {
    const boundary = { default: { neumann: ofU((u) => -5.67e-8 * u ** 4) } };
    const equation = heat({ steady: true, diffusion: 50, source: 1000, boundary });
    const solution = await solve(
      createSpace({ equation, mesh: prismMesh(unitInterval(), { steady: true }), degree: 2 }),
    );
    expect(solution.at([0.5]).u).toBeCloseTo((500 / 5.67e-8) ** 0.25 + 2.5, 5);
  });

  test("a seed grows to its limit, although u = 0 has the smaller residual on a coarse mesh", async () => {
    const equation = heat({ initial: 1e-3, source: ofU((u) => u * (1 - u)), boundary: insulated });
    const mesh = prismMesh(unitInterval(), { endTime: 100 });
    const { solution, detours } = await lastStep({ equation, mesh, degree: { time: 4, space: 1 }, maxSteps: 1 });
    expect(solution.at([7, 0.5]).u).toBeCloseTo(1 / (1 + 999 * exp(-7)), 2);
    expect(solution.at([100, 0.5]).u).toBeCloseTo(1, 2);
    expect(detours.reduce((coarse, marks) => coarse.refine(marks).mesh, mesh).origins).toEqual(
      solution.space.mesh.origins,
    );
  });

  test("an overshoot beside a jump does not turn the conductivity negative", async () => {
    const equation = heat({
      diffusion: ofU((u) => 0.1 + u),
      boundary: { xmin: { dirichlet: 10 }, xmax: { dirichlet: 0 } },
    });
    const mesh = prismMesh(boxDomain([[0, 1]], [4]), { endTime: 0.01, timeIntervals: 2 });
    const { solution } = await lastStep({ equation, mesh, degree: 2, maxSteps: 2 });
    expect(solution.at([0.01, 0.1]).u).toBeGreaterThan(5);
  });

  async function failure(options, meshOptions) {
    const run = lastStep({
      equation: heat(options),
      mesh: prismMesh(unitInterval(), meshOptions),
      degree: 3,
      maxSteps: 4,
    });
    const error = await run.catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ConvergenceError);
    return error;
  }

  test("a blow-up is reported with its time", async () => {
    const error = await failure({ initial: 1, source: ofU((u) => u * u), boundary: insulated }, { endTime: 2 });
    expect(error.message).toMatch(/no solution was found beyond t = .*blow up/);
    expect(error.setback.interval.start).toBeCloseTo(1, 2);
  });

  test("so is a conductivity that turns negative", async () => {
    const error = await failure({ diffusion: ofU((u) => 1 - u), source: 2, boundary: insulated }, {});
    expect(error.message).toContain("the diffusion must be positive");
    expect(error.key).toBe("diffusion");
    expect(error.setback.interval.start).toBeCloseTo(0.5, 2);
  });

  test("and a steady state that does not exist", async () => {
    // Bratu's problem has solutions only for factors up to 3.51.
    const error = await failure({ steady: true, source: ofU((u) => 4 * exp(u)) }, { steady: true });
    expect(error.message).toContain("no steady state was found");
    expect(error.setback.point[0]).toBeCloseTo(0.5, 1);
  });
});
