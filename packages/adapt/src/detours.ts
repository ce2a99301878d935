// Newton's method may fail only because the mesh is too coarse: its time steps span too much of what happens, or the solution
// wiggles into values for which the data are not defined. So the loop refines where it failed, and tries again.
import { type Mesh, Split } from "@st/core";
import {
  ConvergenceError,
  gaussNewton,
  type NonlinearSolution,
  type NonlinearTask,
  type Space,
  transfer,
} from "@st/fosls";
import type { AdaptOptions } from "./options.js";
import { productSplits } from "./product-splits.js";
import { DEFAULT_MAX_DOFS } from "./stopping.js";

/** A failure is final once its window of time is this short, relative to the time that has passed; or at t = 0, to the end time. */
const SHORTEST_WINDOW = 1e-4;
const SHORTEST_FIRST_WINDOW = 1e-9;
/** It is also final after so many detours, or once they have added this many unknowns and multiplied them by this factor. */
const MOST_DETOURS = 100;
const SPARE_DOFS = 5000;
const MOST_GROWTH = 8;
/** A steady state gets so many finer meshes. */
const MOST_STEADY_DETOURS = 2;

/** A solution on the mesh that was asked for or on a finer one, and the splits that lead there. */
export interface Detoured extends NonlinearSolution {
  readonly detours?: readonly Uint8Array[];
}

/** The splits that a strategy allows in place of the wanted ones. */
function allowedSplits(mesh: Mesh, wanted: Uint8Array, { strategy }: AdaptOptions): Uint8Array {
  if (strategy === "uniform") return wanted.map(() => Split.both);
  if (strategy === "isotropic" || !mesh.directional) return wanted.map((split) => split && Split.both);
  return productSplits(mesh, wanted);
}

function isFinal({ setback: { interval } }: ConvergenceError, { mesh }: Space, detours: number): boolean {
  if (!interval) return detours >= MOST_STEADY_DETOURS;
  const shortest = Math.max(SHORTEST_WINDOW * interval.start, SHORTEST_FIRST_WINDOW * mesh.endTime);
  return detours >= MOST_DETOURS || interval.end - interval.start < shortest;
}

/** Solves a nonlinear equation on a space, or on a refinement of it if that fails and the options allow one. */
export async function solveWithDetours(first: NonlinearTask, options: AdaptOptions): Promise<Detoured> {
  const { nonlinearSolver = gaussNewton(), maxDofs = DEFAULT_MAX_DOFS } = options;
  const mostDofs = Math.min(maxDofs, SPARE_DOFS + MOST_GROWTH * first.space.dofs);
  const detours: Uint8Array[] = [];
  for (let task = first; ;) {
    try {
      return { ...(await nonlinearSolver.solve(task)), ...(detours.length > 0 && { detours }) };
    } catch (error) {
      if (!(error instanceof ConvergenceError) || isFinal(error, task.space, detours.length)) throw error;
      if (options.strategy === "none") throw error.withAdvice("A finer mesh may help, or a strategy that refines");
      const { splits, reached, solvedUntil } = error.setback;
      const marks = allowedSplits(task.space.mesh, splits, options);
      const refinement = task.space.mesh.refine(marks);
      const space = task.space.on(refinement.mesh);
      if (space.dofs > mostDofs) throw mostDofs === maxDofs ? error.withAdvice("A larger maxDofs may help") : error;
      detours.push(marks);
      const guess = solvedUntil > 0 ? space.restrict(transfer(reached, refinement, space).cellValues) : undefined;
      task = { ...first, space, guess, solvedUntil };
    }
  }
}
