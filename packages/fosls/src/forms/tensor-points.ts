// The Gauss points of a prism, and its orthonormal polynomials, are products of those in time and those in space. So a
// change between values and moments is two small matrix products (sum factorisation). A simplex has a single "point in
// time".
import { mapPoints, type ReferenceCell, referenceCell } from "@st/core";
import { range } from "@st/core/internal";
import { orthonormalBasis, quadrature } from "@st/elements";
import { addProducts } from "@st/linalg/internal";
import { memo } from "../memo.js";
import { combineRows } from "./dense.js";
import { type ModalSampling, modalSampling, type PointSampling } from "./sampling.js";

/** Two rules whose rests differ by less than this share differ by round-off. */
const SAME_REST = 1e-10;

/** Reference coordinates in one factor of a cell, with their weights. */
interface Rule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** The polynomials of one factor at its points. */
class FactorTables {
  readonly pointCount: number;
  readonly modeCount: number;
  readonly weights: Float64Array;
  /** `[point * modeCount + mode]`. */
  readonly values: Float64Array;
  /** `[mode * pointCount + point]`; and the same times the weights. */
  readonly byMode: Float64Array;
  readonly weighted: Float64Array;
  private knownPairs: Float64Array | undefined;

  constructor(dimension: number, degree: number, { points, weights }: Rule) {
    const basis = orthonormalBasis(referenceCell([dimension]), [degree]);
    const count = weights.length;
    this.pointCount = count;
    this.weights = weights;
    this.modeCount = basis.size;
    this.values = basis.tabulate(points, count);
    this.byMode = this.values.map((_, k) => this.values[(k % count) * basis.size + Math.floor(k / count)]);
    this.weighted = this.byMode.map((value, k) => weights[k % count] * value);
  }

  /** The weighted products of the modes b ≤ a, as `[pairIndex(a, b) * pointCount + point]`. */
  get pairs(): Float64Array {
    const { pointCount, modeCount, values, weighted } = this;
    if (this.knownPairs) return this.knownPairs;
    const pairs = new Float64Array(pairIndex(modeCount, 0) * pointCount);
    for (let a = 0, k = 0; a < modeCount; a++) {
      for (let b = 0; b <= a; b++) {
        for (let p = 0; p < pointCount; p++) pairs[k++] = weighted[a * pointCount + p] * values[p * modeCount + b];
      }
    }
    return (this.knownPairs = pairs);
  }
}

function pairIndex(a: number, b: number): number {
  return a < b ? (b * (b + 1)) / 2 + a : (a * (a + 1)) / 2 + b;
}

/** Changes between the values of a polynomial at some points and its moments, in reference coordinates. */
export class ModalTransform {
  readonly modes: ModalSampling;
  private readonly time: FactorTables;
  private readonly space: FactorTables;
  private readonly half: Float64Array;
  private room: { moments: Float64Array; remainder: Float64Array } | undefined;
  private pairSums: { inSpace: Float64Array; inBoth: Float64Array; places: Int32Array } | undefined;

  constructor(modes: ModalSampling, time: FactorTables, space: FactorTables) {
    this.modes = modes;
    this.time = time;
    this.space = space;
    this.half = new Float64Array(space.pointCount * time.modeCount);
  }

  /** Sets `values` to the polynomial with these moments. */
  toValues(moments: Float64Array, values: Float64Array): void {
    const { time, space, half } = this;
    combineRows(moments, time.modeCount, space.modeCount, space.byMode, space.pointCount, half);
    combineRows(time.values, time.pointCount, time.modeCount, half, space.pointCount, values);
  }

  /** Sets `moments` to those of a function with these values. */
  toMoments(values: Float64Array, moments: Float64Array): void {
    const { time, space, half } = this;
    combineRows(time.weighted, time.modeCount, time.pointCount, values, space.pointCount, half);
    moments.fill(0);
    const result = { values: moments, first: 0, stride: space.modeCount };
    addProducts(half, time.modeCount, space.weighted, space.modeCount, space.pointCount, result);
  }

  /**
   * Adds what the modes leave of a function to `target`. The points may miss a narrow feature or overrate it, so this
   * is no larger than the true squared norm `rest`. Returns the share of that which it holds.
   */
  addRemainder(values: Float64Array, rest: number, target: Float64Array): number {
    const { time, space } = this;
    const { moments, remainder } = (this.room ??= {
      moments: new Float64Array(this.modes.count),
      remainder: new Float64Array(values.length),
    });
    this.toMoments(values, moments);
    this.toValues(moments, remainder);
    let sampledRest = 0;
    for (let i = 0, p = 0; i < time.pointCount; i++) {
      for (let j = 0; j < space.pointCount; j++, p++) {
        remainder[p] = values[p] - remainder[p];
        sampledRest += time.weights[i] * space.weights[j] * remainder[p] ** 2;
      }
    }
    const shrink = sampledRest > rest ? Math.sqrt(rest / sampledRest) : 1;
    for (let p = 0; p < remainder.length; p++) target[p] += shrink * remainder[p];
    return sampledRest < (1 - SAME_REST) * rest ? sampledRest / rest : 1;
  }

