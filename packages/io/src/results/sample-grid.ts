import type { Mesh } from "@st/core";
import type { Quantity, Solution } from "@st/fosls";
import type { Pieces } from "./pieces.js";
import type { VtkArray, VtkGrid } from "./vtk-xml.js";

function placePoints(
  mesh: Mesh,
  { axes, cells, pointCount }: Pieces,
  piece: number,
  references: Float64Array,
  points: Float64Array,
): void {
  const n = mesh.reference.dimension;
  const { origins, jacobians, shapes } = mesh;
  const cell = cells[piece];
  for (let i = 0; i < axes.length; i++) {
    const origin = origins[cell * n + axes[i]];
    const row = (shapes[cell] * n + axes[i]) * n;
    for (let p = 0; p < pointCount; p++) {
      let offset = 0;
      for (let j = 0; j < n; j++) offset += jacobians[row + j] * references[p * n + j];
      points[3 * (piece * pointCount + p) + i] = origin + offset;
    }
  }
}

/** VTK's vectors have 3 components and its tensors 3 × 3, whatever the dimension. */
function paddedPlaces({ rank, components }: Quantity, d: number): number[] {
  return Array.from({ length: components }, (_, c) => (rank === 2 ? 3 * Math.floor(c / d) + (c % d) : c));
}

/** The determinant of the edges from corner 0 to the corners of `frame`, in a cell whose points count from `first`. */
function frameVolume(
  points: Float64Array,
  first: number,
  corners: readonly number[],
  frame: readonly number[],
): number {
  const origin = 3 * (first + corners[0]);
  const a = 3 * (first + corners[frame[0]]);
  const ax = points[a] - points[origin];
  if (frame.length === 1) return ax;
  const b = 3 * (first + corners[frame[1]]);
  const ay = points[a + 1] - points[origin + 1];
  const bx = points[b] - points[origin];
  const by = points[b + 1] - points[origin + 1];
  if (frame.length === 2) return ax * by - ay * bx;
  const c = 3 * (first + corners[frame[2]]);
  const az = points[a + 2] - points[origin + 2];
  const bz = points[b + 2] - points[origin + 2];
  const cx = points[c] - points[origin];
  const cy = points[c + 1] - points[origin + 1];
  const cz = points[c + 2] - points[origin + 2];
  return cx * (ay * bz - az * by) + cy * (az * bx - ax * bz) + cz * (ax * by - ay * bx);
}

/** Lists the cells, each with a positive volume, and the mesh cell of each. Slivers that round to nothing are left out. */
function orientedCells(pieces: Pieces, points: Float64Array): { connectivity: Int32Array; owners: Int32Array } {
  const { frame, mirrored } = pieces.shape;
  const size = mirrored.length;
  const owners = new Int32Array(pieces.cells.length * pieces.connectivity.length);
  const connectivity = new Int32Array(owners.length * size);
  let count = 0;
  for (let piece = 0; piece < pieces.cells.length; piece++) {
    const first = piece * pieces.pointCount;
    for (const corners of pieces.connectivity) {
      const volume = frameVolume(points, first, corners, frame);
      if (volume === 0) continue;
      for (let i = 0; i < size; i++) connectivity[count * size + i] = first + corners[volume > 0 ? i : mirrored[i]];
      owners[count++] = pieces.cells[piece];
    }
  }
  return { connectivity: connectivity.subarray(0, count * size), owners: owners.subarray(0, count) };
}

/** Evaluates a solution on pieces of its mesh. Pieces share no points, so a field keeps its jumps. */
export function sampleGrid(solution: Solution, pieces: Pieces, indicators?: Float64Array): VtkGrid {
  const { mesh } = solution.space;
  const { cells, pointCount, shape } = pieces;
  const points = new Float64Array(3 * pointCount * cells.length);
  const pointData = solution.quantities.map((quantity) => ({
    name: quantity.name,
    components: 3 ** quantity.rank,
    values: new Float64Array(3 ** quantity.rank * pointCount * cells.length),
    places: paddedPlaces(quantity, mesh.domain.dimension),
  }));
  cells.forEach((cell, piece) => {
    const references = pieces.references(piece);
    placePoints(mesh, pieces, piece, references, points);
    for (const { name, components, values, places } of pointData) {
      const sampled = solution.sample(name, cell, references);
      for (let p = 0, k = 0; p < pointCount; p++) {
        const first = (piece * pointCount + p) * components;
        for (let c = 0; c < places.length; c++) values[first + places[c]] = sampled[k++];
      }
    }
  });
  const { connectivity, owners } = orientedCells(pieces, points);
  const regions = new Int32Array(owners.length);
  for (let k = 0; k < owners.length; k++) regions[k] = mesh.regions[owners[k]];
  const cellData: VtkArray[] = [
    { name: "cell", components: 1, values: owners },
    { name: "region", components: 1, values: regions },
  ];
  if (indicators) {
    const values = new Float64Array(owners.length);
    for (let k = 0; k < owners.length; k++) values[k] = Math.sqrt(indicators[owners[k]]);
    cellData.push({ name: "indicator", components: 1, values });
  }
  return { points, cellType: shape.type, cornerCount: shape.mirrored.length, connectivity, pointData, cellData };
}
