import type { Extrusion } from "./extrusion.js";

/**
 * The leaves of a forest of bisections, in depth-first order. With n = d + 1, a vertex has n + 1 numbers: its time, counted
 * in coarse intervals; its spatial coordinates; and its height, which orders vertices of equal time.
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
 * The corner that is vertex `vertex` of the reference cell. An order packs these, three bits each. It sorts by time and then
 * by height: that is one order of all vertices, so neighbours agree, and a shift does not change it, so shapes are few.
 */
export function cornerOf(order: number, vertex: number): number {
  return (order >> (3 * vertex)) & 7;
}

/** The order of the corners of each cell. */
export function cornerOrders({ extrusion: { n }, vertices, corners, frames }: Triangulation): Uint16Array {
  const width = n + 1;
  const orders = new Uint16Array(frames.length);
  for (let cell = 0; cell < orders.length; cell++) {
    let ranks = 0;
    for (let i = 1; i < width; i++) {
      const a = corners[cell * width + i] * width;
      for (let j = 0; j < i; j++) {
        const b = corners[cell * width + j] * width;
        const lead = vertices[a] - vertices[b] || vertices[a + n] - vertices[b + n] || a - b;
        ranks += 1 << (3 * (lead > 0 ? i : j));
      }
    }
    let order = 0;
    for (let i = 1; i < width; i++) order |= i << (3 * ((ranks >> (3 * i)) & 7));
    orders[cell] = order;
  }
  return orders;
}
