import { Split } from "@st/core";
import { PrecisionError } from "@st/fosls";
import { assembledEntries, hasLocalWeights } from "@st/fosls/internal";
import { MemoryLimitError, NotPositiveDefiniteError } from "@st/linalg";
import type { AdaptOptions } from "./options.js";
import type { Step, StopReason } from "./step.js";
import { ENTRY_BYTES, stepMemory } from "./step-memory.js";

/** A relative eta below this is round-off: the solution lies in the space. */
const EXACT_ETA = 1e-12;
/** The same where the penalty of a balance law magnifies round-off. */
const EXACT_ETA_WITH_PENALTY = 1e-9;
/** Refinement never lowers the unknowns per cell by more than this factor. */
const LEAST_DENSITY = 0.3;

/** The entries of a sparse matrix are indexed by 32-bit integers. */
const MAX_MATRIX_ENTRIES = 2 ** 31;

/** The default of `maxDofs`. */
export const DEFAULT_MAX_DOFS = 100_000;

/** The limit that a step has reached, if any. */
export function limitAfter(
  { index, estimate, solution }: Step,
  seconds: number,
  options: AdaptOptions,
): StopReason | undefined {
  const { tolerance, maxSteps = Infinity, maxSeconds = Infinity } = options;
  const error = Math.hypot(estimate.eta, estimate.oscillation);
  if (tolerance !== undefined && error <= tolerance * estimate.norm) return "tolerance";
  const exact = hasLocalWeights(solution.space) ? EXACT_ETA_WITH_PENALTY : EXACT_ETA;
  if (error <= exact * estimate.norm && options.strategy !== "uniform") return "done";
  if (index + 1 >= maxSteps) return "maxSteps";
  return seconds >= maxSeconds ? "maxSeconds" : undefined;
}

/** The limit that these splits are sure to pass, if any. This spares building a mesh only to count its unknowns. */
export function limitBefore(
  { dofs, cells, system }: Step,
  splits: Uint8Array,
  options: AdaptOptions,
): StopReason | undefined {
  const { maxDofs = DEFAULT_MAX_DOFS, memoryLimit = Infinity } = options;
  const { mesh } = system.space;
  const childrenInSpace = 2 ** mesh.domain.dimension;
  let newCells = 0;
  for (const split of splits) newCells += (split & Split.time ? 2 : 1) * (split & Split.space ? childrenInSpace : 1);
  if (newCells === cells) return "done";
  const growth = newCells / cells;
  if (LEAST_DENSITY * growth * dofs > maxDofs) return "maxDofs";
  const entries = assembledEntries(system);
  const bytes = ENTRY_BYTES * entries + stepMemory(system.space).least;
  // The old step and the new one are in memory together.
  if ((1 + growth) * bytes > memoryLimit) return "memory";
  return growth * entries >= MAX_MATRIX_ENTRIES ? "memory" : undefined;
}

/** The reason to end a run with its finished steps after this error, if it is one. */
export function reasonFor(error: unknown): StopReason | undefined {
  if (error instanceof NotPositiveDefiniteError || error instanceof PrecisionError) return "precision";
  const failedToAllocate = error instanceof RangeError && /alloc|array (buffer )?length|memory/i.test(error.message);
  return error instanceof MemoryLimitError || failedToAllocate ? "memory" : undefined;
}
