import { type Mesh, type PartWeights, shapeSizes } from "@st/core";
import { CellGeometry } from "../cell-geometry.js";
import { memo } from "../memo.js";
import { cellFrame, createFrame, mapToFrame, type RowSource, sampleData, vanishes } from "../sample-data.js";
import type { ProjectedData } from "./project-data.js";
import type { RowOperator } from "./row-operator.js";
import type { ModalSampling, PointSampling, Sampling } from "./sampling.js";
import { partsOfModes, type Purpose, type Weighting } from "./weighting.js";

/** One component of a residual in one region. */
export interface Row extends RowSource {
  readonly operator: RowOperator;
  /** The source on each cell of the patch, if it varies. */
  readonly projected?: ProjectedData;
  readonly regularizing: boolean;
  /** Present if the residual has local weights. The patch then has a modal sampling. */
  readonly weighting?: Weighting;
}

/** Rows on one entity of some cells of one region. Cells of one shape mostly follow each other. */
export interface Patch {
  readonly mesh: Mesh;
  readonly cellSize: number;
  readonly cells: Int32Array;
  readonly entity: number;
  readonly place: "cylinder" | "start" | "lateral";
  /** How a row becomes a vector: it is `modes` or `quadrature`. */
  readonly sampling: Sampling;
  /** The polynomials onto which the sources are projected. */
  readonly modes: ModalSampling;
  /** The points at which varying coefficients are evaluated. Absent if there are none. */
  readonly quadrature?: PointSampling;
  readonly rows: readonly Row[];
}

const UNWEIGHTED: PartWeights = { moments: 1, fastInSpace: 1, fastInTime: 1 };
const knownSizes = new WeakMap<Mesh, Float64Array>();

/**
 * The least-squares problem ‖B x − f‖² + rest that a patch poses for the coefficients x of one cell at a time. B is
 * sparse by rows, with `sampling.count` of them, called lines, for each row of the patch.
 */
export class LocalForm {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  /** f. */
  readonly data: Float64Array;
  /** For each row, the squared norm of the part of its source that f does not hold. */
  readonly rests: Float64Array;
  /** The part of each rest that is slow in time. */
  readonly slowRests: Float64Array;
  /** Whether f is 0 on all cells. */
  readonly homogeneous: boolean;
  readonly geometry: CellGeometry;
  private readonly patch: Patch;
  private readonly purpose: Purpose;
  /** By row and reference term: the basis in the sampling, and at the points of the quadrature. */
  private readonly tables: readonly (readonly Float64Array[])[];
  private readonly pointTables: readonly (readonly Float64Array[])[];
  /** The modes at the points of the quadrature, as `[point * modes + mode]`. */
  private readonly modesAtPoints: Float64Array;
  private readonly partsOfLines: readonly (readonly (keyof PartWeights)[] | undefined)[];
  /** By row, the weights on the current shape; and by line, their roots. */
  private readonly weights: PartWeights[];
  private readonly lineFactors: Float64Array;
  /** One row of B, and what its varying coefficients add at the points of the quadrature. */
  private readonly dense: Float64Array;
  private readonly denseAtPoints: Float64Array;
  private readonly images: Float64Array;
  private readonly samples: Float64Array;
  private readonly sampledMoments: Float64Array;
  private readonly factors: Float64Array;
  private readonly frame = createFrame();
  /** Whether B or f differ between cells of one shape. */
  private readonly varies: boolean;
  private shape = -1;

  constructor(patch: Patch, purpose: Purpose) {
    const { sampling, modes, quadrature, rows, cellSize, mesh } = patch;
    const { count } = sampling;
    const pointCount = quadrature?.count ?? 0;
    const tablesIn = (of: Sampling): Float64Array[][] =>
      rows.map(({ operator }) =>
        operator.targets.map(({ element, derivative, component }) => of.table(element, derivative, component)),
      );
    this.patch = patch;
    this.purpose = purpose;
    this.geometry = new CellGeometry(mesh);
    this.tables = tablesIn(sampling);
    this.pointTables = quadrature ? tablesIn(quadrature) : [];
    this.modesAtPoints = quadrature?.polynomials(modes.degrees) ?? new Float64Array(0);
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
    this.denseAtPoints = sampling === quadrature ? this.dense : new Float64Array(pointCount * cellSize);
    this.varies = quadrature !== undefined || rows.some(({ projected }) => projected);
    this.images = new Float64Array(4 * Math.max(1, pointCount));
    this.samples = new Float64Array(Math.max(1, pointCount));
    this.sampledMoments = new Float64Array(modes.count);
    this.factors = new Float64Array(pointCount * Math.max(0, ...rows.map(({ operator }) => operator.targets.length)));
  }

