// The lattice with n divisions on the unit d-simplex, and linear interpolation on it.
//
// A point ξ is written by its sums sᵢ = n (ξᵢ + … + ξ_(d−1)). The lattice is then the whole numbers with
// n ≥ s₀ ≥ s₁ ≥ … ≥ 0 in lexicographic order, and its small simplices are the Kuhn simplices of that grid.
import { range } from "@st/core/internal";

/** The number of points. */
export function latticeSize(d: number, n: number): number {
  let size = 1;
  for (let k = 1; k <= d; k++) size = (size * (n + k)) / k;
  return size;
}

function descendingSums(d: number, most: number): number[][] {
  if (d === 0) return [[]];
  return range(most + 1).flatMap((first) => descendingSums(d - 1, first).map((rest) => [first, ...rest]));
}

/** The points, d coordinates each. */
export function latticePoints(d: number, n: number): Float64Array {
  return Float64Array.from(
    descendingSums(d, n).flatMap((sums) => sums.map((sum, i) => (sum - (sums[i + 1] ?? 0)) / n)),
  );
}

/** Linear interpolation at a list of points, each in the lattice of some piece. */
export class Interpolation {
  private readonly d: number;
  /** For each point, the d + 1 values that it takes, and their weights. */
  private readonly sources: number[] = [];
  private readonly weights: number[] = [];
  private readonly whole: Int32Array;
  private readonly fractions: Float64Array;

  constructor(d: number) {
    this.d = d;
    this.whole = new Int32Array(d);
    this.fractions = new Float64Array(d);
  }

  /** Adds points of d coordinates each, in a lattice whose values start at the index `first`. */
  add(points: ArrayLike<number>, n: number, first: number): void {
    const { d, whole, fractions } = this;
    for (let start = 0; start < points.length; start += d) {
      let sum = 0;
      for (let i = d - 1; i >= 0; i--) {
        sum = Math.min(n, sum + n * Math.max(0, points[start + i]));
        whole[i] = Math.min(n - 1, Math.floor(sum));
        fractions[i] = sum - whole[i];
      }
      // The corners of the Kuhn simplex lie on a path that takes the axes in the order of their fractions.
      let previous = 1;
      for (let corner = 0; corner <= d; corner++) {
        let index = first;
        let next = 0;
        for (let i = 0; i < d; i++) {
          index += latticeSize(d - i, whole[i] - 1);
          if (fractions[i] > fractions[next]) next = i;
        }
        const fraction = Math.max(0, fractions[next]);
        this.sources.push(index);
        this.weights.push(previous - fraction);
        previous = fraction;
        whole[next]++;
        fractions[next] = -1;
      }
    }
  }

  /** The values at the points. If each point of a lattice has several `components`, so has each result. */
  apply(values: Float64Array, components = 1): Float64Array {
    const { sources, weights } = this;
    const corners = this.d + 1;
    const result = new Float64Array((sources.length / corners) * components);
    for (let k = 0; k < sources.length; k++) {
      const point = Math.floor(k / corners);
      for (let c = 0; c < components; c++)
        result[point * components + c] += weights[k] * values[sources[k] * components + c];
    }
    return result;
  }
}

/** For each piece, the index of its first value; and at the end the number of all values. */
export function valueStarts(d: number, divisions: Uint16Array): Int32Array {
  const starts = new Int32Array(divisions.length + 1);
  divisions.forEach((n, piece) => (starts[piece + 1] = starts[piece] + latticeSize(d, n)));
  return starts;
}
