import { type Data, type DataFunction, InputError, type Mesh, type PointFormula } from "@st/core";
import { composed, type Composition, compositionOf, formatPlace } from "@st/core/internal";
import type { CellGeometry } from "../cell-geometry.js";
import { cellFrame, createFrame, mapToFrame, sampleData } from "../sample-data.js";
import type { TensorPoints } from "./tensor-points.js";

/** Sets `values` to some data at the points of a sampler, on its current cell. */
export type Fill = (values: Float64Array) => void;

/** Data that are known cell by cell, such as a solution. */
export interface Cellwise {
  prepare(sampler: CellSampler): Fill;
  /**
   * The number of Gauss points in time that they need with elements of this degree in time, if that is more than usual.
   */
  pointsInTime?(degree: number): number;
}

const cellwiseData = new WeakMap<DataFunction, Cellwise>();

/** Data that assembly samples cell by cell, and everything else point by point. */
export function cellwise(atPoint: DataFunction, byCell: Cellwise): DataFunction {
  cellwiseData.set(atPoint, byCell);
  return composed(atPoint, { kind: "cellwise" });
}

/** How a leaf of composed data is sampled by cell, if it is. */
export function cellwiseOf(leaf: DataFunction): Cellwise | undefined {
  return cellwiseData.get(leaf);
}

interface Samples {
  readonly values: Float64Array;
  readonly fill: Fill;
  readonly isConstant: boolean;
  /** The visit on which the values were taken. */
  visit: number;
}

function addValues(a: Float64Array, b: Float64Array, sum: Float64Array): void {
  for (let p = 0, n = sum.length; p < n; p++) sum[p] = a[p] + b[p];
}

function multiplyValues(a: Float64Array, b: Float64Array, product: Float64Array): void {
  for (let p = 0, n = product.length; p < n; p++) product[p] = a[p] * b[p];
}

/** Samples data at the same reference points of one cell after the other. Parts that data share are sampled once. */
export class CellSampler {
  readonly mesh: Mesh;
  readonly points: TensorPoints;
  /** Its owner keeps it on the shape of the current cell. */
  readonly geometry: CellGeometry;
  /** The points on the current cell, with four coordinates each. */
  readonly images: Float64Array;
  cell = -1;
  private visit = 0;
  private readonly frame = createFrame();
  private readonly samples = new Map<Data, Samples>();
  private ends: CellSampler | undefined;

  constructor(mesh: Mesh, points: TensorPoints, geometry: CellGeometry) {
    this.mesh = mesh;
    this.points = points;
    this.geometry = geometry;
    this.images = new Float64Array(4 * points.count);
  }

  moveTo(cell: number): void {
    this.cell = cell;
    this.visit++;
    mapToFrame(cellFrame(this.mesh, cell, this.frame), this.points.points, this.points.count, this.images);
  }

  /** The data at the points of the current cell. Do not change them. */
  values(data: Data): Float64Array {
    return this.current(this.samplesOf(data));
  }

  /** The sampler at the start and the end of the current prism's interval. */
  atEnds(): CellSampler {
    this.ends ??= new CellSampler(this.mesh, this.points.ends, this.geometry);
    if (this.ends.cell !== this.cell) this.ends.moveTo(this.cell);
    return this.ends;
  }

  private samplesOf(data: Data): Samples {
    let samples = this.samples.get(data);
    if (!samples) {
      samples = {
        values: new Float64Array(this.points.count),
        fill: this.prepare(data),
        isConstant: typeof data === "number",
        visit: -1,
      };
      this.samples.set(data, samples);
    }
    return samples;
  }

  private current(samples: Samples): Float64Array {
    const isKnown = samples.visit === this.visit || (samples.isConstant && samples.visit >= 0);
    if (!isKnown) samples.fill(samples.values);
    samples.visit = this.visit;
    return samples.values;
  }

  private prepare(data: Data): Fill {
    const composition = compositionOf(data);
    const fill = composition && this.prepareComposed(data as DataFunction, composition);
    return fill ?? ((values) => sampleData(this.mesh, data, this.images, values.length, values));
  }

  private prepareComposed(data: DataFunction, composition: Composition): Fill | undefined {
    switch (composition.kind) {
      case "sum":
      case "product": {
        const [a, b] = composition.inputs.map((input) => this.samplesOf(input));
        const operate = composition.kind === "sum" ? addValues : multiplyValues;
        return (values) => operate(this.current(a), this.current(b), values);
      }
      case "formula":
        return this.prepareFormula(composition.formula, composition.inputs);
      case "normal":
        return (values) => void values.fill(this.geometry.normal[composition.component]);
      default:
        return cellwiseOf(data)?.prepare(this);
    }
  }

  private prepareFormula(formula: PointFormula, inputs: readonly Data[]): Fill {
    const { images } = this;
    const sampled = inputs.map((input) => this.samplesOf(input));
    const columns = sampled.map(({ values }) => values);
    const count = inputs.length;
    const given = new Float64Array(count);
    return (values) => {
      for (let k = 0; k < count; k++) this.current(sampled[k]);
      for (let p = 0; p < values.length; p++) {
        // Most formulas have one input, and a loop over it costs as much as they do.
        if (count === 1) given[0] = columns[0][p];
        else for (let k = 0; k < count; k++) given[k] = columns[k][p];
        const value = formula.evaluate(images[4 * p], images[4 * p + 1], images[4 * p + 2], images[4 * p + 3], given);
        if (!Number.isFinite(value)) this.refuse(value, given, p);
        values[p] = value;
      }
    };
  }

  private refuse(value: number, given: Float64Array, point: number): never {
    const place = formatPlace(this.images.subarray(4 * point, 4 * point + this.mesh.reference.dimension));
    throw new InputError(`the data must be finite, but a function of ${given.join(", ")} is ${value} at ${place}`);
  }
}
