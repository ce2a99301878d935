// A value that should be 0 comes out as 1e-14 or so. Only the size of its field or quantity tells that from a small value.
import { range } from "@st/core/internal";
import type { Solution, Value } from "@st/fosls";
import { measure } from "@st/goals";
import type { Problem, Report } from "@st/problem";

/** Round-off and the tolerance of an iterative solver leave about this share of a field's size. */
const NOISE = 1e-9;
/** The size of a field is taken from so many cells. */
const SAMPLED_CELLS = 64;
/** The scale of a quantity costs another integral, so it is found only for a value below this. */
const SUSPECT = 1e-4;

/** The largest component of a field at the centres of some cells. */
function sizeOf(solution: Solution, name: string): number {
  const { cellCount, reference } = solution.space.mesh;
  const inside = new Float64Array(reference.dimension).fill(1 / (reference.dimension + 1));
  const count = Math.min(cellCount, SAMPLED_CELLS);
  const values = range(count).flatMap((k) => [...solution.sample(name, Math.floor((k * cellCount) / count), inside)]);
  return Math.max(0, ...values.filter(Number.isFinite).map(Math.abs));
}

function zeroBelow(least: number, value: Value): Value {
  if (Array.isArray(value)) return value.map((entry) => zeroBelow(least, entry)) as Value;
  return Math.abs(value) < least ? 0 : value;
}

/** A report for people to read: values that are only round-off are 0. An error bar does that job where there is one. */
export function withoutRoundOff(report: Report, problem: Problem, solution: Solution): Report {
  if (problem.accuracy !== undefined) return report;
  const names = Object.keys(report.probes[0]?.values ?? {});
  const sizes = names.map((name) => sizeOf(solution, name));
  const probes = report.probes.map((probe) => {
    const values = names.map((name, k) => [name, zeroBelow(NOISE * sizes[k], probe.values[name])]);
    return { ...probe, values: Object.fromEntries(values) };
  });
  const quantities = Object.entries(report.quantities ?? {}).map(([name, quantity]) => {
    const isSuspect = [quantity.value].flat(2).some((value) => value !== 0 && Math.abs(value) < SUSPECT);
    const scale = isSuspect ? measure(solution, problem.quantities[name]).scale() : 0;
    return [name, { ...quantity, value: zeroBelow(NOISE * scale, quantity.value) }];
  });
  return { ...report, probes, ...(report.quantities && { quantities: Object.fromEntries(quantities) }) };
}
