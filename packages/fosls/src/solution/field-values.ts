// A field of a finite element function as data. On its own mesh it is sampled by sum factorisation. Anywhere else each
// point is looked for in the cell of the last one, and the polynomial there is evaluated from its monomials.
import { type DataFunction, InputError, physicalPoint, type ReferenceCell } from "@st/core";
import { cartesianProduct, centreOf, type FieldValue, formatPlace, invertSmall, range } from "@st/core/internal";
import { CellGeometry } from "../cell-geometry.js";
import { type CellSampler, cellwise, type Fill } from "../forms/cell-sampler.js";
import { rowProduct } from "@st/linalg/internal";
import { RowOperator } from "../forms/row-operator.js";
import { type ModalSampling, modalSampling } from "../forms/sampling.js";
import { memo } from "../memo.js";
import type { Field } from "../space/field.js";
import type { ConformingSpace } from "../space/space.js";

/** A point counts as inside a cell up to this distance, in reference coordinates. */
const INSIDE_TOLERANCE = 1e-10;

/** A finite element function. Its owner may change the values between two passes over the mesh. */
export interface State {
  readonly space: ConformingSpace;
  readonly cellValues: Float64Array;
}

/** The moments of a derivative of a field on one entity of its cells. */
class FieldMoments {
  readonly moments: Float64Array;
  readonly geometry: CellGeometry;
  private readonly state: State;
  private readonly operator: RowOperator;
  private readonly tables: readonly Float64Array[];
  private shape = -1;

  constructor(state: State, value: FieldValue, modes: ModalSampling) {
    this.state = state;
    this.operator = new RowOperator([{ ...value, coefficient: 1, normals: [] }], state.space.formulation.fields, []);
    this.tables = this.operator.tablesIn(modes);
    this.geometry = new CellGeometry(state.space.mesh);
    this.moments = new Float64Array(modes.count);
  }

  moveTo(cell: number): Float64Array {
    const { moments, operator, tables } = this;
    const { space, cellValues } = this.state;
    if (space.mesh.shapes[cell] !== this.shape) {
      this.shape = space.mesh.shapes[cell];
      this.geometry.setShape(this.shape);
      operator.setGeometry(this.geometry, 1);
    }
    moments.fill(0);
    for (let j = 0; j < tables.length; j++) {
      const weight = operator.weights[j];
      const { size } = operator.targets[j].element;
      const first = cell * space.cellSize + operator.targets[j].offset;
      for (let mode = 0; weight !== 0 && mode < moments.length; mode++) {
        moments[mode] += weight * rowProduct(tables[j], mode * size, cellValues, first, size);
      }
    }
    return moments;
  }
}

/** The monomials about the centre of a cell that span the same polynomials as some modes. */
class Monomials {
  /** Takes moments to the coefficients of the monomials. */
  readonly fromMoments: Float64Array;
  private readonly centre: readonly number[];
  /** Monomial k > 0 is an earlier one times a coordinate. */
  private readonly parents: Int32Array;
  private readonly axes: Int32Array;
  private readonly values: Float64Array;

  constructor(modes: ModalSampling) {
    const { cell, degrees, count } = modes;
    const inFactors = cell.factors.map((n, f) =>
      cartesianProduct(range(n).map(() => range(degrees[f] + 1))).filter(
        (powers) => powers.reduce((a, b) => a + b, 0) <= degrees[f],
      ),
    );
    const exponents = cartesianProduct(inFactors).map((parts) => parts.flat());
    const indices = new Map(exponents.map((powers, k) => [powers.join(), k]));
    this.centre = centreOf(cell);
    this.axes = Int32Array.from(exponents, (powers) => powers.findIndex((power) => power > 0));
    this.parents = this.axes.map((axis, k) =>
      k > 0 ? (indices.get(exponents[k].with(axis, exponents[k][axis] - 1).join()) as number) : 0,
    );
    this.values = new Float64Array(count);
    const { points, one } = modes.gauss(0);
    const table = new Float64Array(one.length * count);
    one.forEach((root, p) =>
      table.set(
        this.at(points.subarray(p * cell.dimension)).map((value) => root * value),
        p * count,
      ),
    );
    this.fromMoments = new Float64Array(count * count);
    invertSmall(modes.momentsOf(table), count, this.fromMoments);
  }

  /** Their values at a reference point. Valid until the next call. */
  at(point: Float64Array): Float64Array {
    const { values, parents, axes, centre } = this;
    values[0] = 1;
    for (let k = 1; k < values.length; k++) values[k] = values[parents[k]] * (point[axes[k]] - centre[axes[k]]);
    return values;
  }
}

const knownMonomials = new WeakMap<ModalSampling, Monomials>();

function isInside({ factors }: ReferenceCell, point: Float64Array): boolean {
  for (let f = 0, axis = 0; f < factors.length; f++) {
    let sum = 0;
    for (const end = axis + factors[f]; axis < end; axis++) {
      if (!(point[axis] >= -INSIDE_TOLERANCE)) return false;
      sum += point[axis];
    }
    if (sum > 1 + INSIDE_TOLERANCE) return false;
  }
  return true;
}

