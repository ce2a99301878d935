// The eigenvectors of K v = ω² M v, for the stiffness and mass matrices in time: the cosines of an uneven mesh. Both matrices
// are banded. So bisection on the inertia of K − ω² M finds the frequencies, and inverse iteration finds the vectors, at a
// cost that grows only with the square of their number. Unlike a dense method, this keeps the digits of both the slowest
// and the fastest modes on a strongly graded mesh.
//
// With a rate of decay r, the stiffness is that of ∂ₜ + r. Its first mode is then exp(−r t), which the cosines would take for
// a fast one.
import type { TimeFactor } from "@st/fosls/internal";
import { rowCount, type SparseMatrix } from "@st/linalg/internal";

/** The relative width to which each ω² is enclosed. */
const PRECISION = 1e-5;
/** Inverse iteration cannot tell apart modes whose ω² are within this factor, so they are made orthogonal. */
const CLUSTER = 1.02;
const INVERSE_STEPS = 2;
/** Inverse iteration finds the first mode with a shift this far below its ω² = 0, in units of about the next ω². */
const BELOW_ZERO = 1e-3;

/** Initial values with more than this weight count as held. */
const HELD = 10;
/** Raising a diagonal entry by this factor pins its node to 0. */
const PINNED = 1e30;

/** Whether a penalty holds the initial values. */
export function isHeld({ startWeight }: TimeFactor): boolean {
  return startWeight > HELD;
}

/**
 * Modes with vᵀM v = 1, by rising frequency. The first carries the initial values and has no frequency. It is the constant, or
 * decays; but if those are held, it is the basis function of t = 0, and all other modes vanish there.
 */
export interface TimeModes {
  readonly frequencies: Float64Array;
  readonly vectors: readonly Float64Array[];
}

/** Adds AᵀA to a symmetric matrix whose entry (i, i − k) is at `i * width + k`. */
function addGram(band: Float64Array, width: number, matrix: SparseMatrix): Float64Array {
  const { rowStarts, columns, values } = matrix;
  for (let row = 0; row < rowCount(matrix); row++) {
    for (let a = rowStarts[row]; a < rowStarts[row + 1]; a++) {
      for (let b = rowStarts[row]; b <= a; b++) {
        band[columns[a] * width + columns[a] - columns[b]] += values[a] * values[b];
      }
    }
  }
  return band;
}

class BandedPencil {
  readonly size: number;
  readonly mass: Float64Array;
  readonly width: number;
  private readonly stiffness: Float64Array;
  /** L D Lᵀ, with D in the place of the diagonal. */
  private readonly factor: Float64Array;

  constructor(time: TimeFactor, decay: number) {
    const { degree, value, rate, top } = time;
    const width = degree + 1;
    this.size = value.columnCount;
    this.width = width;
    this.factor = new Float64Array(this.size * width);
    const balance = { ...rate, values: rate.values.map((entry, k) => entry + decay * value.values[k]) };
    this.stiffness = addGram(this.factor.slice(), width, balance);
    if (isHeld(time)) this.stiffness[0] *= PINNED;
    this.mass = addGram(addGram(this.factor.slice(), width, value), width, top);
  }

  /** Factors K − shift M, and returns the number of eigenvalues below the shift. */
  factorAt(shift: number): number {
    const { size, width, factor, stiffness, mass } = this;
    const degree = width - 1;
    let below = 0;
    for (let k = 0; k < factor.length; k++) factor[k] = stiffness[k] - shift * mass[k];
    for (let j = 0; j < size; j++) {
      const pivot = (factor[j * width] ||= Number.EPSILON * stiffness[j * width]);
      if (pivot < 0) below++;
      // A node reaches only to the end of its interval.
      const reach = Math.min(degree - (j % degree), size - 1 - j);
      for (let a = reach; a > 0; a--) {
        const row = (j + a) * width;
        const multiplier = factor[row + a] / pivot;
        for (let b = 1; b <= a; b++) factor[row + a - b] -= multiplier * factor[(j + b) * width + b];
        factor[row + a] = multiplier;
      }
    }
    return below;
  }

