// The error of a goal is (R, Gζ) exactly: R is the residual of the solution, G the operator of the residuals, and ζ the
// error of the goal's adjoint. So ‖R‖·‖Gζ‖ on a cell bounds what the cell contributes. The change of the adjoint with the
// degree stands in for ζ. R holds the data that the mesh does not resolve, which no comparison of solutions can see.
//
// Prescribed boundary values are interpolated. Their misfit is not orthogonal to the space as R is, so it meets the whole
// adjoint z and not only ζ.
import type { Step } from "@st/adapt";
import { type Estimate, linearized, type Solution } from "@st/fosls";
import { cellEnergies, missedCoefficients, sourceOscillation, total } from "@st/fosls/internal";
import { isDiffusive } from "./degrees.js";
import { type AdjointEnergies, type ByDirection, type Direction, inEachDirection } from "./ladder.js";

/** Much of a misfit cancels within each cell, so it draws less refinement than a residual of the same size. */
const MISFIT_IN_MARKING = 0.5;
/** From the last mesh's solution, Newton's method needs so many matrices only if the equation is not smooth. */
const MANY_LINEARIZATIONS = 12;

/** What is known of a solution's error on each cell, before any goal comes in. */
export interface CellErrors {
  /** ‖R‖², by the direction that it calls for. */
  readonly residuals: ByDirection<Float64Array>;
  /** The squared misfit of prescribed boundary values, by direction. */
  readonly misfits: ByDirection<Float64Array>;
  /** ‖Ge‖², where e is the change of the solution with the degree. */
  readonly changes: ByDirection<Float64Array>;
  /**
   * Where nothing diffuses, a solution and an adjoint that are both too coarse fade before they meet, and their product on
   * each cell is small. So this share of the bound ‖R‖·‖Gζ‖ over the whole cylinder counts too.
   */
  readonly fading: number;
  /** The share of a cell's residual in space that comes from sources which the mesh does not resolve. */
  shareOfSources(cell: number): number;
  /** Whether the equation jumps with the solution, as a latent heat does. The bounds then never fall on the cells at the jump. */
  readonly isRough: boolean;
  /** d, the dimension of space. */
  readonly dimension: number;
  /** The squared residual, seen or not, on cells in which a coefficient jumps or has a narrow feature, by direction. */
  readonly missed: ByDirection<Float64Array>;
  /** Their share of the energy. No degree follows such a feature, in the adjoint either, so any value may be off by this share of its scale. */
  readonly missedShare: number;
}

/** Sums over all cells that measure the error of a goal from one direction. */
export interface Bounds {
  /** Σ ‖R‖·‖Gζ‖. */
  readonly ofError: number;
  /** Σ ‖Ge‖·‖Gζ‖: the same bound for the change of the goal with the degree. */
  readonly ofChange: number;
  /** The root of Σ ‖R‖²·‖Gζ‖²: the error if the cells' contributions have random signs. */
  readonly ofCells: number;
  /** Σ ‖misfit‖·‖Gz‖. */
  readonly ofMisfit: number;
}

/** Where the error of a goal comes from, in one direction. */
export interface ErrorSource extends Bounds {
  /** For each cell, its part of `ofError` and `ofMisfit`. */
  readonly indicators: Float64Array;
  /** ‖R‖·‖Gζ‖ on one cell. */
  onCell(cell: number): number;
}

/** The share ‖R‖/‖Ge‖ of the lower rung's error that the higher one has left on a cell. */
export function shareLeftOn({ residuals, changes }: CellErrors, direction: Direction, cell: number): number {
  const change = changes[direction][cell];
  return change > 0 ? Math.min(1, Math.sqrt(residuals[direction][cell] / change)) : 1;
}

/**
 * Shares each cell's squared residual out between time and space. What varies too fast in a direction belongs to it. The rest
 * goes by the direction in which the solution changes with the degree.
 */
