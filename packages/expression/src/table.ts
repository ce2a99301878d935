import { InputError } from "@st/core";
import type { NamedFunction } from "./operations.js";

/** The rows of a table: an argument and its value. */
export type TableRows = readonly (readonly number[])[];

/** The least and the largest of any run of values, in a time that grows with the logarithm of its length. */
class Extremes {
  /** Binary trees in arrays: node k has the children 2k and 2k + 1, and the values are the leaves. */
  private readonly least: Float64Array;
  private readonly largest: Float64Array;

  constructor(values: readonly number[]) {
    this.least = Float64Array.from([...values, ...values]);
    this.largest = this.least.slice();
    for (let node = values.length - 1; node > 0; node--) {
      this.least[node] = Math.min(this.least[2 * node], this.least[2 * node + 1]);
      this.largest[node] = Math.max(this.largest[2 * node], this.largest[2 * node + 1]);
    }
  }

  /** Widens a range so that it holds the values from `first` up to, but without, `end`. */
  widen(range: [number, number], first: number, end: number): [number, number] {
    const leaves = this.least.length / 2;
    for (let left = first + leaves, right = end + leaves; left < right; left >>= 1, right >>= 1) {
      if (left & 1) this.include(range, left++);
      if (right & 1) this.include(range, --right);
    }
    return range;
  }

  private include(range: [number, number], node: number): void {
    range[0] = Math.min(range[0], this.least[node]);
    range[1] = Math.max(range[1], this.largest[node]);
  }
}

/** A function that tells how many of the ascending nodes are at most its argument. Most calls fall where the last one did. */
function counter(nodes: Float64Array): (argument: number) => number {
  let count = 0;
  return (argument) => {
    if (count > 0 && nodes[count - 1] <= argument && count < nodes.length && argument < nodes[count]) return count;
    count = 0;
    for (let end = nodes.length; count < end;) {
      const middle = (count + end) >> 1;
      if (nodes[middle] <= argument) count = middle + 1;
      else end = middle;
    }
    return count;
  };
}

function checkRows(rows: TableRows, key: string): void {
  if (!Array.isArray(rows) || rows.length === 0) {
    throw new InputError("a table needs at least one row, as in [[293, 53], [1073, 27]]", key || undefined);
  }
  rows.forEach((row: readonly number[], k) => {
    const refuse = (reason: string): InputError =>
      new InputError(`row ${k + 1} of the table ${reason}`, key ? `${key}[${k}]` : undefined);
    if (row?.length !== 2 || !row.every(Number.isFinite)) throw refuse("needs two numbers: an argument and its value");
    if (k === 0 || row[0] > rows[k - 1][0]) return;
    if (row[0] === rows[k - 1][0]) {
      throw refuse(`repeats the argument ${row[0]}; for a step, give two arguments that are close together`);
    }
    throw refuse(`has the argument ${row[0]} after ${rows[k - 1][0]}, but the arguments must ascend`);
  });
}

/**
 * The function that interpolates a table linearly, and is constant beyond its ends. It knows its kinks and its bounds, so an
 * expression that calls it misses none of its peaks. `key` names the table in messages.
 *
 * @example
 * ```ts
 * import { compileExpression, interpolateTable } from "st-fem/expression";
 *
 * const furnace = interpolateTable([
 *   [0, 900],
 *   [600, 1400],
 * ]);
 * console.log(furnace.value(300)); // 1150
 * const ambient = compileExpression("furnace(t) - 273", { functions: { furnace } });
 * if (typeof ambient === "function") console.log(ambient(300, 0, 0, 0)); // 877
 * ```
 */
export function interpolateTable(rows: TableRows, key = ""): NamedFunction {
  checkRows(rows, key);
  const nodes = Float64Array.from(rows, ([argument]) => argument);
  const values = rows.map(([, value]) => value);
  // Slope k holds before node k.
  const inner = values.slice(1).map((value, k) => (value - values[k]) / (nodes[k + 1] - nodes[k]));
  const slopes = [0, ...inner, 0];
  const breaks = [...nodes].filter((_, k) => slopes[k] !== slopes[k + 1]);
  const countUpTo = counter(nodes);
  const valueExtremes = new Extremes(values);
  const slopeExtremes = new Extremes(slopes);
  const value = (argument: number): number => {
    if (Number.isNaN(argument)) return NaN;
    const count = countUpTo(argument);
    if (count === 0) return values[0];
    return count === nodes.length
      ? values[count - 1]
      : values[count - 1] + slopes[count] * (argument - nodes[count - 1]);
  };
  return {
    value,
    breaks,
    range(from, to) {
      const atFrom = value(from);
      const atTo = value(to);
      return valueExtremes.widen([Math.min(atFrom, atTo), Math.max(atFrom, atTo)], countUpTo(from), countUpTo(to));
    },
    derivative: {
      value: (argument) => slopes[countUpTo(argument)],
      breaks,
      range: (from, to) => slopeExtremes.widen([Infinity, -Infinity], countUpTo(from), countUpTo(to) + 1),
    },
  };
}
