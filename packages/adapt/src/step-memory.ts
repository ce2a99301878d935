import type { Space } from "@st/fosls";

/** The bytes of an entry of a sparse matrix: its value and its column. */
export const ENTRY_BYTES = 12;

/** What a step takes, in bytes. The solver's factors come on top. */
export interface StepMemory {
  /** The mesh, the space and the vectors. */
  readonly least: number;
  /** The most that the matrix takes, if the solver needs it. */
  readonly matrix: number;
}

/** Estimates the memory of a step from the size of its space. */
export function stepMemory({ mesh, dofs, cellSize }: Space): StepMemory {
  const vectorsAndBoxes = 100 * dofs;
  // A cell has codes, values and lists for its coefficients, and a number for each of its entities.
  const perCell = 28 * cellSize + 12 * mesh.reference.entities.length + 100;
  const localEntries = (cellSize * (cellSize + 1)) / 2;
  return { least: vectorsAndBoxes + mesh.cellCount * perCell, matrix: ENTRY_BYTES * mesh.cellCount * localEntries };
}
