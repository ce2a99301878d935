// Error bars come from three nested spaces on one mesh. With the degrees m in time and k in space:
//
//     top     (m, k)
//                        top − middle:  the change in space
//     middle  (m, k − 1)
//                        middle − low:  the change in time
//     low     (m − 1, k − 1)
//
// A steady equation has no low rung.
import { type Degree, InputError } from "@st/core";
import { createSpace, type DiscreteSystem, Solution, type Solver, type Space } from "@st/fosls";
import {
  cellEnergies,
  expandCorrection,
  Inclusion,
  lazySystem,
  prepareSolver,
  solvePrepared,
} from "@st/fosls/internal";
import type { PreparedSolver } from "@st/linalg";

/** Adjoints only weight the residuals. But what is used is the difference of two, which may be small beside each. */
const ADJOINT_TOLERANCE = 1e-4;

/** The two directions in which a discretization can be too coarse. */
export const DIRECTIONS = ["time", "space"] as const;

/** Time or space. */
export type Direction = (typeof DIRECTIONS)[number];

/** Something for each direction. */
export type ByDirection<Item> = Readonly<Record<Direction, Item>>;

/** A function of each direction. */
export function inEachDirection<Item>(of: (direction: Direction) => Item): ByDirection<Item> {
  return { time: of("time"), space: of("space") };
}

/** The size of an adjoint z on each cell, in the operator G of the residuals. */
export interface AdjointEnergies {
  /** ‖Gζ‖², where ζ is the change of z with the degree. */
  readonly changes: ByDirection<Float64Array>;
  /** ‖Gz‖². */
  whole(): Float64Array;
}

/** A solution, with a solver that is ready for its adjoints. */
export interface Rung {
  readonly solution: Solution;
  readonly solver: PreparedSolver;
}

/** Two rungs that differ by one degree in one direction. */
interface Gap {
  readonly direction: Direction;
  readonly higher: Rung;
  readonly lower: Rung;
  readonly inclusion: Inclusion;
}

/** How to solve on a further space. */
export interface Means {
  readonly solver: Solver;
  readonly signal?: AbortSignal;
}

/** The space with the equation and the mesh of a system, and the equation's own elements of another degree. */
export function spaceOfDegree({ space }: DiscreteSystem, degree: Degree): Space {
  return createSpace({ equation: space.equation, mesh: space.mesh, degree, aimsAtValues: true });
}

/** Solves on a space, and keeps the solver. */
export async function solveRung(space: Space, { solver, signal }: Means): Promise<Rung> {
  const system = lazySystem(space);
  const prepared = await prepareSolver(solver, system, signal);
  const { values } = await solvePrepared(system, prepared);
  return { solution: new Solution(space, space.expand(values)), solver: prepared };
}

/** The cell values of the adjoint of a load. Its boundary values are 0, whatever the problem prescribes. */
async function adjointOf({ solution, solver }: Rung, load: Float64Array): Promise<Float64Array> {
  const { space } = solution;
  if (load.every((entry) => entry === 0)) return new Float64Array(solution.cellValues.length);
  const { values } = await solver.solve(load, { tolerance: ADJOINT_TOLERANCE });
  return expandCorrection(space, values);
}

async function adjointsOf(rung: Rung, loads: readonly Float64Array[]): Promise<Float64Array[]> {
  const adjoints: Float64Array[] = [];
  for (const load of loads) adjoints.push(await adjointOf(rung, load));
  return adjoints;
}

/** The solutions of one problem on one mesh, with degrees that fall from rung to rung. */
export class Ladder {
  readonly top: Rung;
  readonly gaps: readonly Gap[];
  /** How the solution changes with the degree, as functions of the higher space of each gap. */
  readonly changes: ByDirection<Solution | undefined>;

  private constructor(top: Rung, gaps: readonly Gap[]) {
    this.top = top;
    this.gaps = gaps;
    this.changes = this.across<Solution | undefined>(undefined, ({ higher, lower, inclusion }) => {
      const { space, cellValues } = higher.solution;
      return new Solution(space, inclusion.difference(cellValues, lower.solution.cellValues));
    });
  }

  /** Solves on the rungs below the top one, whose degree is given. */
  static async below(top: Rung, degree: Degree, system: DiscreteSystem, means: Means): Promise<Ladder> {
    const directions: Direction[] = system.space.equation.steady ? ["space"] : ["space", "time"];
    const gaps: Gap[] = [];
    let higher = top;
    let lowered = degree;
    for (const direction of directions) {
      lowered = { ...lowered, [direction]: lowered[direction] - 1 };
      const space = spaceOfDegree(system, lowered);
      if (space.cellSize >= higher.solution.space.cellSize) {
        const message = `error bars compare elements of several degrees, but the equation's elements do not change with the degree in ${direction}`;
        throw new InputError(message, "accuracy");
      }
      const lower = await solveRung(space, means);
      gaps.push({ direction, higher, lower, inclusion: new Inclusion(space, higher.solution.space) });
      higher = lower;
    }
    return new Ladder(top, gaps);
  }

  private get lowest(): Solution {
    return this.gaps[this.gaps.length - 1].lower.solution;
  }

  /** A function of each gap, by its direction; `none` where there is no gap. */
  across<Item>(none: Item, of: (gap: Gap) => Item): ByDirection<Item> {
    const items = { time: none, space: none };
    for (const gap of this.gaps) items[gap.direction] = of(gap);
    return items;
  }

  /** The change of the solution from the lowest rung to the top one. */
  wholeChange(): Solution {
    const { space, cellValues } = this.top.solution;
    const { lowest } = this;
    return new Solution(space, new Inclusion(lowest.space, space).difference(cellValues, lowest.cellValues));
  }

  /** Solves for the adjoints of some loads on every rung. The loads are on the unknowns of the top one. */
  async adjointEnergies(topLoads: readonly Float64Array[]): Promise<AdjointEnergies[]> {
    const none = new Float64Array(this.top.solution.space.mesh.cellCount);
    const energies: Partial<Record<Direction, Float64Array[]>> = {};
    let loads = topLoads;
    let adjoints = await adjointsOf(this.top, loads);
    for (const { direction, higher, lower, inclusion } of this.gaps) {
      loads = loads.map((load) => inclusion.restrictLoad(load));
      const lowerAdjoints = await adjointsOf(lower, loads);
      const changes = adjoints.map((adjoint, k) => inclusion.difference(adjoint, lowerAdjoints[k]));
      energies[direction] = cellEnergies(higher.solution.space, changes);
      adjoints = lowerAdjoints;
    }
    let wholes: Float64Array[] | undefined;
    return topLoads.map((_, k) => ({
      changes: inEachDirection((direction) => energies[direction]?.[k] ?? none),
      whole: () => (wholes ??= cellEnergies(this.lowest.space, adjoints))[k],
    }));
  }
}
