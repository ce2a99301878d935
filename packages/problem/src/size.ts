import { InputError } from "@st/core";
import type { InitialMeshValues } from "./keys.js";

/** The memory that a problem may take if nobody says otherwise: about what a browser gives a page. */
export const DEFAULT_MEMORY_LIMIT = 4e9;

/** A first mesh before its uniform refinements. */
export interface MeshSize {
  readonly dimension: number;
  /** Whether refinement leaves time alone. */
  readonly steady?: boolean;
  /** The cells in one time interval. */
  readonly layer: number;
  readonly intervals: number;
  /** The coefficients on a cell. */
  readonly cellSize: number;
  /** Whether the run keeps to product meshes, whose solver may need no matrix. */
  readonly mayAvoidMatrix?: boolean;
}

function roughly(value: number): string {
  const rounded = Number(Math.min(value, 1e300).toPrecision(3));
  return rounded < 1e6 ? String(rounded) : rounded.toExponential().replace("+", "");
}

/**
 * Refuses a first mesh that cannot fit, before it is built, and blames the first key that makes it too large. The bound is
 * a lower one: 200 bytes a cell for the mesh, a quarter of the entries of its local matrix at 12 bytes each, and as much
 * again for any solver. Without a matrix, a cell still has its codes and a few sets of values.
 */
export function checkMemory(
  { dimension, steady, layer, intervals, cellSize, mayAvoidMatrix }: MeshSize,
  { timeIntervals, uniform = 0 }: InitialMeshValues,
  memoryLimit: number,
  domainKey: string,
): void {
  const bytes = (cells: number): number => cells * (200 + (mayAvoidMatrix ? 40 * cellSize : 6 * cellSize ** 2));
  const cells = layer * intervals * 2 ** ((steady ? dimension : dimension + 1) * uniform);
  if (bytes(cells) <= memoryLimit) return;
  const size = `about ${roughly(cells)} cells and need at least ${roughly(bytes(cells) / 1e9)} GB of memory`;
  const message = `the first mesh would have ${size}, but the limit is ${roughly(memoryLimit / 1e9)} GB`;
  if (bytes(layer) > memoryLimit) throw new InputError(message, domainKey);
  if (bytes(layer * intervals) <= memoryLimit) throw new InputError(message, "initialMesh.uniform");
  if (timeIntervals !== undefined) throw new InputError(message, "initialMesh.timeIntervals");
  throw new InputError(`${message}; set initialMesh.timeIntervals, which is ${intervals} by default`, domainKey);
}
