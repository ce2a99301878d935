// If no coefficient varies in time, a row of the functional has the same spatial factor at all times. It acts on three
// channels: the values of the states, their time derivatives, and the fluxes. This file describes those factors as
// plain data, so that two descriptions can be compared, and equal ones can share their matrices.
import { bodyFactor, type Mesh, type PartWeights, physicalPoint, referenceCell, valueAt } from "@st/core";
import { centreOf, dependsOnTime, isComposed } from "@st/core/internal";
import { CellGeometry } from "../cell-geometry.js";
import { CellSampler } from "../forms/cell-sampler.js";
import { type ModalSampling, modalSampling, pointSampling, type Sampling } from "../forms/sampling.js";
import { tensorPoints } from "../forms/tensor-points.js";
import type { Weighting } from "../forms/weighting.js";
import type { Row, Workset } from "../forms/workset.js";
import { cellFrame, createFrame, mapToFrame, sampleData } from "../sample-data.js";
import type { FieldGroups } from "./field-groups.js";
import type { ProductMesh } from "./product-mesh.js";

/** Weights that differ by less than this share are the same. */
const SAME_WEIGHT = 1e-12;

/** A spatial derivative of one component of one copy of an element. */
export interface SpatialTerm {
  readonly channel: "value" | "rate" | "flux";
  /** The copy's first function within its group of fields, and their number. */
  readonly first: number;
  readonly size: number;
  /** The functions' moments or weighted values at points, as `table[entry * size + function]`. */
  readonly table: Float64Array;
}

/** The weights of one row on the cells of a workset. */
export interface RowWeights {
  /** So many of the first lines are moments. The others are fast in space. */
  readonly momentCount: number;
  /** Two a cell, for those two kinds of lines, on the modes in time that the fluxes have. */
  readonly slow: Float64Array;
  /** Present if the highest mode in time has other weights: one a cell, times a factor for each interval. */
  readonly top?: Float64Array;
  /** Present if a penalty enforces the moments of a boundary condition: for each cell, their weight without it. */
  readonly unenforced?: Float64Array;
}

/** The spatial factor of one row on the cells of a workset. */
export interface SpatialRow extends RowWeights {
  readonly terms: readonly SpatialTerm[];
  /** The entries of the terms' tables. */
  readonly entries: number;
  /** Whether those are points, and each has its own factor. */
  readonly varies: boolean;
  /** By cell and term, and then by point if the row varies. */
  readonly factors: Float64Array;
  /** Present if the values at the points become moments: `modes[point * lines + line]`. */
  readonly modes?: Float64Array;
}

/** Rows on some spatial cells, or on one facet of each. */
export interface SpatialWorkset {
  readonly atStart: boolean;
  /** Ascending. */
  readonly cells: Int32Array;
  readonly rows: readonly SpatialRow[];
}

/** The functional, split into space and time. */
export interface SeparatedFunctional {
  readonly worksets: readonly SpatialWorkset[];
  /** For each row with weights `top`, in order: its factors for the intervals. */
  readonly profiles: readonly Float64Array[];
  /** The factor by which local weights raise the rows at t = 0. It is taken out of their spatial factors. */
  readonly startWeight: number;
}

/** Thrown within this file where a row is no product. */
class NotSeparable extends Error {}

function agree(a: number, b: number): boolean {
  return Math.abs(a - b) <= SAME_WEIGHT * Math.abs(a);
}

/** Whether no coefficient of a row changes in time, at the points where assembly samples them. */
function isSteady({ mesh, cells, quadrature }: Workset, { operator }: Row): boolean {
  if (!quadrature || !operator.varies) return true;
  if (operator.coefficients.some(isComposed)) return false;
  if (!operator.coefficients.some(dependsOnTime)) return true;
  const { count, points } = quadrature;
  const frame = createFrame();
  const images = new Float64Array(4 * count);
  const samples = new Float64Array(count);
  const spatialCount = count / quadrature.counts[0];
  for (const cell of cells) {
    mapToFrame(cellFrame(mesh, cell, frame), points, count, images);
    for (const coefficient of operator.coefficients) {
      if (typeof coefficient === "number") continue;
      sampleData(mesh, coefficient, images, count, samples);
      for (let q = 0; q < spatialCount; q++) {
        const value = coefficient(mesh.endTime / 2, images[4 * q + 1], images[4 * q + 2], images[4 * q + 3]);
        for (let p = q; p < count; p += spatialCount) if (!agree(value, samples[p])) return false;
      }
    }
  }
  return true;
}

/** Whether no coefficient of these worksets changes in time. */
export function areSteady(worksets: readonly Workset[]): boolean {
  const isFixed = (workset: Workset, row: Row): boolean =>
    workset.place === "start" ? !row.operator.coefficients.some(isComposed) : isSteady(workset, row);
  return worksets.every((workset) => workset.rows.every((row) => isFixed(workset, row)));
}

