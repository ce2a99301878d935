import type { Quantity } from "../quantities/quantity.js";

/** An interval of the first mesh ends at most this many times later than it starts. */
const GROWTH = 4;
/** The first interval ends this many such factors before the first time that matters. */
const LEVELS_AT_START = 1;
/** With more probe times than this, only some become nodes: the mesh then follows the solution, not the probes. */
const MOST_GOAL_TIMES = 24;
/** Times that differ by less than this share of their size are one time. */
const SAME_TIME = 1e-9;

/** At most `count` of some sorted times, evenly spread, with the first and the last. */
function thinned(times: readonly number[], count: number): readonly number[] {
  if (times.length <= count) return times;
  return Array.from({ length: count }, (_, k) => times[Math.round((k * (times.length - 1)) / (count - 1))]);
}

function sortedOnce(times: readonly number[]): number[] {
  const sorted = times.toSorted((a, b) => a - b);
  return sorted.filter((time, k) => k === 0 || time - sorted[k - 1] > SAME_TIME * time);
}

/**
 * The inner nodes in time of the first mesh of a run with an accuracy. Values are best at nodes, so each goal's time is one.
 * Most solutions change fastest at the start, so the intervals grow from there.
 */
export function firstTimes(endTime: number, goalTimes: readonly number[]): number[] {
  const inner = goalTimes.filter((time) => time > 0 && time < (1 - SAME_TIME) * endTime);
  const fixed = [...thinned(sortedOnce(inner), MOST_GOAL_TIMES), endTime];
  const nodes = [fixed[0] / GROWTH ** LEVELS_AT_START];
  for (const end of fixed) {
    const start = nodes[nodes.length - 1];
    const pieces = Math.ceil(Math.log(end / start) / Math.log(GROWTH) - SAME_TIME);
    for (let k = 1; k < pieces; k++) nodes.push(start * (end / start) ** (k / pieces));
    nodes.push(end);
  }
  return nodes.slice(0, -1);
}

/** The times at which probes and quantities are taken. */
export function goalTimes(
  probes: readonly (readonly number[])[],
  quantities: Readonly<Record<string, Quantity>>,
): number[] {
  const timesOf = (quantity: Quantity): readonly number[] =>
    quantity.kind === "point" ? [quantity.point[0]] : [quantity.time ?? []].flat();
  return [...probes.map(([time]) => time), ...Object.values(quantities).flatMap(timesOf)];
}
