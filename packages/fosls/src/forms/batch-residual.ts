import type { Degree } from "@st/core";
import { range } from "@st/core/internal";
import { sampleData } from "../sample-data.js";
import { BATCH, type BatchPlan, PARTS } from "./batch-plan.js";
import { type RowGeometry, rowGeometryOf } from "./row-geometry.js";
import { WEIGHTS_PER_SHAPE, weightsByShape } from "./shape-weights.js";
import { sourceParts } from "./source-parts.js";
import type { Purpose } from "./weighting.js";
import type { Measurement, Workset } from "./workset.js";

const ORIGIN = new Float64Array(4);

/** The residuals of a workset with constant coefficients, on a batch of prisms at a time. */
export class BatchResidual {
  private readonly workset: Workset;
  private readonly plan: BatchPlan;
  private readonly purpose: Purpose;
  private readonly geometries: readonly RowGeometry[];
  private readonly weights: readonly (Float64Array | undefined)[];
  /** For each row whose source is a constant, its first moment. */
  private readonly constants: readonly number[];
  /**
   * For each cell of the batch: its shape, its duration, and the root of the length of the workset's entity in time.
   */
  private readonly shapes = new Int32Array(BATCH);
  private readonly durations = new Float64Array(BATCH);
  private readonly roots = new Float64Array(BATCH);
  /** For each cell of the batch: the squared norm of what the lines do not hold, and the part that is slow in time. */
  private readonly rests = new Float64Array(BATCH);
  private readonly slowRests = new Float64Array(BATCH);

  constructor(workset: Workset, plan: BatchPlan, purpose: Purpose) {
    const { rows, mesh, modes } = workset;
    this.workset = workset;
    this.plan = plan;
    this.purpose = purpose;
    this.geometries = rows.map((row) => rowGeometryOf(workset, row));
    this.weights = rows.map(({ weighting }) => weighting && weightsByShape(workset, weighting));
    const sample = new Float64Array(1);
    this.constants = rows.map(({ source, projected }) => {
      if (!projected) sampleData(mesh, sourceParts(source).plain, ORIGIN, 1, sample);
      return modes.one[0] * sample[0];
    });
  }

  /** The squared norms of the residuals of a function on each cell; with `degrees`, also their parts. */
  measure(cellValues: Float64Array, degrees?: Degree): Measurement {
    const { cells, modes, rows } = this.workset;
    const { algebra } = this.plan;
    const linesUpTo = (time: number, space: number): number[] =>
      range(rows.length * modes.count).filter((line) => {
        const [inTime, inSpace] = modes.modeDegrees[line % modes.count];
        return inTime <= time && inSpace <= space;
      });
    const squares = this.plan.squares(JSON.stringify(degrees ?? null), () => [
      linesUpTo(Infinity, Infinity),
      ...(degrees ? [linesUpTo(degrees.time, Infinity), linesUpTo(degrees.time, degrees.space)] : []),
    ]);
    const sums = algebra.view(squares.block);
    const totals = new Float64Array(cells.length);
    const parts = degrees && { slow: new Float64Array(cells.length), smooth: new Float64Array(cells.length) };
    for (let first = 0; first < cells.length; first += BATCH) {
      const count = this.evaluate(first, cellValues);
      squares.update();
      for (let c = 0; c < count; c++) {
        totals[first + c] = sums[c] + this.rests[c];
        if (!parts) continue;
        parts.slow[first + c] = sums[BATCH + c] + this.slowRests[c];
        parts.smooth[first + c] = sums[2 * BATCH + c];
      }
    }
    return { totals, parts };
  }

  /** Adds Bᵀ(f − B x) to the loads on the coefficients of all cells, or of the active ones, and returns ‖B x − f‖². */
  addDefect(cellValues: Float64Array, loads: Float64Array, active?: Uint8Array): number {
    const { cells, cellSize, modes, rows } = this.workset;
    const { plan } = this;
    const squares = plan.squares("null", () => [range(rows.length * modes.count)]);
    const sums = plan.algebra.view(squares.block);
    const gradients = plan.algebra.view(plan.coefficients);
    let functional = 0;
    for (let first = 0; first < cells.length; first += BATCH) {
      if (active && !cells.subarray(first, first + BATCH).some((cell) => active[cell])) continue;
      const count = this.evaluate(first, cellValues);
      squares.update();
      plan.transpose();
      for (let c = 0; c < count; c++) {
        if (active && !active[cells[first + c]]) continue;
        functional += sums[c];
        const start = cells[first + c] * cellSize;
        for (let i = 0; i < cellSize; i++) loads[start + i] -= gradients[i * BATCH + c];
      }
    }
    return functional;
  }