/** The interval that holds the middle of the time. */
function middleInterval({ durations }: ProductMesh): number {
  let left = durations.reduce((sum, duration) => sum + duration) / 2;
  return durations.findIndex((duration) => (left -= duration) < 0);
}

/** Splits the rows of one workset, with the coefficients that they have in the middle of one interval. */
class WorksetSplitter {
  readonly cells: Int32Array;
  private readonly prisms: Int32Array;
  private readonly duration: number;
  private readonly workset: Workset;
  private readonly mesh: Mesh;
  private readonly product: ProductMesh;
  private readonly groups: FieldGroups;
  private readonly geometry: CellGeometry;
  private readonly modes: ModalSampling;

  constructor(workset: Workset, product: ProductMesh, groups: FieldGroups) {
    const { mesh, entity } = workset;
    const simplex = referenceCell([mesh.domain.dimension]);
    const { spatialCount } = product;
    const interval = workset.place === "start" ? 0 : middleInterval(product);
    const cells = workset.cells.map((cell) => product.places[cell] - interval * spatialCount);
    this.cells = cells.filter((cell) => cell >= 0 && cell < spatialCount).sort();
    this.prisms = this.cells.map((cell) => product.prisms[interval * spatialCount + cell]);
    this.duration = product.durations[interval];
    this.workset = workset;
    this.mesh = mesh;
    this.product = product;
    this.groups = groups;
    this.geometry = new CellGeometry(mesh);
    this.modes = modalSampling(simplex, entity % simplex.entities.length, workset.modes.degrees.slice(1));
  }

  /** The spatial factor of a row. If its highest mode has weights of its own, their factors are added to `profiles`. */
  split(row: Row, profiles: Float64Array[]): SpatialRow {
    const { modes } = this;
    const { quadrature } = this.workset;
    const points =
      row.operator.varies && quadrature && pointSampling(modes.cell, modes.entity, quadrature.counts.slice(1));
    const sampling = points || modes;
    const terms = this.termsOf(row, sampling);
    const { factors, widths } = this.factorsOf(row, terms, points ? points.counts[0] : undefined);
    const hasValues = terms.some(({ channel }) => channel === "value");
    const weights = row.weighting
      ? this.weightsOf(row.weighting, widths, hasValues ? profiles : undefined)
      : { momentCount: 0, slow: new Float64Array(2 * widths.length).fill(1) };
    if (row.weighting && this.workset.place === "cylinder" && this.mesh.domain.symmetry)
      this.divideByBodyFactor(weights);
    const projection =
      points && this.workset.sampling === this.workset.modes ? points.polynomials(modes.degrees) : undefined;
    const unenforced =
      row.weighting && this.workset.place === "lateral" ? this.unenforced(row.weighting, widths, weights) : undefined;
    return {
      ...weights,
      unenforced,
      terms,
      entries: sampling.count,
      varies: sampling !== modes,
      factors,
      modes: projection,
    };
  }

  private unenforced(
    { weights, regions, degree }: Weighting,
    widths: Float64Array,
    { slow }: RowWeights,
  ): Float64Array | undefined {
    const sizeInTime = this.mesh.endTime;
    const plain = widths.map((sizeInSpace) => weights({ sizeInTime, sizeInSpace, regions, degree }).estimate.moments);
    return plain.some((weight, k) => weight < slow[2 * k]) ? plain : undefined;
  }

  /** Does to these weights what `perBodyFactor` does to those of one cell. */
  private divideByBodyFactor({ slow, top }: RowWeights): void {
    const { mesh } = this;
    const centre = centreOf(mesh.reference);
    this.prisms.forEach((prism, k) => {
      const factor = valueAt(bodyFactor(mesh.domain), physicalPoint(mesh, prism, centre));
      slow[2 * k] /= factor;
      slow[2 * k + 1] /= factor;
      if (top) top[k] /= factor;
    });
  }

  private termsOf({ operator }: Row, sampling: Sampling): SpatialTerm[] {
    const { state, flux } = this.groups;
    return operator.targets.map(({ offset, derivative, component }): SpatialTerm => {
      const inSpace = derivative.filter((axis) => axis > 0).map((axis) => axis - 1);
      const order = derivative.length - inSpace.length;
      const channels = state.copies.has(offset) ? (["value", "rate"] as const) : (["flux"] as const);
      const channel = channels.at(order);
      const copy = state.copies.get(offset) ?? flux.copies.get(offset);
      if (!copy || !channel || (this.workset.place === "start" && channel !== "value")) throw new NotSeparable();
      const { element, first } = copy;
      return { channel, first, size: element.size, table: sampling.table(element, inSpace, component) };
    });
  }

