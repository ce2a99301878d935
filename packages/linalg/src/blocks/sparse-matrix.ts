import type { SymmetricMatrix } from "../types.js";

/** Any matrix, sparse by rows. Columns ascend in each row. */
export interface SparseMatrix {
  readonly columnCount: number;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** The number of rows. */
export function rowCount({ rowStarts }: SparseMatrix): number {
  return rowStarts.length - 1;
}

/** The transpose. */
export function transposed(matrix: SparseMatrix): SparseMatrix {
  const { columnCount } = matrix;
  const rowStarts = new Int32Array(columnCount + 1);
  for (let k = 0; k < matrix.columns.length; k++) rowStarts[matrix.columns[k] + 1]++;
  for (let row = 0; row < columnCount; row++) rowStarts[row + 1] += rowStarts[row];
  const next = rowStarts.slice();
  const columns = new Int32Array(matrix.columns.length);
  const values = new Float64Array(columns.length);
  for (let row = 0, k = 0; row < rowCount(matrix); row++) {
    for (const end = matrix.rowStarts[row + 1]; k < end; k++) {
      const place = next[matrix.columns[k]]++;
      columns[place] = row;
      values[place] = matrix.values[k];
    }
  }
  return { columnCount: rowCount(matrix), rowStarts, columns, values };
}

/** The same matrix without the entries that are 0. */
export function withoutZeros(matrix: SparseMatrix): SparseMatrix {
  const rowStarts = new Int32Array(matrix.rowStarts.length);
  const columns = new Int32Array(matrix.columns.length);
  const values = new Float64Array(columns.length);
  let filled = 0;
  for (let row = 0, k = 0; row < rowCount(matrix); row++) {
    for (const end = matrix.rowStarts[row + 1]; k < end; k++) {
      if (matrix.values[k] === 0) continue;
      columns[filled] = matrix.columns[k];
      values[filled++] = matrix.values[k];
    }
    rowStarts[row + 1] = filled;
  }
  return { ...matrix, rowStarts, columns: columns.subarray(0, filled), values: values.subarray(0, filled) };
}

/** The lower triangle of a square matrix whose diagonal is present. */
export function lowerTriangle(matrix: SparseMatrix): SymmetricMatrix {
  const size = rowCount(matrix);
  const rowStarts = new Int32Array(size + 1);
  const columns = new Int32Array(matrix.columns.length);
  const values = new Float64Array(columns.length);
  let filled = 0;
  for (let row = 0; row < size; row++) {
    for (let k = matrix.rowStarts[row]; k < matrix.rowStarts[row + 1] && matrix.columns[k] <= row; k++) {
      columns[filled] = matrix.columns[k];
      values[filled++] = matrix.values[k];
    }
    rowStarts[row + 1] = filled;
  }
  return { size, rowStarts, columns: columns.slice(0, filled), values: values.slice(0, filled) };
}

/** The matrix whose rows hold these runs of entries, each from its column `first` on. */
export function fromRuns(
  columnCount: number,
  runs: readonly { readonly first: number; readonly entries: ArrayLike<number> }[],
): SparseMatrix {
  const rowStarts = new Int32Array(runs.length + 1);
  runs.forEach(({ entries }, row) => (rowStarts[row + 1] = rowStarts[row] + entries.length));
  const columns = new Int32Array(rowStarts[runs.length]);
  const values = new Float64Array(columns.length);
  runs.forEach(({ first, entries }, row) => {
    values.set(entries, rowStarts[row]);
    for (let k = 0; k < entries.length; k++) columns[rowStarts[row] + k] = first + k;
  });
  return { columnCount, rowStarts, columns, values };
}