  /** Sets `matrix` to the moments of a function times each mode: what multiplying by it does to moments. */
  multiplication(values: Float64Array, matrix: Float64Array): void {
    const { time, space } = this;
    const timePairs = pairIndex(time.modeCount, 0);
    const spacePairs = pairIndex(space.modeCount, 0);
    const { inSpace, inBoth, places } = (this.pairSums ??= {
      inSpace: new Float64Array(spacePairs * time.pointCount),
      inBoth: new Float64Array(timePairs * spacePairs),
      places: this.placesOfPairs(spacePairs),
    });
    inSpace.fill(0);
    inBoth.fill(0);
    addProducts(space.pairs, spacePairs, values, time.pointCount, space.pointCount, {
      values: inSpace,
      first: 0,
      stride: time.pointCount,
    });
    addProducts(time.pairs, timePairs, inSpace, spacePairs, time.pointCount, {
      values: inBoth,
      first: 0,
      stride: spacePairs,
    });
    for (let k = 0; k < places.length; k++) matrix[k] = inBoth[places[k]];
  }

  /** For each two modes, the index of their pair in time and their pair in space. */
  private placesOfPairs(spacePairs: number): Int32Array {
    const { count } = this.modes;
    const n = this.space.modeCount;
    return new Int32Array(count * count).map((_, k) => {
      const a = Math.floor(k / count);
      const b = k % count;
      return pairIndex(Math.floor(a / n), Math.floor(b / n)) * spacePairs + pairIndex(a % n, b % n);
    });
  }
}

const ONE_POINT: Rule = { points: new Float64Array(0), weights: Float64Array.of(1) };

/** Points on one entity of a reference cell that are a product of points in time and in space. Time runs slowest. */
export class TensorPoints {
  readonly cell: ReferenceCell;
  readonly entity: number;
  readonly count: number;
  /** In the coordinates of the cell. */
  readonly points: Float64Array;
  readonly time: Rule;
  readonly space: Rule;
  private readonly transforms = new Map<ModalSampling, ModalTransform>();
  private knownEnds: TensorPoints | undefined;

  constructor(cell: ReferenceCell, entity: number, time: Rule, space: Rule) {
    const slice = (rule: Rule, p: number): number[] => {
      const n = rule.points.length / rule.weights.length;
      return [...rule.points.subarray(p * n, (p + 1) * n)];
    };
    const own = range(time.weights.length).flatMap((i) =>
      range(space.weights.length).flatMap((j) => [...slice(time, i), ...slice(space, j)]),
    );
    this.cell = cell;
    this.entity = entity;
    this.time = time;
    this.space = space;
    this.count = time.weights.length * space.weights.length;
    this.points = mapPoints(cell.entities[entity], Float64Array.from(own), this.count);
  }

  /** The same points in space at the start and the end of a prism's interval. */
  get ends(): TensorPoints {
    const time = { points: Float64Array.of(0, 1), weights: Float64Array.of(0.5, 0.5) };
    return (this.knownEnds ??= new TensorPoints(this.cell, this.entity, time, this.space));
  }

  /** The transform for the polynomials up to these degrees in the factors of the cell. */
  transform(degrees: readonly number[]): ModalTransform {
    const modes = modalSampling(this.cell, this.entity, degrees);
    return memo(this.transforms, modes, () => {
      const { factors } = this.cell.entities[this.entity];
      const last = factors.length - 1;
      const time = new FactorTables(last > 0 ? factors[0] : 0, degrees[0], this.time);
      return new ModalTransform(modes, time, new FactorTables(factors[last], degrees[last], this.space));
    });
  }
}

const known = new WeakMap<PointSampling, TensorPoints>();

/** The points of a Gauss rule as a product. */
export function tensorPoints(sampling: PointSampling): TensorPoints {
  return memo(known, sampling, () => {
    const { cell, entity, counts } = sampling;
    const rules = cell.entities[entity].factors.map((n, f) => quadrature(referenceCell([n]), 2 * counts[f] - 1));
    return new TensorPoints(cell, entity, rules.length > 1 ? rules[0] : ONE_POINT, rules[rules.length - 1]);
  });
}