  /** Evaluates the lines on the batch that starts at this index of the workset, and returns the number of its cells. */
  evaluate(first: number, cellValues: Float64Array): number {
    const { mesh, cells, cellSize, place, rows } = this.workset;
    const { plan, shapes, durations, roots } = this;
    const { doubles } = plan.algebra.kernels;
    const count = Math.min(BATCH, cells.length - first);
    const entries = mesh.reference.dimension ** 2;
    for (let c = 0; c < count; c++) {
      const cell = cells[first + c];
      shapes[c] = mesh.shapes[cell];
      durations[c] = mesh.jacobians[shapes[c] * entries];
      roots[c] = place === "start" || place === "end" ? 1 : Math.sqrt(Math.abs(durations[c]));
      let to = (plan.coefficients.address >>> 3) + c;
      for (let from = cell * cellSize, end = from + cellSize; from < end; from++, to += BATCH) {
        doubles[to] = cellValues[from];
      }
    }
    this.rests.fill(0);
    this.slowRests.fill(0);
    for (let row = 0, factors = plan.factors.address >>> 3; row < rows.length; row++) {
      this.setWeights(row, count);
      factors = this.setFactors(row, count, factors);
      this.setSource(row, first, count, factors - BATCH);
    }
    plan.evaluate();
    return count;
  }

  private setWeights(row: number, count: number): void {
    const { doubles } = this.plan.algebra.kernels;
    const table = this.weights[row];
    const to = (this.plan.weights.address >>> 3) + PARTS.length * row * BATCH;
    if (!table) return void doubles.fill(1, to, to + PARTS.length * BATCH);
    const offset = this.purpose === "solve" ? 0 : PARTS.length;
    for (let c = 0; c < count; c++) {
      const from = WEIGHTS_PER_SHAPE * this.shapes[c] + offset;
      for (let part = 0; part < PARTS.length; part++) doubles[to + part * BATCH + c] = table[from + part];
    }
  }

  /** Writes a row's factors from the index `to` on, and returns the index after them. */
  private setFactors(row: number, count: number, to: number): number {
    const { doubles } = this.plan.algebra.kernels;
    const geometry = this.geometries[row];
    const { factors, orders } = geometry;
    for (let c = 0; c < count; c++) {
      const from = geometry.startOf(this.shapes[c]);
      const root = this.roots[c];
      for (let j = 0; j < orders.length; j++) {
        let factor = root * factors[from + j];
        for (let order = orders[j]; order > 0; order--) factor /= this.durations[c];
        doubles[to + j * BATCH + c] = factor;
      }
      doubles[to + orders.length * BATCH + c] = -root * factors[from + orders.length];
    }
    return to + (orders.length + 1) * BATCH;
  }

  /** Writes the moments of a row's source, and adds its rests. Its factors lie at the index `factors`. */
  private setSource(row: number, first: number, count: number, factors: number): void {
    const { plan, workset } = this;
    const { doubles } = plan.algebra.kernels;
    const { projected, source } = workset.rows[row];
    const to = (plan.moments.address >>> 3) + plan.sourceRows[row] * BATCH;
    if (!projected) {
      if (source !== 0) doubles.fill(this.constants[row], to, to + BATCH);
      return;
    }
    const { moments, rests, slowRests } = projected;
    const modeCount = workset.modes.count;
    const weights = (plan.weights.address >>> 3) + PARTS.length * row * BATCH;
    for (let c = 0; c < count; c++) {
      const k = first + c;
      for (let mode = 0; mode < modeCount; mode++) doubles[to + mode * BATCH + c] = moments[k * modeCount + mode];
      const scale = doubles[factors + c] ** 2;
      const slow = scale * doubles[weights + BATCH + c] * slowRests[k];
      const fast = scale * doubles[weights + 2 * BATCH + c] * Math.max(0, rests[k] - slowRests[k]);
      this.slowRests[c] += slow;
      this.rests[c] += slow + fast;
    }
  }
}
