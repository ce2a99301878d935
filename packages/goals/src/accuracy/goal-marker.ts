import type { Marking, Strategy } from "@st/adapt";
import { isTooSmall, productClasses } from "@st/adapt/internal";
import { type Mesh, physicalPoint, shapeSizes, Split } from "@st/core";
import { centreOf } from "@st/core/internal";
import { total } from "@st/fosls/internal";
import { type ByDirection, DIRECTIONS } from "./ladder.js";

/** A direction with less than this share of the squared residuals is fine enough for now. */
const LEAST_PART = 0.1;
/** After a split of the largest cells, those above this share of their size would be the largest. */
const NEARLY_LARGEST = 0.55;

/** How to turn indicators into splits. */
export interface MarkingRule {
  readonly strategy: Strategy;
  /** The share of the indicators to refine. */
  readonly theta: number;
  /** A rule that replaces the choice by cost. */
  readonly marking?: Marking;
}

/**
 * What can be split: first the intervals, then the columns of cells over one simplex. Where single cells are split, each is
 * an interval and a column of its own.
 */
interface Candidates {
  /** For each cell, its two candidates. */
  readonly ofCells: ByDirection<Int32Array>;
  readonly indicators: Float64Array;
  /** The number of cells that each split adds. */
  readonly costs: Float64Array;
}

function candidatesOf(mesh: Mesh, indicators: ByDirection<Float64Array>, strategy: Strategy): Candidates {
  const cells = Int32Array.from({ length: mesh.cellCount }, (_, cell) => cell);
  const { intervals, simplices } =
    strategy === "product" ? productClasses(mesh) : { intervals: cells, simplices: cells };
  const countOf = (classes: Int32Array): number => classes.reduce((most, index) => Math.max(most, index + 1), 0);
  const intervalCount = countOf(intervals);
  const columns = simplices.map((simplex) => intervalCount + simplex);
  const sums = new Float64Array(countOf(columns));
  const costs = new Float64Array(sums.length);
  const addedInSpace = 2 ** mesh.domain.dimension - 1;
  for (const cell of cells) {
    sums[intervals[cell]] += indicators.time[cell];
    sums[columns[cell]] += indicators.space[cell];
    costs[intervals[cell]] += 1;
    costs[columns[cell]] += addedInSpace;
  }
  return { ofCells: { time: intervals, space: columns }, indicators: sums, costs };
}

/** Dörfler marking by cost: the candidates with the most indicator for each new cell, until they hold the share θ. */
function cheapestShare({ indicators, costs }: Candidates, theta: number): Uint8Array {
  const gains = indicators.map((indicator, k) => indicator / costs[k]);
  const order = Int32Array.from(gains.keys()).sort((a, b) => gains[b] - gains[a]);
  const marks = new Uint8Array(indicators.length);
  let missing = theta * indicators.reduce((sum, indicator) => sum + indicator, 0);
  for (const candidate of order) {
    if (missing <= 0) break;
    marks[candidate] = 1;
    missing -= indicators[candidate];
  }
  return marks;
}

function hasTooSmallCell(mesh: Mesh, splits: Uint8Array): boolean {
  const sizes = shapeSizes(mesh);
  const centre = centreOf(mesh.reference);
  const point = new Float64Array(4);
  const size = { sizeInTime: 0, sizeInSpace: 0 };
  return splits.some((split, cell) => {
    if (split === Split.none) return false;
    size.sizeInTime = sizes[2 * mesh.shapes[cell]];
    size.sizeInSpace = sizes[2 * mesh.shapes[cell] + 1];
    physicalPoint(mesh, cell, centre, point);
    return isTooSmall(split, size, point, mesh.domain);
  });
}

/** A split for each cell; or nothing, if one of them would make a cell too small for double precision. */
export function goalSplits(
  mesh: Mesh,
  indicators: ByDirection<Float64Array>,
  rule: MarkingRule,
): Uint8Array | undefined {
  const { strategy, theta, marking } = rule;
  const splits = new Uint8Array(mesh.cellCount);
  if (strategy === "uniform") return splits.fill(Split.both);
  const candidates = candidatesOf(mesh, indicators, strategy);
  const marks = marking ? marking(candidates.indicators) : cheapestShare(candidates, theta);
  const { time, space } = candidates.ofCells;
  for (let cell = 0; cell < splits.length; cell++) {
    if (marks[time[cell]]) splits[cell] |= Split.time;
    if (marks[space[cell]]) splits[cell] |= Split.space;
    if (strategy === "isotropic" && splits[cell] !== Split.none) splits[cell] = Split.both;
  }
  return hasTooSmallCell(mesh, splits) ? undefined : splits;
}

/**
 * Splits the longest intervals, the widest columns, or both, as the residuals call for. This resolves a wave everywhere at
 * once. Its indicators would resolve it only up to the place where it fades, one interval further with each step.
 */
export function coarsestSplits(mesh: Mesh, residuals: ByDirection<Float64Array>): Uint8Array {
  const sizes = shapeSizes(mesh);
  const splits = new Uint8Array(mesh.cellCount);
  const whole = total(residuals.time) + total(residuals.space);
  DIRECTIONS.forEach((direction, axis) => {
    if (total(residuals[direction]) < LEAST_PART * whole) return;
    const sizeOf = (shape: number): number => sizes[2 * shape + axis];
    const largest = mesh.shapes.reduce((most, shape) => Math.max(most, sizeOf(shape)), 0);
    mesh.shapes.forEach((shape, cell) => {
      if (sizeOf(shape) > NEARLY_LARGEST * largest) splits[cell] |= Split[direction];
    });
  });
  return splits;
}
