// On a cell or facet, a residual becomes a vector whose Euclidean norm is the residual's L2 norm. With constant
// coefficients the entries are its moments against orthonormal polynomials, which is exact. With varying ones they are
// its weighted values at Gauss points. In both, time runs slowest on a prism.
import { type Element, isPrism, mapPoints, type ReferenceCell, referenceCell } from "@st/core";
import { orthonormalBasis, quadrature } from "@st/elements";
import { factorsOf } from "@st/elements/internal";
import { kronecker } from "../kronecker.js";
import { memo } from "../memo.js";

/** A way to turn functions on one entity of a reference cell into vectors. */
export abstract class Sampling {
  /** The length of the vectors. */
  abstract readonly count: number;
  abstract readonly cell: ReferenceCell;
  abstract readonly entity: number;
  /** The vector of the constant 1. */
  abstract readonly one: Float64Array;
  private readonly knownPolynomials = new Map<string, Float64Array>();
  private readonly tables = new WeakMap<Element, Map<string, Float64Array>>();

  /** The vectors of one component of a derivative of an element's basis, as `table[entry * size + function]`. */
  table(element: Element, derivative: readonly number[], component: number): Float64Array {
    const tables = memo(this.tables, element, () => new Map<string, Float64Array>());
    return memo(tables, `${derivative.join()} ${component}`, () => this.tabulate(element, derivative, component));
  }

  /** The squared norm of a vector's projection onto the polynomials of at most this degree in time. */
  abstract slowPart(vector: Float64Array, degree: number): number;

  /** The vectors of the orthonormal polynomials up to these degrees, as `vectors[entry * modes + mode]`. */
  polynomials(degrees: readonly number[]): Float64Array {
    return memo(this.knownPolynomials, degrees.join(), () =>
      this.sampleModes(modalSampling(this.cell, this.entity, degrees)),
    );
  }

  abstract sampleModes(modes: ModalSampling): Float64Array;

  abstract tabulate(element: Element, derivative: readonly number[], component: number): Float64Array;
}

/** Values at Gauss points, times the roots of their weights. */
export class PointSampling extends Sampling {
  readonly count: number;
  readonly one: Float64Array;
  readonly cell: ReferenceCell;
  readonly entity: number;
  /** The number of points along each direction of each factor. */
  readonly counts: readonly number[];
  /** In the coordinates of the entity. */
  readonly ownPoints: Float64Array;
  /** In the coordinates of the cell. */
  readonly points: Float64Array;
  private readonly timeCount: number;
  /** Orthonormal polynomials in time at the points in time, times the roots of their weights. */
  private readonly timeModes: Float64Array;
  private last: { element: Element; key: string; values: Float64Array } | undefined;

  constructor(cell: ReferenceCell, entity: number, counts: readonly number[]) {
    super();
    const face = cell.entities[entity];
    const { points, weights } = quadrature(
      referenceCell(face.factors),
      counts.map((count) => 2 * count - 1),
    );
    this.cell = cell;
    this.entity = entity;
    this.counts = counts;
    this.count = weights.length;
    this.one = weights.map(Math.sqrt);
    this.ownPoints = points;
    this.points = mapPoints(face, points, this.count);
    const n = isPrism(cell) && face.factors[0] === 1 ? counts[0] : 1;
    const inTime = quadrature(referenceCell([1]), 2 * n - 1);
    const modes = orthonormalBasis(referenceCell([1]), [n - 1]).tabulate(inTime.points, n);
    this.timeCount = n;
    this.timeModes = modes.map((value, k) => value * Math.sqrt(inTime.weights[Math.floor(k / n)]));
  }

  slowPart(vector: Float64Array, degree: number): number {
    const { timeCount, timeModes } = this;
    const stride = this.count / timeCount;
    let square = 0;
    for (let mode = 0; mode <= degree && mode < timeCount; mode++) {
      for (let q = 0; q < stride; q++) {
        let moment = 0;
        for (let i = 0; i < timeCount; i++) moment += timeModes[i * timeCount + mode] * vector[i * stride + q];
        square += moment * moment;
      }
    }
    return square;
  }

  sampleModes(modes: ModalSampling): Float64Array {
    return modes.modesAt(this.ownPoints, this.one);
  }

  tabulate(element: Element, derivative: readonly number[], component: number): Float64Array {
    const { size, components } = element;
    // The components of a vector are asked for one after the other.
    const key = derivative.join();
    if (this.last?.element !== element || this.last.key !== key) {
      this.last = { element, key, values: element.tabulate(this.points, derivative) };
    }
    const { values } = this.last;
    const table = new Float64Array(this.count * size);
    for (let p = 0, k = 0; p < this.count; p++) {
      for (let i = 0; i < size; i++, k++) table[k] = this.one[p] * values[k * components + component];
    }
    return table;
  }
}

