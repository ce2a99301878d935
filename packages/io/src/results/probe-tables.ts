import { shapeSizes } from "@st/core";
import { cartesianProduct, range } from "@st/core/internal";
import type { Solution, Value } from "@st/fosls";
import { csv } from "../csv.js";
import { shownDegrees } from "./pieces.js";

/** A history has at least this many steps. */
const HISTORY_STEPS = 100;

/** The error bars of the quantities at one point: one for each component, or one for all. */
export type ErrorBars = Readonly<Record<string, Value>>;

/**
 * All quantities at points (t, x, …), or (x, …) in a steady state, with a column for each component. The columns of any
 * error bars follow those of all values.
 */
export function probeTable(
  solution: Solution,
  points: readonly (readonly number[])[],
  errors?: readonly ErrorBars[],
): string {
  const axes = [..."xyz"].slice(0, solution.space.mesh.domain.dimension);
  const columns = solution.quantities.flatMap(({ name, rank }) =>
    rank === 0 ? [name] : cartesianProduct(range(rank).map(() => axes)).map((indices) => `${name}_${indices.join("")}`),
  );
  const barsOf = (bars: ErrorBars): (number | undefined)[] =>
    solution.quantities.flatMap(({ name, components }) => {
      const given = [bars[name]].flat(2);
      return range(components)
        .map((c) => given[c] ?? given[0])
        .map((bar) => (Number.isFinite(bar) ? bar : undefined));
    });
  const rows = points.map((point, k) => {
    const values = solution.at(point);
    return [
      ...point,
      ...solution.quantities.flatMap(({ name }) => [values[name]].flat(2)),
      ...(errors ? barsOf(errors[k]) : []),
    ];
  });
  const time = points.some((point) => point.length > axes.length) || !solution.space.mesh.steady ? ["t"] : [];
  const barColumns = errors ? columns.map((name) => `${name}_error`) : [];
  return csv([...time, ...axes, ...columns, ...barColumns], rows);
}

/** The points over one place from t = 0 to T: equally spaced, with more between them wherever the mesh is finer. */
export function historyPoints({ space }: Solution, place: readonly number[]): number[][] {
  const { mesh } = space;
  const sizes = shapeSizes(mesh);
  const [degree] = shownDegrees(space);
  const spacingAt = (t: number): number => {
    const found = mesh.locate([t, ...place]);
    return found ? sizes[2 * mesh.shapes[found.cell]] / degree : Infinity;
  };
  const timesAfter = (start: number, end: number): number[] => {
    const middle = (start + end) / 2;
    const resolved = end - start <= 1.001 * Math.min(spacingAt(start), spacingAt(middle), spacingAt(end));
    return resolved || middle === start || middle === end
      ? [end]
      : [...timesAfter(start, middle), ...timesAfter(middle, end)];
  };
  const grid = evenTimes(mesh.endTime, HISTORY_STEPS);
  return [0, ...range(HISTORY_STEPS).flatMap((i) => timesAfter(grid[i], grid[i + 1]))].map((t) => [t, ...place]);
}

/** Equally spaced times from 0 to `endTime`, without the round-off that would show in print. */
export function evenTimes(endTime: number, steps: number): number[] {
  return range(steps + 1).map((i) => (i === steps ? endTime : Number(((endTime * i) / steps).toPrecision(15))));
}
