// A vector of a tensor product is a block X with a row for each unknown of the one factor and a column for each of the
// other. Then (T ⊗ A) x is A X Tᵀ, and every entry of A or of its Cholesky factor is used for a whole row of X at once.
import type { Factor, StoredFactor } from "../cholesky/factor.js";
import { type Allocation, Arena } from "./arena.js";
import { rowCount, type SparseMatrix } from "./sparse-matrix.js";

/** So many right-hand sides share one pass through a factor. More would push the rows of a panel out of the cache. */
const MOST_COLUMNS = 44;

/** A dense matrix, stored by rows. Zeros fill its rows and columns up to multiples of four. */
export interface Block extends Allocation {
  readonly rows: number;
  /** The doubles from one row to the next. */
  readonly stride: number;
}

interface Stored extends Allocation {
  readonly starts: readonly number[];
  readonly rows: number;
}

/** A sparse matrix that multiplies blocks from the left. */
export interface RowMap extends Stored {
  readonly kind: "rows";
  readonly entries: number;
}

/** A banded or dense matrix whose transpose multiplies blocks from the right. */
export interface ColumnMap extends Stored {
  readonly kind: "columns";
}

/** A Cholesky factor that solves for the columns of blocks. */
export interface BlockFactor extends Stored {
  readonly kind: "factor";
  readonly lastRecord: number;
}

/** For each row of a result, the pairs of rows whose entrywise products add up to it. */
export interface ProductSums extends Stored {
  readonly kind: "sums";
}

function padded(count: number): number {
  return 4 * Math.ceil(count / 4);
}

/** Linear algebra on blocks of vectors, with SIMD. All operands must come from the same instance. */
export class BlockAlgebra extends Arena {
  /** A block of zeros. */
  block(rows: number, columns: number): Block {
    const stride = padded(columns);
    const block = { ...this.allocate(8 * padded(rows) * stride), rows, stride };
    this.view(block).fill(0);
    return block;
  }

  /** The entries of a block, as `view[row * stride + column]`. It is valid until anything is allocated or solved. */
  view({ address, rows, stride }: Block): Float64Array {
    return this.kernels.doubles.subarray(address / 8, address / 8 + padded(rows) * stride);
  }

  /** Stores a matrix for {@link multiply}. */
  rowMap(matrix: SparseMatrix): RowMap {
    const { rowStarts, columns, values } = matrix;
    const stored = this.store([rowStarts, columns, values]);
    return { ...stored, kind: "rows", rows: rowCount(matrix), entries: values.length };
  }

  /** Stores a matrix for {@link mix}. */
  columnMap(matrix: SparseMatrix): ColumnMap {
    const { rowStarts, columns } = matrix;
    const rows = rowCount(matrix);
    const ranges = new Int32Array(padded(rows) / 2);
    const offsets = new Int32Array(padded(rows) / 4 + 1);
    for (let strip = 0; 4 * strip < rows; strip++) {
      let first = matrix.columnCount;
      let end = 0;
      for (let k = rowStarts[4 * strip]; k < rowStarts[Math.min(rows, 4 * strip + 4)]; k++) {
        first = Math.min(first, columns[k]);
        end = Math.max(end, columns[k] + 1);
      }
      ranges[2 * strip] = Math.min(first, end);
      ranges[2 * strip + 1] = end;
      offsets[strip + 1] = offsets[strip] + 4 * (end - ranges[2 * strip]);
    }
    const values = new Float64Array(offsets[offsets.length - 1]);
    for (let row = 0; row < rows; row++) {
      const strip = row >> 2;
      for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
        values[offsets[strip] + 4 * (columns[k] - ranges[2 * strip]) + (row & 3)] = matrix.values[k];
      }
    }
    return { ...this.store([ranges, values]), kind: "columns", rows };
  }

  /** Stores lists for {@link sumProducts}. Each has, term after term, a row of X and a row of W. */
  productSums(lists: readonly (readonly number[])[]): ProductSums {
    const starts = new Int32Array(lists.length + 1);
    lists.forEach(({ length }, row) => (starts[row + 1] = starts[row] + length / 2));
    return { ...this.store([starts, Int32Array.from(lists.flat())]), kind: "sums", rows: lists.length };
  }

  /** Stores a factor for {@link solve}. */
  factor(factor: Factor): BlockFactor {
    const { order, batches } = factor as StoredFactor;
    const stored = this.store([...batches.map(({ records }) => records), order]);
    const last = batches.length - 1;
    const lastRecord = last < 0 ? 0 : stored.starts[last] + 8 * batches[last].last;
    return { ...stored, kind: "factor", rows: order.length, lastRecord };
  }

  /** Sets Y to scale · A X, or adds that to it. */
  multiply(y: Block, mode: "set" | "add", { rows, starts, entries }: RowMap, x: Block, scale = 1): void {
    if (entries === 0 && mode === "add") return;
    const [rowStarts, columns, values] = starts;
    const keep = mode === "add";
    this.kernels.run.multiplyBlock(rows, rowStarts, columns, values, x.address, y.address, 8 * y.stride, scale, keep);
  }

  /** Sets Y to X Tᵀ, or adds that to it. */
  mix(y: Block, mode: "set" | "add", { starts: [ranges, values] }: ColumnMap, x: Block): void {
    const keep = mode === "add";
    this.kernels.run.mixColumns(y.rows, ranges, values, x.address, 8 * x.stride, y.address, 8 * y.stride, keep);
  }

  /** Replaces the columns of a block from `first` up to `end` by the solutions that have them as right-hand sides. */
  solve({ address, starts, rows, lastRecord }: BlockFactor, block: Block, first = 0, end = block.stride): void {
    if (rows === 0 || end <= first) return;
    const { run } = this.kernels;
    const order = starts[starts.length - 1];
    const width = padded((end - first) / Math.ceil((end - first) / MOST_COLUMNS));
    // With an odd number of chunks in a row, the rows of a panel spread over all sets of the cache.
    const stride = 8 * (width | 4);
    const x = this.allocate((rows + 4) * stride);
    for (let column = first; column < end; column += width) {
      const count = Math.min(width, end - column);
      const from = block.address + 8 * column;
      run.gatherRows(order, rows, from, 8 * block.stride, x.address, stride, 8 * count);
      run.forwardBlock(address, order, x.address, stride, 8 * padded(count));
      run.backwardBlock(address, lastRecord, x.address, stride, 8 * padded(count));
      run.scatterRows(order, rows, from, 8 * block.stride, x.address, stride, 8 * count);
    }
    this.release(x);
  }

  /** Sets the rows of Y to sums of entrywise products of rows of X and W. The columns must be a multiple of eight. */
  sumProducts(y: Block, { rows, starts }: ProductSums, x: Block, w: Block): void {
    this.kernels.run.sumProducts(rows, starts[0], starts[1], x.address, w.address, y.address, 8 * y.stride);
  }

  /** Sets Y to a Y + b X. */
  combine(y: Block, a: number, x: Block, b: number): void {
    this.kernels.run.combineBlocks(y.address, a, x.address, b, 8 * y.rows * y.stride);
  }

  /** The sum of the products of all entries. */
  dot(x: Block, y: Block): number {
    return this.kernels.run.dotBlocks(x.address, y.address, 8 * y.rows * y.stride);
  }
}
