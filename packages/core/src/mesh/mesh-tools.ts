import { checkArgument } from "../input/arguments.js";
import { formatPoint, InputError } from "../input/errors.js";
import { type Mesh, Split } from "./mesh.js";
import { determinant } from "../util/small-matrix.js";

/**
 * Refines every cell in time and space, `times` times.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitSquare } from "st-fem/core";
 * import { prismMesh } from "st-fem/mesh-prism";
 *
 * console.log(refineUniformly(prismMesh(unitSquare()), 2).cellCount); // 2 prisms × 8 × 8
 * ```
 */
export function refineUniformly(mesh: Mesh, times = 1): Mesh {
  checkArgument("refineUniformly", "a mesh", mesh);
  let refined = mesh;
  for (let i = 0; i < times; i++) refined = refined.refine(new Uint8Array(refined.cellCount).fill(Split.both)).mesh;
  return refined;
}

/** Throws unless `marks` holds, for each cell, a split that the mesh can do. */
export function checkMarks(mesh: Mesh, marks: Uint8Array): void {
  if (marks.length !== mesh.cellCount) {
    throw new InputError(`there are ${marks.length} marks for ${mesh.cellCount} cells`);
  }
  for (const mark of marks) {
    if (mark > Split.both) throw new InputError(`${mark} is no split; use the values of Split`);
    if (!mesh.directional && (mark === Split.time || mark === Split.space)) {
      throw new InputError(`a ${mesh.name} mesh cannot split a cell in time or in space alone; use Split.both`);
    }
  }
}

/** A point as (t, x, …). The points of a steady state have no time, so they get the end time. */
export function withTime(
  { domain, endTime, steady }: Pick<Mesh, "domain" | "endTime" | "steady">,
  point: ArrayLike<number>,
): number[] {
  return steady && point.length === domain.dimension ? [endTime, ...Array.from(point)] : Array.from(point);
}

/**
 * Refines the cell that holds the point (t, x, …) in time and space, `times` times.
 *
 * @example
 * ```ts
 * import { lShape, refineTowards } from "st-fem/core";
 * import { prismMesh } from "st-fem/mesh-prism";
 *
 * // Towards the re-entrant corner at t = 0.
 * console.log(refineTowards(prismMesh(lShape()), [0, 0, 0], 4).cellCount);
 * ```
 */
export function refineTowards(mesh: Mesh, point: readonly number[], times = 1): Mesh {
  checkArgument("refineTowards", "a mesh", mesh);
  const target = withTime(mesh, point);
  let refined = mesh;
  for (let i = 0; i < times; i++) {
    const found = target.length === mesh.reference.dimension ? refined.locate(target) : undefined;
    if (!found) throw new InputError(`the point ${formatPoint(point)} is not in the space-time cylinder`);
    const marks = new Uint8Array(refined.cellCount);
    marks[found.cell] = Split.both;
    refined = refined.refine(marks).mesh;
  }
  return refined;
}

/** Maps reference coordinates in a cell to (t, x, …). */
export function physicalPoint(
  mesh: Mesh,
  cell: number,
  reference: ArrayLike<number>,
  point: Float64Array = new Float64Array(mesh.reference.dimension),
): Float64Array {
  const n = mesh.reference.dimension;
  const jacobian = mesh.shapes[cell] * n * n;
  for (let i = 0; i < n; i++) {
    let offset = 0;
    for (let j = 0; j < n; j++) offset += mesh.jacobians[jacobian + i * n + j] * reference[j];
    point[i] = mesh.origins[cell * n + i] + offset;
  }
  return point;
}

/**
 * The size in time and in space of each shape, two entries a shape. The size in space is the edge of the Kuhn simplex
 * with the same mean cross-section, so it is 1 on the first prisms of the unit square.
 */
export function shapeSizes({ reference, jacobians }: Mesh): Float64Array {
  const n = reference.dimension;
  const sizes = new Float64Array((2 * jacobians.length) / (n * n));
  for (let shape = 0; 2 * shape < sizes.length; shape++) {
    let earliest = 0;
    let latest = 0;
    for (let j = 0; j < n; j++) {
      earliest = Math.min(earliest, jacobians[shape * n * n + j]);
      latest = Math.max(latest, jacobians[shape * n * n + j]);
    }
    const duration = latest - earliest;
    const crossSection = Math.abs(determinant(jacobians, n, shape * n * n)) / duration;
    sizes[2 * shape] = duration;
    sizes[2 * shape + 1] = crossSection ** (1 / (n - 1));
  }
  return sizes;
}
