import { type Adjacency, transposeAdjacency, withRoom } from "@st/core/internal";
import type { SparseMatrix } from "@st/linalg/internal";
import type { SpatialUnknowns } from "./product-unknowns.js";

/** For each spatial cell, the unknowns that its coefficients depend on. Some may be listed twice. */
export function unknownsOfCells({ starts, columns, size }: SpatialUnknowns): Adjacency {
  return { starts: starts.filter((_, k) => k % size === 0), items: columns };
}

/** The distinct unknowns of one cell at a time. At hanging nodes, many coefficients depend on the same few. */
class CellUnknowns {
  count = 0;
  /** Whether each coefficient is an unknown of its own, as on most cells. */
  isPlain = false;
  readonly unknowns: Int32Array;
  /** For each entry of the map, from the cell's first one on, the index of its unknown in `unknowns`. */
  readonly slots: Int32Array;
  private readonly map: SpatialUnknowns;
  private readonly slotOf: Int32Array;

  constructor(map: SpatialUnknowns) {
    const { starts, size } = map;
    let longest = 0;
    for (let k = 0; k + size < starts.length; k += size) longest = Math.max(longest, starts[k + size] - starts[k]);
    this.map = map;
    this.unknowns = new Int32Array(longest);
    this.slots = new Int32Array(longest);
    this.slotOf = new Int32Array(map.count).fill(-1);
  }

  moveTo(cell: number): void {
    const { unknowns, slots, slotOf } = this;
    const { starts, columns, weights, size } = this.map;
    for (let slot = 0; slot < this.count; slot++) slotOf[unknowns[slot]] = -1;
    this.count = 0;
    for (let j = starts[cell * size], k = 0; j < starts[(cell + 1) * size]; j++, k++) {
      if (slotOf[columns[j]] < 0) {
        slotOf[columns[j]] = this.count;
        unknowns[this.count++] = columns[j];
      }
      slots[k] = slotOf[columns[j]];
    }
    const first = starts[cell * size];
    this.isPlain = this.count === size;
    for (let b = 0; this.isPlain && b < size; b++) {
      this.isPlain = starts[cell * size + b + 1] === first + b + 1 && weights[first + b] === 1;
    }
  }
}

/** The pattern of all spatial matrices between two groups of fields, and the way into it from the matrix of a cell. */
export class CellCoupling {
  private readonly tests: SpatialUnknowns;
  private readonly trials: SpatialUnknowns;
  private readonly rowStarts: Int32Array;
  private readonly columns: Int32Array;
  /** By column, its place among the values in the row that is being added to. */
  private readonly placeOf: Int32Array;
  private readonly cellTests: CellUnknowns;
  private readonly cellTrials: CellUnknowns;
  /** For the current cell, where each pair of a test's and a trial's unknown lies among the values. */
  private places = new Int32Array(0);
  /** One row of a cell's matrix, on the unknowns of the trials. */
  private readonly row: Float64Array;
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
    const pattern = transposeAdjacency({ starts, items }, tests.count);
    this.rowStarts = pattern.starts;
    this.columns = pattern.items;
    this.tests = tests;
    this.trials = trials;
    this.cellTests = new CellUnknowns(tests);
    this.cellTrials = new CellUnknowns(trials);
    this.row = new Float64Array(this.cellTrials.unknowns.length);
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
    const { tests, trials, places, row } = this;
    const { starts, weights, size } = trials;
    const { count, slots, isPlain } = this.cellTrials;
    const firstTrial = starts[cell * size];
    const firstTest = tests.starts[cell * tests.size];
    for (let a = 0, i = firstTest; a < tests.size; a++) {
      const source = isPlain ? local : row;
      const from = isPlain ? first + a * stride : 0;
      for (let slot = 0; !isPlain && slot < count; slot++) row[slot] = 0;
      for (let b = 0, j = firstTrial; !isPlain && b < size; b++) {
        const value = local[first + a * stride + b];
        for (const end = starts[cell * size + b + 1]; j < end; j++) row[slots[j - firstTrial]] += value * weights[j];
      }
      for (const end = tests.starts[cell * tests.size + a + 1]; i < end; i++) {
        const factor = scale * tests.weights[i];
        const pairs = this.cellTests.slots[i - firstTest] * count;
        for (let slot = 0; slot < count; slot++) values[places[pairs + slot]] += factor * source[from + slot];
      }
    }
  }

  private moveTo(cell: number): void {
    const { cellTests, cellTrials, rowStarts, columns, placeOf } = this;
    cellTests.moveTo(cell);
    cellTrials.moveTo(cell);
    const places = withRoom(this.places, cellTests.count * cellTrials.count);
    for (let i = 0, pair = 0; i < cellTests.count; i++) {
      const row = cellTests.unknowns[i];
      for (let k = rowStarts[row], end = rowStarts[row + 1]; k < end; k++) placeOf[columns[k]] = k;
      for (let j = 0; j < cellTrials.count; j++) places[pair++] = placeOf[cellTrials.unknowns[j]];
    }
    this.places = places;
    this.cell = cell;
  }
}
