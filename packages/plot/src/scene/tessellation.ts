import type { Surface } from "./scene.js";

/** A corner of a polygon: its place in the scene, and the coordinates at which its value is found. */
export interface Corner {
  readonly place: readonly number[];
  readonly reference: readonly number[];
}

/** Collects convex polygons as triangles. */
export class Tessellation {
  private readonly positions: number[] = [];
  private readonly indices: number[] = [];
  private readonly sides: number[] = [];

  /**
   * Covers a polygon by a fan of triangles, and cuts each side of those into `n` parts. Returns the reference coordinates
   * of the new vertices, one after the other.
   */
  addPolygon(corners: readonly Corner[], n: number): number[] {
    const references: number[] = [];
    const [a] = corners;
    for (let k = 1; k + 1 < corners.length; k++) {
      const b = corners[k];
      const c = corners[k + 1];
      for (let j = 0; j <= n; j++) {
        for (let i = 0; i + j <= n; i++) {
          const here = this.positions.length / 3;
          const above = here + n + 1 - j;
          if (i + j < n) this.indices.push(here, here + 1, above);
          if (i + j < n - 1) this.indices.push(here + 1, above + 1, above);
          pushBlend(this.positions, a.place, b.place, c.place, i / n, j / n);
          pushBlend(references, a.reference, b.reference, c.reference, i / n, j / n);
        }
      }
    }
    return references;
  }

  addSide(from: Corner, to: Corner): void {
    this.sides.push(...from.place, ...to.place);
  }

  finish(): Pick<Surface, "positions" | "indices" | "sides"> {
    return {
      positions: Float32Array.from(this.positions),
      indices: Uint32Array.from(this.indices),
      sides: Float32Array.from(this.sides),
    };
  }
}

type Point = readonly number[];

/** Appends the point a + s (b − a) + t (c − a). */
function pushBlend(target: number[], a: Point, b: Point, c: Point, s: number, t: number): void {
  for (let i = 0; i < a.length; i++) target.push(a[i] + s * (b[i] - a[i]) + t * (c[i] - a[i]));
}
