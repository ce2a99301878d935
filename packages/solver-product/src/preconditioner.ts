// For a diffusive equation with the stiffness matrix K and the mass matrix M, the Schur complement is close to
//
//     (mass in time) ⊗ K  +  (stiffness in time) ⊗ M K⁻¹ M.
//
// On a mode in time with the frequency ω this is K + ω² M K⁻¹ M. Its inverse is within a factor of 2 of
//
//     (K + s M)⁻¹ K (K + s' M)⁻¹,   if s s' = ω² and s is near s'.
//
// The shifts are rounded to powers of 4, so that a few spatial factors serve all modes. The part of a reaction that all cells
// share goes into the modes, and the rest adds to the outer K. The inverse weight of the balance adds to the inner one.
import type { TimeFactor } from "@st/fosls/internal";
import {
  type Block,
  type BlockFactor,
  type ColumnMap,
  fromRuns,
  type SparseMatrix,
  transposed,
} from "@st/linalg/internal";
import type { FactorOptions, SpatialOperator } from "./spatial-operator.js";
import { isHeld, timeModes } from "./time-modes.js";
import type { Workspace } from "./workspace.js";

const SHIFT_RATIO = 4;
/** About the lowest eigenvalue of the preconditioned matrix for pure diffusion. */
const USUAL_EIGENVALUE = 0.4;
/** Modes in time follow a reaction only while its rate times the length of each interval is below this. */
const MOST_DECAY_IN_AN_INTERVAL = 100;

/** The modes from `first` up to `end` share a factor. */
interface Band {
  readonly factor: BlockFactor;
  readonly first: number;
  end: number;
}

/** The part of the preconditioner that all loads share. */
export interface ModalPlan {
  readonly endTime: number;
  /** The multiple of M that the initial condition adds to K for the first mode. */
  readonly startShift: number;
  /** Whether the modes hold the reaction that all cells share. */
  readonly followsDecay: boolean;
  /** A row for each mode. */
  readonly modes: SparseMatrix;
  /** The factors for the shifts s, and those for s'. */
  readonly stages: readonly [readonly Band[], readonly Band[]];
}

/** Finds the modes of a mesh in time, and the spatial factors that they need. */
export async function planModes(
  time: TimeFactor,
  spatial: SpatialOperator,
  options: FactorOptions,
): Promise<ModalPlan> {
  const { leastDecay } = spatial;
  const followsDecay = time.durations.every((duration) => leastDecay * duration <= MOST_DECAY_IN_AN_INTERVAL);
  const { frequencies, vectors } = timeModes(time, followsDecay ? leastDecay : 0);
  const decayShift = followsDecay ? 0 : leastDecay;
  // Rounding hides the round-off in the sum, which would keep meshes in time from sharing their factors.
  const endTime = Number(time.durations.reduce((sum, duration) => sum + duration).toPrecision(6));
  const startShift = time.startWeight * vectors[0][0] ** 2;
  frequencies[0] = isHeld(time) ? startShift : Math.sqrt((spatial.meanSlack + startShift) * startShift);
  const stages: [Band[], Band[]] = [[], []];
  const runs = [];
  for (let mode = 0; mode < vectors.length; mode++) {
    const exact = Math.log((frequencies[mode] * endTime) ** 2) / Math.log(SHIFT_RATIO);
    const rounded = Math.round(exact);
    for (const [stage, power] of [Math.floor(rounded / 2), Math.ceil(rounded / 2)].entries()) {
      const factor = await spatial.shiftedFactor(decayShift + SHIFT_RATIO ** power / endTime, options);
      const last = stages[stage].at(-1);
      if (last?.factor === factor) last.end++;
      else stages[stage].push({ factor, first: mode, end: mode + 1 });
    }
    // The rounding affects only the smooth functions in space. This spreads its error evenly over them and the rough ones.
    const scale = SHIFT_RATIO ** ((rounded - exact) / 4);
    runs.push({ first: 0, entries: vectors[mode].map((entry) => scale * entry) });
  }
  return { endTime, startShift, followsDecay, modes: fromRuns(vectors.length, runs), stages };
}

/** An approximate inverse of the Schur complement. */
export class Preconditioner {
  /** How far down the spectrum of the preconditioned matrix may reach, before an iteration has seen it. */
  readonly lowestEigenvalue: number;
  private readonly plan: ModalPlan;
  private readonly spatial: SpatialOperator;
  private readonly toModes: ColumnMap;
  private readonly toNodes: ColumnMap;
  private readonly work: Block;
  private readonly constant: Block;
  private readonly constantImage: Block;

  constructor(plan: ModalPlan, spatial: SpatialOperator, workspace: Workspace) {
    const { rows } = spatial.maps.start;
    // The mean of an insulated body is held by the weight of the balance alone. This preconditioner overrates its change
    // if that weight is short beside the end time, and if convection or a reaction beside the modes can make up for the change.
    const weightOverDuration = 1 / (spatial.meanSlack * plan.endTime);
    const lowest = spatial.hasFurtherTerms || !plan.followsDecay ? 1 / weightOverDuration : 1;
    this.lowestEigenvalue = USUAL_EIGENVALUE * Math.min(1, weightOverDuration, lowest) || USUAL_EIGENVALUE;
    this.plan = plan;
    this.spatial = spatial;
    this.toModes = workspace.columnMap(plan.modes);
    this.toNodes = workspace.columnMap(transposed(plan.modes));
    this.work = workspace.block(rows, plan.modes.columnCount);
    this.constant = workspace.block(rows, 1);
    this.constantImage = workspace.block(rows, 1);
  }

  /** Sets `out` to the approximate solution for a residual. */
  apply(residual: Block, out: Block): void {
    const { algebra, maps } = this.spatial;
    const { work } = this;
    const [before, after] = this.plan.stages;
    algebra.mix(out, "set", this.toModes, residual);
    for (const { factor, first, end } of before) algebra.solve(factor, out, first, end);
    algebra.multiply(work, "set", maps.stiffnessAndSlack, out);
    this.addInitialCondition(out);
    for (const { factor, first, end } of after) algebra.solve(factor, work, first, end);
    algebra.mix(out, "set", this.toNodes, work);
  }

  /** For the first mode, the inner matrix also holds the initial condition. */
  private addInitialCondition(modes: Block): void {
    const { algebra, maps } = this.spatial;
    const { constant, constantImage, work } = this;
    const from = algebra.view(modes);
    const column = algebra.view(constant);
    for (let i = 0; i < modes.rows; i++) column[i * constant.stride] = from[i * modes.stride];
    algebra.multiply(constantImage, "set", maps.start, constant, this.plan.startShift);
    const image = algebra.view(constantImage);
    const to = algebra.view(work);
    for (let i = 0; i < modes.rows; i++) to[i * work.stride] += image[i * constant.stride];
  }
}
