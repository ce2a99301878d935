import { InputError } from "@st/core";
import { cartesianProduct, range } from "@st/core/internal";
import type { Solution, Value } from "@st/fosls";
import { measure, type Quantity } from "@st/goals";
import type { ResultFile } from "@st/io";
import { csv, evenTimes } from "@st/io/internal";
import type { Problem, Report } from "@st/problem";

/** A history has so many equal steps. */
const HISTORY_STEPS = 100;
/** It also has the times at which cells end, or at most so many of them, so that it shows pulses and fast starts. */
const MOST_MESH_TIMES = 200;

/** A name for each component of a value: drag_x and drag_y for a vector named drag. */
function componentNames(name: string, value: Value): string[] {
  if (!Array.isArray(value)) return [name];
  const axes = [..."xyz"].slice(0, value.length);
  const rank = Array.isArray(value[0]) ? 2 : 1;
  return cartesianProduct(range(rank).map(() => axes)).map((index) => `${name}_${index.join("")}`);
}

function valueTable({ quantities = {} }: Report): string {
  const rows = Object.entries(quantities).flatMap(([name, { value, error }]) => {
    const values = [value].flat(2);
    const errors = [error].flat(2);
    const finite = (number: number | undefined): number | undefined => (Number.isFinite(number) ? number : undefined);
    return componentNames(name, value).map((label, k) => [label, finite(values[k]), finite(errors[k] ?? errors[0])]);
  });
  return csv(["quantity", "value", "error"], rows);
}

function historyTimes({ space: { mesh } }: Solution, quantities: readonly Quantity[]): number[] {
  const starts = new Set<number>();
  for (let cell = 0; cell < mesh.cellCount; cell++) starts.add(mesh.origins[cell * mesh.reference.dimension]);
  const stride = Math.ceil(starts.size / MOST_MESH_TIMES);
  const ofMesh = [...starts].sort((a, b) => a - b).filter((_, k) => k % stride === 0);
  const asked = quantities.flatMap((quantity) => ("time" in quantity ? (quantity.time ?? []) : []));
  const times = [...evenTimes(mesh.endTime, HISTORY_STEPS), ...ofMesh, ...asked];
  return [...new Set(times.map((t) => Math.min(Number(t.toPrecision(15)), mesh.endTime)))].sort((a, b) => a - b);
}

/** The value of a quantity at one time, unless its expression has none then. */
function valueAt(solution: Solution, quantity: Quantity, time: number): Value | undefined {
  try {
    return measure(solution, { ...quantity, time } as Quantity).value;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function historyTable({ quantities }: Problem, solution: Solution): string {
  const times = historyTimes(solution, Object.values(quantities));
  const histories = Object.entries(quantities).map(([name, quantity]) => {
    const values = times.map((time) => valueAt(solution, quantity, time));
    return { values, columns: componentNames(name, values.find((value) => value !== undefined) ?? 0) };
  });
  const rows = times.map((time, k) => [
    time,
    ...histories.flatMap(({ values, columns }) => columns.map((_, c) => [values[k]].flat(2)[c])),
  ]);
  return csv(["t", ...histories.flatMap(({ columns }) => columns)], rows);
}

/** `quantities.csv` with the values that were asked for, and `quantity-histories.csv` with each of them at every time. */
export function* quantityFiles(problem: Problem, report: Report, solution: Solution): Iterable<ResultFile> {
  if (Object.keys(problem.quantities).length === 0) return;
  yield { name: "quantities.csv", content: valueTable(report) };
  if (!problem.steady) yield { name: "quantity-histories.csv", content: historyTable(problem, solution) };
}
