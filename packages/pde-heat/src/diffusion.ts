import {
  type Coefficient,
  combine,
  type Data,
  InputError,
  multiplied,
  type PointFormula,
  pointwise,
  valueAt,
} from "@st/core";
import { combineByRegion, formatPoint, positive, range } from "@st/core/toolkit";

/** A matrix of coefficients, by rows. */
export type CoefficientMatrix = readonly (readonly Coefficient[])[];

/** A diffusion matrix A = L Lᵀ. Its coefficients refuse any point at which A is not symmetric positive definite. */
export interface Diffusion {
  /** A as it was given, with whatever derivatives it knows. */
  readonly given: CoefficientMatrix;
  readonly matrix: CoefficientMatrix;
  /** Lᵀ. */
  readonly root: CoefficientMatrix;
  /** L⁻¹. */
  readonly inverseRoot: CoefficientMatrix;
  /** The harmonic mean of the eigenvalues of A. */
  readonly size: Coefficient;
}

function where(point: readonly number[] | undefined): string {
  return point ? ` at the point ${formatPoint(point)}, time first` : "";
}

/** A, L and L⁻¹ at one point, each with d × d entries by rows. */
class Factors {
  readonly matrix: Float64Array;
  readonly lower: Float64Array;
  readonly inverse: Float64Array;
  private readonly entries: readonly Data[];
  private readonly d: number;
  private readonly point = new Float64Array(4);

  constructor(entries: readonly Data[]) {
    this.entries = entries;
    this.d = Math.sqrt(entries.length);
    [this.matrix, this.lower, this.inverse] = [0, 1, 2].map(() => new Float64Array(entries.length));
  }

  at(t: number, x: number, y: number, z: number): this {
    const { matrix, lower, inverse, d, point } = this;
    point[0] = t;
    point[1] = x;
    point[2] = y;
    point[3] = z;
    for (let k = 0; k < matrix.length; k++) matrix[k] = valueAt(this.entries[k], point);
    for (let i = 0; i < d; i++) {
      for (let j = 0; j <= i; j++) {
        let entry = matrix[i * d + j];
        const asymmetry = Math.abs(entry - matrix[j * d + i]);
        if (asymmetry > 1e-12 * (Math.abs(matrix[i * d + i]) + Math.abs(matrix[j * d + j]))) this.refuse("symmetric");
        for (let k = 0; k < j; k++) entry -= lower[i * d + k] * lower[j * d + k];
        if (i === j && !(entry > 1e-14 * matrix[i * d + i] && entry > 0)) this.refuse("positive definite");
        lower[i * d + j] = i === j ? Math.sqrt(entry) : entry / lower[j * d + j];
      }
      for (let j = 0; j <= i; j++) {
        let entry = i === j ? 1 : 0;
        for (let k = j; k < i; k++) entry -= lower[i * d + k] * inverse[k * d + j];
        inverse[i * d + j] = entry / lower[i * d + i];
      }
    }
    return this;
  }

  private refuse(property: string): never {
    const { d, matrix } = this;
    const rows = range(d).map((i) => `[${matrix.subarray(i * d, (i + 1) * d).join(", ")}]`);
    const varies = this.entries.some((entry) => typeof entry !== "number");
    const place = where(varies ? [...this.point.subarray(0, d + 1)] : undefined);
    throw new InputError(`the diffusion must be ${property}, but is [${rows.join(", ")}]${place}`, "diffusion");
  }
}

function matrixDiffusion(given: CoefficientMatrix, d: number): Diffusion {
  if (given.length !== d || given.some((row) => row.length !== d)) {
    throw new InputError(`the diffusion must be a scalar or a ${d} × ${d} matrix on this domain`, "diffusion");
  }
  const derived = (read: (factors: Factors) => number): Coefficient =>
    combineByRegion(given.flat(), (entries) => {
      const factors = new Factors(entries);
      if (entries.every((entry) => typeof entry === "number")) return read(factors.at(0, 0, 0, 0));
      return (t, x, y, z) => read(factors.at(t, x, y, z));
    });
  const square = (entry: (i: number, j: number) => Coefficient): CoefficientMatrix =>
    range(d).map((i) => range(d).map((j) => entry(i, j)));
  return {
    given,
    matrix: square((i, j) => derived(({ matrix }) => matrix[i * d + j])),
    root: square((i, j) => (j < i ? 0 : derived(({ lower }) => lower[j * d + i]))),
    inverseRoot: square((i, j) => (j > i ? 0 : derived(({ inverse }) => inverse[i * d + j]))),
    size: derived(({ inverse }) => d / inverse.reduce((total, entry) => total + entry * entry, 0)),
  };
}

/** Checks and factors a scalar or matrix diffusion in d dimensions. */
export function factorDiffusion(given: Coefficient | CoefficientMatrix, d: number): Diffusion {
  if (Array.isArray(given)) return matrixDiffusion(given, d);
  const size = positive(given as Coefficient, "diffusion", d);
  const diagonal = (entry: Coefficient): CoefficientMatrix =>
    range(d).map((i) => range(d).map((j) => (i === j ? entry : 0)));
  return {
    given: diagonal(given as Coefficient),
    matrix: diagonal(size),
    root: diagonal(combine(Math.sqrt, size)),
    inverseRoot: diagonal(combine((value) => 1 / Math.sqrt(value), size)),
    size,
  };
}

/**
 * A diffusion that depends on u, as a matrix. It refuses any value of u at which it is not symmetric positive definite.
 */
export function checkedDiffusion(given: Coefficient | CoefficientMatrix, d: number): CoefficientMatrix {
  if (!Array.isArray(given)) return factorDiffusion(given, d).matrix;
  const entries = new Float64Array(d * d);
  const factors = new Factors(range(d * d).map((k) => () => entries[k]));
  // This factor of the first entry is 1 wherever the check passes.
  const check: PointFormula = {
    evaluate(t, x, y, z, values) {
      entries.set(values);
      factors.at(t, x, y, z);
      return 1;
    },
    partial: () => ({ usesCoordinates: false, evaluate: () => 0 }),
  };
  const matrix = given as CoefficientMatrix;
  return matrix.with(0, matrix[0].with(0, multiplied(matrix[0][0], pointwise(check, matrix.flat()))));
}
