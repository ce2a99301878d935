import type { Element } from "@st/core";
import { type ElementFactors, factorsOf } from "@st/elements/internal";

/** A derivative of an element's basis at fixed reference points. */
export interface PointBasis {
  /** Sets `values[point * components + component]` to the sum of the basis with the coefficients from `first` on. */
  combine(coefficients: Float64Array, first: number, values: Float64Array): void;
}

/** Reorders a table of `tabulate` into a matrix with a row for each point and component. */
function byRows(table: Float64Array, { size, components }: Element): Float64Array {
  if (components === 1) return table;
  const matrix = new Float64Array(table.length);
  for (let start = 0; start < table.length; start += size * components) {
    for (let i = 0; i < size; i++) {
      for (let c = 0; c < components; c++) matrix[start + c * size + i] = table[start + i * components + c];
    }
  }
  return matrix;
}

/** Sets `rows` entries of `product` from `at` on to the rows of `matrix` from `firstRow` on, times `vector`. */
function multiply(
  matrix: Float64Array,
  firstRow: number,
  rows: number,
  vector: Float64Array,
  product: Float64Array,
  at: number,
): void {
  const size = vector.length;
  let row = 0;
  // Three sums at once do not wait for each other.
  for (; row + 3 <= rows; row += 3) {
    let first = 0;
    let second = 0;
    let third = 0;
    for (let i = 0, k = (firstRow + row) * size; i < size; i++, k++) {
      const entry = vector[i];
      first += matrix[k] * entry;
      second += matrix[k + size] * entry;
      third += matrix[k + 2 * size] * entry;
    }
    product[at + row] = first;
    product[at + row + 1] = second;
    product[at + row + 2] = third;
  }
  for (; row < rows; row++) {
    let sum = 0;
    for (let i = 0, k = (firstRow + row) * size; i < size; i++, k++) sum += matrix[k] * vector[i];
    product[at + row] = sum;
  }
}

function plainBasis(element: Element, points: Float64Array, derivative: readonly number[]): PointBasis {
  const matrix = byRows(element.tabulate(points, derivative), element);
  const own = new Float64Array(element.size);
  return {
    combine(coefficients, first, values) {
      for (let i = 0; i < own.length; i++) own[i] = coefficients[first + i];
      multiply(matrix, 0, matrix.length / own.length, own, values, 0);
    },
  };
}

/** Sums over the basis in time first, once for each run of points with the same time, and then over that in space. */
function productBasis(factors: ElementFactors, points: Float64Array, derivative: readonly number[]): PointBasis {
  const { time, space, indices } = factors;
  const d = space.cell.dimension;
  const count = points.length / (d + 1);
  const places = new Float64Array(count * d);
  const runStarts: number[] = [];
  for (let p = 0; p < count; p++) {
    for (let i = 0; i < d; i++) places[p * d + i] = points[p * (d + 1) + 1 + i];
    if (p === 0 || points[p * (d + 1)] !== points[(p - 1) * (d + 1)]) runStarts.push(p);
  }
  const times = Float64Array.from(runStarts, (p) => points[p * (d + 1)]);
  runStarts.push(count);
  const timeAxes = derivative.filter((axis) => axis === 0);
  const spaceAxes = derivative.filter((axis) => axis > 0).map((axis) => axis - 1);
  const inTime = time.tabulate(times, timeAxes);
  const inSpace = byRows(space.tabulate(places, spaceAxes), space);
  const atTime = new Float64Array(space.size);
  return {
    combine(coefficients, first, values) {
      for (let run = 0; run < times.length; run++) {
        atTime.fill(0);
        for (let i = 0; i < time.size; i++) {
          const weight = inTime[run * time.size + i];
          if (weight === 0) continue;
          for (let j = 0, k = i * atTime.length; j < atTime.length; j++, k++) {
            atTime[j] += weight * coefficients[first + indices[k]];
          }
        }
        const firstRow = runStarts[run] * space.components;
        const rows = runStarts[run + 1] * space.components - firstRow;
        multiply(inSpace, firstRow, rows, atTime, values, firstRow);
      }
    },
  };
}

/** Tabulates an element, factor by factor if it is a product of one in time and one in space. */
export function pointBasis(element: Element, points: Float64Array, derivative: readonly number[]): PointBasis {
  const factors = factorsOf(element);
  return factors ? productBasis(factors, points, derivative) : plainBasis(element, points, derivative);
}