/** Moments against the orthonormal polynomials up to a degree in each factor. */
export class ModalSampling extends Sampling {
  readonly count: number;
  readonly one: Float64Array;
  readonly cell: ReferenceCell;
  readonly entity: number;
  readonly degrees: readonly number[];
  /** For each moment, its degree in each factor. */
  readonly modeDegrees: readonly (readonly number[])[];
  private readonly modesPerTimeDegree: number;

  constructor(cell: ReferenceCell, entity: number, degrees: readonly number[]) {
    super();
    const own = referenceCell(cell.entities[entity].factors);
    const modes = orthonormalBasis(own, degrees);
    this.cell = cell;
    this.entity = entity;
    this.degrees = degrees;
    this.modeDegrees = modes.degrees;
    this.count = modes.size;
    this.one = new Float64Array(modes.size).fill(Math.sqrt(own.measure), 0, 1);
    this.modesPerTimeDegree = modes.degrees.filter((of) => of.length === 1 || of[0] === 0).length;
  }

  /** The polynomials at points of the entity, times `scales`, as `values[point * count + mode]`. */
  modesAt(points: Float64Array, scales: Float64Array): Float64Array {
    const modes = orthonormalBasis(referenceCell(this.cell.entities[this.entity].factors), this.degrees);
    return modes.tabulate(points, scales.length).map((value, k) => value * scales[Math.floor(k / this.count)]);
  }

  /** The Gauss points that integrate products of the polynomials exactly, and `extra` more in each direction. */
  gauss(extra: number): PointSampling {
    return pointSampling(
      this.cell,
      this.entity,
      this.degrees.map((degree) => degree + 1 + extra),
    );
  }

  /** The moments of functions that are given at the points of `gauss(0)`, as `values[point * size + function]`. */
  momentsOf(values: Float64Array): Float64Array {
    const { count, ownPoints, one } = this.gauss(0);
    const size = values.length / count;
    const modes = this.modesAt(ownPoints, one);
    const moments = new Float64Array(this.count * size);
    for (let p = 0; p < count; p++) {
      for (let mode = 0; mode < this.count; mode++) {
        const weight = modes[p * this.count + mode];
        for (let i = 0; i < size; i++) moments[mode * size + i] += weight * values[p * size + i];
      }
    }
    // Most moments vanish. Clearing their round-off makes the local operators sparse.
    const largest = moments.reduce((most, moment) => Math.max(most, Math.abs(moment)), 1);
    return moments.map((moment) => (Math.abs(moment) < 2e-14 * largest ? 0 : moment));
  }

  slowPart(vector: Float64Array, degree: number): number {
    const end = Math.min(this.count, (degree + 1) * this.modesPerTimeDegree);
    let square = 0;
    for (let k = 0; k < end; k++) square += vector[k] * vector[k];
    return square;
  }

  sampleModes(modes: ModalSampling): Float64Array {
    return this.momentsOf(this.gauss(0).sampleModes(modes));
  }

  tabulate(element: Element, derivative: readonly number[], component: number): Float64Array {
    const factors = factorsOf(element);
    if (!factors) return this.momentsOf(this.gauss(0).tabulate(element, derivative, component));
    const { time, space } = factors;
    const { length } = space.cell.entities;
    const inTime = modalSampling(time.cell, Math.floor(this.entity / length), [this.degrees[0]]);
    const inSpace = modalSampling(space.cell, this.entity % length, [this.degrees[1]]);
    const timeAxes = derivative.filter((axis) => axis === 0);
    const spaceAxes = derivative.filter((axis) => axis > 0).map((axis) => axis - 1);
    return kronecker(factors, inTime.table(time, timeAxes, 0), inSpace.table(space, spaceAxes, component));
  }
}

const pointSamplings = new Map<string, PointSampling>();
const modalSamplings = new Map<string, ModalSampling>();

/** The Gauss points on an entity, with so many along each direction of each factor. */
export function pointSampling(cell: ReferenceCell, entity: number, counts: readonly number[]): PointSampling {
  return memo(pointSamplings, [cell.factors, entity, counts].join(" "), () => new PointSampling(cell, entity, counts));
}

/** The moments on an entity up to these degrees. */
export function modalSampling(cell: ReferenceCell, entity: number, degrees: readonly number[]): ModalSampling {
  return memo(
    modalSamplings,
    [cell.factors, entity, degrees].join(" "),
    () => new ModalSampling(cell, entity, degrees),
  );
}
