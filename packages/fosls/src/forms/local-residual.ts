import { LocalForm } from "./local-form.js";
import type { PointSampling } from "./sampling.js";
import type { VaryingTerms } from "./varying-terms.js";
import type { Purpose } from "./weighting.js";
import type { Workset } from "./workset.js";

/**
 * The residual B x − f of a workset on one cell at a time. Where coefficients vary it applies their terms without
 * forming B, which costs far less.
 */
export class LocalResidual {
  /** B x − f. */
  readonly lines: Float64Array;
  /** For each row, the squared norm of what the lines do not hold, and the part of that which is slow in time. */
  readonly rests: Float64Array;
  readonly slowRests: Float64Array;
  private readonly workset: Workset;
  private readonly purpose: Purpose;
  private readonly form: LocalForm;
  private readonly values: Float64Array;
  private readonly polynomial: Float64Array;
  private readonly vector: Float64Array;
  private first = 0;

  constructor(workset: Workset, purpose: Purpose) {
    this.workset = workset;
    this.purpose = purpose;
    this.form = new LocalForm(workset, purpose, "constant");
    this.lines = new Float64Array(this.form.data.length);
    this.rests = new Float64Array(workset.rows.length);
    this.slowRests = new Float64Array(workset.rows.length);
    this.values = new Float64Array(workset.quadrature?.count ?? 0);
    this.polynomial = new Float64Array(this.values.length);
    this.vector = new Float64Array(workset.sampling.count);
  }

  /** Evaluates the residual of a function on the cell with this index in the workset. */
  evaluate(index: number, cellValues: Float64Array): void {
    this.first = this.workset.cells[index] * this.workset.cellSize;
    this.form.moveTo(index);
    this.evaluateAnother(cellValues);
  }

  /** Evaluates that of another function on the same cell, which need not sample the coefficients again. */
  evaluateAnother(cellValues: Float64Array): void {
    const { form, lines, rests, slowRests, first } = this;
    const { starts, columns, values, data, varying } = form;
    for (let line = 0, j = 0; line < lines.length; line++) {
      let value = -data[line];
      for (const end = starts[line + 1]; j < end; j++) value += values[j] * cellValues[first + columns[j]];
      lines[line] = value;
    }
    for (let row = 0; row < rests.length; row++) {
      rests[row] = form.rests[row];
      slowRests[row] = form.slowRests[row];
      if (varying) this.addVaryingTerms(varying, row, cellValues);
    }
  }

  /** Adds Bᵀ(f − B x), for the last evaluation, to the loads on the coefficients of all cells. */
  addDefect(loads: Float64Array): void {
    const { form, lines, first, vector } = this;
    const { starts, columns, values, varying, lineFactors, transform } = form;
    for (let line = 0, j = 0; line < lines.length; line++) {
      for (const end = starts[line + 1]; j < end; j++) loads[first + columns[j]] -= values[j] * lines[line];
    }
    const { rows, sampling, modes } = this.workset;
    for (let row = 0; varying && transform && row < rows.length; row++) {
      if (!rows[row].operator.varies) continue;
      const start = row * vector.length;
      for (let p = 0; p < vector.length; p++) vector[p] = -lineFactors[start + p] * lines[start + p];
      if (sampling === modes) transform.toValues(vector, this.values);
      else for (let p = 0; p < vector.length; p++) this.values[p] = vector[p] / sampling.one[p];
      varying.applyTransposed(row, this.values, loads, first);
    }
  }

  private addVaryingTerms(varying: VaryingTerms, row: number, cellValues: Float64Array): void {
    const { values, vector, lines } = this;
    const { sampling, modes } = this.workset;
    const { transform, lineFactors } = this.form;
    const start = row * vector.length;
    varying.apply(row, cellValues, this.first, values.fill(0));
    if (sampling === modes) transform?.toMoments(values, vector);
    else for (let p = 0; p < vector.length; p++) vector[p] = sampling.one[p] * values[p];
    for (let p = 0; p < vector.length; p++) lines[start + p] += lineFactors[start + p] * vector[p];
    if (sampling === modes && this.purpose === "estimate") this.addRestAtPoints(row);
  }

  /** Adds what the varying terms and the source leave beyond the modes. The solve ignores it, but it is an error. */
  private addRestAtPoints(row: number): void {
    const { values, vector, polynomial } = this;
    const { transform, geometry, weights, sourcesAtPoints } = this.form;
    const quadrature = this.workset.quadrature as PointSampling;
    const root = Math.sqrt(geometry.scale);
    for (let p = 0; p < values.length; p++) values[p] -= root * sourcesAtPoints[row][p];
    transform?.toMoments(values, vector);
    transform?.toValues(vector, polynomial);
    let rest = 0;
    for (let p = 0; p < values.length; p++) {
      values[p] = quadrature.one[p] * (values[p] - polynomial[p]);
      rest += values[p] ** 2;
    }
    const slow = Math.min(rest, quadrature.slowPart(values, Math.max(0, this.workset.modes.degrees[0] - 1)));
    const { fastInSpace, fastInTime } = weights[row];
    this.slowRests[row] += fastInSpace * slow;
    this.rests[row] += fastInSpace * slow + fastInTime * (rest - slow);
  }
}
