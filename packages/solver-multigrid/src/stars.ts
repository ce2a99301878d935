import type { SpatialAncestors } from "@st/core";
import { type Adjacency, tableAdjacency, transposeAdjacency, withRoom } from "@st/core/internal";
import { type ConformingSpace, constraintOf, isConstrained, isFree } from "@st/fosls/internal";
import { cellKinds } from "./cell-kinds.js";

/** The unknowns on a set of cells: mostly those round one spatial vertex, at all times. */
export interface Star {
  /** Those whose support lies in the star. */
  readonly inner: Int32Array;
  /** The others that are not zero on it. */
  readonly rim: Int32Array;
  /** Stars with the same signature have the same rows for their inner unknowns, in the order of these lists. */
  readonly signature: string;
}

/** For each simplex, the cells above it in the order of the mesh. */
function columnsOf({ ofCells }: SpatialAncestors, simplexCount: number): Adjacency {
  const simplices = ofCells.map((simplex) => (simplex < 0 ? simplexCount : simplex));
  return transposeAdjacency(tableAdjacency(simplices, 1), simplexCount + 1);
}

/** How often each unknown occurs in the coefficients of all cells. */
function countUses({ unknowns: { codes, rows, count } }: ConformingSpace): Int32Array {
  const uses = new Int32Array(count);
  for (let k = 0; k < codes.length; k++) {
    const code = codes[k];
    if (isFree(code)) uses[code]++;
    if (!isConstrained(code)) continue;
    const constraint = constraintOf(code);
    for (let j = rows.starts[constraint]; j < rows.starts[constraint + 1]; j++) uses[rows.columns[j]]++;
  }
  return uses;
}

/**
 * Finds the unknowns of stars. It walks through the cells of each in an order that a shift does not change, and hashes
 * all that the matrix depends on. A collision of the 64 bits could cost iterations, but never accuracy.
 */
export class StarFinder {
  readonly count: number;
  private readonly space: ConformingSpace;
  private readonly columns: Adjacency;
  /** For each vertex, its places in `ancestors.vertices`. */
  private readonly corners: Adjacency;
  private readonly kinds: Int32Array;
  private readonly uses: Int32Array;
  private readonly weightBits: Int32Array;
  /** Each unknown's index in `met`, or −1. */
  private readonly indices: Int32Array;
  private met = new Int32Array(1024);
  /** For each unknown in `met`, its uses outside the cells so far. */
  private missing = new Int32Array(1024);
  private metCount = 0;
  private readonly hash = new Int32Array(2);

  constructor(space: ConformingSpace, ancestors: SpatialAncestors) {
    const { vertices, vertexCount } = ancestors;
    const { weights } = space.unknowns.rows;
    this.count = vertexCount;
    this.space = space;
    this.columns = columnsOf(ancestors, vertices.length / (space.mesh.domain.dimension + 1));
    this.corners = transposeAdjacency(tableAdjacency(vertices, 1), vertexCount);
    this.kinds = cellKinds(space);
    this.uses = countUses(space);
    this.weightBits = new Int32Array(weights.buffer, weights.byteOffset, 2 * weights.length);
    this.indices = new Int32Array(space.dofs).fill(-1);
  }

  /** The cells round a vertex, one list for each simplex. */
  cellsAround(vertex: number): Int32Array[] {
    const { columns, corners, space } = this;
    const width = space.mesh.domain.dimension + 1;
    const { shapes } = space.mesh;
    return Array.from(corners.items.subarray(corners.starts[vertex], corners.starts[vertex + 1]), (place) => {
      const simplex = Math.floor(place / width);
      return {
        corner: place % width,
        cells: columns.items.subarray(columns.starts[simplex], columns.starts[simplex + 1]),
      };
    })
      .sort((a, b) => a.corner - b.corner || shapes[a.cells[0]] - shapes[b.cells[0]])
      .map(({ cells }) => cells);
  }

  /** The star that these cells make up. */
  starOf(columns: readonly Int32Array[]): Star {
    this.metCount = 0;
    this.hash.fill(0);
    for (const cells of columns) for (let k = 0; k < cells.length; k++) this.visit(cells[k]);
    const { met, missing, metCount, indices } = this;
    let innerCount = 0;
    for (let i = 0; i < metCount; i++) {
      if (missing[i] === 0) innerCount++;
      else this.mix(i);
    }
    const [inner, rim] = [new Int32Array(innerCount), new Int32Array(metCount - innerCount)];
    for (let i = 0, filled = 0; i < metCount; i++) {
      if (missing[i] === 0) inner[filled++] = met[i];
      else rim[i - filled] = met[i];
      indices[met[i]] = -1;
    }
    return { inner, rim, signature: `${inner.length} ${rim.length} ${this.hash.join()}` };
  }

  private visit(cell: number): void {
    const { cellSize, unknowns } = this.space;
    const { codes, rows } = unknowns;
    this.mix(this.kinds[cell]);
    for (let k = cell * cellSize, end = k + cellSize; k < end; k++) {
      const code = codes[k];
      this.mix(isFree(code) ? this.meet(code) : -1);
      if (!isConstrained(code)) continue;
      const constraint = constraintOf(code);
      for (let j = rows.starts[constraint]; j < rows.starts[constraint + 1]; j++) {
        this.mix(-2 - this.meet(rows.columns[j]));
        this.mix(this.weightBits[2 * j]);
        this.mix(this.weightBits[2 * j + 1]);
      }
    }
  }

  private meet(unknown: number): number {
    let index = this.indices[unknown];
    if (index < 0) {
      index = this.indices[unknown] = this.metCount++;
      if (index === this.met.length) {
        this.met = withRoom(this.met, index + 1);
        this.missing = withRoom(this.missing, index + 1);
      }
      this.met[index] = unknown;
      this.missing[index] = this.uses[unknown];
    }
    this.missing[index]--;
    return index;
  }

  private mix(value: number): void {
    const { hash } = this;
    const low = Math.imul(hash[0] ^ value, 0x9e3779b1);
    const high = Math.imul(hash[1] + value + 1, 0x85ebca6b);
    hash[0] = low ^ (low >>> 15);
    hash[1] = high ^ (high >>> 13);
  }
}
