import type { Mesh } from "@st/core";
import { determinant, ShapeTable } from "@st/core/internal";
import { memo } from "../memo.js";

/** The shapes of a mesh of prisms, sorted by the shapes of their simplices. */
export interface SpatialShapes {
  readonly count: number;
  /** For each shape of a prism, that of its simplex. */
  readonly ofShapes: Int32Array;
  /** For each of those, the size in space that `shapeSizes` gives. */
  readonly widths: Float64Array;
}

const known = new WeakMap<Mesh, SpatialShapes>();

/** Prisms that differ only in their duration share all geometry but a power of it. */
export function spatialShapesOf(mesh: Mesh): SpatialShapes {
  return memo(known, mesh, () => {
    const { jacobians } = mesh;
    const n = mesh.reference.dimension;
    const d = n - 1;
    const table = new ShapeTable(d);
    const ofShapes = new Int32Array(jacobians.length / (n * n));
    for (let shape = 0; shape < ofShapes.length; shape++) {
      for (let i = 0; i < d; i++) {
        for (let j = 0; j < d; j++) table.matrix[i * d + j] = jacobians[(shape * n + i + 1) * n + j + 1];
      }
      ofShapes[shape] = table.add();
    }
    const matrices = table.matrices();
    const widths = new Float64Array(matrices.length / (d * d));
    for (let k = 0; k < widths.length; k++) widths[k] = Math.abs(determinant(matrices, d, k * d * d)) ** (1 / d);
    return { count: widths.length, ofShapes, widths };
  });
}
