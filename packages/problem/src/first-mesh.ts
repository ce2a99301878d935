// Chooses the nodes in time of the first mesh: evenly spaced ones within the budget of dofs, and those at which data switch.
import { type Cylinder, type DataBounds, resolveMeshOptions } from "@st/core";
import { Features, switchTimes } from "@st/core/internal";
import { firstTimes } from "@st/goals/internal";
import type { InitialMeshValues } from "./keys.js";

/** The default of `refinement.maxDofs`. */
const DEFAULT_BUDGET = 100_000;
/** A run with an accuracy has no such default, but its first mesh should still be quick. */
const BUDGET_WITH_ACCURACY = 1_000_000;
/** Switches may take the first mesh this far beyond the budget, since a few of them save much refinement. */
const OVERDRAFT = 2;
/** More switches than this are not listed. */
const MAX_SWITCHES = 2000;

/** What decides on the nodes. */
export interface TimeMeshRequest {
  readonly cylinder: Cylinder;
  readonly initialMesh: InitialMeshValues;
  readonly maxDofs: number | undefined;
  /** Present in a run with an accuracy: the times of its probes and quantities. */
  readonly goalTimes?: readonly number[];
  /** The bounds of the problem's data. */
  readonly data: readonly DataBounds[];
  /** An upper bound for the dofs in one time interval, which costs nothing. */
  readonly mostDofs: number;
  /** A closer estimate. */
  dofsPerInterval(): number;
}

/** The time axis of the first mesh, and what the user should know about it. */
export interface TimeMesh {
  readonly timeIntervals: number;
  readonly times: readonly number[];
  readonly switchTimes: readonly number[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** Chooses whatever `initialMesh` leaves open in time. */
export function chooseTimeMesh(request: TimeMeshRequest): TimeMesh {
  const { cylinder, initialMesh, data, goalTimes } = request;
  const budget = request.maxDofs ?? (goalTimes ? BUDGET_WITH_ACCURACY : DEFAULT_BUDGET);
  const { domain, endTime } = cylinder;
  const given = resolveMeshOptions(domain, {
    endTime,
    timeIntervals: initialMesh.timeIntervals,
    times: initialMesh.times,
  });
  const jumps = switchTimes(data, cylinder, Features.jump, MAX_SWITCHES);
  const all = jumps && switchTimes(data, cylinder, Features.jump | Features.kink, MAX_SWITCHES);
  const found = all ?? jumps ?? [];
  if (initialMesh.timeIntervals !== undefined) return { ...given, switchTimes: found, notes: [], warnings: [] };

  let estimate: number | undefined;
  const dofsPerInterval = (): number => (estimate ??= request.dofsPerInterval());
  const fits = (intervals: number, dofs: number): boolean =>
    intervals * request.mostDofs <= dofs || intervals * dofsPerInterval() <= dofs;
  const allowance =
    Math.max(OVERDRAFT * budget, DEFAULT_BUDGET) / 2 ** ((domain.dimension + 1) * (initialMesh.uniform ?? 0));
  const chosen = [all, jumps].find((times) => times && (times.length === 0 || fits(times.length + 1, allowance)));
  const times = [...given.times, ...(chosen ?? [])];

  if (goalTimes) {
    // The error bars hold what the mesh smears out, so that needs no warning.
    return {
      timeIntervals: 1,
      times: [...times, ...firstTimes(endTime, goalTimes)],
      switchTimes: found,
      notes: [],
      warnings: [],
    };
  }

  const notes: string[] = [];
  let { timeIntervals } = given;
  if (timeIntervals > 1 && !fits(timeIntervals + times.length, budget)) {
    timeIntervals = Math.max(1, Math.floor(budget / dofsPerInterval()) - times.length);
    notes.push(
      `initialMesh.timeIntervals is ${timeIntervals} and not ${given.timeIntervals}, since each interval takes about ` +
        `${Number(dofsPerInterval().toPrecision(2))} dofs and refinement.maxDofs is ${budget}`,
    );
  }
  return { timeIntervals, times, switchTimes: found, notes, warnings: chosen ? [] : [tooManySwitches(jumps)] };
}

function tooManySwitches(jumps: readonly number[] | undefined): string {
  const cure = jumps ? "Raise refinement.maxDofs, or list" : "Shorten the run, or list";
  return (
    `the data jump at ${jumps?.length ?? `more than ${MAX_SWITCHES}`} times, too many to be nodes of the first mesh, so ` +
    `single pulses may be smeared out. ${cure} the times that matter in initialMesh.times`
  );
}
