import { referenceCell } from "@st/core";
import { invertSmall, range, withRoom } from "@st/core/internal";
import { memo } from "../memo.js";
import { type ModalSampling, modalSampling } from "../forms/sampling.js";
import type { Chart } from "./chart.js";
import { LineMasses } from "./line-masses.js";

// The entries of a sample: (t, x, y, z), its value times its weight, and its squared value times its weight.
const MASS = 4;
const SQUARED_MASS = 5;
const SAMPLE_SIZE = 6;
// The entries of a slice: its position, its weight, the integral of the squared data, and then their moments.
const POSITION = 0;
const SLICE_WEIGHT = 1;
const SQUARE = 2;
const MOMENTS = 3;

/** The projection of data on one cell or facet, in reference coordinates. */
export interface Projection {
  readonly moments: Float64Array;
  readonly rest: number;
  readonly slowRest: number;
}

/** The moments on a whole simplex of this dimension. */
export function simplexModes(dimension: number, degree: number): ModalSampling {
  const cell = referenceCell([dimension]);
  return modalSampling(cell, cell.entities.length - 1, [degree]);
}

/** The monomials about the centre of a simplex. They cost one product each, far less than orthonormal polynomials. */
class Monomials {
  readonly values: Float64Array;
  /** The orthonormal polynomials in terms of the monomials, by rows. */
  readonly toModes: Float64Array;
  private readonly centre: number;
  /** Each monomial but the first is an earlier one times a coordinate. */
  private readonly parents = [0];
  private readonly axes = [0];

  constructor(modes: ModalSampling) {
    const { count, cell } = modes;
    const n = cell.dimension;
    for (let parent = 0; this.parents.length < count; parent++) {
      for (let axis = this.axes[parent]; axis < n; axis++) {
        this.parents.push(parent);
        this.axes.push(axis);
      }
    }
    this.centre = 1 / (n + 1);
    this.values = new Float64Array(count).fill(1);
    const { ownPoints, one } = modes.gauss(0);
    const samples = range(one.length).flatMap((p) => Array.from(this.at(ownPoints, p * n), (value) => value * one[p]));
    const atGauss = modes.modesAt(ownPoints, one);
    const inModes = new Float64Array(count * count).map((_, e) =>
      one.reduce(
        (sum, __, p) => sum + samples[p * count + Math.floor(e / count)] * atGauss[p * count + (e % count)],
        0,
      ),
    );
    this.toModes = new Float64Array(count * count);
    invertSmall(inModes, count, this.toModes);
  }

  /** Their values at the point whose coordinates start at `first`. */
  at(reference: Float64Array, first: number): Float64Array {
    const { values, parents, axes, centre } = this;
    for (let k = 1; k < values.length; k++) values[k] = values[parents[k]] * (reference[first + axes[k]] - centre);
    return values;
  }
}

const knownMonomials = new WeakMap<ModalSampling, Monomials>();

function squaredNorm(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value * value, 0);
}

/**
 * Collects the samples of an iterated integral. Those of one outermost slice are summed into its moments at once. Both
 * lists are stacks, so a panel that proves too coarse takes its entries back by resetting their count.
 */
export class MomentSums {
  sampleCount = 0;
  sliceCount = 0;
  private samples = new Float64Array(1024 * SAMPLE_SIZE);
  private slices: Float64Array;
  private readonly sliceSize: number;
  /** On a prism, the polynomials in time. The monomials are then those in space. */
  private readonly inTime: ModalSampling | undefined;
  private readonly monomials: Monomials;
  private readonly line: LineMasses;
  private readonly reference = new Float64Array(4);

  /** `factors` are the dimensions of the simplices whose product is the piece, none of them 0. */
  constructor(factors: readonly number[], degrees: readonly number[]) {
    const last = factors.length - 1;
    const modes = simplexModes(factors[last], degrees[last]);
    this.inTime = last > 0 ? simplexModes(1, degrees[0]) : undefined;
    this.monomials = memo(knownMonomials, modes, () => new Monomials(modes));
    this.line = new LineMasses(degrees[last]);
    this.sliceSize = MOMENTS + modes.count;
    this.slices = new Float64Array(64 * this.sliceSize);
  }

  addSample(point: Float64Array, value: number, weight: number): void {
    const first = SAMPLE_SIZE * this.sampleCount++;
    if (first >= this.samples.length) this.samples = withRoom(this.samples, first + SAMPLE_SIZE);
    for (let i = 0; i < 4; i++) this.samples[first + i] = point[i];
    this.samples[first + MASS] = weight * value;
    this.samples[first + SQUARED_MASS] = weight * value * value;
  }

