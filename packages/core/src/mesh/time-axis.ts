import type { MeshOptions } from "./mesh-options.js";

/** Times that differ by less than this share of their size are one node. */
const SAME_TIME = 1e-12;
/** An evenly spaced node gives way to a listed time within this share of an interval, so that no sliver is left. */
const LEAST_GAP = 0.25;

/**
 * The time intervals of a first mesh. A position counts in intervals: i + s is the time at the share s of interval i.
 */
export class TimeAxis {
  /** From 0 to the end time. */
  readonly nodes: Float64Array;
  /** The number of intervals. */
  readonly count: number;
  /** The distinct lengths of the intervals. Those that agree up to round-off are one, so that their cells are alike. */
  readonly lengths: number[] = [];
  /** For each interval, an index into `lengths`. */
  readonly lengthIds: Int32Array;
  private readonly endTime: number;
  private readonly isEven: boolean;

  constructor(options: Required<MeshOptions>) {
    const { endTime } = options;
    const nodes = mergedNodes(options);
    const count = nodes.length - 1;
    this.nodes = nodes;
    this.count = count;
    this.endTime = endTime;
    this.isEven = nodes.every((node, i) => Math.abs(node - endTime * (i / count)) <= 4 * Number.EPSILON * node);
    this.lengthIds = new Int32Array(count);
    if (this.isEven) this.lengths.push(endTime / count);
    else this.numberLengths();
  }

  /** The time at a position. */
  timeAt(position: number): number {
    const { nodes, count } = this;
    if (this.isEven) return this.endTime * (position / count);
    const interval = Math.floor(position);
    if (interval >= count) return this.endTime;
    return nodes[interval] + (position - interval) * (nodes[interval + 1] - nodes[interval]);
  }

  /** The position of a time. It is outside [0, count] if the time is outside the run by more than round-off. */
  positionOf(time: number): number {
    const { nodes, count, endTime } = this;
    if (this.isEven || !(time > 0 && time < endTime)) return (time / endTime) * count;
    let low = 0;
    for (let high = count; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (nodes[middle] <= time) low = middle;
      else high = middle;
    }
    return low + (time - nodes[low]) / (nodes[low + 1] - nodes[low]);
  }

  private numberLengths(): void {
    const { nodes, lengths, lengthIds } = this;
    const lengthOf = (interval: number): number => nodes[interval + 1] - nodes[interval];
    const ascending = lengthIds.map((_, interval) => interval).sort((a, b) => lengthOf(a) - lengthOf(b));
    for (const interval of ascending) {
      const length = lengthOf(interval);
      const roundOff = Math.min(8 * Number.EPSILON * nodes[interval + 1], 1e-9 * length);
      if (length - (lengths.at(-1) ?? -Infinity) > roundOff) lengths.push(length);
      lengthIds[interval] = lengths.length - 1;
    }
  }
}

/** The evenly spaced nodes and the listed times together, ascending. */
function mergedNodes({ endTime, timeIntervals, times }: Required<MeshOptions>): Float64Array {
  const listed: number[] = [];
  for (const time of Float64Array.from(times).sort()) {
    const isNew = time - (listed.at(-1) ?? 0) > SAME_TIME * time;
    if (isNew && endTime - time > SAME_TIME * endTime) listed.push(time);
  }
  const displaced = new Set<number>();
  for (const time of listed) {
    const position = (time / endTime) * timeIntervals;
    if (Math.abs(position - Math.round(position)) < LEAST_GAP) displaced.add(Math.round(position));
  }
  const nodes = [0, endTime, ...listed];
  for (let i = 1; i < timeIntervals; i++) if (!displaced.has(i)) nodes.push(endTime * (i / timeIntervals));
  return Float64Array.from(nodes).sort();
}
