import type { SymmetricMatrix } from "@st/linalg";
import { constraintOf, isFree, ZERO } from "../space/codes.js";
import type { ConformingSpace } from "../space/space.js";
import type { Unknowns } from "../space/unknowns.js";
import type { BlockPattern } from "./pattern.js";

/** Adds the systems of single cells to the global one, through the map x ↦ C x + g from unknowns to cell values. */
export class Scatter {
  private readonly matrix: SymmetricMatrix;
  private readonly load: Float64Array;
  private readonly unknowns: Unknowns;
  private readonly pattern: BlockPattern;
  private readonly cellSize: number;
  /** The unknowns of the current cell, ascending; and the place of each unknown in that list. */
  private readonly members: Int32Array;
  private readonly places: Int32Array;
  /** For each place: the row of the local matrix to add there, and its column within the rows of the current block. */
  private readonly sources: Int32Array;
  private readonly columns: Int32Array;
  private readonly half: Float64Array;
  private readonly reduced: Float64Array;

  constructor(space: ConformingSpace, pattern: BlockPattern, matrix: SymmetricMatrix, load: Float64Array) {
    const { starts, items } = pattern.ofCells;
    const { blockStarts } = space.unknowns;
    let longest = space.cellSize;
    for (let cell = 0; cell < space.mesh.cellCount; cell++) {
      let count = 0;
      for (let k = starts[cell]; k < starts[cell + 1]; k++) count += blockStarts[items[k] + 1] - blockStarts[items[k]];
      longest = Math.max(longest, count);
    }
    this.matrix = matrix;
    this.load = load;
    this.unknowns = space.unknowns;
    this.pattern = pattern;
    this.cellSize = space.cellSize;
    this.members = new Int32Array(longest);
    this.places = new Int32Array(space.dofs);
    this.sources = new Int32Array(longest);
    this.columns = new Int32Array(longest);
    this.half = new Float64Array(longest * space.cellSize);
    this.reduced = new Float64Array(longest * longest);
  }

  /** Adds Cᵀ K C and Cᵀ (b − K g) for a cell's full symmetric matrix K and its load b. */
  add(cell: number, local: Float64Array, localLoad: Float64Array): void {
    const { members, places, sources, cellSize, load } = this;
    const { codes, blockStarts } = this.unknowns;
    const { starts, items } = this.pattern.ofCells;
    let count = 0;
    for (let k = starts[cell]; k < starts[cell + 1]; k++) {
      for (let unknown = blockStarts[items[k]], end = blockStarts[items[k] + 1]; unknown < end; unknown++) {
        members[count] = unknown;
        sources[count] = -1;
        places[unknown] = count++;
      }
    }
    // With joined facets, a cell may have an unknown twice, or only some unknowns of a block.
    let constrained = false;
    let unmatched = count;
    for (let i = 0; i < cellSize; i++) {
      const code = codes[cell * cellSize + i];
      if (isFree(code) && sources[places[code]] < 0) {
        sources[places[code]] = i;
        unmatched--;
      } else if (code !== ZERO) constrained = true;
    }
    if (constrained || unmatched > 0) {
      this.reduce(cell, count, local, localLoad);
      for (let a = 0; a < count; a++) sources[a] = a;
      this.insert(cell, this.reduced, count);
    } else {
      for (let a = 0; a < count; a++) load[members[a]] += localLoad[sources[a]];
      this.insert(cell, local, cellSize);
    }
  }

  /** Adds the load, and sets the lower triangle of `reduced` to Cᵀ K C. */
  private reduce(cell: number, count: number, local: Float64Array, localLoad: Float64Array): void {
    const { members, places, cellSize: n, half, reduced, load } = this;
    const { codes, rows } = this.unknowns;
    half.fill(0, 0, count * n);
    reduced.fill(0, 0, count * count);
    // The first pass forms `half` = Cᵀ K, and the second multiplies that by C.
    for (let pass = 0; pass < 2; pass++) {
      for (let i = 0; i < n; i++) {
        const code = codes[cell * n + i];
        if (code === ZERO) continue;
        // Row i of C is a single 1 for a free coefficient, and else the row of its constraint.
        const free = isFree(code);
        const row = constraintOf(code);
        const end = free ? 1 : rows.starts[row + 1];
        for (let k = free ? 0 : rows.starts[row]; k < end; k++) {
          const unknown = free ? code : rows.columns[k];
          const weight = free ? 1 : rows.weights[k];
          const a = places[unknown];
          if (pass === 0) {
            load[unknown] += weight * localLoad[i];
            for (let j = 0; j < n; j++) half[a * n + j] += weight * local[i * n + j];
          } else for (let b = 0; b <= a; b++) reduced[a * count + b] += weight * half[b * n + i];
        }
        const offset = pass === 1 && !free ? rows.offsets[row] : 0;
        if (offset !== 0) for (let a = 0; a < count; a++) load[members[a]] -= offset * half[a * n + i];
      }
    }
  }

  private insert(cell: number, local: Float64Array, stride: number): void {
    const { rowStarts, values } = this.matrix;
    const { sources, columns } = this;
    const { blockStarts } = this.unknowns;
    const { ofCells, neighbours, offsets } = this.pattern;
    const blocks = ofCells.items;
    const others = neighbours.items;
    const first = ofCells.starts[cell];
    for (let k = first, end = ofCells.starts[cell + 1]; k < end; k++) {
      const block = blocks[k];
      let before = 0;
      for (let j = first, entry = neighbours.starts[block]; j < k; j++) {
        const other = blocks[j];
        while (others[entry] < other) entry++;
        let column = offsets[entry++];
        for (let left = blockStarts[other + 1] - blockStarts[other]; left > 0; left--) columns[before++] = column++;
      }
      const firstRow = blockStarts[block];
      const size = blockStarts[block + 1] - firstRow;
      // Left of the diagonal block, all rows have the same columns. Three rows at a time share the work of looking them
      // up.
      let i = 0;
      for (; i + 3 <= size; i += 3) {
        const start0 = rowStarts[firstRow + i];
        const start1 = rowStarts[firstRow + i + 1];
        const start2 = rowStarts[firstRow + i + 2];
        const source0 = sources[before + i] * stride;
        const source1 = sources[before + i + 1] * stride;
        const source2 = sources[before + i + 2] * stride;
        for (let b = 0; b < before; b++) {
          const column = columns[b];
          const source = sources[b];
          values[start0 + column] += local[source0 + source];
          values[start1 + column] += local[source1 + source];
          values[start2 + column] += local[source2 + source];
        }
      }
      for (; i < size; i++) {
        const start = rowStarts[firstRow + i];
        const source = sources[before + i] * stride;
        for (let b = 0; b < before; b++) values[start + columns[b]] += local[source + sources[b]];
      }
      // The diagonal block ends each row, so it needs no search.
      for (i = 0; i < size; i++) {
        const start = rowStarts[firstRow + i + 1] - 1 - i;
        const source = sources[before + i] * stride;
        for (let b = 0; b <= i; b++) values[start + b] += local[source + sources[before + b]];
      }
    }
  }
}
