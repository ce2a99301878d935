import type { Mesh } from "@st/core";
import { memo } from "../memo.js";

/**
 * Points (t, x, …) near which a mesh missed something: `data` that have more detail than could be integrated, and a
 * narrow feature of a `coefficient` that lies between the Gauss points.
 */
export type Unresolved = Partial<Record<"data" | "coefficient", readonly number[]>>;

const known = new WeakMap<Mesh, Unresolved>();

/** What the solves and estimates on this mesh have found so far. */
export function unresolvedOn(mesh: Mesh): Readonly<Unresolved> {
  return known.get(mesh) ?? {};
}

/** Records a place, unless one of its kind is known. */
export function noteUnresolved(mesh: Mesh, kind: keyof Unresolved, point: readonly number[]): void {
  memo(known, mesh, (): Unresolved => ({}))[kind] ??= point;
}
