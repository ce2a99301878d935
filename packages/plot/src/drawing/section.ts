// A cell is where its barycentric coordinates are not negative. On a plane each of them is an affine function of the
// two free coordinates, so clipping a rectangle by one after the other cuts every kind of cell in every dimension.
import type { Mesh } from "@st/core";
import { invertSmall, range } from "@st/core/internal";
import { outlineOf } from "./outline.js";
import { AXES, cylinderBox, type Interval, type Plane, resolvePlane, type View } from "./plane.js";

/** The convex polygons in which a plane meets the cells of a mesh. They do not overlap. */
export interface Section extends Plane {
  /** Whether the mesh has no time to speak of. */
  readonly steady?: boolean;
  readonly count: number;
  /** The cell of each polygon. */
  readonly cells: Int32Array;
  /** Polygon k has the corners `starts[k]` to `starts[k + 1] − 1`, anticlockwise. */
  readonly starts: Int32Array;
  /** Two coordinates a corner. */
  readonly points: Float64Array;
  /** The reference coordinates of each corner in its cell, d + 1 a corner. */
  readonly references: Float64Array;
  /** The boundary of the domain in a section at a fixed time, as segments of four coordinates each. */
  readonly outline: Float64Array;
}

/** Barycentric coordinates below this are round-off. */
const ROUND_OFF = 1e-10;

/** What all cells of one shape have in common. Lengths count from a cell's origin. */
interface Shape {
  readonly box: readonly Interval[];
  readonly inverse: Float64Array;
  readonly barycentric: readonly { readonly constant: number; readonly gradient: readonly number[] }[];
}

function describeShape({ reference, jacobians }: Mesh, shape: number): Shape {
  const n = reference.dimension;
  const inverse = new Float64Array(n * n);
  invertSmall(jacobians, n, inverse, shape * n * n);
  const box = range(n).map((i): Interval => {
    const row = jacobians.subarray((shape * n + i) * n, (shape * n + i + 1) * n);
    const values = reference.vertices.map((v) => reference.entities[v].origin.reduce((s, xi, j) => s + xi * row[j], 0));
    return [Math.min(...values), Math.max(...values)];
  });
  let row = 0;
  const barycentric = reference.factors.flatMap((size) => {
    const gradients = range(size).map(() => [...inverse.subarray(row * n, ++row * n)]);
    const rest = range(n).map((i) => gradients.reduce((sum, gradient) => sum - gradient[i], 0));
    return [...gradients.map((gradient) => ({ constant: 0, gradient })), { constant: 1, gradient: rest }];
  });
  return { box, inverse, barycentric };
}

/** The part of a convex polygon where c + a x + b y ≥ 0; empty if that has no area. */
function clip(polygon: readonly number[], c: number, a: number, b: number): number[] {
  const kept: number[] = [];
  let hasInside = false;
  for (let k = 0; k < polygon.length; k += 2) {
    const next = (k + 2) % polygon.length;
    const from = c + a * polygon[k] + b * polygon[k + 1];
    const to = c + a * polygon[next] + b * polygon[next + 1];
    hasInside ||= from > ROUND_OFF;
    if (from >= -ROUND_OFF) kept.push(polygon[k], polygon[k + 1]);
    if (Math.min(from, to) >= -ROUND_OFF || Math.max(from, to) <= ROUND_OFF) continue;
    for (let i = 0; i < 2; i++) kept.push(polygon[k + i] + (from / (from - to)) * (polygon[next + i] - polygon[k + i]));
  }
  return hasInside ? kept : [];
}

/** A plane by the indices of its coordinates. */
interface Cut {
  readonly free: readonly number[];
  readonly bounds: Plane["bounds"];
  /** `side` says to which side the plane is moved where it holds a facet. */
  readonly fixed: readonly { readonly axis: number; readonly value: number; readonly side: number }[];
}

/** The corners of a cell's polygon, counted from its origin. */
function cutCell({ box, barycentric }: Shape, origin: Float64Array, { free, bounds, fixed }: Cut): number[] {
  const [[x0, x1], [y0, y1]] = free.map((axis, i) => [
    Math.max(box[axis][0], bounds[i][0] - origin[axis]),
    Math.min(box[axis][1], bounds[i][1] - origin[axis]),
  ]);
  let polygon = x0 < x1 && y0 < y1 ? [x0, y0, x1, y0, x1, y1, x0, y1] : [];
  for (const { constant, gradient } of barycentric) {
    const varies = (axis: number): boolean => Math.abs(gradient[axis]) * (box[axis][1] - box[axis][0]) > ROUND_OFF;
    const c = fixed.reduce((sum, { axis, value }) => sum + gradient[axis] * (value - origin[axis]), constant);
    if (Math.abs(c) > ROUND_OFF || free.some(varies)) polygon = clip(polygon, c, gradient[free[0]], gradient[free[1]]);
    else {
      const across = fixed.find(({ axis }) => varies(axis));
      if (across && across.side * gradient[across.axis] < 0) return [];
    }
  }
  return polygon;
}

/**
 * Cuts a mesh by a plane: the whole cylinder in 1+1D, by default a time slice in 2+1D, and a plane in a time slice in
 * 3+1D. Where cells meet in the plane it lies in the earlier ones and in those on the upper side, if there are any.
 */
export function sectionOf(mesh: Mesh, view: View = {}): Section {
  const n = mesh.reference.dimension;
  const box = cylinderBox(mesh);
  const plane = resolvePlane(box, view);
  const free = plane.axes.map((name) => AXES.indexOf(name));
  const fixed = range(n).flatMap((axis) => {
    const value = plane.at[AXES[axis]];
    if (value === undefined) return [];
    const isBefore = axis === 0 ? value > 0 : value === box[axis][1];
    return [{ axis, value, side: isBefore ? -1 : 1 }];
  });
  const shapes = new Map<number, Shape>();
  const [cells, starts, points, references]: number[][] = [[], [0], [], []];
  const offset = new Float64Array(n);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const shape = shapes.get(mesh.shapes[cell]) ?? describeShape(mesh, mesh.shapes[cell]);
    shapes.set(mesh.shapes[cell], shape);
    let isNear = true;
    for (const { axis, value } of fixed) {
      const [low, high] = shape.box[axis];
      offset[axis] = value - mesh.origins[cell * n + axis];
      isNear &&= Math.abs(offset[axis] - (low + high) / 2) < 0.51 * (high - low);
    }
    if (!isNear) continue;
    const origin = mesh.origins.subarray(cell * n, (cell + 1) * n);
    const polygon = cutCell(shape, origin, { free, fixed, bounds: plane.bounds });
    if (polygon.length === 0) continue;
    for (let k = 0; k < polygon.length; k += 2) {
      free.forEach((axis, i) => points.push(origin[axis] + (offset[axis] = polygon[k + i])));
      for (let j = 0; j < n; j++) references.push(offset.reduce((sum, x, i) => sum + shape.inverse[j * n + i] * x, 0));
    }
    cells.push(cell);
    starts.push(points.length / 2);
  }
  return {
    ...plane,
    steady: mesh.steady,
    count: cells.length,
    cells: Int32Array.from(cells),
    starts: Int32Array.from(starts),
    points: Float64Array.from(points),
    references: Float64Array.from(references),
    outline: outlineOf(mesh.domain, plane),
  };
}
