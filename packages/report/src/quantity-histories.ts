import { InputError } from "@st/core";
import type { Solution, Value } from "@st/fosls";
import { measure, type Quantity } from "@st/goals";
import { evenTimes } from "@st/io/internal";
import type { Problem } from "@st/problem";
import { componentsOf } from "./components.js";

/** The quantities of a problem, each taken at every one of some times. */
export interface QuantityHistories {
  readonly times: readonly number[];
  /** One for each component of each quantity. */
  readonly series: readonly {
    readonly name: string;
    readonly component: number;
    readonly label: string;
    /** Undefined at a time at which the quantity's expression has no value. */
    readonly values: readonly (number | undefined)[];
  }[];
}

/** A history has so many equal steps. */
const HISTORY_STEPS = 100;
/** It also has the times at which cells end, or at most so many of them, so that it shows pulses and fast starts. */
const MOST_MESH_TIMES = 200;

function historyTimes({ space: { mesh } }: Solution, quantities: readonly Quantity[]): number[] {
  const starts = new Set<number>();
  for (let cell = 0; cell < mesh.cellCount; cell++) starts.add(mesh.origins[cell * mesh.reference.dimension]);
  const stride = Math.ceil(starts.size / MOST_MESH_TIMES);
  const ofMesh = [...starts].sort((a, b) => a - b).filter((_, k) => k % stride === 0);
  const asked = quantities.flatMap((quantity) => ("time" in quantity ? (quantity.time ?? []) : []));
  const times = [...evenTimes(mesh.endTime, HISTORY_STEPS), ...ofMesh, ...asked];
  return [...new Set(times.map((t) => Math.min(Number(t.toPrecision(15)), mesh.endTime)))].sort((a, b) => a - b);
}

function valueAt(solution: Solution, quantity: Quantity, time: number): Value | undefined {
  try {
    return measure(solution, { ...quantity, time } as Quantity).value;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** No history, as for a steady state. */
export const NO_HISTORIES: QuantityHistories = { times: [], series: [] };

/** Measures the quantities of a problem at all times. That is costly, so the table and the plots share it. */
export function quantityHistories({ quantities, steady }: Problem, solution: Solution): QuantityHistories {
  if (steady || Object.keys(quantities).length === 0) return NO_HISTORIES;
  const times = historyTimes(solution, Object.values(quantities));
  const series = Object.entries(quantities).flatMap(([name, quantity]) => {
    const values = times.map((time) => valueAt(solution, quantity, time));
    const sample = values.find((value) => value !== undefined) ?? 0;
    return componentsOf(name, sample).map(({ label }, component) => ({
      name,
      component,
      label,
      values: values.map((value) => [value].flat(2)[component]),
    }));
  });
  return { times, series };
}
