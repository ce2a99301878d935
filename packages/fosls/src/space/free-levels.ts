// Without an initial value, a field that stands only under derivatives can be shifted by a constant. The matrix is then
// singular, and a solver might return any level or fail far from the cause. So we look for such constants first.
import { type Domain, inRegion, InputError, type Prescription, type Residual, type Term } from "@st/core";
import { cellCorners, connectedPieces, facetNormal, formatPoint, ON_SEAM, selectBoundaries } from "@st/core/internal";
import { memo } from "../memo.js";
import type { Field } from "./field.js";

/** A direction whose distance from the fixed ones is less than this is among them. */
const PARALLEL = 1e-6;

/** The constant values of a field that the conditions on one piece of the domain notice, as an orthonormal basis. */
class FixedLevels {
  private readonly basis: number[][] = [];
  private readonly field: Field;
  private readonly size: number;

  constructor(field: Field) {
    this.field = field;
    this.size = field.copies * field.element.components;
  }

  get isComplete(): boolean {
    return this.basis.length === this.size;
  }

  /** Adds what one row of a condition fixes in a region, or on a facet with this normal. */
  addRow(terms: readonly Term[], regions: readonly string[], normal: readonly number[] = []): void {
    const zero = new Array<number>(this.size).fill(0);
    const factors = [...zero];
    let largest = 0;
    for (const { field, derivative, component, normals, coefficient } of terms) {
      if (field !== this.field.name || derivative.length > 0) continue;
      const data = inRegion(coefficient, regions);
      // A function may be anything, so it gets the benefit of the doubt.
      if (typeof data !== "number") {
        this.add(zero.with(component, 1));
        continue;
      }
      factors[component] += normals.reduce((factor, axis) => factor * normal[axis], data);
      largest = Math.max(largest, Math.abs(data));
    }
    if (largest > 0) this.add(factors.map((factor) => factor / largest));
  }

  private add(direction: number[]): void {
    for (const known of this.basis) {
      const along = known.reduce((total, entry, i) => total + entry * direction[i], 0);
      known.forEach((entry, i) => (direction[i] -= along * entry));
    }
    const length = Math.hypot(...direction);
    if (length > PARALLEL) this.basis.push(direction.map((entry) => entry / length));
  }
}

/**
 * A cell of a piece of the domain on which a constant can be added to the field, and whether there are other pieces.
 */
function freePiece(
  domain: Domain,
  field: Field,
  conditions: readonly (Residual | Prescription)[],
): { cell: number; isWhole: boolean } | undefined {
  const { dimension: d, regions, cellRegions, facetBoundaries } = domain;
  const pieces = connectedPieces(domain);
  const levels = new Map<number, FixedLevels>();
  const levelsAt = (cell: number): FixedLevels => memo(levels, pieces[cell], () => new FixedLevels(field));
  const add = (rows: readonly (readonly Term[])[], cell: number, opposite?: number): void => {
    const fixed = levelsAt(cell);
    if (fixed.isComplete) return;
    const normal = opposite === undefined ? undefined : facetNormal(domain, cell, opposite);
    for (const terms of rows) fixed.addRow(terms, regions[cellRegions[cell]], normal);
  };
  for (const condition of conditions) {
    const place = condition.kind === "residual" ? condition.place : condition;
    const { rows } = condition.expression;
    // A condition that couples the sides of a seam fixes only a difference.
    if (rows.flat().some((term) => term.field === field.name + ON_SEAM)) continue;
    if (typeof place === "string") {
      pieces.forEach((_, cell) => add(rows, cell));
      continue;
    }
    const parts = new Set(selectBoundaries(domain, place.boundary));
    facetBoundaries.forEach((part, facet) => {
      if (parts.has(part)) add(rows, Math.floor(facet / (d + 1)), facet % (d + 1));
    });
  }
  const cell = pieces.findIndex((_, other) => !levelsAt(other).isComplete);
  return cell < 0 ? undefined : { cell, isWhole: new Set(pieces).size === 1 };
}

/** Refuses conditions that leave a constant in a field open. `state` says what was sought, as in "steady state". */
export function checkLevels(
  domain: Domain,
  fields: readonly Field[],
  conditions: readonly (Residual | Prescription)[],
  state: string,
): void {
  for (const field of fields) {
    const free = freePiece(domain, field, conditions);
    if (!free) continue;
    const corner = formatPoint(cellCorners(domain, free.cell)[0]);
    const where = free.isWhole ? "" : ` on the piece of the domain that holds ${corner}`;
    throw new InputError(
      `there is no single ${state}: nothing fixes the level of ${field.name}${where}, so it drifts for ever or depends on ` +
        `where it starts. Give a part of the boundary a condition on ${field.name} itself, or solve in time from an initial value`,
      "boundary",
    );
  }
}
