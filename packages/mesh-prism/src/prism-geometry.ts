import { type BoundaryFacets, Face, type Mesh } from "@st/core";
import { ShapeTable, type TimeAxis, TupleTable } from "@st/core/internal";
import type { Prisms } from "./prisms.js";

/**
 * The affine maps of the prisms. The time forest counts in positions of the `TimeAxis`, so all its roots have the
 * length 1.
 */
export function prismGeometry(prisms: Prisms, axis: TimeAxis): Pick<Mesh, "origins" | "shapes" | "jacobians"> {
  const { time, space, intervals, simplices } = prisms;
  const n = prisms.reference.dimension;
  const origins = new Float64Array(intervals.length * n);
  const shapes = new Int32Array(intervals.length);
  // Four integers decide the Jacobian of a prism, so it is computed only once for each such key.
  const table = new TupleTable(4);
  const key = new Int32Array(4);
  for (let cell = 0; cell < intervals.length; cell++) {
    const interval = intervals[cell];
    const simplex = simplices[cell];
    const root = space.roots[simplex];
    origins[cell * n] = axis.timeAt(time.geometry.origin(interval, time.roots[interval], 0));
    for (let i = 1; i < n; i++) origins[cell * n + i] = space.geometry.origin(simplex, root, i - 1);
    key[0] = time.levels[interval];
    key[1] = space.geometry.rootShapes[root];
    key[2] = space.geometry.frameOf[simplex];
    key[3] = axis.lengthIds[time.roots[interval]];
    shapes[cell] = table.add(key);
  }
  // Descendants of different roots can be alike too.
  const distinct = new ShapeTable(n);
  const merged = new Int32Array(table.count).map((_, shape) => {
    const [level, rootShape, frame, lengthId] = table.tuples.subarray(4 * shape, 4 * shape + 4);
    distinct.matrix[0] = axis.lengths[lengthId] / 2 ** level;
    for (let i = 1; i < n; i++) {
      for (let j = 1; j < n; j++) distinct.matrix[i * n + j] = space.geometry.jacobian(rootShape, frame, i - 1, j - 1);
    }
    return distinct.add();
  });
  for (let cell = 0; cell < shapes.length; cell++) shapes[cell] = merged[shapes[cell]];
  return { origins, shapes, jacobians: distinct.matrices() };
}

/** The facets of the prisms that lie on the boundary of the cylinder. */
export function prismBoundary({ reference, time, space, intervals, simplices }: Prisms): BoundaryFacets {
  const cells: number[] = [];
  const entities: number[] = [];
  const parts: number[] = [];
  for (const entity of reference.facets) {
    const { factors, masks } = reference.entities[entity];
    // A lateral facet is the whole interval times a facet of the simplex. The others are an end times the whole
    // simplex.
    const lateral = factors[0] === 1;
    const forest = lateral ? space : time;
    const members = lateral ? simplices : intervals;
    const mask = lateral ? masks[1] : masks[0];
    const face = mask === 1 ? Face.initial : Face.final;
    for (let cell = 0; cell < members.length; cell++) {
      const part = forest.entities.boundaries[forest.faces[members[cell] * forest.faceCount + mask - 1]];
      if (part < 0) continue;
      cells.push(cell);
      entities.push(entity);
      parts.push(lateral ? part : face);
    }
  }
  return { cells: Int32Array.from(cells), entities: Uint8Array.from(entities), parts: Int32Array.from(parts) };
}
