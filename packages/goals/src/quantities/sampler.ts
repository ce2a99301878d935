import { bodyFactor, type Data } from "@st/core";
import type { Solution } from "@st/fosls";
import type { Site } from "./cover.js";
import type { Density, Input } from "./density.js";
import { InputSampler } from "./input-sampler.js";
import type { Formula } from "./quantity.js";

/** The step of central differences, as a share of the input's size. It balances truncation and round-off. */
const DIFFERENCE_STEP = 6e-6;

/** The means over the domain that mean-free inputs take off. */
export interface SpatialMeans {
  at(input: Input, t: number): number;
  /** Notes that the load being built holds `weight` times the derivative of that mean. */
  defer(input: Input, t: number, weight: number): void;
}

/** A density on a solution. */
export interface Subject {
  readonly solution: Solution;
  /** The density on the part of the boundary with this index; or, for −1, inside. */
  densityOn(boundary: number): Density;
  readonly means?: SpatialMeans;
}

/** Evaluates a density, and its derivative by the solution, at the same reference points of one cell after the other. */
export class Sampler {
  readonly inputs: InputSampler;
  /** For each component, its values at the points. */
  readonly values: readonly Float64Array[];
  private readonly density: Density;
  private readonly means: SpatialMeans | undefined;
  private readonly needsCoordinates: boolean;
  private readonly atPoint: Float64Array;
  private readonly bodyFactor: Data;
  /** 1/2 on each side of a seam that counts once, and else 1. */
  private readonly share: number;
  private readonly cellWeights: Float64Array;
  private readonly inputWeights: readonly Float64Array[];

  constructor({ solution, densityOn, means }: Subject, site: Site, points: Float64Array) {
    this.density = densityOn(site.boundary);
    const { inputs, formula } = this.density;
    this.inputs = new InputSampler(solution, inputs, site, points);
    this.means = inputs.some(({ meanFree }) => meanFree) ? means : undefined;
    this.bodyFactor = bodyFactor(solution.space.mesh.domain);
    this.share = solution.space.mesh.domain.seams?.includes(site.boundary) && !this.density.addsSides ? 0.5 : 1;
    this.cellWeights = new Float64Array(this.inputs.count);
    this.needsCoordinates =
      this.means !== undefined || (formula !== undefined && !formula.affine) || this.bodyFactor !== 1;
    this.values = formula ? [new Float64Array(this.inputs.count)] : this.inputs.values;
    this.atPoint = new Float64Array(inputs.length);
    this.inputWeights = inputs.map(() => new Float64Array(this.inputs.count));
  }

  /** Sets `values` for a cell. */
  sample(cell: number): void {
    const { inputs, means, density } = this;
    this.moveTo(cell);
    inputs.sample();
    const { count, coordinates: at } = inputs;
    for (let i = 0; means && i < density.inputs.length; i++) {
      const input = density.inputs[i];
      for (let p = 0; input.meanFree && p < count; p++) inputs.values[i][p] -= means.at(input, at[4 * p]);
    }
    const { formula } = density;
    for (let p = 0; formula && p < count; p++) {
      this.values[0][p] = formula.value(this.inputsAt(p), at[4 * p], at[4 * p + 1], at[4 * p + 2], at[4 * p + 3]);
    }
  }

  /** The weights of a rule on the current cell; in a body of revolution, on the ring or shell that the cell stands for. */
  weightsIn(weights: ArrayLike<number>): Float64Array {
    const { cellWeights, bodyFactor: factor } = this;
    const { geometry, coordinates: at } = this.inputs;
    for (let p = 0; p < cellWeights.length; p++) {
      const ofBody =
        typeof factor === "number" ? factor : factor(at[4 * p], at[4 * p + 1], at[4 * p + 2], at[4 * p + 3]);
      cellWeights[p] = this.share * geometry.scale * ofBody * weights[p];
    }
    return cellWeights;
  }

  /** The Euclidean length of the sampled value at a point. */
  lengthAt(point: number): number {
    const { values } = this;
    if (values.length === 1) return Math.abs(values[0][point]);
    let square = 0;
    for (let c = 0; c < values.length; c++) square += values[c][point] ** 2;
    return Math.sqrt(square);
  }

  /**
   * Adds to `load` the derivative by the free unknowns of Σ weights[point] × direction·value[point] on a cell. With
   * `isIntegral`, the weights are those of a rule, and are scaled to the cell.
   */
  addLoad(
    cell: number,
    weights: ArrayLike<number>,
    direction: readonly number[],
    isIntegral: boolean,
    load: Float64Array,
  ): void {
    const { inputs, inputWeights, means, density } = this;
    const { formula } = density;
    if (formula) this.sample(cell);
    else this.moveTo(cell);
    const scaled = isIntegral ? this.weightsIn(weights) : weights;
    for (let i = 0; i < inputWeights.length; i++) {
      for (let p = 0; p < inputs.count; p++) {
        const slope = formula ? direction[0] * this.partial(formula, i, p) : direction[i];
        // Where a formula has no derivative, as a length has none at 0, that point gives no direction.
        inputWeights[i][p] = Number.isFinite(slope) ? scaled[p] * slope : 0;
        if (density.inputs[i].meanFree) means?.defer(density.inputs[i], inputs.coordinates[4 * p], -inputWeights[i][p]);
      }
    }
    inputs.addLoad(inputWeights, load);
  }

  private moveTo(cell: number): void {
    this.inputs.moveTo(cell);
    if (this.needsCoordinates && !this.inputs.varies) this.inputs.locate();
  }

  private inputsAt(point: number): Float64Array {
    const { atPoint } = this;
    for (let i = 0; i < atPoint.length; i++) atPoint[i] = this.inputs.values[i][point];
    return atPoint;
  }

  private partial(formula: Formula, index: number, point: number): number {
    const { coordinates, values } = this.inputs;
    const t = coordinates[4 * point];
    const x = coordinates[4 * point + 1];
    const y = coordinates[4 * point + 2];
    const z = coordinates[4 * point + 3];
    const inputs = this.inputsAt(point);
    if (formula.partial) return formula.partial(index, inputs, t, x, y, z);
    let size = 0;
    for (const value of values[index]) size = Math.max(size, Math.abs(value));
    const step = DIFFERENCE_STEP * (size || 1);
    inputs[index] = values[index][point] + step;
    const above = formula.value(inputs, t, x, y, z);
    inputs[index] = values[index][point] - step;
    return (above - formula.value(inputs, t, x, y, z)) / (2 * step);
  }
}

/** The highest degree, in each factor of the cell, of the elements that a density reads. */
export function degreesOf({ space }: Solution, { inputs }: Density): number[] {
  const elements = inputs.flatMap(({ terms }) => terms.map(({ field }) => space.elements[field]));
  return space.mesh.reference.factors.map((_, f) => Math.max(0, ...elements.map(({ degrees }) => degrees[f])));
}