  /** Moves to the cell with this index in the patch, and tells whether B has changed. */
  moveTo(index: number): boolean {
    return (this.varies || this.patch.mesh.shapes[this.patch.cells[index]] !== this.shape) && this.update(index);
  }

  private update(index: number): boolean {
    const { mesh, cells, rows, quadrature } = this.patch;
    const shape = mesh.shapes[cells[index]];
    const reshaped = shape !== this.shape;
    if (reshaped) this.setShape(shape);
    if (quadrature) {
      mapToFrame(cellFrame(mesh, cells[index], this.frame), quadrature.points, quadrature.count, this.images);
    }
    const changed = reshaped || quadrature !== undefined;
    for (let row = 0; row < rows.length; row++) {
      if (changed) this.buildOperator(row);
      if (rows[row].projected || (changed && !vanishes(rows[row]))) this.buildData(row, index);
    }
    return changed;
  }

  private setShape(shape: number): void {
    const { mesh, rows, entity, place, sampling } = this.patch;
    this.shape = shape;
    this.geometry.setShape(shape, entity, place === "lateral");
    for (let row = 0; row < rows.length; row++) {
      const { operator, weighting } = rows[row];
      operator.setGeometry(this.geometry, Math.sqrt(this.geometry.scale));
      const parts = this.partsOfLines[row];
      if (!weighting || !parts) continue;
      const sizes = memo(knownSizes, mesh, () => shapeSizes(mesh));
      const { regions, degree } = weighting;
      const cell = { sizeInTime: sizes[2 * shape], sizeInSpace: sizes[2 * shape + 1], regions, degree };
      const weights = weighting.weights(cell)[this.purpose];
      this.weights[row] = weights;
      for (let p = 0; p < sampling.count; p++)
        this.lineFactors[row * sampling.count + p] = Math.sqrt(weights[parts[p]]);
    }
  }

  private buildOperator(row: number): void {
    const { dense, starts, columns, values, lineFactors } = this;
    const { cellSize, sampling, rows } = this.patch;
    const { targets, weights, varies } = rows[row].operator;
    const { count } = sampling;
    dense.fill(0);
    for (let j = 0; j < targets.length; j++) {
      const weight = weights[j];
      if (weight === 0) continue;
      const table = this.tables[row][j];
      const { size } = targets[j].element;
      for (let p = 0; p < count; p++) {
        const start = p * cellSize + targets[j].offset;
        for (let i = 0; i < size; i++) dense[start + i] += weight * table[p * size + i];
      }
    }
    if (varies) this.addVaryingTerms(row);

    let filled = starts[row * count];
    for (let p = 0; p < count; p++) {
      const factor = lineFactors[row * count + p];
      for (let i = 0; i < cellSize; i++) {
        if (dense[p * cellSize + i] === 0) continue;
        columns[filled] = i;
        values[filled++] = factor * dense[p * cellSize + i];
      }
      starts[row * count + p + 1] = filled;
    }
  }

  /** Adds the terms whose coefficients are functions to `dense`: their values at the points, or the moments of those. */
  private addVaryingTerms(row: number): void {
    const { dense, denseAtPoints, factors, samples } = this;
    const { mesh, cellSize, rows } = this.patch;
    const { targets, weights, coefficients } = rows[row].operator;
    const count = samples.length;
    factors.fill(0);
    for (let c = 1; c < coefficients.length; c++) {
      sampleData(mesh, coefficients[c], this.images, count, samples);
      for (let j = 0; j < targets.length; j++) {
        const weight = weights[c * targets.length + j];
        if (weight !== 0) for (let p = 0; p < count; p++) factors[j * count + p] += weight * samples[p];
      }
    }
    if (denseAtPoints !== dense) denseAtPoints.fill(0);
    for (let j = 0; j < targets.length; j++) {
      const table = this.pointTables[row][j];
      const { size } = targets[j].element;
      for (let p = 0; p < count; p++) {
        const factor = factors[j * count + p];
        const start = p * cellSize + targets[j].offset;
        if (factor !== 0) for (let i = 0; i < size; i++) denseAtPoints[start + i] += factor * table[p * size + i];
      }
    }
    if (denseAtPoints !== dense) this.addMomentsOfColumns();
  }

