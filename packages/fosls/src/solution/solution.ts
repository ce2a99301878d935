import { type Coefficient, InputError, type Output, physicalPoint } from "@st/core";
import {
  fieldExpression,
  formatNames,
  formatPoint,
  range,
  requireKind,
  withCoefficients,
  withTime,
} from "@st/core/internal";
import { memo } from "../memo.js";
import { checkCellValues, type Space, tablesOf } from "../space/space.js";
import { Evaluator } from "./evaluator.js";
import type { State } from "./field-values.js";
import { bindingTo, type CoefficientOptions, outputData } from "./solution-data.js";
import { spatialMean } from "./spatial-mean.js";

/** A field or an output of an equation. */
export interface Quantity {
  readonly name: string;
  /** 0 for a scalar, 1 for a vector, 2 for a matrix. */
  readonly rank: number;
  readonly components: number;
}

/** A scalar, a vector, or a matrix by rows. */
export type Value = number | number[] | number[][];

const RANKS = ["scalar", "vector", "matrix"];

/** A time may lie outside the run by this share of it, which allows for round-off. */
const TIME_SLACK = 1e-9;

/** A function of a space, which evaluates its fields and outputs anywhere. */
export class Solution {
  readonly space: Space;
  /** `space.cellSize` coefficients for each cell. */
  readonly cellValues: Float64Array;
  /** The fields, then the outputs. */
  readonly quantities: readonly Quantity[];
  private readonly evaluators = new Map<string, Evaluator>();
  private readonly means = new Map<string, number[]>();

  constructor(space: Space, cellValues: Float64Array) {
    checkCellValues(space, cellValues);
    this.space = space;
    this.cellValues = cellValues;
    this.quantities = [...tablesOf(space).formulation.quantities].map(([name, { expression }]) => ({
      name,
      rank: expression.rank,
      components: expression.rows.length,
    }));
  }

  /**
   * All fields and outputs at a point (t, x, …), or (x, …) in a steady state. Where one of them jumps, its value is
   * taken from any of the cells that meet there.
   */
  at(point: ArrayLike<number>): Record<string, Value> {
    requireKind("at", "a point as a list [t, x, …]", point, typeof point === "object");
    const { mesh } = this.space;
    const d = mesh.domain.dimension;
    const timed = withTime(mesh, point);
    if (timed.length !== d + 1) {
      const needed = mesh.steady ? `${d} coordinates` : `${d + 1} coordinates, time first`;
      throw new InputError(`a point needs ${needed}, but ${formatPoint(point)} has ${point.length}`);
    }
    const found = mesh.locate(timed);
    const whole = mesh.steady ? "domain" : "space-time cylinder";
    if (!found) throw new InputError(`the point ${formatPoint(point)} is not in the ${whole}`);
    return Object.fromEntries(
      this.quantities.map(({ name, rank }) => {
        const values = [...this.sample(name, found.cell, found.reference)];
        if (rank === 0) return [name, values[0]];
        if (rank === 1) return [name, values];
        return [name, range(d).map((i) => values.slice(i * d, (i + 1) * d))];
      }),
    );
  }

  /** A scalar field or output at a point (t, x, …), as in `solution.scalar("u", [1, 0.5])`. */
  scalar(name: string, point: ArrayLike<number>): number {
    return this.ofRank(0, name, point) as number;
  }

  /** A vector field or output at a point (t, x, …). */
  vector(name: string, point: ArrayLike<number>): number[] {
    return this.ofRank(1, name, point) as number[];
  }

  /** A matrix field or output at a point (t, x, …), by rows. */
  matrix(name: string, point: ArrayLike<number>): number[][] {
    return this.ofRank(2, name, point) as number[][];
  }

