// The unknowns of a block share their neighbours, so the pattern of the matrix is worked out, and searched, by blocks.
import { InputError } from "@st/core";
import { type Adjacency, transposeAdjacency, withRoom } from "@st/core/internal";
import type { SymmetricMatrix } from "@st/linalg";
import { constraintOf, isFree, ZERO } from "../space/codes.js";
import type { ConformingSpace } from "../space/space.js";

/** The lower triangle of the matrix by blocks. */
export interface BlockPattern {
  /** For each cell, the blocks that its coefficients depend on, ascending. */
  readonly ofCells: Adjacency;
  /** For each block, the blocks up to itself that share a cell with it, ascending. */
  readonly neighbours: Adjacency;
  /** For each of those, the place of its first unknown within the rows of the block. */
  readonly offsets: Int32Array;
}

function blocksOfCells({ mesh, cellSize, unknowns }: ConformingSpace): Adjacency {
  const { codes, rows, blockStarts } = unknowns;
  const blockOf = new Int32Array(unknowns.count);
  for (let block = 0; block + 1 < blockStarts.length; block++) {
    for (let unknown = blockStarts[block]; unknown < blockStarts[block + 1]; unknown++) blockOf[unknown] = block;
  }
  const starts = new Int32Array(mesh.cellCount + 1);
  const lastCell = new Int32Array(blockStarts.length).fill(-1);
  let items = new Int32Array(codes.length);
  let filled = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const first = filled;
    for (let k = cell * cellSize; k < (cell + 1) * cellSize; k++) {
      const code = codes[k];
      if (code === ZERO) continue;
      // A free coefficient depends on one unknown, and a constrained one on those of its row.
      const free = isFree(code);
      const row = constraintOf(code);
      const end = free ? 1 : rows.starts[row + 1];
      for (let j = free ? 0 : rows.starts[row]; j < end; j++) {
        const block = blockOf[free ? code : rows.columns[j]];
        if (lastCell[block] === cell) continue;
        lastCell[block] = cell;
        if (filled === items.length) items = withRoom(items, filled + 1);
        let place = filled++;
        for (; place > first && items[place - 1] > block; place--) items[place] = items[place - 1];
        items[place] = block;
      }
    }
    starts[cell + 1] = filled;
  }
  return { starts, items };
}

/** For each block, the blocks from itself on that share a cell with it, in no order. */
function laterNeighbours(ofCells: Adjacency, count: number): Adjacency {
  const cellsOf = transposeAdjacency(ofCells, count);
  const starts = new Int32Array(count + 1);
  const lastBlock = new Int32Array(count).fill(-1);
  // A cell's blocks ascend, so those from the current one on are a tail that shrinks by one at each visit.
  const tails = ofCells.starts.slice();
  let items = new Int32Array(3 * cellsOf.items.length);
  let filled = 0;
  for (let block = 0; block < count; block++) {
    for (let k = cellsOf.starts[block]; k < cellsOf.starts[block + 1]; k++) {
      const cell = cellsOf.items[k];
      for (let j = tails[cell]++, end = ofCells.starts[cell + 1]; j < end; j++) {
        const other = ofCells.items[j];
        if (lastBlock[other] === block) continue;
        lastBlock[other] = block;
        if (filled === items.length) items = withRoom(items, filled + 1);
        items[filled++] = other;
      }
    }
    starts[block + 1] = filled;
  }
  return { starts, items };
}

/** Couples all blocks that share a cell. */
export function blockPattern(space: ConformingSpace): BlockPattern {
  const { blockStarts } = space.unknowns;
  const count = blockStarts.length - 1;
  const ofCells = blocksOfCells(space);
  // Transposing sorts.
  const neighbours = transposeAdjacency(laterNeighbours(ofCells, count), count);
  const { starts, items } = neighbours;
  const offsets = new Int32Array(items.length);
  for (let block = 0; block < count; block++) {
    for (let k = starts[block] + 1; k < starts[block + 1]; k++) {
      offsets[k] = offsets[k - 1] + blockStarts[items[k - 1] + 1] - blockStarts[items[k - 1]];
    }
  }
  return { ofCells, neighbours, offsets };
}

/** The zero matrix with this pattern. */
export function emptyMatrix({ neighbours, offsets }: BlockPattern, blockStarts: Int32Array): SymmetricMatrix {
  const { starts, items } = neighbours;
  const count = blockStarts.length - 1;
  const size = blockStarts[count];
  const rowStarts = new Int32Array(size + 1);
  let entries = 0;
  for (let block = 0; block < count; block++) {
    for (let row = blockStarts[block]; row < blockStarts[block + 1]; row++) {
      rowStarts[row + 1] = entries += offsets[starts[block + 1] - 1] + row - blockStarts[block] + 1;
    }
  }
  if (entries >= 2 ** 31) {
    throw new InputError(`the matrix would have ${entries} entries, but the limit is ${2 ** 31 - 1}`);
  }
  const columns = new Int32Array(entries);
  for (let block = 0, filled = 0; block < count; block++) {
    const first = filled;
    for (let k = starts[block]; k + 1 < starts[block + 1]; k++) {
      for (let column = blockStarts[items[k]]; column < blockStarts[items[k] + 1]; column++) columns[filled++] = column;
    }
    // Each further row repeats the one before it.
    for (let row = blockStarts[block], from = first; row < blockStarts[block + 1]; row++) {
      while (filled + 1 < rowStarts[row + 1]) columns[filled++] = columns[from++];
      columns[filled++] = row;
    }
  }
  return { size, rowStarts, columns, values: new Float64Array(entries) };
}