/** Evaluates a derivative of a field at any point. It is quick while the points stay in one cell. */
class PointValues {
  private readonly state: State;
  private readonly moments: FieldMoments;
  private readonly monomials: Monomials;
  private readonly coefficients: Float64Array;
  /** The coefficients of the current cell from which those of the monomials were made. */
  private readonly loaded: Float64Array;
  private readonly offset: number;
  private readonly point = new Float64Array(4);
  private readonly reference = new Float64Array(4);
  private cell = -1;

  constructor(state: State, value: FieldValue) {
    const { element, offset, copies } = state.space.formulation.fields.get(value.field) as Field;
    const modes = modalSampling(element.cell, element.cell.entities.length - 1, element.degrees);
    this.state = state;
    this.moments = new FieldMoments(state, value, modes);
    this.monomials = memo(knownMonomials, modes, () => new Monomials(modes));
    this.coefficients = new Float64Array(modes.count);
    this.loaded = new Float64Array(copies * element.size);
    this.offset = offset;
  }

  at(t: number, x: number, y: number, z: number): number {
    const { point, coefficients } = this;
    point[0] = t;
    point[1] = x;
    point[2] = y;
    point[3] = z;
    if (this.cell < 0 || !this.isInCell()) this.locate();
    else if (this.isStale()) this.load();
    return rowProduct(coefficients, 0, this.monomials.at(this.reference), 0, coefficients.length);
  }

  /** Finds the reference coordinates of the point in the current cell. */
  private isInCell(): boolean {
    const { point, reference, cell } = this;
    const { origins, reference: referenceCell } = this.state.space.mesh;
    const { inverse } = this.moments.geometry;
    const n = referenceCell.dimension;
    for (let i = 0; i < n; i++) {
      let coordinate = 0;
      for (let j = 0; j < n; j++) coordinate += inverse[i * n + j] * (point[j] - origins[cell * n + j]);
      reference[i] = coordinate;
    }
    return isInside(referenceCell, reference);
  }

  private isStale(): boolean {
    const { loaded } = this;
    const { space, cellValues } = this.state;
    const first = this.cell * space.cellSize + this.offset;
    for (let i = 0; i < loaded.length; i++) if (loaded[i] !== cellValues[first + i]) return true;
    return false;
  }

  private locate(): void {
    const { mesh } = this.state.space;
    const point = this.point.subarray(0, mesh.reference.dimension);
    const found = mesh.locate(point);
    if (!found) throw new InputError(`the solution that serves as data has no value at ${formatPlace(point)}`);
    this.cell = found.cell;
    this.reference.set(found.reference);
    this.load();
  }

  private load(): void {
    const { coefficients, loaded, cell } = this;
    const { space, cellValues } = this.state;
    const n = coefficients.length;
    const moments = this.moments.moveTo(cell);
    for (let k = 0; k < n; k++) coefficients[k] = rowProduct(this.monomials.fromMoments, k * n, moments, 0, n);
    for (let i = 0; i < loaded.length; i++) loaded[i] = cellValues[cell * space.cellSize + this.offset + i];
  }
}

function onOwnMesh(state: State, value: FieldValue, sampler: CellSampler): Fill {
  const { element } = state.space.formulation.fields.get(value.field) as Field;
  const transform = sampler.points.transform(element.degrees);
  const moments = new FieldMoments(state, value, transform.modes);
  return (values) => transform.toValues(moments.moveTo(sampler.cell), values);
}

function onOtherMesh(atPoint: DataFunction, sampler: CellSampler): Fill {
  const { mesh, images, points } = sampler;
  const centre = centreOf(mesh.reference);
  const inside = new Float64Array(4);
  const isFacet = points.entity < mesh.reference.entities.length - 1;
  return (values) => {
    // A field may jump across a facet, so the search starts on this cell's side of it.
    if (isFacet) {
      physicalPoint(mesh, sampler.cell, centre, inside);
      for (let i = 0; i < 4; i++) inside[i] = images[i] + 1e-6 * (inside[i] - images[i]);
      atPoint(inside[0], inside[1], inside[2], inside[3]);
    }
    for (let p = 0; p < values.length; p++) {
      values[p] = atPoint(images[4 * p], images[4 * p + 1], images[4 * p + 2], images[4 * p + 3]);
    }
  };
}

/** A derivative of a component of a field of a state, as data. `timeOf` may put another time in the place of t. */
export function fieldData(state: State, value: FieldValue, timeOf?: (t: number) => number): DataFunction {
  let anywhere: PointValues | undefined;
  const atPoint: DataFunction = (t, x, y, z) =>
    (anywhere ??= new PointValues(state, value)).at(timeOf ? timeOf(t) : t, x, y, z);
  return cellwise(atPoint, {
    prepare: (sampler) =>
      sampler.mesh === state.space.mesh && (!timeOf || sampler.mesh.steady)
        ? onOwnMesh(state, value, sampler)
        : onOtherMesh(atPoint, sampler),
  });
}
