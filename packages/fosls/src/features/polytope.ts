/** No slice of a prism or a simplex in four dimensions has more vertices. */
const MAX_VERTICES = 16;

function bitCount(bits: number): number {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** A cell or a facet, or a slice of one. In k dimensions, two vertices span an edge if they share k − 1 facets. */
export class Polytope {
  count = 0;
  /** (t, x, y, z) for each vertex. */
  readonly points = new Float64Array(4 * MAX_VERTICES);
  /** For each vertex, a bit for each facet that it lies on. */
  readonly facets = new Int32Array(MAX_VERTICES);
}

/** The width of a polytope along a coordinate. */
export function extentOf({ points, count }: Polytope, axis: number): number {
  let least = Infinity;
  let most = -Infinity;
  for (let e = axis; e < 4 * count; e += 4) {
    least = Math.min(least, points[e]);
    most = Math.max(most, points[e]);
  }
  return most - least;
}

/** The part of a polytope between two values of a coordinate, with no vertex in between. Its slices change linearly. */
export class Slab {
  /** The slices at `from` and at `to`. */
  private readonly first = new Float64Array(4 * MAX_VERTICES);
  private readonly last = new Float64Array(4 * MAX_VERTICES);
  private readonly facets = new Int32Array(MAX_VERTICES);
  private count = 0;
  private axis = 0;
  private from = 0;
  private length = 1;

  /** Becomes the part of a polytope of this dimension between two consecutive coordinates of its vertices. */
  cut({ count, points, facets }: Polytope, dimension: number, axis: number, from: number, to: number): void {
    this.axis = axis;
    this.from = from;
    this.length = to - from;
    this.count = 0;
    const middle = (from + to) / 2;
    for (let a = 0; a < count; a++) {
      if (points[4 * a + axis] >= middle) continue;
      for (let b = 0; b < count; b++) {
        const shared = facets[a] & facets[b];
        if (points[4 * b + axis] < middle || bitCount(shared) < dimension - 1) continue;
        const start = points[4 * a + axis];
        const rise = points[4 * b + axis] - start;
        for (let i = 0; i < 4; i++) {
          const change = points[4 * b + i] - points[4 * a + i];
          this.first[4 * this.count + i] = points[4 * a + i] + change * ((from - start) / rise);
          this.last[4 * this.count + i] = points[4 * a + i] + change * ((to - start) / rise);
        }
        this.facets[this.count++] = shared;
      }
    }
  }

  /** Writes the vertices of the slice at a position from the vertex `start` on, and returns where they end. */
  writeSlice(position: number, points: Float64Array, start: number): number {
    const { first, last, count } = this;
    const share = (position - this.from) / this.length;
    for (let k = 0; k < 4 * count; k++) points[4 * start + k] = first[k] + share * (last[k] - first[k]);
    for (let v = start; v < start + count; v++) points[4 * v + this.axis] = position;
    return start + count;
  }

  /** Makes a polytope the slice at a position. */
  slice(position: number, slice: Polytope): void {
    slice.count = this.writeSlice(position, slice.points, 0);
    for (let v = 0; v < this.count; v++) slice.facets[v] = this.facets[v];
  }
}
