// Dubiner's orthonormal polynomials on a simplex of any dimension, and their products.
//
// With s = 1 − xᵢ₊₁ − … − xₙ₋₁, coordinate i contributes the factor sᵐ Pₘ^(α, 0)(2xᵢ/s − 1). Its recurrence multiplies
// by affine functions only, so it has no singular points and carries derivatives along by the product rule.
import type { ReferenceCell } from "@st/core";
import { cartesianProduct, range, unitVector } from "@st/core/internal";
import { jacobiRecurrence } from "./gauss.js";

/** An L2-orthonormal basis of the polynomials up to a total degree in each factor of a reference cell. */
export interface OrthonormalBasis {
  /** The number of functions. */
  readonly size: number;
  /** For each function, its degree in each factor. The first function is the constant. */
  readonly degrees: readonly (readonly number[])[];
  /** `values[point * size + function]` at `count` points, differentiated once along each axis in `derivative`. */
  tabulate(points: ArrayLike<number>, count: number, derivative?: readonly number[]): Float64Array;
}

/** Slot `target` becomes `keep` times itself, plus (constant + gradient · x) times slot `source`. */
interface Instruction {
  readonly target: number;
  readonly keep: number;
  readonly source: number;
  readonly constant: number;
  readonly gradient: readonly number[];
}

/** The recurrences of one simplex as a straight-line program. Slot 0 holds 1 at the start, and slot 1 is scratch. */
function simplexProgram(n: number, degree: number): { program: Instruction[]; functions: SimplexFunction[] } {
  const program: Instruction[] = [];
  let functions: SimplexFunction[] = [{ slot: 0, degree: 0, scale: 1 }];
  let slots = 2;
  for (let i = 0; i < n; i++) {
    const shrink = range(n).map((j) => (j > i ? -1 : 0));
    const own = unitVector(n, i);
    functions = functions.flatMap((base) => {
      const chain = [base.slot];
      for (let m = 0; base.degree + m < degree; m++) {
        const { slope, shift, previous } = jacobiRecurrence(2 * base.degree + i, m);
        const gradient = shrink.map((s, j) => 2 * slope * own[j] + (shift - slope) * s);
        const target = slots++;
        if (m > 0) {
          program.push({ target: 1, keep: 0, source: chain[m - 1], constant: 1, gradient: shrink });
          program.push({ target, keep: 0, source: 1, constant: 1, gradient: shrink });
        }
        program.push({ target, keep: -previous, source: chain[m], constant: shift - slope, gradient });
        chain.push(target);
      }
      const scale = (m: number): number => base.scale * Math.sqrt(2 * (base.degree + m) + i + 1);
      return chain.map((slot, m) => ({ slot, degree: base.degree + m, scale: scale(m) }));
    });
  }
  return { program, functions: functions.sort((a, b) => a.degree - b.degree) };
}

/**
 * A polynomial that a program computes: the slot that holds it, its total degree, and the factor that normalises it.
 */
interface SimplexFunction {
  readonly slot: number;
  readonly degree: number;
  readonly scale: number;
}

/** Runs a program at one point. Entry S of a slot is its derivative along the subset S of `axes`. */
function execute(program: readonly Instruction[], x: Float64Array, axes: readonly number[], slots: Float64Array): void {
  const width = 1 << axes.length;
  slots[0] = 1;
  for (const { target, keep, source, constant, gradient } of program) {
    let factor = constant;
    for (let j = 0; j < gradient.length; j++) factor += gradient[j] * x[j];
    for (let subset = 0; subset < width; subset++) {
      let value = keep * slots[target * width + subset] + factor * slots[source * width + subset];
      for (let k = 0; k < axes.length; k++) {
        if ((subset >> k) & 1) value += gradient[axes[k]] * slots[source * width + (subset ^ (1 << k))];
      }
      slots[target * width + subset] = value;
    }
  }
}

/**
 * The orthonormal basis of the polynomials with these total degrees in the factors of the cell.
 *
 * @example
 * ```ts
 * import { referenceCell } from "st-fem/core";
 * import { orthonormalBasis } from "st-fem/elements";
 *
 * const legendre = orthonormalBasis(referenceCell([1]), [2]);
 * console.log(legendre.tabulate([1], 1)); // 1, √3 and √5 at x = 1
 * ```
 */
export function orthonormalBasis(cell: ReferenceCell, degrees: readonly number[]): OrthonormalBasis {
  const factors = cell.factors.map((n, f) => ({ n, ...simplexProgram(n, degrees[f]) }));
  const size = factors.reduce((product, { functions }) => product * functions.length, 1);
  return {
    size,
    degrees: cartesianProduct(factors.map(({ functions }) => functions.map(({ degree }) => degree))),
    tabulate(points, count, derivative = []) {
      const values = new Float64Array(count * size).fill(1);
      let firstAxis = 0;
      let stride = size;
      for (const { n, program, functions } of factors) {
        const axes = derivative.map((axis) => axis - firstAxis).filter((axis) => axis >= 0 && axis < n);
        const width = 1 << axes.length;
        const slots = new Float64Array((functions.length + 1) * width);
        const x = new Float64Array(n);
        stride /= functions.length;
        for (let p = 0; p < count; p++) {
          for (let j = 0; j < n; j++) x[j] = points[p * cell.dimension + firstAxis + j];
          execute(program, x, axes, slots);
          for (let i = 0; i < size; i++) {
            const { slot, scale } = functions[Math.floor(i / stride) % functions.length];
            values[p * size + i] *= scale * slots[slot * width + width - 1];
          }
        }
        firstAxis += n;
      }
      return values;
    },
  };
}