  /** Solves with the last factor, in place. */
  solve(x: Float64Array): void {
    const { size, width, factor } = this;
    for (let i = 0; i < size; i++)
      for (let k = Math.min(i, width - 1); k > 0; k--) x[i] -= factor[i * width + k] * x[i - k];
    for (let i = 0; i < size; i++) x[i] /= factor[i * width];
    for (let i = size - 1; i > 0; i--) {
      for (let k = Math.min(i, width - 1); k > 0; k--) x[i - k] -= factor[i * width + k] * x[i];
    }
  }

  /** M x. */
  weighted(x: Float64Array): Float64Array {
    const { size, width, mass } = this;
    const y = new Float64Array(size);
    for (let i = 0; i < size; i++) {
      y[i] = mass[i * width] * x[i];
      for (let k = Math.min(i, width - 1); k > 0; k--) {
        y[i] += mass[i * width + k] * x[i - k];
        y[i - k] += mass[i * width + k] * x[i];
      }
    }
    return y;
  }
}

function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

/** All ω², ascending. */
function eigenvalues(pencil: BandedPencil, time: TimeFactor, decay: number): Float64Array {
  const { durations, degree } = time;
  // A pinned node takes the place of the constant, but its eigenvalue lies above all others.
  const uncounted = isHeld(time) ? 1 : 0;
  const values = new Float64Array(pencil.size);
  const bisect = (low: number, high: number, first: number, end: number): void => {
    if (first === end) return;
    const middle = Math.sqrt(low) * Math.sqrt(high);
    if (high < low * (1 + PRECISION)) return void values.fill(middle, first, end);
    const below = Math.min(end, Math.max(first, uncounted + pencil.factorAt(middle)));
    bisect(low, middle, first, below);
    bisect(middle, high, below, end);
  };
  const endTime = durations.reduce((sum, duration) => sum + duration);
  const shortest = durations.reduce((least, duration) => Math.min(least, duration));
  // The bounds come from the inequalities of Poincaré and of Markov.
  bisect((1.5 / endTime) ** 2, ((3.5 * degree ** 2) / shortest + decay) ** 2, 1, pencil.size);
  return values;
}

/** The modes of a mesh in time, for a solution that decays at this rate. */
export function timeModes(time: TimeFactor, decay = 0): TimeModes {
  const pencil = new BandedPencil(time, decay);
  const { size, mass, width } = pencil;
  const squares = eigenvalues(pencil, time, decay);
  const endTime = time.durations.reduce((sum, duration) => sum + duration);
  const vectors: Float64Array[] = [];
  const images: Float64Array[] = [];
  let seed = 1;
  const random = (): number => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
  for (let mode = 0; mode < size; mode++) {
    let vector: Float64Array = new Float64Array(size).fill(1, 0, isHeld(time) ? 1 : size);
    let image = pencil.weighted(vector);
    const isKnown = mode === 0 && (decay === 0 || isHeld(time));
    if (mode === 0 && !isKnown) pencil.factorAt(-BELOW_ZERO * (1 / endTime + decay) ** 2);
    if (mode > 0) {
      pencil.factorAt(squares[mode]);
      for (let i = 0; i < size; i++) image[i] = random() * Math.sqrt(mass[i * width]);
    }
    for (let step = 0; !isKnown && step < INVERSE_STEPS; step++) {
      vector = image;
      pencil.solve(vector);
      for (let other = mode - 1; CLUSTER * squares[other] > squares[mode]; other--) {
        const overlap = dot(vector, images[other]);
        const known = vectors[other];
        for (let i = 0; i < size; i++) vector[i] -= overlap * known[i];
      }
      image = pencil.weighted(vector);
    }
    const norm = Math.sqrt(dot(vector, image));
    for (let i = 0; i < size; i++) {
      vector[i] /= norm;
      image[i] /= norm;
    }
    vectors.push(vector);
    images.push(image);
  }
  return { frequencies: squares.map(Math.sqrt), vectors };
}
