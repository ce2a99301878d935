import { assembleSpatial, type ProductSystem, type SpatialMatrices } from "@st/fosls/internal";
import { analyse, type Analysis, type CholeskyOptions, factorizeAsync, type SymmetricMatrix } from "@st/linalg";
import {
  BlockAlgebra,
  type BlockFactor,
  lowerTriangle,
  type RowMap,
  type SparseMatrix,
  transposed,
  withoutZeros,
} from "@st/linalg/internal";

/** The settings of a factorisation. */
export type FactorOptions = CholeskyOptions & { readonly signal?: AbortSignal };

type Channel = "value" | "rate" | "flux";
type MapName = Exclude<`${Channel}${Capitalize<Channel>}`, "fluxFlux"> | "start" | "stiffnessAndSlack";

/** The diagonals of the spatial matrices. */
export type Diagonals = Record<"valueValue" | "rateValue" | "rateRate" | "fluxFlux" | "start", Float64Array> & {
  readonly tops: readonly Float64Array[];
};

/** Matrices that differ by less than this share of their size are the same. */
const SAME_MATRIX = 1e-12;

/** A + factor B, for matrices with one pattern. */
function plus<Matrix extends { values: Float64Array }>(a: Matrix, b: Matrix, factor = 1): Matrix {
  const values = new Float64Array(a.values.length);
  for (let k = 0; k < values.length; k++) values[k] = a.values[k] + factor * b.values[k];
  return { ...a, values };
}

/** Whether A is factor × B up to round-off, for matrices with one pattern. */
function isMultiple(a: SparseMatrix, b: SparseMatrix, factor: number): boolean {
  let difference = 0;
  let size = 0;
  for (let k = 0; k < a.values.length; k++) {
    difference += Math.abs(a.values[k] - factor * b.values[k]);
    size += Math.abs(a.values[k]);
  }
  return difference <= SAME_MATRIX * size;
}

function sumOf({ values }: SparseMatrix): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k];
  return sum;
}

function diagonalOf({ rowStarts, columns, values }: SparseMatrix): Float64Array {
  const diagonal = new Float64Array(rowStarts.length - 1);
  for (let row = 0; row < diagonal.length; row++) {
    for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) if (columns[k] === row) diagonal[row] = values[k];
  }
  return diagonal;
}

/** The spatial matrices and factors of a product system. They serve every mesh and degree in time. */
export class SpatialOperator {
  readonly algebra: BlockAlgebra;
  readonly maps: Readonly<Record<MapName, RowMap>>;
  readonly tops: readonly RowMap[];
  readonly diagonals: Diagonals;
  /** The mean of the inverse weight of the balance, a rate. */
  readonly meanSlack: number;
  /** The rate of decay that all cells have. The modes in time take care of it. */
  readonly leastDecay: number;
  /** Whether the balance has convection, or a reaction beyond that rate. */
  readonly hasFurtherTerms: boolean;
  /** The factor of the fluxes' block. */
  readonly fluxFactor: BlockFactor;
  private readonly steady: SymmetricMatrix;
  private readonly mass: SymmetricMatrix;
  private readonly analysis: Analysis;
  private readonly shifted = new Map<number, BlockFactor>();

  private constructor(
    system: ProductSystem,
    matrices: SpatialMatrices,
    algebra: BlockAlgebra,
    fluxFactor: BlockFactor,
  ) {
    const store = (matrix: SparseMatrix): RowMap => algebra.rowMap(withoutZeros(matrix));
    const { valueValue, rateRate, fluxFlux, start, stiffness, slack, tops } = matrices;
    const rateValue = withoutZeros(matrices.rateValue);
    const fluxValue = withoutZeros(matrices.fluxValue);
    const fluxRate = withoutZeros(matrices.fluxRate);
    this.algebra = algebra;
    this.fluxFactor = fluxFactor;
    this.maps = {
      valueValue: store(valueValue),
      valueRate: algebra.rowMap(transposed(rateValue)),
      valueFlux: algebra.rowMap(transposed(fluxValue)),
      rateValue: algebra.rowMap(rateValue),
      rateRate: store(rateRate),
      rateFlux: algebra.rowMap(transposed(fluxRate)),
      fluxValue: algebra.rowMap(fluxValue),
      fluxRate: algebra.rowMap(fluxRate),
      start: store(start),
      stiffnessAndSlack: store(plus(stiffness, slack)),
    };
    this.tops = tops.map((top) => (top === valueValue ? this.maps.valueValue : store(top)));
    this.diagonals = {
      valueValue: diagonalOf(valueValue),
      rateValue: diagonalOf(rateValue),
      rateRate: diagonalOf(rateRate),
      fluxFlux: diagonalOf(fluxFlux),
      start: diagonalOf(start),
      tops: tops.map(diagonalOf),
    };
    this.meanSlack = sumOf(slack) / sumOf(start) || 0;
    this.leastDecay = matrices.leastDecay;
    this.hasFurtherTerms = !isMultiple(matrices.rateValue, rateRate, matrices.leastDecay);
    this.steady = lowerTriangle(plus(stiffness, matrices.decay));
    this.mass = lowerTriangle(start);
    this.analysis = analyse(this.steady, system.boxes("state"));
  }

  /** Assembles the matrices, and factors the fluxes' block. */
  static async create(system: ProductSystem, options: FactorOptions): Promise<SpatialOperator> {
    const matrices = assembleSpatial(system.spatial);
    const algebra = new BlockAlgebra(options.memoryLimit);
    const block = lowerTriangle(matrices.fluxFlux);
    const factor = await factorizeAsync(block, analyse(block, system.boxes("flux")), options);
    return new SpatialOperator(system, matrices, algebra, algebra.factor(factor));
  }

  /** The factor of stiffness + decay + shift × mass. */
  async shiftedFactor(shift: number, options: FactorOptions): Promise<BlockFactor> {
    let stored = this.shifted.get(shift);
    if (!stored) {
      const factor = await factorizeAsync(plus(this.steady, this.mass, shift), this.analysis, options);
      stored = this.algebra.factor(factor);
      this.shifted.set(shift, stored);
    }
    return stored;
  }
}
