import type { AffineMap } from "@st/core";
import { range, simplexMap, TupleTable, unitVector } from "@st/core/internal";
import { childCorners, sidesOf, tagOf } from "./bisection.js";
import { cornerOf } from "./triangulation.js";

/**
 * The maps from cells into their parents. All refinements of a first mesh share them, and equal maps are one object.
 */
export class Embeddings {
  private readonly n: number;
  private readonly keys = new TupleTable(4);
  private readonly key = new Int32Array(4);
  private readonly byKey: AffineMap[] = [];
  private readonly byCorners = new Map<string, AffineMap>();

  constructor(n: number) {
    this.n = n;
  }

  /** The map from a cell into its parent, which `path` leads down from. The orders are those of `cornerOf`. */
  get(parentGeneration: number, parentOrder: number, path: number, order: number): AffineMap {
    const { key } = this;
    key[0] = parentGeneration % this.n;
    key[1] = parentOrder;
    key[2] = path;
    key[3] = order;
    return (this.byKey[this.keys.add(key)] ??= this.create(parentGeneration, parentOrder, path, order));
  }

  private create(parentGeneration: number, parentOrder: number, path: number, order: number): AffineMap {
    const { n } = this;
    let corners: (readonly number[])[] = [];
    for (const vertex of range(n + 1)) corners[cornerOf(parentOrder, vertex)] = unitVector(n, vertex - 1);
    for (const [step, side] of sidesOf(path).entries()) {
      corners = childCorners(corners, tagOf(n, parentGeneration + step), side);
    }
    const sorted = range(n + 1).map((vertex) => corners[cornerOf(order, vertex)]);
    const map = this.byCorners.get(sorted.join()) ?? simplexMap(sorted);
    this.byCorners.set(sorted.join(), map);
    return map;
  }
}