function residualParts(estimate: Estimate, changes: ByDirection<Float64Array>): ByDirection<Float64Array> {
  const { indicators, inTime, atStart, smooth } = estimate;
  const time = new Float64Array(indicators.length);
  const space = new Float64Array(indicators.length);
  for (let cell = 0; cell < indicators.length; cell++) {
    const change = changes.time[cell] + changes.space[cell];
    const shareOfTime = change > 0 ? changes.time[cell] / change : 0;
    time[cell] = inTime[cell] + shareOfTime * (atStart[cell] + smooth[cell]);
    space[cell] = Math.max(0, indicators[cell] - time[cell]);
  }
  return { time, space };
}

/** @param differences The changes of the step's solution with the degree. */
export function cellErrorsOf(
  { estimate, solution, index, linearizations = 1 }: Step,
  differences: ByDirection<Solution | undefined>,
): CellErrors {
  const { mesh, equation } = solution.space;
  const energies = (change?: Solution): Float64Array =>
    change ? cellEnergies(change.space, [change.cellValues])[0] : new Float64Array(mesh.cellCount);
  const changes = { time: energies(differences.time), space: energies(differences.space) };
  const { indicators, inTime } = estimate.oscillationIndicators;
  const misfits = { time: inTime, space: indicators.map((misfit, cell) => Math.max(0, misfit - inTime[cell])) };
  const fading = isDiffusive(equation) ? 0 : Math.min(1, estimate.relativeEta);
  const missed = inEachDirection(() => new Float64Array(mesh.cellCount));
  for (const { cell, indicator, timeShare } of missedCoefficients(linearized(solution))) {
    const unresolved = indicator + estimate.indicators[cell];
    missed.time[cell] = Math.max(missed.time[cell], timeShare * unresolved);
    missed.space[cell] = Math.max(missed.space[cell], (1 - timeShare) * unresolved);
  }
  const allMissed = total(missed.time) + total(missed.space);
  const missedShare = allMissed > 0 ? Math.min(1, allMissed / estimate.interiorNorm ** 2) : 0;
  const residuals = residualParts(estimate, changes);
  let oscillation: Float64Array | undefined;
  return {
    changes,
    isRough: index > 0 && linearizations >= MANY_LINEARIZATIONS,
    shareOfSources(cell) {
      oscillation ??= sourceOscillation(linearized(solution).space);
      return oscillation[cell] > 0 ? Math.min(1, Math.sqrt(oscillation[cell] / residuals.space[cell])) : 0;
    },
    dimension: mesh.domain.dimension,
    residuals,
    misfits,
    fading,
    missed,
    missedShare,
  };
}

/** Where the error of a goal comes from, given its adjoint. */
export function errorSources(cellErrors: CellErrors, adjoint: AdjointEnergies): ByDirection<ErrorSource> {
  const { residuals, misfits, changes, fading } = cellErrors;
  const adjointError = total(adjoint.changes.time) + total(adjoint.changes.space);
  const wholeResidual = total(residuals.time) + total(residuals.space);
  const spread = wholeResidual > 0 ? fading * Math.sqrt(adjointError / wholeResidual) : 0;
  const whole = total(misfits.time) + total(misfits.space) > 0 ? adjoint.whole() : undefined;
  return inEachDirection((direction) => {
    const residual = residuals[direction];
    const zeta = adjoint.changes[direction];
    const indicators = new Float64Array(residual.length);
    const sums = { ofError: 0, ofChange: 0, ofMisfit: 0 };
    let squares = 0;
    for (let cell = 0; cell < indicators.length; cell++) {
      const fromResidual = Math.sqrt(residual[cell] * zeta[cell]) + spread * residual[cell];
      const fromMisfit = whole ? Math.sqrt(misfits[direction][cell] * whole[cell]) : 0;
      indicators[cell] = fromResidual + MISFIT_IN_MARKING * fromMisfit;
      sums.ofError += fromResidual;
      sums.ofChange += Math.sqrt(changes[direction][cell] * zeta[cell]);
      sums.ofMisfit += fromMisfit;
      squares += residual[cell] * zeta[cell];
    }
    const onCell = (cell: number): number => Math.sqrt(residual[cell] * zeta[cell]);
    return { ...sums, ofCells: Math.sqrt(squares), indicators, onCell };
  });
}
