import { InputError } from "@st/core";
import { formatPoint } from "@st/core/internal";
import type { Solution } from "@st/fosls";
import { fieldRange } from "../quantities/field-range.js";
import { shaped } from "../quantities/measure.js";
import { pointValue, type Quantity } from "../quantities/quantity.js";
import type { Answer, Answers, Question } from "./answers.js";
import type { CellErrors } from "./error-sources.js";
import { fieldError, fieldIndicators } from "./field-error.js";
import { type Judged, type Judgement, judgeQuantities, type Measured, measureOnLadder } from "./goals.js";
import type { Ladder } from "./ladder.js";
import { probeAnswer } from "./probe-errors.js";
import type { TrackRecord } from "./track-record.js";

/** A step's solution, with all that is known of its error before any goal comes in. */
export interface Evidence {
  /** The solution whose values are reported. It is the ladder's top rung unless the user has fixed other elements. */
  readonly solution: Solution;
  readonly ladder: Ladder;
  readonly cellErrors: CellErrors;
}

/** Each adjoint costs about as much as the solve. So a step gets as many as have this many cell values together. */
const ADJOINT_BUDGET = 2e6;
const MOST_ADJOINTS = 12;

function shareOf(error: number, scale: number): number {
  return error === 0 ? 0 : error / scale;
}

function answerOf({ measurement, errors, scale }: Judged, dimension: number): Answer {
  const { value, point, overshoot } = measurement;
  const rank = [value].flat().some(Array.isArray) ? 2 : Number(Array.isArray(value));
  return {
    value,
    error: shaped(errors, rank, dimension),
    scale,
    ...(point && { point }),
    ...(overshoot > 0 && { overshoot }),
  };
}

/** An expression such as sqrt(u) may have no value on a coarse solution. That must not cost the run. */
function measureQuantities(
  quantities: Readonly<Record<string, Quantity>>,
  { solution, ladder }: Evidence,
): { measured: Map<string, Measured>; failed: Map<string, Answer> } {
  const measured = new Map<string, Measured>();
  const failed = new Map<string, Answer>();
  for (const [name, quantity] of Object.entries(quantities)) {
    try {
      measured.set(name, measureOnLadder(`quantity ${name}`, quantity, solution, ladder));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failed.set(name, { value: NaN, error: NaN, scale: NaN, failure: error.message });
    }
  }
  return { measured, failed };
}

/** The answers of one step, and for each cell and direction how much refinement there would help them. */
export async function answerStep(
  { accuracy, probes, quantities }: Required<Question>,
  evidence: Evidence,
  record: TrackRecord,
): Promise<Omit<Judgement, "judged"> & { answers: Answers }> {
  const { solution, ladder, cellErrors } = evidence;
  const field = solution.quantities[0].name;
  const fieldShare = shareOf(fieldError(field, ladder.changes, cellErrors), fieldRange(solution, field).scale);
  const { measured, failed } = measureQuantities(quantities, evidence);
  const atProbes = probes.map((point, k) => measureOnLadder(`probe ${k}`, pointValue(field, point), solution, ladder));
  const goals = [...measured.values(), ...atProbes];
  if (goals.length === 0) {
    const ofField = { accuracy: fieldShare, worst: `the field ${field}`, fieldError: fieldShare };
    const answers = { probes: [], quantities: Object.fromEntries(failed), ...ofField };
    return {
      answers,
      risk: fieldShare,
      plainRisk: fieldShare,
      indicators: await fieldIndicators(field, ladder, cellErrors),
    };
  }

  const adjoints = Math.min(Math.ceil(ADJOINT_BUDGET / solution.cellValues.length), MOST_ADJOINTS);
  const { judged, indicators, risk, plainRisk } = await judgeQuantities(goals, ladder, cellErrors, {
    accuracy,
    adjoints,
    record,
  });
  const names = [...measured.keys()];
  const shares = judged.map(({ errors, scale }) => shareOf(Math.max(...errors), scale));
  const worst = shares.reduce((found, share, index) => (share > shares[found] ? index : found), 0);
  const { dimension } = solution.space.mesh.domain;
  const named = Object.keys(quantities).map((name) => [
    name,
    failed.get(name) ?? answerOf(judged[names.indexOf(name)], dimension),
  ]);
  const changes = Object.values(ladder.changes).filter((change) => change !== undefined);
  const solutions = { solution, top: ladder.top.solution };
  const answers = {
    probes: probes.map((point, k) => probeAnswer(point, solutions, changes, judged[names.length + k])),
    quantities: Object.fromEntries(named),
    accuracy: shares[worst],
    worst: names[worst] ?? `${field} at ${formatPoint(probes[worst - names.length])}`,
    fieldError: fieldShare,
  };
  return { answers, indicators, plainRisk, risk: Math.max(risk, answers.accuracy) };
}
