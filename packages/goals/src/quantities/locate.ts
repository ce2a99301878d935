import { InputError, type Mesh } from "@st/core";
import { formatPoint, withTime } from "@st/core/internal";
import { CellGeometry } from "@st/fosls/internal";
import type { Spot } from "./extremes.js";

/** The share of a cell's duration by which to step back to reach the cell before. It is well above round-off. */
const STEP_BACK = 1e-7;

/** The cell that holds a point (t, x, …). Where cells meet in time, it is the earlier one. */
export function locateFromBefore(mesh: Mesh, given: readonly number[]): Spot {
  const point = withTime(mesh, given);
  const found = mesh.locate(point);
  if (!found) throw new InputError(`the point ${formatPoint(point)} is not in the space-time cylinder`);
  const n = mesh.reference.dimension;
  const geometry = new CellGeometry(mesh);
  geometry.setShape(mesh.shapes[found.cell]);
  const duration = Math.max(...geometry.jacobian.subarray(0, n).map(Math.abs));
  const step = Math.min(STEP_BACK * duration, point[0]);
  const { cell, reference } = mesh.locate(point.with(0, point[0] - step)) ?? found;
  // Step forward again, within that cell.
  geometry.setShape(mesh.shapes[cell]);
  const site = { region: mesh.regions[cell], boundary: -1, entity: mesh.reference.entities.length - 1 };
  return { site, cell, reference: reference.map((coordinate, j) => coordinate + step * geometry.inverse[j * n]) };
}
