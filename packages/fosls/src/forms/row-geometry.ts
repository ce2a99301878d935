import { CellGeometry } from "../cell-geometry.js";
import { memo } from "../memo.js";
import type { RowOperator } from "./row-operator.js";
import { type SpatialShapes, spatialShapesOf } from "./spatial-shapes.js";
import type { Row, Workset } from "./workset.js";

/** The factors of a row with constant coefficients on prisms of duration 1, worked out once for each spatial shape. */
export class RowGeometry {
  /** For each spatial shape: the factors of the reference terms, and then the root of the cell's scale. */
  readonly factors: Float64Array;
  /** For each reference term, the order of its derivative in time. */
  readonly orders: Int32Array;
  private readonly workset: Pick<Workset, "mesh" | "entity" | "place">;
  private readonly operator: RowOperator;
  private readonly shapes: SpatialShapes;
  private readonly geometry: CellGeometry;

  constructor({ mesh, entity, place }: Workset, operator: RowOperator) {
    this.workset = { mesh, entity, place };
    this.operator = operator;
    this.shapes = spatialShapesOf(mesh);
    this.geometry = new CellGeometry(mesh);
    this.orders = Int32Array.from(operator.targets, ({ derivative }) => derivative.filter((axis) => axis === 0).length);
    this.factors = new Float64Array(this.shapes.count * (this.orders.length + 1));
  }

  /** Where the factors of a prism's shape start. */
  startOf(shape: number): number {
    const { length } = this.orders;
    const start = this.shapes.ofShapes[shape] * (length + 1);
    if (this.factors[start + length] === 0) this.compute(shape, start);
    return start;
  }

  private compute(shape: number, start: number): void {
    const { geometry, operator, orders, factors } = this;
    const { entity, place } = this.workset;
    geometry.setShape(shape, entity, place === "lateral", 1);
    const root = Math.sqrt(geometry.scale);
    operator.setGeometry(geometry, root);
    for (let j = 0; j < orders.length; j++) factors[start + j] = operator.weights[j];
    factors[start + orders.length] = root;
  }
}

const known = new WeakMap<RowOperator, RowGeometry>();

/** The geometry of a row of a workset. An operator belongs to one entity of the cells of one mesh. */
export function rowGeometryOf(workset: Workset, { operator }: Row): RowGeometry {
  return memo(known, operator, () => new RowGeometry(workset, operator));
}
