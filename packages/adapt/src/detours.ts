// Newton's method may fail just because the mesh is too coarse. A detour is a refinement that the estimator did not ask
// for, and that is made to let the iteration converge:
//
//  1. Shorten the time steps where it failed, and go on from there.
//  2. If the failures close in on one time, the mesh in space may be to blame. Start again on a finer one.
//  3. If two meshes in space fail at the same time, there is no solution beyond it.
import { type Mesh, Split } from "@st/core";
import {
  ConvergenceError,
  gaussNewton,
  type NonlinearSolution,
  type NonlinearTask,
  type Setback,
  transfer,
} from "@st/fosls";
import type { AdaptOptions } from "./options.js";
import { productSplits } from "./product-splits.js";
import { DEFAULT_MAX_DOFS } from "./stopping.js";

/** A failure is final once its window of time is this short, relative to the time that has passed. */
const SHORTEST_WINDOW = 1e-4;
/** The same for a window that converges, but is too long to follow a growing solution. */
const SHORTEST_OUTRUN_WINDOW = 1e-7;
/** The same at t = 0, relative to the end time. */
const SHORTEST_FIRST_WINDOW = 1e-9;
const MOST_DETOURS_IN_TIME = 200;
/** Two times of failure agree if they differ by less than this share. */
const SAME_FAILURE = 0.02;
/** The mesh in space is refined at most so often, and only while it has at most so many unknowns for each time step. */
const MOST_DETOURS_IN_SPACE = { evolving: 6, steady: 3 };
const COARSE_DOFS = { evolving: 500, steady: 5000 };

/** A solution on the mesh that was asked for or on a finer one, and the splits that lead there. */
export interface Detoured extends NonlinearSolution {
  readonly detours?: readonly Uint8Array[];
}

/** A task, and the splits that lead to its mesh from the one that was asked for. */
interface Detour {
  readonly task: NonlinearTask;
  readonly marks: readonly Uint8Array[];
}

/** The splits that a strategy allows in place of the wanted ones. */
function allowedSplits(mesh: Mesh, wanted: Uint8Array, { strategy }: AdaptOptions): Uint8Array {
  if (strategy === "uniform") return wanted.map(() => Split.both);
  if (strategy === "isotropic" || !mesh.directional)
    return wanted.map((split) => (split === Split.none ? Split.none : Split.both));
  return productSplits(mesh, wanted);
}

/**
 * The task on a finer mesh, where it goes on after a setback or else starts afresh. Nothing if that mesh is too large.
 */
function refined(
  { task, marks }: Detour,
  wanted: Uint8Array,
  options: AdaptOptions,
  setback?: Setback,
): Detour | undefined {
  const splits = allowedSplits(task.space.mesh, wanted, options);
  const refinement = task.space.mesh.refine(splits);
  const space = task.space.on(refinement.mesh);
  if (space.dofs > (options.maxDofs ?? DEFAULT_MAX_DOFS)) return undefined;
  const guess = setback?.solvedUntil
    ? space.restrict(transfer(setback.reached, refinement, space).cellValues)
    : undefined;
  return { task: { ...task, space, guess, solvedUntil: setback?.solvedUntil }, marks: [...marks, splits] };
}

function isWindowTooShort({ interval, isOutrun }: Setback, { endTime }: Mesh): boolean {
  if (!interval) return true;
  const share = isOutrun ? SHORTEST_OUTRUN_WINDOW : SHORTEST_WINDOW;
  return interval.end - interval.start < Math.max(share * interval.start, SHORTEST_FIRST_WINDOW * endTime);
}

/** Solves, with shorter time steps wherever that fails. */
async function solveWithShorterSteps(first: Detour, options: AdaptOptions): Promise<Detoured> {
  const { nonlinearSolver = gaussNewton() } = options;
  let detour = first;
  for (let count = 0; ; count++) {
    const { task, marks } = detour;
    try {
      return { ...(await nonlinearSolver.solve(task)), ...(marks.length > 0 && { detours: marks }) };
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      const { setback } = error;
      const isFinal = isWindowTooShort(setback, task.space.mesh);
      const isOutrunAtStart = setback.isOutrun && setback.solvedUntil === 0;
      if (isFinal && !isOutrunAtStart) throw error;
      const hasTries = !isFinal && count < MOST_DETOURS_IN_TIME;
      const next = hasTries ? refined(detour, setback.splits, options, setback) : undefined;
      if (!next && !setback.isOutrun) throw hasTries ? error.withAdvice("A larger maxDofs may help") : error;
      // The iteration did converge, with steps that may be too long. If they cannot be shortened, accept them.
      detour = next ?? { task: { ...task, canRefine: false }, marks };
    }
  }
}

/** About how many unknowns the first time step has. */
function dofsPerStep({ space: { mesh, dofs } }: NonlinearTask): number {
  const n = mesh.reference.dimension;
  const atStart = mesh.shapes.filter((_, cell) => mesh.origins[cell * n] === 0).length;
  return (dofs * atStart) / mesh.cellCount;
}

/** Solves a nonlinear equation on a space, or on a refinement of it if that fails and the options allow one. */
export async function solveWithDetours(task: NonlinearTask, options: AdaptOptions): Promise<Detoured> {
  const { nonlinearSolver = gaussNewton(), strategy } = options;
  if (strategy === "none") {
    return nonlinearSolver.solve(task).catch((error: unknown) => {
      throw error instanceof ConvergenceError
        ? error.withAdvice("A finer mesh may help, or a strategy that refines")
        : error;
    });
  }
  const kind = task.space.mesh.steady ? "steady" : "evolving";
  let lastTime = NaN;
  let detour: Detour = { task: { ...task, canRefine: true }, marks: [] };
  for (;;) {
    try {
      return await solveWithShorterSteps(detour, options);
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      const time = error.setback.interval?.start ?? NaN;
      const isConfirmed = Math.abs(time - lastTime) < SAME_FAILURE * time;
      const isCoarse =
        detour.marks.length < MOST_DETOURS_IN_SPACE[kind] && dofsPerStep(detour.task) <= COARSE_DOFS[kind];
      const everywhere = new Uint8Array(detour.task.space.mesh.cellCount).fill(Split.space);
      const next = isCoarse && !isConfirmed ? refined(detour, everywhere, options) : undefined;
      if (!next) throw error;
      detour = next;
      lastTime = time;
    }
  }
}
