import { addDefects } from "../assembly/defect.js";
import { functionalOf } from "../forms/functional.js";
import type { Workset } from "../forms/workset.js";
import type { State } from "../solution/field-values.js";
import { isFree } from "../space/codes.js";
import type { Field } from "../space/field.js";
import type { ConformingSpace } from "../space/space.js";
import { linearSpace } from "./linearized.js";

/**
 * The linear space of a nonlinear one, with two states that the iteration overwrites. So the equation is linearised,
 * and its plain data are integrated, only once for each mesh.
 */
export class Linearization {
  readonly space: ConformingSpace;
  readonly linear: ConformingSpace;
  readonly worksets: readonly Workset[];
  readonly slopesAt: State;
  readonly valuesAt: State;
  /** For each unknown, the index of its field among those in which the equation is nonlinear; or else their number. */
  readonly fieldOf: Uint8Array;

  constructor(space: ConformingSpace) {
    const { mesh, cellSize, formulation, unknowns } = space;
    this.space = space;
    this.slopesAt = { space, cellValues: new Float64Array(mesh.cellCount * cellSize) };
    this.valuesAt = { space, cellValues: new Float64Array(mesh.cellCount * cellSize) };
    this.linear = linearSpace(space, { slopesAt: this.slopesAt, valuesAt: this.valuesAt });
    this.worksets = functionalOf(this.linear);
    const inCell = new Uint8Array(cellSize).fill(formulation.nonlinearIn.length);
    formulation.nonlinearIn.forEach((name, index) => {
      const { offset, copies, element } = formulation.fields.get(name) as Field;
      inCell.fill(index, offset, offset + copies * element.size);
    });
    this.fieldOf = new Uint8Array(space.dofs);
    unknowns.codes.forEach((code, k) => {
      if (isFree(code)) this.fieldOf[code] = inCell[k % cellSize];
    });
  }

  /** Sets the state at which the linear residual is the nonlinear one, and returns its cell values. */
  setValues(unknowns: Float64Array): Float64Array {
    this.valuesAt.cellValues.set(this.space.expand(unknowns));
    return this.valuesAt.cellValues;
  }

  /**
   * The residual at some unknowns, on all cells or on the active ones, and its loads Bᵀ(f − B x) on the cells'
   * coefficients.
   */
  residualAt(unknowns: Float64Array, active?: Uint8Array): { loads: Float64Array; residual: number; scale: number } {
    const cellValues = this.setValues(unknowns);
    const loads = new Float64Array(cellValues.length);
    const part = (isStart: boolean): number =>
      addDefects(
        this.worksets.filter(({ place }) => (place === "start") === isStart),
        cellValues,
        loads,
        active,
      );
    // The misfit of rough initial values may be large and carry a penalty. It says nothing of the errors later on.
    const later = part(false);
    return { loads, residual: Math.sqrt(later + part(true)), scale: Math.sqrt(later) };
  }

  /** Sets both states. */
  setSlopes(unknowns: Float64Array): void {
    this.slopesAt.cellValues.set(this.setValues(unknowns));
  }

  /**
   * The norm in which each field that makes the equation nonlinear counts relative to its size. The others follow them.
   */
  normNear(unknowns: Float64Array, first: Float64Array): (step: Float64Array) => number {
    const sizes = this.squares(unknowns);
    const steps = this.squares(first);
    const scales = sizes.map((square, f) => square + steps[f] || 1);
    return (step) => Math.sqrt(this.squares(step).reduce((sum, square, f) => sum + square / scales[f], 0));
  }

  /** The Euclidean length of the part of a vector that lies in those fields. */
  length(vector: Float64Array): number {
    return Math.sqrt(this.squares(vector).reduce((sum, square) => sum + square, 0));
  }

  private squares(vector: Float64Array): Float64Array {
    const squares = new Float64Array(this.space.formulation.nonlinearIn.length + 1);
    for (let i = 0; i < vector.length; i++) squares[this.fieldOf[i]] += vector[i] * vector[i];
    return squares.subarray(0, -1);
  }
}
