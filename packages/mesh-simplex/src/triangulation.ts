import type { Extrusion } from "./extrusion.js";

/**
 * The leaves of a forest of bisections, in depth-first order. With n = d + 1, a vertex has n + 1 numbers: its time,
 * counted in coarse intervals; its spatial coordinates; and its height, which orders vertices of equal time.
 */
export interface Triangulation {
  readonly extrusion: Extrusion;
  readonly vertices: Float64Array;
  /** n + 1 vertices a cell, in the order that bisection needs. */
  readonly corners: Int32Array;
  /** For each cell, an index into the frames of the extrusion. */
  readonly frames: Int32Array;
  /** For each cell, the simplex of the extrusion that it lies in. */
  readonly roots: Int32Array;
  /** For each pair of periodic sides, two maps of vertices: from the first side to the second, and back. */
  readonly twins: readonly ReadonlyMap<number, number>[];
}

/**
 * The corner that is vertex `vertex` of the reference cell. A cell has its corners in the order that bisection needs,
 * but its reference vertices must be sorted by time and then by height. Neighbours agree on that order, and a shift
 * does not change it, so shapes are few. `order` is the permutation between the two, with three bits for each vertex.
 */
export function cornerOf(order: number, vertex: number): number {
  return (order >> (3 * vertex)) & 7;
}

/** The order of the corners of each cell. */
export function cornerOrders({ extrusion: { n }, vertices, corners, frames }: Triangulation): Uint16Array {
  const width = n + 1;
  const orders = new Uint16Array(frames.length);
  for (let cell = 0; cell < orders.length; cell++) {
    // The rank of a corner is the number of those that come before it. Each has three bits here.
    let ranks = 0;
    for (let i = 1; i < width; i++) {
      const a = corners[cell * width + i] * width;
      for (let j = 0; j < i; j++) {
        const b = corners[cell * width + j] * width;
        // By time, then by height, then by number.
        const difference = vertices[a] - vertices[b] || vertices[a + n] - vertices[b + n] || a - b;
        const later = difference > 0 ? i : j;
        ranks += 1 << (3 * later);
      }
    }
    // The order is the inverse permutation.
    let order = 0;
    for (let i = 1; i < width; i++) order |= i << (3 * ((ranks >> (3 * i)) & 7));
    orders[cell] = order;
  }
  return orders;
}
