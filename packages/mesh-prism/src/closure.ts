// Raises the splits of further prisms until, after splitting each prism once,
//
//  1. prisms that touch, if only in a corner, differ by at most one level in time and one in space, and
//  2. for d ≥ 2, prisms that touch and overlap in time do not cross: neither is finer in time and coarser in space than
//     the other, since then neither facet would hold the other.
//
// Splits are only ever added, so this ends. With `Split.both` on an isotropic mesh it is Gantner and Stevenson's
// closure.
import { Split } from "@st/core";
import { type Adjacency, transposeAdjacency, withRoom } from "@st/core/internal";
import type { Prisms } from "./prisms.js";
import type { Topology } from "./topology.js";

/** For each prism, the mesh vertices on it: its own and those that hang on it. Prisms touch iff they share one. */
function verticesOnPrisms({ reference, intervals }: Prisms, topology: Topology): Adjacency {
  const width = reference.entities.length;
  // For each vertex, the entities that it lies on: itself, and those in whose interior it hangs.
  const starts = new Int32Array(topology.count + 1);
  let hosts = new Int32Array(topology.count);
  let filled = 0;
  for (let id = 0; id < topology.count; id++) {
    if (reference.entities[topology.places[id] % width].dimension === 0) {
      hosts = withRoom(hosts, filled + 4);
      hosts[filled++] = id;
      for (let directions = 1; directions <= Split.both && topology.masterCells[id] >= 0; directions++) {
        const host = topology.host(id, directions);
        if (host >= 0) hosts[filled++] = host;
      }
    }
    starts[id + 1] = filled;
  }
  const onEntity = transposeAdjacency({ starts, items: hosts }, topology.count);

  const cellStarts = new Int32Array(intervals.length + 1);
  let vertices = new Int32Array(intervals.length * (reference.vertices.length + 2));
  filled = 0;
  for (let cell = 0; cell < intervals.length; cell++) {
    for (let place = cell * width; place < (cell + 1) * width; place++) {
      const id = topology.ids[place];
      for (let k = onEntity.starts[id]; k < onEntity.starts[id + 1]; k++) {
        if (filled === vertices.length) vertices = withRoom(vertices, filled + 1);
        vertices[filled++] = onEntity.items[k];
      }
    }
    cellStarts[cell + 1] = filled;
  }
  return { starts: cellStarts, items: vertices };
}

/** The marks together with all the further splits that they need. */
export function closeMarks(prisms: Prisms, topology: Topology, marks: Uint8Array): Uint8Array {
  const { time, space, intervals, simplices } = prisms;
  const onPrism = verticesOnPrisms(prisms, topology);
  const prismsAtVertex = transposeAdjacency(onPrism, topology.count);
  const mayCross = space.domain.dimension > 1;
  const splits = marks.slice();
  // The levels that the prisms will have after their splits.
  const timeLevels = intervals.map((interval, cell) => time.levels[interval] + (splits[cell] & Split.time ? 1 : 0));
  const spaceLevels = simplices.map((simplex, cell) => space.levels[simplex] + (splits[cell] & Split.space ? 1 : 0));
  // A prism enters the queue once for its mark and once for each flag that is raised.
  const queue = new Int32Array(2 * marks.length);
  let queued = 0;
  for (let cell = 0; cell < marks.length; cell++) if (marks[cell] !== Split.none) queue[queued++] = cell;

  const raise = (cell: number, flag: number): void => {
    splits[cell] |= flag;
    if (flag === Split.time) timeLevels[cell]++;
    else spaceLevels[cell]++;
    queue[queued++] = cell;
  };
  const overlapInTime = (a: number, b: number): boolean => a === b || time.parents[a] === b || time.parents[b] === a;
  const uncross = (finerInTime: number, finerInSpace: number): void => {
    if (!overlapInTime(intervals[finerInTime], intervals[finerInSpace])) return;
    if (splits[finerInSpace] & Split.time) raise(finerInTime, Split.space);
    else raise(finerInSpace, Split.time);
  };
  const reconcile = (cell: number, other: number): void => {
    if (timeLevels[cell] > timeLevels[other] + 1) raise(other, Split.time);
    if (spaceLevels[cell] > spaceLevels[other] + 1) raise(other, Split.space);
    if (!mayCross) return;
    const inTime = timeLevels[cell] - timeLevels[other];
    const inSpace = spaceLevels[cell] - spaceLevels[other];
    // A larger gap closes first, when the queue reaches `other`; the pair is then seen again.
    if (inTime === 1 && inSpace === -1) uncross(cell, other);
    else if (inTime === -1 && inSpace === 1) uncross(other, cell);
  };

  for (let next = 0; next < queued; next++) {
    const cell = queue[next];
    for (let k = onPrism.starts[cell]; k < onPrism.starts[cell + 1]; k++) {
      const vertex = onPrism.items[k];
      for (let j = prismsAtVertex.starts[vertex]; j < prismsAtVertex.starts[vertex + 1]; j++)
        reconcile(cell, prismsAtVertex.items[j]);
    }
  }
  return splits;
}
