import { type Allocate, privateMemory } from "../arrays.js";
import { checkPattern } from "../matrix.js";
import { dissect } from "../ordering/dissect.js";
import { runNow, type Steps } from "../steps.js";
import type { SupportBoxes, SymmetricMatrix } from "../types.js";
import { planWorkspace } from "./panel-worker.js";
import { panelLength } from "./storage.js";
import { findStructure, type Structure } from "./symbolic.js";

/** The plan and the cost of a Cholesky factorisation. It serves every matrix with the same pattern. */
export interface Analysis {
  /** Additions and multiplications of the factorisation. */
  readonly flops: number;
  /** Entries of the factor, the zeros inside its dense blocks included. */
  readonly factorEntries: number;
  /** The memory for factoring on one thread: the factor, this analysis and the workspace, but not the matrix. */
  readonly peakBytes: number;
  /** @internal */
  readonly structure: Structure;
  /** The pattern that was analysed. @internal */
  readonly pattern: Pick<SymmetricMatrix, "rowStarts" | "columns">;
}

/**
 * Orders the unknowns by nested dissection and finds the pattern of the factor, without looking at any value.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitSquare } from "st-fem/core";
 * import { assemble, createSpace } from "st-fem/fosls";
 * import { analyse } from "st-fem/linalg";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const { matrix } = assemble(
 *   createSpace({ equation: heat({ source: 1 }), mesh: refineUniformly(prismMesh(unitSquare()), 2) }),
 * );
 * const { flops, peakBytes } = analyse(matrix);
 * console.log(`Factoring would take ${flops} operations and ${peakBytes} bytes.`);
 * ```
 */
export function analyse(matrix: SymmetricMatrix, boxes?: SupportBoxes): Analysis {
  return runNow(analyseInSteps(matrix, boxes, privateMemory));
}

export function* analyseInSteps(
  matrix: SymmetricMatrix,
  boxes: SupportBoxes | undefined,
  allocate: Allocate,
): Steps<Analysis> {
  checkPattern(matrix);
  const structure = yield* findStructure(matrix, yield* dissect(matrix, boxes), allocate);
  return { ...countCosts(structure), structure, pattern: { rowStarts: matrix.rowStarts, columns: matrix.columns } };
}

function countCosts(structure: Structure): Pick<Analysis, "flops" | "factorEntries" | "peakBytes"> {
  const { columnStarts, rowStarts, rowEnds } = structure;
  let flops = 0;
  let factorEntries = 0;
  let peakBytes = planWorkspace(structure).bytes;
  for (const array of Object.values(structure)) peakBytes += array.byteLength;
  for (let panel = 0; panel < rowStarts.length; panel++) {
    const width = columnStarts[panel + 1] - columnStarts[panel];
    const below = rowEnds[panel] - rowStarts[panel];
    flops += width * (below * (below + width + 1) + ((width + 1) * (2 * width + 1)) / 6);
    factorEntries += width * (below + (width + 1) / 2);
    peakBytes += 8 * panelLength(structure, panel);
  }
  return { flops, factorEntries, peakBytes };
}

/** Throws unless the matrix has the pattern that was analysed. */
export function checkFit({ pattern }: Analysis, { rowStarts, columns, values }: SymmetricMatrix): void {
  const agree = (a: Int32Array, b: Int32Array, length: number): boolean => {
    for (let i = 0; a !== b && i < length; i++) if (a[i] !== b[i]) return false;
    return true;
  };
  const entries = rowStarts[rowStarts.length - 1];
  const sameRows =
    rowStarts.length === pattern.rowStarts.length && agree(rowStarts, pattern.rowStarts, rowStarts.length);
  if (!sameRows || !agree(columns, pattern.columns, entries) || values.length < entries) {
    throw new RangeError("The analysis belongs to a matrix with another pattern.");
  }
}
