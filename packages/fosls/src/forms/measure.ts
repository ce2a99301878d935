import { type Degree, isPrism } from "@st/core";
import { batchPlanOf } from "./batch-plan.js";
import { BatchResidual } from "./batch-residual.js";
import { LocalForm } from "./local-form.js";
import { LocalResidual } from "./local-residual.js";
import type { Measurement, Workset } from "./workset.js";

/** The squared norm of the projection of a vector onto orthonormal ones. */
function projectedSquare(vector: Float64Array, onto: Float64Array): number {
  const modes = (onto.length / vector.length) | 0;
  let square = 0;
  for (let mode = 0; mode < modes; mode++) {
    let moment = 0;
    for (let p = 0; p < vector.length; p++) moment += vector[p] * onto[p * modes + mode];
    square += moment * moment;
  }
  return square;
}

/** For each function, the squared norms of the residuals of a workset with varying coefficients, on each of its cells. */
function measureVarying(workset: Workset, functions: readonly Float64Array[]): Float64Array[] {
  const residual = new LocalResidual(workset, "estimate");
  const { lines, rests } = residual;
  const totals = functions.map(() => new Float64Array(workset.cells.length));
  for (let k = 0; k < workset.cells.length; k++) {
    for (let f = 0; f < functions.length; f++) {
      if (f === 0) residual.evaluate(k, functions[f]);
      else residual.evaluateAnother(functions[f]);
      let square = total(rests);
      for (let line = 0; line < lines.length; line++) square += lines[line] * lines[line];
      totals[f][k] = square;
    }
  }
  return totals;
}

/** Adds the squares of these lines of B x − f, on the cell with the index `k` in the workset, to its total. */
function addSquares(
  form: LocalForm,
  lines: Int32Array,
  { cells, cellSize }: Workset,
  k: number,
  cellValues: Float64Array,
  totals: Float64Array,
): void {
  const { starts, columns, values, data } = form;
  const first = cells[k] * cellSize;
  let square = 0;
  for (let l = 0, j = 0; lines[l] >= 0; l++) {
    let value = -data[lines[l]];
    for (const end = starts[lines[l] + 1]; j < end; j++) value += values[j] * cellValues[first + columns[j]];
    square += value * value;
  }
  totals[k] += square;
}

/** The same for four cells from `k` on that share B and f. Each entry of B is then read once, which halves the time. */
function addSquaresOfFour(
  form: LocalForm,
  lines: Int32Array,
  { cells, cellSize }: Workset,
  k: number,
  cellValues: Float64Array,
  totals: Float64Array,
): void {
  const { starts, columns, values, data } = form;
  const first0 = cells[k] * cellSize;
  const first1 = cells[k + 1] * cellSize;
  const first2 = cells[k + 2] * cellSize;
  const first3 = cells[k + 3] * cellSize;
  for (let l = 0, j = 0; lines[l] >= 0; l++) {
    let value0 = -data[lines[l]];
    let value1 = value0;
    let value2 = value0;
    let value3 = value0;
    for (const end = starts[lines[l] + 1]; j < end; j++) {
      const entry = values[j];
      const column = columns[j];
      value0 += entry * cellValues[first0 + column];
      value1 += entry * cellValues[first1 + column];
      value2 += entry * cellValues[first2 + column];
      value3 += entry * cellValues[first3 + column];
    }
    totals[k] += value0 * value0;
    totals[k + 1] += value1 * value1;
    totals[k + 2] += value2 * value2;
    totals[k + 3] += value3 * value3;
  }
}

/** The squared norms of the residuals of a workset with constant coefficients, for each of its cells. */
function measureTotals(workset: Workset, cellValues: Float64Array): Float64Array {
  const form = new LocalForm(workset, "estimate");
  const { starts, data, rests } = form;
  const dataVary = workset.rows.some(({ projected }) => projected);
  const totals = new Float64Array(workset.cells.length);
  // Most lines of B are empty for low degrees; those without data are skipped. The list ends with −1.
  const lines = new Int32Array(data.length + 1);
  for (let k = 0; k < totals.length;) {
    if (form.moveTo(k)) {
      let lineCount = 0;
      for (let line = 0; line < data.length; line++) {
        if (starts[line] < starts[line + 1] || data[line] !== 0 || dataVary) lines[lineCount++] = line;
      }
      lines[lineCount] = -1;
    }
    let end = k + 1;
    while (end < totals.length && form.holdsFor(end)) end++;
    const first = k;
    for (; k + 4 <= end; k += 4) addSquaresOfFour(form, lines, workset, k, cellValues, totals);
    for (; k < end; k++) addSquares(form, lines, workset, k, cellValues, totals);
    const rest = total(rests);
    if (rest !== 0) for (let index = first; index < end; index++) totals[index] += rest;
  }
  return totals;
}

/** The squared norms of the residuals on each prism, and of their projections onto these degrees. */
function measureParts(workset: Workset, cellValues: Float64Array, degrees: Degree): Measurement {
  const { cells, rows, sampling } = workset;
  const { count } = sampling;
  const form = new LocalResidual(workset, "estimate");
  const { lines } = form;
  const totals = new Float64Array(cells.length);
  const slow = new Float64Array(cells.length);
  const smooth = new Float64Array(cells.length);
  const residual = new Float64Array(count);
  const polynomials = sampling.polynomials([degrees.time, degrees.space]);
  for (let k = 0; k < cells.length; k++) {
    form.evaluate(k, cellValues);
    for (let row = 0; row < rows.length; row++) {
      let square = 0;
      for (let p = 0; p < count; p++) {
        const value = lines[row * count + p];
        residual[p] = value;
        square += value * value;
      }
      totals[k] += square;
      slow[k] += sampling.slowPart(residual, degrees.time);
      smooth[k] += projectedSquare(residual, polynomials);
      totals[k] += form.rests[row];
      slow[k] += form.slowRests[row];
    }
  }
  return { totals, parts: { slow, smooth } };
}

/**
 * Evaluates the residuals of a workset, but for the regularizing ones. On prisms, `degrees` asks for their parts too.
 */
export function measureWorkset(workset: Workset, cellValues: Float64Array, degrees?: Degree): Measurement {
  const measured = withoutRegularizing(workset);
  const plan = batchPlanOf(measured);
  if (plan) return new BatchResidual(measured, plan, "estimate").measure(cellValues, degrees);
  if (degrees && isPrism(workset.sampling.cell)) return measureParts(measured, cellValues, degrees);
  return {
    totals: workset.quadrature ? measureVarying(measured, [cellValues])[0] : measureTotals(measured, cellValues),
  };
}

/** The totals of several functions. Coefficients that vary are sampled once for all. */
export function totalsOfEach(workset: Workset, functions: readonly Float64Array[]): Float64Array[] {
  if (workset.quadrature) return measureVarying(withoutRegularizing(workset), functions);
  return functions.map((cellValues) => measureWorkset(workset, cellValues).totals);
}

function withoutRegularizing(workset: Workset): Workset {
  return { ...workset, rows: workset.rows.filter(({ regularizing }) => !regularizing) };
}

/** The sum of all entries. */
export function total(values: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k];
  return sum;
}

/** The norm of the residuals of all worksets together. */
export function normOver(worksets: readonly Workset[], cellValues: Float64Array): number {
  return Math.sqrt(worksets.reduce((sum, workset) => sum + total(measureWorkset(workset, cellValues).totals), 0));
}