  /** One quantity at reference points of a cell, as `values[point * components + component]`. */
  sample(name: string, cell: number, referencePoints: Float64Array): Float64Array {
    const { mesh } = this.space;
    const values = this.evaluator(name).sample(this.cellValues, cell, referencePoints);
    const { expression, meanFree } = this.output(name);
    if (!meanFree) return values;
    const n = mesh.reference.dimension;
    const components = expression.rows.length;
    const [middle] = physicalPoint(mesh, cell, range(n).fill(1 / (n + 1)));
    const point = new Float64Array(n);
    let time = NaN;
    let mean: readonly number[] = [];
    for (let p = 0; p * n < referencePoints.length; p++) {
      physicalPoint(mesh, cell, referencePoints.subarray(p * n, (p + 1) * n), point);
      // The mean may jump in time, so look at it from inside the cell.
      if (point[0] !== time) mean = this.mean(name, point[0] + 1e-9 * (middle - point[0]));
      time = point[0];
      for (let c = 0; c < components; c++) values[p * components + c] -= mean[c];
    }
    return values;
  }

  /** The mean over the domain at time t of each component of a quantity, before any mean is taken off it. */
  mean(name: string, t: number): readonly number[] {
    const { endTime } = this.space.mesh;
    if (!(t >= -TIME_SLACK * endTime && t <= (1 + TIME_SLACK) * endTime))
      throw new InputError(`the time ${t} is not between 0 and ${endTime}`);
    return memo(this.means, `${t} ${name}`, () => {
      const { mesh, elements } = this.space;
      const evaluator = this.evaluator(name);
      const degree = Math.max(...Object.values(elements).map(({ degrees }) => degrees[degrees.length - 1]));
      return spatialMean(mesh, t, degree, (cell, points) => evaluator.sample(this.cellValues, cell, points));
    });
  }

  /**
   * A scalar field or output as a coefficient, a source or an initial value of another equation, on any mesh.
   *
   * @example
   * ```ts
   * import { refineUniformly, unitInterval } from "st-fem/core";
   * import { createSpace, solve } from "st-fem/fosls";
   * import { prismMesh } from "st-fem/mesh-prism";
   * import { heat } from "st-fem/pde-heat";
   *
   * const mesh = refineUniformly(prismMesh(unitInterval(), { endTime: 0.1 }), 3);
   * const heating = await solve(createSpace({ equation: heat({ source: 1 }), mesh }));
   * const initial = heating.coefficient("u", { time: 0.1 });
   * const cooling = await solve(createSpace({ equation: heat({ initial }), mesh }));
   * console.log(cooling.scalar("u", [0.1, 0.5]));
   * ```
   */
  coefficient(name: string, options: CoefficientOptions = {}): Coefficient {
    if (this.output(name).expression.rank > 0) throw new InputError(`${name} is no scalar; use coefficients`);
    return this.coefficients(name, options)[0];
  }

  /** Like {@link coefficient}, for each component of a vector or a matrix. A steady state serves for all times. */
  coefficients(name: string, options: CoefficientOptions = {}): Coefficient[] {
    return outputData(this.state, this.output(name), (t) => this.mean(name, t), options);
  }

  private get state(): State {
    return { space: tablesOf(this.space), cellValues: this.cellValues };
  }

  private ofRank(rank: number, name: string, point: ArrayLike<number>): Value {
    const actual = this.output(name).expression.rank;
    if (actual === rank) return this.at(point)[name];
    throw new InputError(`${name} is a ${RANKS[actual]}, so read it with solution.${RANKS[actual]}`);
  }

  private evaluator(name: string): Evaluator {
    return memo(this.evaluators, name, () => {
      // An output may be nonlinear in the fields.
      const expression = withCoefficients(this.output(name).expression, bindingTo(this.state));
      return new Evaluator(tablesOf(this.space), expression);
    });
  }

  private output(name: string): Output {
    const { quantities, fields, cylinder } = tablesOf(this.space).formulation;
    const output = quantities.get(name);
    if (output) return output;
    // The companion of a field on the seams is not listed, but a saved solution needs it.
    const companion = fields.get(name);
    if (companion) return { expression: fieldExpression(name, companion.rank, cylinder.domain.dimension) };
    throw new InputError(`there is no quantity ${formatNames([name])}; there are: ${formatNames(quantities.keys())}`);
  }
}