  private addMomentsOfColumns(): void {
    const { dense, denseAtPoints, modesAtPoints, sampledMoments: moments } = this;
    const { cellSize } = this.patch;
    const modeCount = moments.length;
    for (let i = 0; i < cellSize; i++) {
      moments.fill(0);
      for (let p = 0; p < this.samples.length; p++) {
        const value = denseAtPoints[p * cellSize + i];
        if (value === 0) continue;
        for (let mode = 0; mode < modeCount; mode++) moments[mode] += value * modesAtPoints[p * modeCount + mode];
      }
      for (let mode = 0; mode < modeCount; mode++) dense[mode * cellSize + i] += moments[mode];
    }
  }

  private buildData(row: number, index: number): void {
    const { data, lineFactors } = this;
    const { mesh, sampling, modes, rows } = this.patch;
    const { projected, source, alongNormal } = rows[row];
    const { count, one } = sampling;
    const first = row * count;
    let heldShare = 0;
    if (!projected) {
      sampleData(mesh, source, this.images, 1, this.samples);
      for (let p = 0; p < count; p++) data[first + p] = one[p] * this.samples[0];
    } else if (sampling === modes) {
      for (let p = 0; p < count; p++) data[first + p] = projected.moments[index * count + p];
    } else {
      heldShare = this.sampleProjectedSource(row, index, projected);
    }
    for (let i = 0; i < alongNormal.length; i++) this.addNormalSource(row, i);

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

  /** Sets `samples` to data at the points of the quadrature, times the roots of its weights, and takes their moments. */
  private sampleWithMoments(data: RowSource["source"]): void {
    const { samples, sampledMoments: moments, modesAtPoints } = this;
    const { one } = this.patch.quadrature as PointSampling;
    sampleData(this.patch.mesh, data, this.images, samples.length, samples);
    moments.fill(0);
    for (let p = 0; p < samples.length; p++) {
      samples[p] *= one[p];
      for (let mode = 0; mode < moments.length; mode++) {
        moments[mode] += samples[p] * modesAtPoints[p * moments.length + mode];
      }
    }
  }

  /**
   * Sets a row's lines of f to the source at the points. The points may miss a narrow feature or overrate it, so the moments
   * are those of the projection, and the remainder is no larger than the true one. Returns the share of the rest that f holds.
   */
  private sampleProjectedSource(row: number, index: number, projected: ProjectedData): number {
    const { data, samples, sampledMoments, modesAtPoints } = this;
    const modeCount = sampledMoments.length;
    const first = row * samples.length;
    this.sampleWithMoments(this.patch.rows[row].source);
    let sampledRest = 0;
    for (let p = 0; p < samples.length; p++) {
      let polynomial = 0;
      for (let mode = 0; mode < modeCount; mode++) {
        samples[p] -= sampledMoments[mode] * modesAtPoints[p * modeCount + mode];
        polynomial += projected.moments[index * modeCount + mode] * modesAtPoints[p * modeCount + mode];
      }
      data[first + p] = polynomial;
      sampledRest += samples[p] ** 2;
    }
    const rest = projected.rests[index];
    const shrink = sampledRest > rest ? Math.sqrt(rest / sampledRest) : 1;
    for (let p = 0; p < samples.length; p++) data[first + p] += shrink * samples[p];
    return sampledRest < rest ? sampledRest / rest : 1;
  }

  /** Adds the part of a row's source that goes with one component of the normal. */
  private addNormalSource(row: number, component: number): void {
    const { sampling, modes, rows } = this.patch;
    this.sampleWithMoments(rows[row].alongNormal[component]);
    const vector = sampling === modes ? this.sampledMoments : this.samples;
    const normal = this.geometry.normal[component];
    for (let p = 0; p < vector.length; p++) this.data[row * vector.length + p] += normal * vector[p];
  }
}
