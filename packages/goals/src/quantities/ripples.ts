// Beside a jump in the initial or boundary values, a computed field overshoots by the same amount on every mesh and with
// every degree. An extreme finds that ripple, and only a look at the data can tell it from a true value.
import { type Coefficient, type Data, type Expression, inRegion, type Mesh, physicalPoint } from "@st/core";
import { axesOf, isComposed, maskMembers, selectBoundaries } from "@st/core/internal";
import type { Solution } from "@st/fosls";
import { tablesOf } from "@st/fosls/internal";
import type { Spot } from "./extremes.js";

/** The limits at a node in time are taken this far from it, relative to the end time. */
const NEAR = 1e-12;
/** Limits that differ by less than this share are the same. */
const SAME = 1e-6;
/** A misfit below this share of the value may be round-off. */
const ROUND_OFF = 1e-7;
/** A point with no larger barycentric coordinate than this lies on the opposite facet. */
const ON_FACET = 1e-9;

/** A condition factor · field = value on the first field. */
interface Given {
  readonly factor: Data;
  readonly value: Data;
}

function dataAt(data: Data, [t, x, y = 0, z = 0]: readonly number[]): number {
  return typeof data === "number" ? data : data(t, x, y, z);
}

function givenAt({ factor, value }: Given, point: readonly number[]): number {
  return dataAt(value, point) / dataAt(factor, point);
}

/** A condition in a cell's regions, if it sets the value of the first field, a scalar, and nothing else. */
function asGiven(solution: Solution, cell: number, { rows }: Expression, [source]: readonly Coefficient[]): Given[] {
  const { mesh } = solution.space;
  const [name] = Object.keys(solution.space.equation.fields);
  if (rows.length !== 1 || rows[0].length !== 1) return [];
  const [{ field, coefficient, derivative, normals }] = rows[0];
  if (field !== name || derivative.length + normals.length > 0) return [];
  if (tablesOf(solution.space).formulation.expressions[name].rank > 0) return [];
  const [factor, value] = [coefficient, source].map((data) => inRegion(data, mesh.domain.regions[mesh.regions[cell]]));
  return isComposed(factor) || isComposed(value) ? [] : [{ factor, value }];
}

function boundaryValues(solution: Solution, cell: number): Given[] {
  const { prescriptions } = tablesOf(solution.space).formulation;
  return prescriptions.flatMap(({ expression, value }) => asGiven(solution, cell, expression, value));
}

function initialValues(solution: Solution, cell: number): Given[] {
  const atStart = tablesOf(solution.space).formulation.residuals.filter(({ place }) => place === "start");
  return atStart.flatMap(({ expression, source }) => asGiven(solution, cell, expression, source));
}

function startOf(mesh: Mesh, cell: number): number {
  return mesh.origins[cell * mesh.reference.dimension];
}

/** For each boundary value that jumps at the time of a point, its limits from before and from after. */
function jumpsAt(values: readonly Given[], [time, ...place]: readonly number[], endTime: number): number[][] {
  const near = NEAR * endTime;
  if (time <= near) return [];
  return values
    .filter(({ value }) => typeof value !== "number" && axesOf(value) & 1)
    .map((given) => [time - near, time + near].map((t) => givenAt(given, [t, ...place])))
    .filter(([before, after]) => Math.abs(before - after) > SAME * Math.max(Math.abs(before), Math.abs(after)));
}

/** Whether a spot lies on a facet of its cell where the first field is prescribed. */
function isPrescribed(solution: Solution, { cell, reference }: Spot): boolean {
  const { mesh, formulation } = tablesOf(solution.space);
  const selected = formulation.prescriptions
    .filter(({ expression, value }) => asGiven(solution, cell, expression, value).length > 0)
    .flatMap(({ boundary }) => selectBoundaries(mesh.domain, boundary));
  const { factors, entities: ofReference } = mesh.reference;
  const liesOn = (facet: number): boolean =>
    factors.every((size, f) => {
      const own = [...reference.subarray(f === 0 ? 0 : factors[0]).subarray(0, size)];
      const barycentric = [1 - own.reduce((sum, coordinate) => sum + coordinate, 0), ...own];
      const vertices = maskMembers(ofReference[facet].masks[f]);
      return barycentric.every((share, vertex) => vertices.includes(vertex) || share < ON_FACET);
    });
  const { cells, entities, parts } = mesh.boundaryFacets();
  return cells.some((other, k) => other === cell && selected.includes(parts[k]) && liesOn(entities[k]));
}

/** Whether a boundary value jumps at the time when a cell starts. */
export function followsJump(solution: Solution, cell: number): boolean {
  const { mesh } = solution.space;
  const n = mesh.reference.dimension;
  const [, ...middle] = physicalPoint(mesh, cell, new Float64Array(n).fill(1 / (n + 1)));
  return jumpsAt(boundaryValues(solution, cell), [startOf(mesh, cell), ...middle], mesh.endTime).length > 0;
}

/** Whether any boundary value depends on time, so that it may jump. */
export function mayJump(solution: Solution): boolean {
  return boundaryValues(solution, 0).some(({ value }) => typeof value !== "number" && axesOf(value) & 1);
}

/** By how much the first field misses the initial or boundary values beside a spot. It is 0 away from them. */
export function rippleAt(solution: Solution, spot: Spot): number {
  const { mesh, equation } = solution.space;
  const [name] = Object.keys(equation.fields);
  const point = [...physicalPoint(mesh, spot.cell, spot.reference)];
  const [time, ...place] = point;
  const start = startOf(mesh, spot.cell);
  const onBoundary = boundaryValues(solution, spot.cell);
  const initial = start === 0 ? initialValues(solution, spot.cell) : [];
  if (onBoundary.length + initial.length === 0) return 0;

  const value = solution.at(point)[name] as number;
  const jumps = jumpsAt(onBoundary, [start, ...place], mesh.endTime);
  const overshoots = jumps.some(([before, after]) => time > start && (value - before) * (value - after) > 0);
  if (initial.length === 0 && !overshoots && !isPrescribed(solution, spot)) return 0;
  // Where conditions meet, the field may rightly follow any of them.
  const misfits = [
    ...onBoundary.map((given) => value - givenAt(given, point)),
    ...[...jumps, ...jumpsAt(onBoundary, point, mesh.endTime)].flat().map((limit) => value - limit),
    ...initial.map((given) => (solution.at([0, ...place])[name] as number) - givenAt(given, [0, ...place])),
  ].filter(Number.isFinite);
  const least = misfits.length > 0 ? Math.min(...misfits.map(Math.abs)) : 0;
  return least > ROUND_OFF * Math.abs(value) ? least : 0;
}
