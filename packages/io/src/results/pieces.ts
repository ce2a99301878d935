// VTK's linear cells cannot show a polynomial of a higher degree, so each cell is cut along its lattice of that degree.
import { mapPoints } from "@st/core";
import { range, simplexMap } from "@st/core/internal";
import { sliceAt, type Space } from "@st/fosls";
import { latticePoints, latticeSimplices, latticeSize } from "../lattice.js";

/** A kind of VTK cell. */
export interface VtkShape {
  readonly type: number;
  /** The corners whose edges from corner 0 are positively oriented in a cell that VTK takes as positive. */
  readonly frame: readonly number[];
  /** The order of corners that turns the cell inside out. */
  readonly mirrored: readonly number[];
}

/** By dimension, from 1. */
const SIMPLICES: readonly VtkShape[] = [
  { type: 3, frame: [1], mirrored: [1, 0] },
  { type: 5, frame: [1, 2], mirrored: [0, 2, 1] },
  { type: 10, frame: [1, 2, 3], mirrored: [0, 2, 1, 3] },
];
const QUADRILATERAL: VtkShape = { type: 9, frame: [1, 3], mirrored: [0, 3, 2, 1] };

/** Parts of mesh cells that are all cut into VTK cells in the same way. */
export interface Pieces {
  readonly shape: VtkShape;
  /** For each axis of the picture, the one of (t, x, …) that it shows. */
  readonly axes: readonly number[];
  /** The mesh cell that holds each piece. */
  readonly cells: Int32Array;
  readonly pointCount: number;
  /** The VTK cells of a piece, by its points. */
  readonly connectivity: readonly (readonly number[])[];
  /** The reference coordinates of the points of a piece. */
  references(piece: number): Float64Array;
}

/** The highest degree in each factor of the cell. RT_k and N_k count as k, the degree that they hold in full. */
export function shownDegrees({ mesh, elements }: Space): number[] {
  return mesh.reference.factors.map((_, f) =>
    Math.max(1, ...Object.values(elements).map(({ degrees, map }) => degrees[f] - Number(f > 0 && map !== "identity"))),
  );
}

/**
 * Cuts a wedge into three tetrahedra, since the versions of VTK disagree on which way round a wedge is positive. If the
 * corners of both triangles ascend, two wedges cut the side that they share along the same diagonal.
 */
function tetrahedra(lower: readonly number[], upper: readonly number[]): number[][] {
  return range(3).map((k) => [...lower.slice(0, k + 1), ...upper.slice(k)]);
}

/** The whole mesh for d ≤ 2, with time as the last axis. */
export function spaceTimePieces(space: Space): Pieces {
  const { reference, cellCount, domain } = space.mesh;
  const d = domain.dimension;
  const degrees = shownDegrees(space);
  const points = latticePoints(reference.factors, degrees);
  const common = {
    axes: [...range(d).map((i) => i + 1), 0],
    cells: new Int32Array(cellCount).map((_, cell) => cell),
    pointCount: points.length / (d + 1),
    references: () => points,
  };
  if (degrees.length === 1)
    return { ...common, shape: SIMPLICES[d], connectivity: latticeSimplices(d + 1, degrees[0]) };
  const layerSize = latticeSize([d], [degrees[1]]);
  const connectivity = range(degrees[0]).flatMap((layer) =>
    latticeSimplices(d, degrees[1]).flatMap((base) => {
      const lower = base.map((point) => point + layer * layerSize).sort((a, b) => a - b);
      const upper = lower.map((point) => point + layerSize);
      return d === 1 ? [[...lower, ...upper.toReversed()]] : tetrahedra(lower, upper);
    }),
  );
  return { ...common, shape: d === 1 ? QUADRILATERAL : SIMPLICES[d], connectivity };
}

/** The section of the mesh at one time. */
export function slicePieces(space: Space, time: number): Pieces {
  const d = space.mesh.domain.dimension;
  const degree = shownDegrees(space).at(-1) as number;
  const points = latticePoints([d], [degree]);
  const { cells, references } = sliceAt(space.mesh, time);
  const n = d + 1;
  // Prisms over one time interval are all cut at the same reference points.
  let last = { corners: new Float64Array(), images: new Float64Array() as Float64Array };
  const referencesOf = (piece: number): Float64Array => {
    const first = piece * n * n;
    if (last.corners.length > 0 && last.corners.every((value, k) => value === references[first + k]))
      return last.images;
    const corners = references.slice(first, first + n * n);
    const embedding = simplexMap(range(n).map((corner) => [...corners.subarray(corner * n, (corner + 1) * n)]));
    last = { corners, images: mapPoints(embedding, points, points.length / d) };
    return last.images;
  };
  return {
    shape: SIMPLICES[d - 1],
    axes: range(d).map((i) => i + 1),
    cells,
    pointCount: points.length / d,
    connectivity: latticeSimplices(d, degree),
    references: referencesOf,
  };
}