  /**
   * Replaces the samples from `start` on, which lie on a line along this axis, by fewer with the same moments. The
   * polynomials are no richer on a line than their degree + 1 values there, so each sample is shared out to as many nodes.
   */
  mergeLine(start: number, axis: number): void {
    const { samples, line } = this;
    const count = line.nodes.length;
    if (this.sampleCount - start <= count) return;
    const first = SAMPLE_SIZE * start;
    const end = SAMPLE_SIZE * this.sampleCount;
    let lowest = first;
    let highest = first;
    let square = 0;
    for (let k = first; k < end; k += SAMPLE_SIZE) {
      if (samples[k + axis] < samples[lowest + axis]) lowest = k;
      if (samples[k + axis] > samples[highest + axis]) highest = k;
      square += samples[k + SQUARED_MASS];
    }
    const origin = samples[lowest + axis];
    const length = samples[highest + axis] - origin;
    if (length === 0) return;
    line.clear();
    for (let k = first; k < end; k += SAMPLE_SIZE) line.add((samples[k + axis] - origin) / length, samples[k + MASS]);
    for (let i = 0; i < 4; i++) {
      const from = samples[lowest + i];
      const change = samples[highest + i] - from;
      for (let node = 0; node < count; node++)
        samples[first + SAMPLE_SIZE * node + i] = from + line.nodes[node] * change;
    }
    for (let node = 0; node < count; node++) {
      samples[first + SAMPLE_SIZE * node + MASS] = line.massAt(node);
      samples[first + SAMPLE_SIZE * node + SQUARED_MASS] = square / count;
    }
    this.sampleCount = start + count;
  }

  /** Turns the samples so far into a slice with this weight. */
  closeSlice(chart: Chart, weight: number): void {
    if (this.sampleCount === 0) return;
    const { samples, reference, monomials, sliceSize } = this;
    const first = sliceSize * this.sliceCount++;
    this.slices = withRoom(this.slices, first + sliceSize);
    const slices = this.slices.fill(0, first, first + sliceSize);
    for (let k = 0; k < SAMPLE_SIZE * this.sampleCount; k += SAMPLE_SIZE) {
      chart.toReference(samples, k, reference);
      const values = monomials.at(reference, this.inTime ? 1 : 0);
      const mass = samples[k + MASS];
      slices[first + SQUARE] += samples[k + SQUARED_MASS];
      for (let m = 0; m < values.length; m++) slices[first + MOMENTS + m] += mass * values[m];
    }
    slices[first + POSITION] = reference[0];
    slices[first + SLICE_WEIGHT] = weight;
    this.sampleCount = 0;
  }

  /**
   * The projection from all slices, which it uses up. Their weights are shares of the outermost extent, and `density`
   * takes the measure of a slice to that of the reference cell.
   */
  finish(density: number, slowDegree: number): Projection {
    const { slices, sliceSize, sliceCount, inTime } = this;
    const n = sliceSize - MOMENTS;
    const timeCount = inTime?.count ?? 1;
    const positions = new Float64Array(sliceCount).map((_, s) => slices[s * sliceSize + POSITION]);
    const ones = positions.map(() => 1);
    const legendre = inTime?.modesAt(positions, ones) ?? ones;
    const moments = new Float64Array(timeCount * n);
    const inSlice = new Float64Array(n);
    // What the polynomials in space leave, and the moments in time of its norm.
    let restInSpace = 0;
    const restMoments = new Float64Array(Math.min(slowDegree + 1, timeCount));
    let square = 0;
    for (let s = 0; s < sliceCount; s++) {
      const weight = slices[s * sliceSize + SLICE_WEIGHT];
      inSlice.fill(0);
      for (let mode = 0; mode < n; mode++) {
        for (let m = 0; m < n; m++) {
          inSlice[mode] += density * this.monomials.toModes[mode * n + m] * slices[s * sliceSize + MOMENTS + m];
        }
        for (let i = 0; i < timeCount; i++)
          moments[i * n + mode] += weight * legendre[s * timeCount + i] * inSlice[mode];
      }
      const sliceSquare = density * slices[s * sliceSize + SQUARE];
      const left = Math.max(0, sliceSquare - squaredNorm(inSlice));
      square += weight * sliceSquare;
      restInSpace += weight * left;
      for (let i = 0; i < restMoments.length; i++)
        restMoments[i] += weight * legendre[s * timeCount + i] * Math.sqrt(left);
    }
    this.sliceCount = 0;
    const rest = Math.max(0, square - squaredNorm(moments));
    // This is exact for a product of a function of space and a function of time that keeps its sign.
    return { moments, rest, slowRest: inTime ? Math.min(rest, restInSpace, squaredNorm(restMoments)) : rest };
  }
}
