import type { Step, StopReason } from "@st/adapt";
import type { Assessment, Guide } from "@st/adapt/internal";
import type { Degree } from "@st/core";
import { Solution } from "@st/fosls";
import { total } from "@st/fosls/internal";
import type { PreparedSolver } from "@st/linalg";
import { fieldRange } from "../quantities/field-range.js";
import { answerStep, type Evidence } from "./answer-step.js";
import type { Answers, Question } from "./answers.js";
import { cellErrorsOf } from "./error-sources.js";
import { coarsestSplits, goalSplits, type MarkingRule } from "./goal-marker.js";
import { Ladder, type Means, solveRung, spaceOfDegree } from "./ladder.js";
import { Prospects } from "./prospects.js";
import { Settling } from "./settling.js";
import { TrackRecord } from "./track-record.js";

/** What a run aims at, and how it may get there. */
export interface Plan extends Required<Question>, Means, Omit<MarkingRule, "theta"> {
  /** The degree of the ladder's top rung. */
  readonly topDegree: Degree;
  /** False if the run's own elements are other ones, because the user has fixed them. */
  readonly solvesOnTop: boolean;
  readonly theta?: number;
  readonly memoryLimit?: number;
}

/** Unmarked cells may keep this share of the allowed error. The share to mark follows, within these bounds. */
const UNMARKED_SHARE = 0.4;
const LEAST_THETA = 0.5;
const LARGEST_THETA = 0.9;
/** A first step with fewer unknowns than this ends a run only if its bars are this many times below the accuracy. */
const FEW_DOFS = 2000;
const FIRST_STEP_CAUTION = 2;
/** With more fading than this, the solution dies out before it shows where the mesh is too coarse. */
const FADED = 0.02;
/** Changes below this share of a solution's size may be round-off, which long runs and weak cooling magnify. */
const NOISE = 1e-7;

/** Whether nothing happens at all. The scales are then round-off, and a share of them means nothing. */
function isAtRest({ solution, estimate }: Step): boolean {
  if (Math.hypot(estimate.eta, estimate.oscillation) > NOISE * estimate.norm) return false;
  const { min, max } = fieldRange(solution, solution.quantities[0].name);
  return max - min <= NOISE * Math.abs(max);
}

/** Gives each step of a run its error bars, and refines where they come from. */
export class AccuracyGuide implements Guide<{ answers: Answers }> {
  private readonly plan: Plan;
  private readonly prospects: Prospects;
  private readonly settling: Settling;
  private readonly record = new TrackRecord();
  /** Whether the bars of the last step met the accuracy. */
  private wasAccurate = false;

  constructor(plan: Plan) {
    this.plan = plan;
    this.prospects = new Prospects(plan);
    this.settling = new Settling(plan.accuracy);
  }

  async assess(step: Step, solver: PreparedSolver): Promise<Assessment<{ answers: Answers }>> {
    const { plan } = this;
    const evidence = await this.gatherEvidence(step, solver);
    const found = await answerStep(plan, evidence, this.record);
    const atRest = isAtRest(step);
    const answers = atRest ? { ...found.answers, accuracy: 0, fieldError: 0 } : found.answers;
    const isAccurate = answers.accuracy <= plan.accuracy;
    // A second mesh with bars that small rules out the worst case too. Its bound may never fall, as where a capacity jumps.
    const risk = atRest || (isAccurate && this.wasAccurate) ? answers.accuracy : found.risk;
    this.wasAccurate = isAccurate;

    const { mesh } = step.solution.space;
    const { fading, residuals } = evidence.cellErrors;
    const needed = 1 - (UNMARKED_SHARE * plan.accuracy) / found.plainRisk;
    const theta = plan.theta ?? Math.min(Math.max(needed, LEAST_THETA), LARGEST_THETA);
    const isSettled = this.settling.isSettled(step, answers);
    if (!isSettled && isAccurate) {
      // The adjoints cannot be trusted either, so the residuals say where to refine.
      return { findings: { answers }, splits: () => goalSplits(mesh, residuals, { ...plan, theta: LEAST_THETA }) };
    }
    // A cautious run may go on although no goal asks for it.
    const isAskedFor = total(found.indicators.time) + total(found.indicators.space) > 0;
    const indicators = isAskedFor ? found.indicators : residuals;
    const splits = (): Uint8Array | undefined =>
      fading > FADED && plan.strategy === "product"
        ? coarsestSplits(mesh, residuals)
        : goalSplits(mesh, indicators, { ...plan, theta });
    return { findings: { answers }, stop: this.reasonToStop(step, this.caution(step) * risk, answers), splits };
  }

  private async gatherEvidence(step: Step, solver: PreparedSolver): Promise<Evidence> {
    const { plan } = this;
    const { solution, system } = step;
    // The system of a nonlinear equation is linearised at the solution, and has a space of its own.
    const onLinearSpace = system.space === solution.space ? solution : new Solution(system.space, solution.cellValues);
    const top = plan.solvesOnTop
      ? { solution: onLinearSpace, solver }
      : await solveRung(spaceOfDegree(system, plan.topDegree), plan);
    const ladder = await Ladder.below(top, plan.topDegree, system, plan);
    return { solution, ladder, cellErrors: cellErrorsOf(step, ladder.changes) };
  }

  /** A first mesh of a few cells is the one on which a bar is most often too small, and a further step costs little. */
  private caution({ index, dofs }: Step): number {
    return index === 0 && dofs < FEW_DOFS && this.plan.strategy !== "none" ? FIRST_STEP_CAUTION : 1;
  }

  private reasonToStop(step: Step, risk: number, { quantities }: Answers): StopReason | undefined {
    if (!(risk <= this.plan.accuracy)) return this.prospects.after(step, risk);
    return Object.values(quantities).some(({ failure }) => failure) ? "done" : "accuracy";
  }
}
