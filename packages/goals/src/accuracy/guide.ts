import type { Step } from "@st/adapt";
import type { Assessment, Guide } from "@st/adapt/internal";
import type { Degree } from "@st/core";
import { formatPoint } from "@st/core/internal";
import { Solution } from "@st/fosls";
import { cellEnergies } from "@st/fosls/internal";
import type { PreparedSolver } from "@st/linalg";
import { fieldRange } from "../quantities/field-range.js";
import { shaped } from "../quantities/measure.js";
import { pointValue, type Quantity } from "../quantities/quantity.js";
import type { Answer, Answers } from "./answers.js";
import { type CellErrors, residualParts } from "./error-sources.js";
import { fieldError, fieldIndicators } from "./field-error.js";
import { goalSplits, type MarkingRule } from "./goal-marker.js";
import { type Judged, judgeQuantities } from "./goals.js";
import { type ByDirection, Ladder, type Means, solveRung, spaceOfDegree } from "./ladder.js";
import { probeAnswer } from "./probe-errors.js";
import { Prospects } from "./prospects.js";

/** What a run aims at, and how it may get there. */
export interface Plan extends Means, Omit<MarkingRule, "theta"> {
  readonly accuracy: number;
  readonly probes: readonly (readonly number[])[];
  readonly quantities: Readonly<Record<string, Quantity>>;
  /** The degree of the ladder's top rung. */
  readonly topDegree: Degree;
  /** False if the run's own elements are other ones, because the user has fixed them. */
  readonly solvesOnTop: boolean;
  readonly theta?: number;
  readonly memoryLimit?: number;
}

/** Each adjoint costs about as much as the solve. So a step gets as many as have this many cell values together. */
const ADJOINT_BUDGET = 2e6;
const MOST_ADJOINTS = 12;
/** Unmarked cells may keep this share of the allowed error. The share to mark follows, within these bounds. */
const UNMARKED_SHARE = 0.4;
const LEAST_THETA = 0.5;
const LARGEST_THETA = 0.9;
/** Below this relative eta a solution is exact but for round-off, even if its scale is 0. */
const EXACT = 1e-9;

function cellErrorsOf({ estimate, solution }: Step, differences: ByDirection<Solution | undefined>): CellErrors {
  const { mesh, equation } = solution.space;
  const energies = (change?: Solution): Float64Array =>
    change ? cellEnergies(change.space, change.cellValues) : new Float64Array(mesh.cellCount);
  const changes = { time: energies(differences.time), space: energies(differences.space) };
  const fading = equation.diffusivity ? 0 : Math.min(1, estimate.relativeEta);
  return { changes, residuals: residualParts(estimate, changes), fading };
}

function shareOf(error: number, scale: number): number {
  return error === 0 ? 0 : error / scale;
}

function answerOf({ measurement, errors, scale }: Judged, dimension: number): Answer {
  const { value, point } = measurement;
  const rank = !Array.isArray(value) ? 0 : Array.isArray(value[0]) ? 2 : 1;
  return { value, error: shaped(errors, rank, dimension), scale, ...(point && { point }) };
}

/** Gives each step of a run its error bars, and refines where they come from. */
export class AccuracyGuide implements Guide<{ answers: Answers }> {
  private readonly plan: Plan;
  private readonly prospects: Prospects;

  constructor(plan: Plan) {
    this.plan = plan;
    this.prospects = new Prospects(plan);
  }

  async assess(step: Step, solver: PreparedSolver): Promise<Assessment<{ answers: Answers }>> {
    const { plan } = this;
    const { solution, system } = step;
    // The system of a nonlinear equation is linearised at the solution, and has a space of its own.
    const onLinearSpace = system.space === solution.space ? solution : new Solution(system.space, solution.cellValues);
    const top = plan.solvesOnTop
      ? { solution: onLinearSpace, solver }
      : await solveRung(spaceOfDegree(system, plan.topDegree), plan);
    const ladder = await Ladder.below(top, plan.topDegree, system, plan);
    const { answers, indicators } = await this.answer(step, ladder);

    const isExact = Math.hypot(step.eta, step.oscillation) <= EXACT * step.estimate.norm;
    const stop =
      answers.accuracy <= plan.accuracy || isExact ? "accuracy" : this.prospects.after(step, answers.accuracy);
    const needed = 1 - (UNMARKED_SHARE * plan.accuracy) / answers.accuracy;
    const theta = plan.theta ?? Math.min(Math.max(needed, LEAST_THETA), LARGEST_THETA);
    return {
      findings: { answers },
      stop,
      splits: () => goalSplits(solution.space.mesh, indicators, { ...plan, theta }),
    };
  }

  private async answer(
    step: Step,
    ladder: Ladder,
  ): Promise<{ answers: Answers; indicators: ByDirection<Float64Array> }> {
    const { accuracy, probes, quantities } = this.plan;
    const { solution } = step;
    const field = solution.quantities[0].name;
    const differences = ladder.changes();
    const cellErrors = cellErrorsOf(step, differences);
    const fieldShare = shareOf(fieldError(field, differences, cellErrors), fieldRange(solution, field).scale);

    const names = [...probes.map((point) => `${field} at ${formatPoint(point)}`), ...Object.keys(quantities)];
    if (names.length === 0) {
      const answers = {
        probes: [],
        quantities: {},
        accuracy: fieldShare,
        worst: `the field ${field}`,
        fieldError: fieldShare,
      };
      return { answers, indicators: await fieldIndicators(field, ladder, cellErrors) };
    }
    const asked = [...probes.map((point) => pointValue(field, point)), ...Object.values(quantities)];
    const affordable = Math.ceil(ADJOINT_BUDGET / solution.cellValues.length);
    const aim = { accuracy, adjoints: Math.min(affordable, MOST_ADJOINTS) };
    const { quantities: judged, indicators } = await judgeQuantities(asked, solution, ladder, cellErrors, aim);

    const shares = judged.map(({ errors, scale }) => shareOf(Math.max(...errors), scale));
    const worst = shares.reduce((found, share, index) => (share > shares[found] ? index : found), 0);
    const changes = Object.values(differences).filter((change) => change !== undefined);
    const solutions = { solution, top: ladder.top.solution };
    const { dimension } = solution.space.mesh.domain;
    const named = judged.slice(probes.length).map((one, k) => [names[probes.length + k], answerOf(one, dimension)]);
    const answers = {
      probes: probes.map((point, k) => probeAnswer(point, solutions, changes, judged[k])),
      quantities: Object.fromEntries(named),
      accuracy: shares[worst],
      worst: names[worst],
      fieldError: fieldShare,
    };
    return { answers, indicators };
  }
}
