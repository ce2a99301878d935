import { type Mesh, type PartWeights, shapeSizes } from "@st/core";
import { CellGeometry } from "../cell-geometry.js";
import { memo } from "../memo.js";
import { sampleData, vanishes } from "../sample-data.js";
import { CellSampler } from "./cell-sampler.js";
import { sourceParts } from "./source-parts.js";
import { type ModalTransform, tensorPoints } from "./tensor-points.js";
import { VaryingTerms } from "./varying-terms.js";
import { partsOfModes, perBodyFactor, type Purpose } from "./weighting.js";
import type { Workset } from "./workset.js";

const UNWEIGHTED: PartWeights = { moments: 1, fastInSpace: 1, fastInTime: 1 };
const ORIGIN = new Float64Array(4);
const knownSizes = new WeakMap<Mesh, Float64Array>();

/**
 * The least-squares problem ‖B x − f‖² + rest that a workset poses for the coefficients x of one cell at a time. B is
 * sparse by rows, with `sampling.count` of them, called lines, for each row of the workset.
 */
export class LocalForm {
  /** B in compressed rows: line l has the entries from `starts[l]` to `starts[l + 1]` of `columns` and `values`. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  /** The right-hand side f. */
  readonly data: Float64Array;
  /** For each row, the squared norm of the part of its source that f does not hold. */
  readonly rests: Float64Array;
  /** The part of each rest that is slow in time. */
  readonly slowRests: Float64Array;
  /** Whether f is 0 on all cells. */
  readonly homogeneous: boolean;
  readonly geometry: CellGeometry;
  /** By row, the weights on the current shape; and by line, their roots. */
  readonly weights: PartWeights[];
  readonly lineFactors: Float64Array;
  /** These two are present if the workset has a quadrature. */
  readonly varying: VaryingTerms | undefined;
  readonly transform: ModalTransform | undefined;
  /** For each row, the source at the points of the quadrature, but for the projection of its plain part. */
  readonly sourcesAtPoints: readonly Float64Array[];
  private readonly workset: Workset;
  private readonly purpose: Purpose;
  private readonly sampler: CellSampler | undefined;
  /** By row and reference term: the basis in the sampling. */
  private readonly tables: (readonly Float64Array[])[] = [];
  private readonly partsOfLines: readonly (readonly (keyof PartWeights)[] | undefined)[];
  /** One row of B. */
  private readonly dense: Float64Array;
  private readonly samples: Float64Array;
  private readonly moments: Float64Array;
  /** Whether B differs between cells of one shape, and whether B or f do. */
  private readonly operatorVaries: boolean;
  private readonly varies: boolean;
  /** Whether local weights differ between cells of one shape, as they do in a body of revolution. */
  private readonly weighsByRadius: boolean;
  /** So many lines of each row of B are filled. */
  private readonly builtLines: number;
  private shape = -1;

  /**
   * `terms` chooses what B holds. With "constant" it leaves out the terms whose coefficients are functions. With
   * "means" it may leave out the lines that add nothing to the integral of a row.
   */
  constructor(workset: Workset, purpose: Purpose, terms: "all" | "constant" | "means" = "all") {
    const { sampling, modes, quadrature, rows, cellSize, mesh } = workset;
    const { count } = sampling;
    const pointCount = quadrature?.count ?? 0;
    this.workset = workset;
    this.purpose = purpose;
    this.geometry = new CellGeometry(mesh);
    this.sampler = quadrature && new CellSampler(mesh, tensorPoints(quadrature), this.geometry);
    this.varying = this.sampler && new VaryingTerms(workset, this.sampler);
    this.transform = this.sampler?.points.transform(modes.degrees);
    this.partsOfLines = rows.map(({ weighting }) => weighting && partsOfModes(modes, weighting.degree));
    this.weights = rows.map(() => UNWEIGHTED);
    this.lineFactors = new Float64Array(rows.length * count).fill(1);
    this.starts = new Int32Array(rows.length * count + 1);
    this.columns = new Int32Array(rows.length * count * cellSize);
    this.values = new Float64Array(this.columns.length);
    this.data = new Float64Array(rows.length * count);
    this.rests = new Float64Array(rows.length);
    this.slowRests = new Float64Array(rows.length);
    this.homogeneous = rows.every(vanishes);
    this.dense = new Float64Array(count * cellSize);
    this.operatorVaries = terms !== "constant" && rows.some(({ operator }) => operator.varies);
    this.builtLines = terms === "means" && !quadrature ? 1 : count;
    this.varies = quadrature !== undefined || rows.some(({ projected }) => projected);
    this.weighsByRadius =
      mesh.domain.symmetry !== undefined && workset.place === "cylinder" && rows.some(({ weighting }) => weighting);
    this.sourcesAtPoints = rows.map(() => new Float64Array(pointCount));
    this.samples = new Float64Array(Math.max(1, pointCount));
    this.moments = new Float64Array(modes.count);
  }

  /** Moves to the cell with this index in the workset, and tells whether B has changed. */
  moveTo(index: number): boolean {
    return !this.holdsFor(index) && this.update(index);
  }

  /** Whether all cells of one shape have the same B and f. */
  get dependsOnShapeAlone(): boolean {
    return !this.varies && !this.weighsByRadius;
  }

  /** Whether the cell with this index in the workset has the current B and f. */
  holdsFor(index: number): boolean {
    return !this.varies && this.workset.mesh.shapes[this.workset.cells[index]] === this.shape;
  }

