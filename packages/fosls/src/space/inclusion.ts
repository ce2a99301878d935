// A space of lower degree lies in one of higher degree on the same mesh. The inclusion is the same on every cell: the
// functionals of the higher element, applied to the basis of the lower one.
import type { Element, Functionals } from "@st/core";
import { applyFunctionals, factorsOf } from "@st/elements/internal";
import { functionalFactors, kronecker } from "../kronecker.js";
import { memo } from "../memo.js";
import { isFree } from "./codes.js";
import type { Field } from "./field.js";
import { type ConformingSpace, type Space, tablesOf } from "./space.js";
import { SMALLEST_ENTRY } from "./transfer-matrix.js";
import { gatherOnUnknowns } from "./unknowns.js";

const knownMatrices = new WeakMap<Element, WeakMap<Element, Float64Array>>();

/** A group of functionals of one element, applied to the basis of another. */
function groupOnBasis(owner: Element, group: Functionals, basis: Element): Float64Array {
  const ofOwner = factorsOf(owner);
  const ofBasis = factorsOf(basis);
  if (!ofOwner || !ofBasis) return applyFunctionals(group, basis.tabulate(group.points), basis.size);
  const { time, space } = functionalFactors(ofOwner, group.entity);
  return kronecker(
    ofBasis,
    groupOnBasis(ofOwner.time, time, ofBasis.time),
    groupOnBasis(ofOwner.space, space, ofBasis.space),
  );
}

/** The coefficients of the lower basis in the higher one, as `matrix[higher * lower.size + lower]`. */
function inclusionMatrix(lower: Element, higher: Element): Float64Array {
  const byLower = memo(knownMatrices, higher, () => new WeakMap<Element, Float64Array>());
  return memo(byLower, lower, () => {
    const matrix = new Float64Array(higher.size * lower.size);
    let filled = 0;
    for (const functionals of higher.functionals) {
      matrix.set(groupOnBasis(higher, functionals, lower), filled);
      filled += functionals.count * lower.size;
    }
    return matrix;
  });
}

/** How the functions of one space lie in a space with the same mesh and fields, but higher degrees. */
export class Inclusion {
  private readonly lower: ConformingSpace;
  private readonly higher: ConformingSpace;
  /** The inclusion on one cell: a sparse matrix with a row for each higher coefficient. */
  private readonly starts: Int32Array;
  private readonly columns: Int32Array;
  private readonly weights: Float64Array;

  constructor(lower: Space, higher: Space) {
    this.lower = tablesOf(lower);
    this.higher = tablesOf(higher);
    const starts = [0];
    const columns: number[] = [];
    const weights: number[] = [];
    for (const { name, element, copies } of this.higher.formulation.fields.values()) {
      const from = this.lower.formulation.fields.get(name) as Field;
      const matrix = inclusionMatrix(from.element, element);
      const { size } = from.element;
      for (let copy = 0; copy < copies; copy++) {
        for (let i = 0; i < element.size; i++) {
          for (let j = 0; j < size; j++) {
            if (Math.abs(matrix[i * size + j]) < SMALLEST_ENTRY) continue;
            columns.push(from.offset + copy * size + j);
            weights.push(matrix[i * size + j]);
          }
          starts.push(columns.length);
        }
      }
    }
    this.starts = Int32Array.from(starts);
    this.columns = Int32Array.from(columns);
    this.weights = Float64Array.from(weights);
  }

  /** The cell values of v − w in the higher space, for v in the higher space and w in the lower one. */
  difference(higherValues: Float64Array, lowerValues: Float64Array): Float64Array {
    const { starts, columns, weights } = this;
    const { cellSize, mesh } = this.higher;
    const difference = new Float64Array(higherValues.length);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const first = cell * this.lower.cellSize;
      for (let i = 0, k = 0; i < cellSize; i++) {
        let value = higherValues[cell * cellSize + i];
        for (const end = starts[i + 1]; k < end; k++) value -= weights[k] * lowerValues[first + columns[k]];
        difference[cell * cellSize + i] = value;
      }
    }
    return difference;
  }

  /** Restricts a linear functional to the lower space. It comes and goes as a load on the free unknowns. */
  restrictLoad(load: Float64Array): Float64Array {
    const { starts, columns, weights } = this;
    const { cellSize, mesh, unknowns } = this.higher;
    // Each unknown is a coefficient of several cells. The first of them takes its load.
    const left = load.slice();
    const cellLoads = new Float64Array(mesh.cellCount * this.lower.cellSize);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const first = cell * this.lower.cellSize;
      for (let i = 0; i < cellSize; i++) {
        const unknown = unknowns.codes[cell * cellSize + i];
        if (!isFree(unknown) || left[unknown] === 0) continue;
        for (let k = starts[i]; k < starts[i + 1]; k++) cellLoads[first + columns[k]] += weights[k] * left[unknown];
        left[unknown] = 0;
      }
    }
    return gatherOnUnknowns(this.lower.unknowns, cellLoads);
  }
}
