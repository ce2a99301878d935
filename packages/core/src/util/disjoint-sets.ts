/** A partition of the numbers below a count into sets that can be merged: union-find with path halving. */
export class DisjointSets {
  private readonly parents: Int32Array;

  /** Each number starts in a set of its own. */
  constructor(count: number) {
    this.parents = new Int32Array(count).map((_, item) => item);
  }

  /** The member that stands for the set of an item. */
  find(item: number): number {
    const { parents } = this;
    let at = item;
    while (parents[at] !== at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  /** Adds the set of one item to that of another. */
  merge(item: number, other: number): void {
    this.parents[this.find(item)] = this.find(other);
  }
}