  private update(index: number): boolean {
    const { mesh, cells, rows, quadrature } = this.workset;
    const shape = mesh.shapes[cells[index]];
    const reshaped = shape !== this.shape || this.weighsByRadius;
    if (reshaped) this.setShape(shape, cells[index]);
    this.sampler?.moveTo(cells[index]);
    const changed = reshaped || this.operatorVaries;
    for (let row = 0; row < rows.length; row++) {
      if (changed) this.buildOperator(row);
      if (rows[row].projected || ((reshaped || quadrature) && !vanishes(rows[row]))) this.buildData(row, index);
    }
    return changed;
  }

  private setShape(shape: number, cellIndex: number): void {
    const { mesh, rows, entity, place, sampling } = this.workset;
    this.shape = shape;
    this.varying?.reshape();
    this.geometry.setShape(shape, entity, place === "lateral");
    for (let row = 0; row < rows.length; row++) {
      const { operator, weighting } = rows[row];
      operator.setGeometry(this.geometry, Math.sqrt(this.geometry.scale));
      const parts = this.partsOfLines[row];
      if (!weighting || !parts) continue;
      const sizes = memo(knownSizes, mesh, () => shapeSizes(mesh));
      const { regions, degree } = weighting;
      const cell = { sizeInTime: sizes[2 * shape], sizeInSpace: sizes[2 * shape + 1], regions, degree };
      const ofShape = weighting.weights(cell)[this.purpose];
      const weights = this.weighsByRadius ? perBodyFactor(ofShape, mesh, cellIndex) : ofShape;
      this.weights[row] = weights;
      for (let p = 0; p < sampling.count; p++)
        this.lineFactors[row * sampling.count + p] = Math.sqrt(weights[parts[p]]);
    }
  }

  private buildOperator(row: number): void {
    const { dense, starts, columns, values, lineFactors } = this;
    const { cellSize, sampling, rows } = this.workset;
    const { operator } = rows[row];
    const { targets, weights } = operator;
    const { count } = sampling;
    const { builtLines } = this;
    dense.fill(0, 0, builtLines * cellSize);
    for (let j = 0; j < targets.length; j++) {
      const weight = weights[j];
      if (weight === 0) continue;
      const table = (this.tables[row] ??= operator.tablesIn(sampling))[j];
      const { size } = targets[j].element;
      for (let p = 0; p < builtLines; p++) {
        const start = p * cellSize + targets[j].offset;
        for (let i = 0; i < size; i++) dense[start + i] += weight * table[p * size + i];
      }
    }
    if (this.operatorVaries && operator.varies) this.varying?.addLines(row, dense);

    let filled = starts[row * count];
    for (let p = 0; p < count; p++) {
      const factor = lineFactors[row * count + p];
      for (let i = 0; p < builtLines && i < cellSize; i++) {
        if (dense[p * cellSize + i] === 0) continue;
        columns[filled] = i;
        values[filled++] = factor * dense[p * cellSize + i];
      }
      starts[row * count + p + 1] = filled;
    }
  }

  private buildData(row: number, index: number): void {
    const { data, lineFactors, moments } = this;
    const { mesh, sampling, modes, rows } = this.workset;
    const { projected, source, alongNormal } = rows[row];
    const { count } = sampling;
    const first = row * count;
    if (projected) {
      for (let mode = 0; mode < moments.length; mode++)
        moments[mode] = projected.moments[index * moments.length + mode];
    } else {
      sampleData(mesh, sourceParts(source).plain, ORIGIN, 1, this.samples);
      for (let mode = 0; mode < moments.length; mode++) moments[mode] = modes.one[mode] * this.samples[0];
    }
    for (let p = 0; p < count; p++) data[first + p] = sampling === modes ? moments[p] : 0;
    const heldShare = this.sampler ? this.addSampledSource(row, index, this.sampler) : 0;
    for (let i = 0; i < alongNormal.length; i++) {
      this.addValues(row, this.geometry.normal[i], (this.sampler as CellSampler).values(alongNormal[i]));
    }

    const { scale } = this.geometry;
    const root = Math.sqrt(scale);
    for (let line = first; line < first + count; line++) data[line] *= root * lineFactors[line];
    if (!projected) return;
    const { fastInSpace, fastInTime } = this.weights[row];
    const slow = projected.slowRests[index];
    const fast = Math.max(0, projected.rests[index] - slow);
    this.slowRests[row] = scale * (1 - heldShare) * fastInSpace * slow;
    this.rests[row] = this.slowRests[row] + scale * (1 - heldShare) * fastInTime * fast;
  }

  /** Adds a multiple of a function, given at the points, to a row's lines of f. */
  private addValues(row: number, factor: number, values: Float64Array): void {
    const { data, moments } = this;
    const { sampling, modes } = this.workset;
    const { count, one } = sampling;
    if (sampling === modes) this.transform?.toMoments(values, moments);
    for (let p = 0; p < count; p++)
      data[row * count + p] += factor * (sampling === modes ? moments[p] : one[p] * values[p]);
  }

  /** Adds what the points know of a row's source to f. Returns the share of the projection's rest that they hold. */
  private addSampledSource(row: number, index: number, sampler: CellSampler): number {
    const { sampling, modes, rows } = this.workset;
    const { projected, source } = rows[row];
    const { plain, cellwise } = sourceParts(source);
    const atPoints = this.sourcesAtPoints[row];
    if (sampling !== modes) {
      this.transform?.toValues(this.moments, this.samples);
      this.addValues(row, 1, this.samples);
    }
    atPoints.set(sampler.values(cellwise));
    const needsRest = projected !== undefined && (sampling !== modes || this.purpose === "estimate");
    const heldShare = needsRest
      ? (this.transform as ModalTransform).addRemainder(sampler.values(plain), projected.rests[index], atPoints)
      : 0;
    if (cellwise !== 0 || sampling !== modes) this.addValues(row, 1, atPoints);
    return heldShare;
  }
}
