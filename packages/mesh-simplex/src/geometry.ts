import type { Mesh } from "@st/core";
import { ShapeTable, TupleTable } from "@st/core/internal";
import type { Extrusion } from "./extrusion.js";
import { cornerOf, type Triangulation } from "./triangulation.js";

function writeJacobian(
  extrusion: Extrusion,
  [stepShape, frame, order, lengthId]: Int32Array,
  jacobian: Float64Array,
): void {
  const { n, steps, axis } = extrusion;
  const d = n - 1;
  const corners = extrusion.frames.corners[frame];
  const from = corners[cornerOf(order, 0)];
  for (let j = 0; j < n; j++) {
    const to = corners[cornerOf(order, j + 1)];
    jacobian[j] = axis.lengths[lengthId] * (to[0] - from[0]);
    for (let i = 0; i < d; i++) {
      let entry = 0;
      for (let k = 0; k < d; k++) entry += steps[(stepShape * d + i) * d + k] * (to[k + 1] - from[k + 1]);
      jacobian[(i + 1) * n + j] = entry;
    }
  }
}

/** The affine maps and the regions of the cells. */
export function simplexGeometry(
  { extrusion, vertices, corners, frames, roots }: Triangulation,
  orders: Uint16Array,
): Pick<Mesh, "origins" | "shapes" | "jacobians" | "regions"> {
  const { n, axis, stepShapes, domain } = extrusion;
  const origins = new Float64Array(frames.length * n);
  const shapes = new Int32Array(frames.length);
  const regions = new Int32Array(frames.length);
  // A shape follows from four integers, but different ones can give the same shape.
  const keys = new TupleTable(4);
  const key = new Int32Array(4);
  const keyShapes: number[] = [];
  const distinct = new ShapeTable(n);
  for (let cell = 0, below = 0; cell < frames.length; cell++) {
    if (cell > 0 && roots[cell] !== roots[cell - 1]) below = extrusion.spatialCell(roots[cell]);
    const origin = corners[cell * (n + 1) + cornerOf(orders[cell], 0)] * (n + 1);
    origins[cell * n] = axis.timeAt(vertices[origin]);
    for (let i = 1; i < n; i++) origins[cell * n + i] = vertices[origin + i];
    regions[cell] = domain.cellRegions[below];
    key[0] = stepShapes[below];
    key[1] = frames[cell];
    key[2] = orders[cell];
    key[3] = axis.lengthIds[extrusion.interval(roots[cell])];
    const id = keys.add(key);
    if (id === keyShapes.length) {
      writeJacobian(extrusion, key, distinct.matrix);
      keyShapes.push(distinct.add());
    }
    shapes[cell] = keyShapes[id];
  }
  return { origins, shapes, jacobians: distinct.matrices(), regions };
}
