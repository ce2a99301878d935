import type { ProductSystem, SpatialDescription } from "@st/fosls/internal";
import { type FactorOptions, SpatialOperator } from "./spatial-operator.js";

/** A step of a run with an accuracy uses two spatial degrees. */
const CAPACITY = 2;
/** Descriptions that come from different meshes in time differ by round-off, up to this share. */
const SAME_ENTRY = 1e-13;

function areClose(a: Float64Array | Int32Array, b: Float64Array | Int32Array): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (!(Math.abs(a[k] - b[k]) <= SAME_ENTRY * Math.abs(a[k]))) return false;
  return true;
}

/** Compares plain data. */
function areAlike(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (a instanceof Float64Array || a instanceof Int32Array) return areClose(a, b as typeof a);
  const entries = Object.entries(a);
  const other = b as Record<string, unknown>;
  return entries.length === Object.keys(b).length && entries.every(([key, value]) => areAlike(value, other[key]));
}

/** Keeps the spatial operators that were used last, and finds them by their content. */
export class OperatorCache {
  /** The most recent comes first. */
  private entries: { description: SpatialDescription; operator: SpatialOperator }[] = [];

  /** The spatial operator of a system. */
  async operatorFor(system: ProductSystem, options: FactorOptions): Promise<SpatialOperator> {
    const description = system.spatial;
    let entry = this.entries.find((known) => areAlike(known.description, description));
    // A run does not return to a coarser mesh, so those operators make room first.
    this.entries = this.entries
      .filter((known) => known !== entry && known.description.cellCount === description.cellCount)
      .slice(0, CAPACITY - 1);
    if (!entry) {
      const held = this.entries.reduce((sum, { operator }) => sum + operator.algebra.bytes, 0);
      if (3 * held > (options.memoryLimit ?? Infinity)) this.entries = [];
      entry = { description, operator: await SpatialOperator.create(system, options) };
    }
    this.entries.unshift(entry);
    return entry.operator;
  }
}