  /** The factors of the terms on an interval of length 1, and the widths of the cells. */
  private factorsOf(
    { operator }: Row,
    terms: readonly SpatialTerm[],
    pointsAcross: number | undefined,
  ): { factors: Float64Array; widths: Float64Array } {
    const { cells, mesh, geometry } = this;
    const { entity, place } = this.workset;
    const { prisms, duration } = this;
    const d = mesh.domain.dimension;
    const points = pointsAcross && tensorPoints(pointSampling(mesh.reference, entity, [1, pointsAcross]));
    const sampler = points ? new CellSampler(mesh, points, geometry) : undefined;
    const count = sampler?.points.count ?? 1;
    const factors = new Float64Array(cells.length * terms.length * count);
    const widths = new Float64Array(cells.length);
    const units = terms.map(({ channel }) => (channel === "rate" ? duration : 1));
    for (let k = 0, shape = -1; k < cells.length; k++) {
      const prism = prisms[k];
      if (mesh.shapes[prism] === shape) widths[k] = widths[k - 1];
      else {
        shape = mesh.shapes[prism];
        geometry.setShape(shape, entity, place === "lateral");
        operator.setGeometry(geometry, Math.sqrt(geometry.scale / (place === "start" ? 1 : duration)));
        widths[k] = Math.abs(geometry.spaceDeterminant) ** (1 / d);
      }
      sampler?.moveTo(prism);
      for (let c = 0; c < operator.coefficients.length; c++) {
        const samples = c > 0 ? sampler?.values(operator.coefficients[c]) : undefined;
        for (let j = 0; j < terms.length; j++) {
          const weight = units[j] * operator.weights[c * terms.length + j];
          const first = (k * terms.length + j) * count;
          for (let p = 0; p < count; p++) factors[first + p] += samples ? weight * samples[p] : weight;
        }
      }
    }
    return { factors, widths };
  }

  /** Checks that the weights are a product too. Without `profiles`, the highest mode plays no part in the row. */
  private weightsOf(weighting: Weighting, widths: Float64Array, profiles: Float64Array[] | undefined): RowWeights {
    const { regions, degree } = weighting;
    const atStart = this.workset.place === "start";
    const lengths = atStart ? [this.product.durations[0]] : [...new Set(this.product.durations)];
    const topMode = atStart ? 0 : this.groups.flux.time.size;
    const weightsAt = (sizeInTime: number, sizeInSpace: number): PartWeights =>
      weighting.weights({ sizeInTime, sizeInSpace, regions, degree }).solve;
    const slow = new Float64Array(2 * widths.length);
    const top = new Float64Array(widths.length);
    const profile = lengths.map((length) => weightsAt(length, widths[0]).fastInTime);
    let topDiffers = false;
    let topSeparates = true;
    for (let k = 0; k < widths.length; k++) {
      if (k > 0 && widths[k] === widths[k - 1]) {
        slow.copyWithin(2 * k, 2 * k - 2, 2 * k);
        top[k] = top[k - 1];
        continue;
      }
      for (let n = 0; n < lengths.length; n++) {
        const { moments, fastInSpace, fastInTime } = weightsAt(lengths[n], widths[k]);
        if (n === 0) {
          slow[2 * k] = moments;
          slow[2 * k + 1] = fastInSpace;
          top[k] = fastInTime / profile[0];
        }
        const isUniform = agree(fastInTime, moments) && agree(fastInTime, fastInSpace);
        const slowModesDiffer = topMode - 1 > degree.time && !isUniform;
        if (slowModesDiffer || !agree(moments, slow[2 * k]) || !agree(fastInSpace, slow[2 * k + 1])) {
          throw new NotSeparable();
        }
        topDiffers ||= topMode > degree.time && !isUniform;
        topSeparates &&= agree(fastInTime, top[k] * profile[n]);
      }
    }
    const momentCount = this.modes.modeDegrees.filter(([inSpace]) => inSpace <= degree.space).length;
    if (!topDiffers || !profiles) return { momentCount, slow };
    if (!topSeparates) throw new NotSeparable();
    profiles.push(this.product.durations.map((duration) => profile[lengths.indexOf(duration)]));
    return { momentCount, slow, top };
  }
}

/**
 * The factors in space and time of the worksets of a functional, if all its rows are products once their coefficients
 * are frozen.
 */
export function separate(
  worksets: readonly Workset[],
  product: ProductMesh,
  groups: FieldGroups,
): SeparatedFunctional | undefined {
  if (worksets.some(({ place }) => place === "end")) return undefined;
  const startLast = worksets.toSorted((a, b) => Number(a.place === "start") - Number(b.place === "start"));
  const profiles: Float64Array[] = [];
  const spatial: SpatialWorkset[] = [];
  try {
    for (const workset of startLast) {
      const splitter = new WorksetSplitter(workset, product, groups);
      if (splitter.cells.length === 0) continue;
      const rows = workset.rows.map((row) => splitter.split(row, profiles));
      spatial.push({ atStart: workset.place === "start", cells: splitter.cells, rows });
    }
  } catch (error) {
    if (error instanceof NotSeparable) return undefined;
    throw error;
  }
  const startRows = spatial.filter(({ atStart }) => atStart).flatMap(({ rows }) => rows);
  const startWeight = startRows.at(0)?.slow[1] || 1;
  for (const { slow } of startRows) for (let k = 0; k < slow.length; k++) slow[k] /= startWeight;
  return { worksets: spatial, profiles, startWeight };
}
