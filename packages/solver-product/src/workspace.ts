import type { Allocation, Block, BlockAlgebra, ColumnMap, SparseMatrix } from "@st/linalg/internal";

/** What one solve keeps in the memory of a spatial operator. */
export class Workspace {
  readonly algebra: BlockAlgebra;
  private readonly held: Allocation[] = [];

  constructor(algebra: BlockAlgebra) {
    this.algebra = algebra;
  }

  /** A block of zeros. */
  block(rows: number, columns: number): Block {
    return this.hold(this.algebra.block(rows, columns));
  }

  /** A matrix in time. */
  columnMap(matrix: SparseMatrix): ColumnMap {
    return this.hold(this.algebra.columnMap(matrix));
  }

  /** Gives everything back. */
  release(): void {
    for (const allocation of this.held.splice(0)) this.algebra.release(allocation);
  }

  private hold<Held extends Allocation>(allocation: Held): Held {
    this.held.push(allocation);
    return allocation;
  }
}
