import { isPrism } from "@st/core";
import { cartesianProduct, determinant, invertSmall, maskMembers, range } from "@st/core/internal";
import type { Frame } from "../sample-data.js";
import { Polytope } from "./polytope.js";

/** A coordinate that changes by less than this share of a facet's size is constant on it. */
const FLATNESS = 1e-12;

/**
 * The coordinates that describe a piece best: time if the piece extends in it, and those in space along which its
 * projection is largest.
 */
function freeAxes(frame: Frame, dimension: number): number[] {
  const hasTime = range(dimension).some((j) => frame[4 + 4 * j] !== 0);
  const choices = range(16)
    .map((mask) => maskMembers(mask))
    .filter((axes) => axes.length === dimension && axes.includes(0) === hasTime);
  const volumes = choices.map((axes) => Math.abs(determinant(rowsOf(frame, axes), dimension)));
  return choices[volumes.indexOf(Math.max(...volumes))];
}

function rowsOf(frame: Frame, axes: readonly number[]): number[] {
  return axes.flatMap((axis) => axes.map((_, j) => frame[4 + 4 * j + axis]));
}

/** A cell or a facet, described by as many of the coordinates t, x, y and z as it has dimensions. */
export class Chart {
  readonly dimension: number;
  /** Those coordinates, in the order of integration from the outside in. The ones that the data ignore come last. */
  readonly axes: readonly number[];
  /** For each of them, a bit for each coordinate that changes with it. On a slanted facet there are two. */
  readonly moved: readonly number[];
  /** The measure in these coordinates over that of the reference cell. */
  readonly scale: number;
  readonly polytope = new Polytope();
  private readonly frame: Frame;
  private readonly factors: readonly number[];
  /** The derivatives of the reference coordinates by `axes`, by rows. */
  private readonly inverse: Float64Array;
  /** For each of `axes`, the derivative of (t, x, y, z) by it. */
  private readonly directions: Float64Array;
  private readonly reference = new Float64Array(4);

  /** `frame` maps the product of simplices with the dimensions `factors` onto it. The data depend on `dataAxes`. */
  constructor(frame: Frame, factors: readonly number[], dataAxes: number) {
    const n = factors.reduce((sum, factor) => sum + factor);
    this.frame = frame;
    this.factors = factors;
    this.dimension = n;
    this.inverse = new Float64Array(n * n);
    this.directions = new Float64Array(4 * n);
    const free = freeAxes(frame, n);
    const moved = this.describeBy(free);
    // Time stays outermost on a prism, where the moments in time are taken last.
    const isOuter = (k: number): boolean => (moved[k] & dataAxes) !== 0 || (free[k] === 0 && isPrism({ factors }));
    this.axes = [...free.filter((_, k) => isOuter(k)), ...free.filter((_, k) => !isOuter(k))];
    this.moved = this.describeBy(this.axes);
    this.scale = Math.abs(determinant(rowsOf(frame, this.axes), n));
    this.setVertices();
  }

  /** Writes the reference coordinates of the point at `points[first]`. */
  toReference(points: Float64Array, first: number, reference: Float64Array): void {
    const { dimension: n, axes, inverse, frame } = this;
    for (let j = 0; j < n; j++) {
      let coordinate = 0;
      for (let k = 0; k < n; k++) coordinate += inverse[j * n + k] * (points[first + axes[k]] - frame[axes[k]]);
      reference[j] = coordinate;
    }
  }

  /**
   * Writes the corners of a box, which has a lower and an upper end for each of `axes`, and returns their number. Ends
   * that agree count once.
   */
  writeCorners(box: Float64Array, points: Float64Array): number {
    const { dimension: n, axes, directions, frame } = this;
    for (let i = 0; i < 4; i++) {
      points[i] = frame[i];
      for (let k = 0; k < n; k++) points[i] += directions[4 * k + i] * (box[2 * k] - frame[axes[k]]);
    }
    let count = 1;
    for (let k = 0; k < n; k++) {
      const length = box[2 * k + 1] - box[2 * k];
      if (length === 0) continue;
      for (let e = 0; e < 4 * count; e++) points[4 * count + e] = points[e] + length * directions[4 * k + (e & 3)];
      count *= 2;
    }
    return count;
  }

  /** −1 if these points all lie beyond one facet, 1 if they all lie inside, and else 0. */
  sideOf(points: Float64Array, count: number): number {
    const { factors, reference } = this;
    // Bit sets of facets: those that all points lie beyond, and those that any point does.
    let beyondForAll = -1;
    let beyondForAny = 0;
    for (let v = 0; v < count; v++) {
      this.toReference(points, 4 * v, reference);
      let beyond = 0;
      for (let f = 0, j = 0; f < factors.length; f++) {
        let sum = 0;
        for (const end = j + factors[f]; j < end; j++) {
          sum += reference[j];
          if (reference[j] < -FLATNESS) beyond |= 1 << j;
        }
        if (sum > 1 + FLATNESS) beyond |= 16 << f;
      }
      beyondForAll &= beyond;
      beyondForAny |= beyond;
    }
    if (beyondForAll !== 0) return -1;
    return beyondForAny === 0 ? 1 : 0;
  }

  /** Sets `inverse` and `directions` for these coordinates, and returns what each of them moves. */
  private describeBy(axes: readonly number[]): number[] {
    const { dimension: n, frame, inverse, directions } = this;
    const extents = range(4).map((i) => range(n).reduce((sum, j) => sum + Math.abs(frame[4 + 4 * j + i]), 0));
    const size = Math.max(...extents.slice(1));
    // Time and space have unrelated units, so the rows are scaled before pivoting.
    invertSmall(
      rowsOf(frame, axes).map((entry, e) => entry / extents[axes[Math.floor(e / n)]]),
      n,
      inverse,
    );
    for (let e = 0; e < n * n; e++) inverse[e] /= extents[axes[e % n]];
    return axes.map((axis, k) => {
      let moved = 0;
      for (let i = 0; i < 4; i++) {
        let slope = 0;
        for (let j = 0; j < n; j++) slope += frame[4 + 4 * j + i] * inverse[j * n + k];
        if (axes.includes(i) || Math.abs(slope) * extents[axis] <= FLATNESS * size) slope = Number(i === axis);
        directions[4 * k + i] = slope;
        if (slope !== 0) moved |= 1 << i;
      }
      return moved;
    });
  }

  private setVertices(): void {
    const { frame, factors, polytope } = this;
    for (const corners of cartesianProduct(factors.map((n) => range(n + 1)))) {
      const v = polytope.count++;
      polytope.points.set(frame.subarray(0, 4), 4 * v);
      let firstAxis = 0;
      corners.forEach((corner, f) => {
        // A vertex of a simplex lies on all facets but the one opposite.
        polytope.facets[v] |= ((2 ** (factors[f] + 1) - 1) ^ (1 << corner)) << (firstAxis + f);
        if (corner > 0) for (let i = 0; i < 4; i++) polytope.points[4 * v + i] += frame[4 * (firstAxis + corner) + i];
        firstAxis += factors[f];
      });
    }
  }
}
