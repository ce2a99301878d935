import type { Degree } from "@st/core";
import { batchPlanOf } from "./batch-plan.js";
import { BatchResidual } from "./batch-residual.js";
import { LocalForm, type Patch } from "./local-form.js";
import { LocalResidual } from "./local-residual.js";

/** Squared norms of the residuals of a patch, for each of its cells. */
export interface Measurement {
  readonly totals: Float64Array;
  /** What has at most the given degree in time, and what has at most the given degrees in time and in space. */
  readonly parts?: { readonly slow: Float64Array; readonly smooth: Float64Array };
}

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

/** The squared norms of the residuals of a patch with varying coefficients, for each of its cells. */
function measureVarying(patch: Patch, cellValues: Float64Array): Float64Array {
  const residual = new LocalResidual(patch, "estimate");
  const { lines, rests } = residual;
  const totals = new Float64Array(patch.cells.length);
  for (let k = 0; k < totals.length; k++) {
    residual.evaluate(k, cellValues);
    totals[k] = total(rests);
    for (let line = 0; line < lines.length; line++) totals[k] += lines[line] * lines[line];
  }
  return totals;
}

/** The same with constant coefficients. */
function measureTotals(patch: Patch, cellValues: Float64Array): Float64Array {
  const { cells, cellSize, rows } = patch;
  const form = new LocalForm(patch, "estimate");
  const { starts, columns, values, data, rests } = form;
  const dataVary = rows.some(({ projected }) => projected);
  const totals = new Float64Array(cells.length);
  // Most lines of B are empty for low degrees; those without data are skipped.
  const lines = new Int32Array(data.length);
  let lineCount = 0;
  for (let k = 0; k < cells.length; k++) {
    if (form.moveTo(k)) {
      lineCount = 0;
      for (let line = 0; line < data.length; line++) {
        if (starts[line] < starts[line + 1] || data[line] !== 0 || dataVary) lines[lineCount++] = line;
      }
    }
    const first = cells[k] * cellSize;
    let square = 0;
    for (let l = 0, j = 0; l < lineCount; l++) {
      let value = -data[lines[l]];
      for (const end = starts[lines[l] + 1]; j < end; j++) value += values[j] * cellValues[first + columns[j]];
      square += value * value;
    }
    for (let row = 0; row < rests.length; row++) square += rests[row];
    totals[k] = square;
  }
  return totals;
}

function measureParts(patch: Patch, cellValues: Float64Array, degrees: Degree): Measurement {
  const { cells, rows, sampling } = patch;
  const { count } = sampling;
  const form = new LocalResidual(patch, "estimate");
  const { lines } = form;
  const [totals, slow, smooth] = [0, 1, 2].map(() => new Float64Array(cells.length));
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

/** Evaluates the residuals of a patch, but for the regularizing ones. On prisms, `degrees` asks for their parts too. */
export function measurePatch(patch: Patch, cellValues: Float64Array, degrees?: Degree): Measurement {
  const measured = { ...patch, rows: patch.rows.filter(({ regularizing }) => !regularizing) };
  const plan = batchPlanOf(measured);
  if (plan) return new BatchResidual(measured, plan, "estimate").measure(cellValues, degrees);
  if (degrees && patch.sampling.cell.factors.length === 2) return measureParts(measured, cellValues, degrees);
  return { totals: (patch.quadrature ? measureVarying : measureTotals)(measured, cellValues) };
}

/** The sum of all entries. */
export function total(values: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k];
  return sum;
}

/** The norm of the residuals of all patches together. */
export function normOver(patches: readonly Patch[], cellValues: Float64Array): number {
  return Math.sqrt(patches.reduce((sum, patch) => sum + total(measurePatch(patch, cellValues).totals), 0));
}
