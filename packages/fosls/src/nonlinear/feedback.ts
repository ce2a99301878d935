// A source that grows with u is a positive feedback, and errors then grow like exp(λt). Over many times 1/λ, the
// functional has spurious local minima: a small misfit early on lets the solution skip an ignition or a blow-up
// altogether. Stepping through time avoids them, as long as its steps are short beside 1/λ wherever the solution speeds
// up.
import {
  added,
  asCoefficients,
  type Coefficient,
  combine,
  type Data,
  fieldValue,
  inRegion,
  InputError,
  multiplied,
  type Residual,
} from "@st/core";
import { combineByRegion, fieldLeaf, partialBy } from "@st/core/internal";
import { CellGeometry } from "../cell-geometry.js";
import { CellSampler } from "../forms/cell-sampler.js";
import { pointSampling } from "../forms/sampling.js";
import { tensorPoints } from "../forms/tensor-points.js";
import type { State } from "../solution/field-values.js";
import { bindingTo } from "../solution/solution-data.js";
import type { ConformingSpace } from "../space/space.js";
import { intervalOf } from "./time-window.js";

/** Feedback that lets errors grow by less than e to this power, in all, does no harm. */
const HARMLESS_GROWTH = 2;
/** A time step follows the growth if λ h_t is at most this many times its degree. */
const GROWTH_PER_DEGREE = 0.5;
/** A solution speeds up if it changes this many times faster than in the window before. */
const SPEED_UP = 1.5;
/** A change by less than this share of the solution over a time step counts as none. */
const LEAST_CHANGE = 1e-3;
const POINTS_ACROSS = 3;

/** For a row c ∂ₜu + … = 0: λ, ∂ₜu and u. */
interface Rate<Value = Coefficient> {
  readonly growth: Value;
  readonly speed: Value;
  readonly size: Value;
}

/** The rates of the rows of a residual. λ is −∂Z/∂u over c, for the part Z of a row that holds no derivative. */
function ratesOf({ expression, source }: Residual): Rate[] {
  return expression.rows.flatMap((terms, row) => {
    const stored = terms.find(({ derivative }) => derivative.length === 1 && derivative[0] === 0);
    if (!stored) return [];
    const [undifferentiated] = asCoefficients({
      ...expression,
      rows: [terms.filter(({ derivative }) => derivative.length === 0)],
    });
    const size = fieldValue(stored.field, stored.component);
    const partial = partialBy(size);
    const gain = combineByRegion([added(source[row], multiplied(-1, undifferentiated))], ([data]) => partial(data));
    if (gain === 0) return [];
    return [
      { growth: combine((g, c) => (c === 0 ? 0 : g / c), gain, stored.coefficient), speed: fieldLeaf(stored), size },
    ];
  });
}

/** The largest λ, |∂ₜu| and |u| on each cell. */
export interface Growth {
  readonly rates: Float64Array;
  readonly speeds: Float64Array;
  readonly sizes: Float64Array;
}

/** Measures how fast the sources of an equation let errors grow. */
export class Feedback {
  private readonly state: State;
  /** By region. */
  private readonly rates: readonly (readonly Rate<Data>[])[];

  constructor(space: ConformingSpace) {
    const { mesh, formulation, cellSize } = space;
    const rates = formulation.residuals.filter(({ place }) => place === "cylinder").flatMap(ratesOf);
    this.state = { space, cellValues: new Float64Array(rates.length > 0 ? mesh.cellCount * cellSize : 0) };
    const bind = bindingTo(this.state);
    this.rates = mesh.domain.regions.map((names) =>
      rates.map(({ growth, speed, size }) => ({
        growth: inRegion(bind(growth), names),
        speed: bind(speed) as Data,
        size: bind(size) as Data,
      })),
    );
  }

  /**
   * The growth at these unknowns, on the cells that are chosen. It is 0 on the others, and where data are not defined.
   */
  at(unknowns: Float64Array, isChosen: (cell: number) => boolean = () => true): Growth {
    const { space, cellValues } = this.state;
    const { mesh } = space;
    const { reference } = mesh;
    const growth = {
      rates: new Float64Array(mesh.cellCount),
      speeds: new Float64Array(mesh.cellCount),
      sizes: new Float64Array(mesh.cellCount),
    };
    if (cellValues.length === 0) return growth;
    cellValues.set(space.expand(unknowns));
    const counts = reference.factors.map(() => POINTS_ACROSS);
    const points = tensorPoints(pointSampling(reference, reference.entities.length - 1, counts));
    const sampler = new CellSampler(mesh, points, new CellGeometry(mesh));
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      if (!isChosen(cell)) continue;
      sampler.moveTo(cell);
      try {
        for (const rate of this.rates[mesh.regions[cell]]) {
          for (const value of sampler.values(rate.growth)) growth.rates[cell] = Math.max(growth.rates[cell], value);
          for (const value of sampler.values(rate.speed))
            growth.speeds[cell] = Math.max(growth.speeds[cell], Math.abs(value));
          for (const value of sampler.values(rate.size))
            growth.sizes[cell] = Math.max(growth.sizes[cell], Math.abs(value));
        }
      } catch (error) {
        // The iteration meets the same fault, and deals with it.
        if (!(error instanceof InputError)) throw error;
      }
    }
    return growth;
  }

  /** Whether errors may grow much over the whole time. */
  isStrongAt(unknowns: Float64Array): boolean {
    return largest(this.at(unknowns).rates) * this.state.space.mesh.endTime > HARMLESS_GROWTH;
  }

  /**
   * The active cells whose time steps are too long to follow the growth from one guess to the solution on them. Where
   * the solution does not speed up, each step may be twice as long as all the time before it.
   */
  outrunCells(guess: Float64Array, solved: Float64Array, active: Uint8Array, activeBefore?: Uint8Array): Uint8Array {
    const { mesh, elements } = this.state.space;
    const limit = GROWTH_PER_DEGREE * Math.max(1, ...Object.values(elements).map(({ degrees }) => degrees[0]));
    const isActive = (cell: number): boolean => active[cell] > 0;
    const first = this.at(guess, isActive);
    const last = this.at(solved, isActive);
    const earlier = activeBefore ? largest(this.at(solved, (cell) => activeBefore[cell] > 0).speeds) : 0;
    const speedsUp = largest(last.speeds) > SPEED_UP * earlier;
    return active.map((_, cell) => {
      const { start, end } = intervalOf(mesh, cell);
      const isLong = Math.max(first.rates[cell], last.rates[cell]) * (end - start) > limit;
      // A solution at rest only changes by the errors of its solve, which can speed up by any factor.
      const matters = speedsUp && last.speeds[cell] * (end - start) > LEAST_CHANGE * last.sizes[cell];
      return Number(isLong && (matters || end > 3 * start));
    });
  }
}

/** The largest entry, or 0. */
export function largest(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}
