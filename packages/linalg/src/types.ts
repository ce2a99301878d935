/** The lower triangle by rows. Columns ascend in each row, so the diagonal comes last; it is always present. */
export interface SymmetricMatrix {
  /** The number of rows, which is also that of columns. */
  size: number;
  /** Row i has the entries from `rowStarts[i]` up to, but without, `rowStarts[i + 1]`. */
  rowStarts: Int32Array;
  /** The column of each entry, from 0. */
  columns: Int32Array;
  /** The value of each entry. */
  values: Float64Array;
}

/**
 * The bounding box of each unknown's support: `lower[i * axes + a]` to `upper[i * axes + a]`. Axis 0 is time.
 * Boxes that only touch count as apart. Shrink them a little if round-off could make them overlap.
 * Boxes are a hint for the ordering: poor ones cost time, never accuracy.
 */
export interface SupportBoxes {
  /** The number of coordinates of a box: time and those of space. */
  axes: number;
  /** The least coordinates of the boxes, one box after the other. */
  lower: Float64Array;
  /** The largest coordinates of the boxes, in the same order. */
  upper: Float64Array;
}

/** A symmetric positive definite system. The hints are computed only if a solver asks for them. */
export interface LinearSystem {
  /** The matrix A of the system A x = b. */
  matrix: SymmetricMatrix;
  /** The right-hand side b. */
  load: Float64Array;
  /** Where each unknown lives. */
  boxes?(): SupportBoxes;
  /** Set if the load is the defect of an earlier solution. The error must then be small beside the correction itself. */
  correction?: boolean;
  /** A start vector for an iterative solver. */
  guess?(): Float64Array | undefined;
}

/** What a {@link LinearSolver} returns. */
export interface LinearSolution {
  /** The value of each unknown. */
  values: Float64Array;
  /** The name of the solver that did the work. */
  solver: string;
  /** The number of iterations that it took, which is 0 for a direct solver. */
  iterations: number;
  /** If an iteration can tell: about the error that it has left, relative to the solution in the norm of the matrix. */
  error?: number;
}

/** How to solve for one load. A direct solver needs none of it. */
export interface LoadOptions {
  /** Gives a start vector for an iterative solver. By default it starts from zero. */
  guess?(): Float64Array | undefined;
  /**
   * Set this for any load but the system's own: the error that is allowed, relative to the solution in the norm of the
   * matrix. By default the solver stops as it would for the system's own load.
   */
  tolerance?: number;
}

/** A solver that has done the work which all loads of one matrix share, such as a factorisation. */
export interface PreparedSolver {
  /** Finds the unknowns for a load. */
  solve(load: Float64Array, options?: LoadOptions): Promise<LinearSolution>;
  /** The diagonal of the matrix. A solver that never forms the matrix offers it, for the control of round-off. */
  diagonal?(): Float64Array | undefined;
}

/** Solves a system or rejects; it never returns an unconverged result. */
export interface LinearSolver {
  /** The name by which reports and messages call the solver. */
  name: string;
  /** Finds the unknowns. It rejects once the signal has fired. */
  solve(system: LinearSystem, signal?: AbortSignal): Promise<LinearSolution>;
  /** Does the work that all loads of the system's matrix share. */
  prepare?(system: LinearSystem, signal?: AbortSignal): Promise<PreparedSolver>;
}
