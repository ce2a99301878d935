import type { Data, Expression } from "@st/core";
import { CellGeometry } from "../cell-geometry.js";
import { type ReferenceTerm, RowOperator } from "../forms/row-operator.js";
import { memo } from "../memo.js";
import { cellFrame, createFrame, mapToFrame, sampleData } from "../sample-data.js";
import type { ConformingSpace } from "../space/space.js";
import { type PointBasis, pointBasis } from "./point-basis.js";

/** Callers mostly use a few sets of reference points again and again; so many keep their tables. */
const KEPT_POINT_SETS = 256;

/** The expression in one region. */
interface Plan {
  readonly operators: readonly RowOperator[];
  /** For each row and each of its targets, an index into the evaluator's `parts`. */
  readonly parts: readonly (readonly number[])[];
  /** The shape for which the operators have their weights. */
  shape: number;
}

/** A part at a set of points, with its values from the call that has the number `call`. */
interface Tabulated {
  readonly basis: PointBasis;
  readonly values: Float64Array;
  call: number;
}

interface PointSet {
  readonly points: Float64Array;
  /** By the index of the part, as far as they were needed. */
  readonly tabulated: (Tabulated | undefined)[];
}

function sameEntries(a: Float64Array, b: Float64Array): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

/** A number that differs for most sets of points. */
function fingerprint(points: Float64Array): number {
  let sum = points.length;
  for (let k = 0; k < points.length; k++) sum += points[k] / (k + Math.PI);
  return sum;
}

/** Evaluates one expression of the fields at points of single cells. */
export class Evaluator {
  private readonly space: ConformingSpace;
  private readonly expression: Expression;
  private readonly geometry: CellGeometry;
  private readonly frame = createFrame();
  private readonly plans = new Map<number, Plan>();
  /**
   * The reference derivatives of fields that the rows combine. Each is computed once a cell, with all its components.
   */
  private readonly parts: ReferenceTerm[] = [];
  private readonly partIndices = new Map<string, number>();
  private readonly pointSets = new Map<number, PointSet>();
  private lastSet: PointSet | undefined;
  private calls = 0;

  constructor(space: ConformingSpace, expression: Expression) {
    this.space = space;
    this.expression = expression;
    this.geometry = new CellGeometry(space.mesh);
  }

  /** The values at reference points, as `values[point * components + component]`. */
  sample(cellValues: Float64Array, cell: number, points: Float64Array): Float64Array {
    const { mesh, cellSize } = this.space;
    const { operators, parts } = this.planFor(cell);
    const pointSet = this.pointSetOf(points);
    const count = points.length / mesh.reference.dimension;
    const width = operators.length;
    const values = new Float64Array(count * width);
    this.calls++;
    for (let row = 0; row < width; row++) {
      const { coefficients, targets, weights } = operators[row];
      for (let c = 0; c < coefficients.length; c++) {
        // The first coefficient is 1.
        const factors = c === 0 ? undefined : this.coefficientAt(coefficients[c], cell, points);
        for (let j = 0; j < targets.length; j++) {
          const weight = weights[c * targets.length + j];
          if (weight === 0) continue;
          const part = this.partAt(parts[row][j], pointSet, cellValues, cell * cellSize);
          const { element, component } = targets[j];
          for (let p = 0, k = component; p < count; p++, k += element.components) {
            values[p * width + row] += (factors ? weight * factors[p] : weight) * part[k];
          }
        }
      }
    }
    return values;
  }

  private planFor(cell: number): Plan {
    const { regions, shapes } = this.space.mesh;
    const plan = this.plans.get(regions[cell]) ?? this.addPlan(regions[cell]);
    if (plan.shape === shapes[cell]) return plan;
    plan.shape = shapes[cell];
    this.geometry.setShape(plan.shape);
    for (const operator of plan.operators) operator.setGeometry(this.geometry, 1);
    return plan;
  }

  private addPlan(region: number): Plan {
    const { mesh, formulation } = this.space;
    const names = mesh.domain.regions[region];
    const operators = this.expression.rows.map((terms) => new RowOperator(terms, formulation.fields, names));
    const partOf = (target: ReferenceTerm): number =>
      memo(this.partIndices, `${target.offset} ${target.derivative.join()}`, () => this.parts.push(target) - 1);
    const plan = { operators, parts: operators.map(({ targets }) => targets.map(partOf)), shape: -1 };
    this.plans.set(region, plan);
    return plan;
  }

  private pointSetOf(points: Float64Array): PointSet {
    if (this.lastSet && sameEntries(this.lastSet.points, points)) return this.lastSet;
    const key = fingerprint(points);
    const known = this.pointSets.get(key);
    if (known && sameEntries(known.points, points)) return (this.lastSet = known);
    if (this.pointSets.size > KEPT_POINT_SETS) this.pointSets.clear();
    // A copy, since the caller may fill its array again.
    this.lastSet = { points: Float64Array.from(points), tabulated: [] };
    this.pointSets.set(key, this.lastSet);
    return this.lastSet;
  }

  /** The values of a part on the cell whose coefficients start at `first`. */
  private partAt(
    index: number,
    { points, tabulated }: PointSet,
    cellValues: Float64Array,
    first: number,
  ): Float64Array {
    const { element, derivative, offset } = this.parts[index];
    const part = (tabulated[index] ??= {
      basis: pointBasis(element, points, derivative),
      values: new Float64Array((points.length / element.cell.dimension) * element.components),
      call: 0,
    });
    if (part.call !== this.calls) part.basis.combine(cellValues, first + offset, part.values);
    part.call = this.calls;
    return part.values;
  }

  private coefficientAt(coefficient: Data, cell: number, points: Float64Array): Float64Array {
    const { mesh } = this.space;
    const count = points.length / mesh.reference.dimension;
    const images = mapToFrame(cellFrame(mesh, cell, this.frame), points, count, new Float64Array(4 * count));
    const values = new Float64Array(count);
    sampleData(mesh, coefficient, images, count, values);
    return values;
  }
}
