import { type Adjacency, transposeAdjacency, withRoom } from "@st/core/internal";
import type { SparseMatrix } from "@st/linalg/internal";
import type { SpatialUnknowns } from "./product-unknowns.js";

/** For each spatial cell, the unknowns that its coefficients depend on. Some may be listed twice. */
export function unknownsOfCells({ starts, columns, size }: SpatialUnknowns): Adjacency {
  return { starts: starts.filter((_, k) => k % size === 0), items: columns };
}

/** The pattern of all spatial matrices between two groups of fields, and the way into it from the matrix of a cell. */
export class CellCoupling {
  private readonly tests: SpatialUnknowns;
  private readonly trials: SpatialUnknowns;
  private readonly rowStarts: Int32Array;
  private readonly columns: Int32Array;
  /** By column, its place among the values in the row that is being added to. */
  private readonly placeOf: Int32Array;
  /** For the current cell, where each pair of a test's and a trial's unknown lies among the values. */
  private places = new Int32Array(0);
  private cell = -1;

  constructor(tests: SpatialUnknowns, trials: SpatialUnknowns) {
    const testsOfCells = unknownsOfCells(tests);
    const cellsOfTrials = transposeAdjacency(unknownsOfCells(trials), trials.count);
    const starts = new Int32Array(trials.count + 1);
    const lastTrial = new Int32Array(tests.count).fill(-1);
    let items = new Int32Array(4 * tests.columns.length);
    let filled = 0;
    for (let trial = 0; trial < trials.count; trial++) {
      for (let k = cellsOfTrials.starts[trial]; k < cellsOfTrials.starts[trial + 1]; k++) {
        const cell = cellsOfTrials.items[k];
        const end = testsOfCells.starts[cell + 1];
        items = withRoom(items, filled + end - testsOfCells.starts[cell]);
        for (let j = testsOfCells.starts[cell]; j < end; j++) {
          const test = testsOfCells.items[j];
          if (lastTrial[test] !== trial) items[filled++] = test;
          lastTrial[test] = trial;
        }
      }
      starts[trial + 1] = filled;
    }
    // Transposing sorts.
    ({ starts: this.rowStarts, items: this.columns } = transposeAdjacency({ starts, items }, tests.count));
    this.tests = tests;
    this.trials = trials;
    this.placeOf = new Int32Array(trials.count);
  }

  /** A matrix of zeros with this pattern. */
  emptyMatrix(): SparseMatrix {
    const { rowStarts, columns } = this;
    return { columnCount: this.trials.count, rowStarts, columns, values: new Float64Array(columns.length) };
  }

  /** Adds `scale` times a cell's matrix, whose entry (a, b) is `local[first + a * stride + b]`. */
  add({ values }: SparseMatrix, cell: number, local: Float64Array, first: number, stride: number, scale = 1): void {
    if (cell !== this.cell) this.moveTo(cell);
    const { tests, trials, places } = this;
    const { starts, weights, size } = trials;
    const firstTrial = cell * size;
    for (let a = 0, pair = 0; a < tests.size; a++) {
      const row = first + a * stride;
      for (let i = tests.starts[cell * tests.size + a]; i < tests.starts[cell * tests.size + a + 1]; i++) {
        const factor = scale * tests.weights[i];
        for (let b = 0, j = starts[firstTrial]; b < size; b++) {
          const value = factor * local[row + b];
          for (const end = starts[firstTrial + b + 1]; j < end; j++) values[places[pair++]] += value * weights[j];
        }
      }
    }
  }

  private moveTo(cell: number): void {
    const { tests, trials, rowStarts, columns, placeOf } = this;
    const firstTest = tests.starts[cell * tests.size];
    const endTest = tests.starts[(cell + 1) * tests.size];
    const firstTrial = trials.starts[cell * trials.size];
    const endTrial = trials.starts[(cell + 1) * trials.size];
    const places = withRoom(this.places, (endTest - firstTest) * (endTrial - firstTrial));
    for (let i = firstTest, pair = 0; i < endTest; i++) {
      const row = tests.columns[i];
      for (let k = rowStarts[row], end = rowStarts[row + 1]; k < end; k++) placeOf[columns[k]] = k;
      for (let j = firstTrial; j < endTrial; j++) places[pair++] = placeOf[trials.columns[j]];
    }
    this.places = places;
    this.cell = cell;
  }
}
