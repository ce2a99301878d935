// A goal is one number that a run aims at: a component of a quantity, or of the first field at a probe.
import type { Solution } from "@st/fosls";
import { total } from "@st/fosls/internal";
import { measure, type Measurement } from "../quantities/measure.js";
import type { Quantity } from "../quantities/quantity.js";
import { errorBar, isUnexplained, shareOfVariation, type Signs, widened, worstCase } from "./error-bar.js";
import { type CellErrors, type ErrorSource, errorSources, shareLeftOn } from "./error-sources.js";
import { type ByDirection, type Direction, DIRECTIONS, inEachDirection, type Ladder, type Rung } from "./ladder.js";
import type { TrackRecord } from "./track-record.js";
import { pointOf, variationNear } from "./variation.js";
import { cellsAtVertex } from "./vertex-cells.js";

/** A quantity on a step's solution and on the rungs of its ladder. */
export interface Measured {
  /** It tells the quantities of a run apart. */
  readonly name: string;
  readonly reported: Measurement;
  readonly top: Measurement;
  /** For each component, its change with the degree. */
  readonly changes: readonly ByDirection<number>[];
  /** For each component of a field at a point, how much its change with the degree in space varies over the cell. */
  readonly variations: readonly number[] | undefined;
  /** The cells round the vertex of a tetrahedron, if the quantity is taken at one. */
  readonly vertexCells: readonly number[];
}

/** A quantity with an error bar for each component. */
export interface Judged {
  readonly measurement: Measurement;
  readonly errors: readonly number[];
  readonly scale: number;
}

/** Some quantities with their bars, and where to refine for them. */
export interface Judgement {
  readonly judged: readonly Judged[];
  readonly indicators: ByDirection<Float64Array>;
  /** The largest error that is not ruled out, as a share of its scale. */
  readonly risk: number;
  /** The same without the widening for a poor track record. The next step will find that anew, so marking aims at this. */
  readonly plainRisk: number;
}

interface Goal {
  readonly name: string;
  readonly value: number;
  readonly changes: ByDirection<number>;
  readonly variation: number | undefined;
  /** The cells round its vertex, each with the share of its residual that comes from sources. */
  readonly vertexCells: readonly { readonly cell: number; readonly share: number }[];
  /** The error that the accuracy allows. */
  readonly allowed: number;
  /** For a value at one point, the cell that holds it. */
  readonly cell?: number;
  load(): Float64Array;
  /** What no adjoint sees; and once the adjoint is known, the whole bar. */
  bar: number;
  /** The error that the run has not yet ruled out. It is at least the bar. */
  risk: number;
  plainRisk: number;
}

/** How much a run may spend on adjoints, and what it aims at. */
export interface Aim {
  readonly accuracy: number;
  /** With more goals than this, several share an adjoint. */
  readonly adjoints: number;
  readonly record: TrackRecord;
}

/** Goals whose bar is below this share of what is allowed draw no refinement. */
const SETTLED = 0.5;
/** Of an error at a point that no adjoint explains, this share is put down to the point's own cell. */
const OWN_CELL_SHARE = 0.3;

/** The quadrature of data and the linear solves make errors that no bar sees. This share of the allowed error covers them. */
const LEAST_BAR = 3e-5;
/** No value is right to more than this share of its size. */
const LEAST_RELATIVE_ERROR = 1e-11;

/** A goal that shares its adjoint is taken to hold this many times the average of the bounds. */
const UNEVEN_SHARE = 1.3;

/** Signs without a pattern, so that the loads of neighbouring probes neither add up nor cancel as a rule. */
function irregularSign(index: number): number {
  const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
  return (index * index * GOLDEN_RATIO) % 1 < 0.5 ? 1 : -1;
}

/** The sum of the goals' loads, each in units of its allowed error. */
function combinedLoad(goals: readonly Goal[]): Float64Array {
  let sum: Float64Array | undefined;
  goals.forEach((goal, index) => {
    const load = goal.load();
    const factor = irregularSign(index) / goal.allowed;
    sum ??= new Float64Array(load.length);
    for (let k = 0; k < load.length; k++) sum[k] += factor * load[k];
  });
  return sum as Float64Array;
}

/** The signs of one goal's error, from the adjoint of a combination of goals in units of their allowed errors. */
function signsOf(goal: Goal, direction: Direction, source: ErrorSource, goalCount: number): Signs {
  const { allowed, cell, vertexCells } = goal;
  const { ofError, ofChange, ofCells, ofMisfit } = source;
  // Loads with irregular signs add up like independent errors. But one goal may hold more than its even share.
  const factor = allowed * Math.min(1, UNEVEN_SHARE / Math.sqrt(goalCount));
  return {
    change: goal.changes[direction],
    // In time, a goal lies on a node, where the error does not swing.
    variation: direction === "space" ? goal.variation : undefined,
    // On its own cell, a goal's adjoint outweighs the others.
    ofOwnCell: cell === undefined ? 0 : allowed * source.onCell(cell),
    ofVertex: allowed * vertexCells.reduce((sum, other) => sum + other.share * source.onCell(other.cell), 0),
    ofError: factor * ofError,
    ofChange: factor * ofChange,
    ofCells: factor * ofCells,
    ofMisfit: factor * ofMisfit,
  };
}

/** Adds so much to the indicators in all, shared out like `pattern`. */
function spreadOver(indicators: Float64Array, amount: number, pattern: Float64Array): void {
  const sum = total(pattern);
  if (amount === 0 || sum === 0) return;
  for (let cell = 0; cell < pattern.length; cell++) indicators[cell] += (amount / sum) * pattern[cell];
}

/** Completes the bars of goals that share an adjoint. A bar that is too large adds to the indicators, in its units. */
function judgeGroup(
  group: readonly Goal[],
  sources: ByDirection<ErrorSource>,
  { dimension, residuals, isRough }: CellErrors,
  record: TrackRecord,
  indicators: ByDirection<Float64Array>,
): void {
  const byAdjoint = { time: 0, space: 0 };
  const byResidual = { time: 0, space: 0 };
  for (const goal of group) {
    const signs = inEachDirection((direction) => signsOf(goal, direction, sources[direction], group.length));
    const parts = inEachDirection((direction) => errorBar(direction, signs[direction], dimension));
    const bar = Math.hypot(parts.time, parts.space);
    const widening = record.widening(goal.name, goal.value, goal.bar + bar);
    const riskOf = (direction: Direction, part: number): number =>
      isRough ? part : worstCase(direction, part, signs[direction]);
    const risks = inEachDirection((direction) => riskOf(direction, widening * parts[direction]));
    goal.plainRisk = Math.max(goal.bar + bar, riskOf("time", parts.time));
    goal.bar += widening * bar;
    goal.risk = Math.max(goal.bar, risks.time);
    if (goal.risk < SETTLED * goal.allowed) continue;
    for (const direction of DIRECTIONS) {
      const excess = risks[direction] / goal.allowed;
      // The adjoint knows nothing of a value that boundary data prescribe, nor of a threshold such as u > 500.
      const isExplained = !isUnexplained(signs[direction]);
      let rest = excess;
      if (goal.cell !== undefined) {
        // The data at fault may be those beside the point, or ones that jumped long before.
        const local = isExplained ? shareOfVariation(signs[direction], parts[direction]) : 1;
        indicators[direction][goal.cell] += OWN_CELL_SHARE * local * excess;
        rest -= OWN_CELL_SHARE * local * excess;
      }
      if (isExplained) byAdjoint[direction] += rest;
      else byResidual[direction] += rest;
    }
  }
  for (const direction of DIRECTIONS) {
    spreadOver(indicators[direction], byAdjoint[direction], sources[direction].indicators);
    spreadOver(indicators[direction], byResidual[direction], residuals[direction]);
  }
}

/** Splits a list into at most `count` runs of about equal length. */
function runsOf<Item>(items: readonly Item[], count: number): Item[][] {
  const runs = Math.min(count, items.length);
  const start = (run: number): number => Math.round((run * items.length) / runs);
  return Array.from({ length: runs }, (_, run) => items.slice(start(run), start(run + 1)));
}

/** Evaluates a quantity on a step's solution and on every rung. */
export function measureOnLadder(name: string, quantity: Quantity, solution: Solution, ladder: Ladder): Measured {
  const top = measure(ladder.top.solution, quantity);
  const onRungs = new Map([[ladder.top, top]]);
  for (const { lower } of ladder.gaps) onRungs.set(lower, measure(lower.solution, quantity));
  const point = pointOf(quantity, top);
  const on = (rung: Rung): readonly number[] => (onRungs.get(rung) as Measurement).components;
  return {
    name,
    reported: solution.cellValues === ladder.top.solution.cellValues ? top : measure(solution, quantity),
    top,
    changes: top.components.map((_, c) => ladder.across(0, ({ higher, lower }) => on(higher)[c] - on(lower)[c])),
    variations: variationNear(ladder.changes.space as Solution, quantity, top),
    vertexCells: point ? cellsAtVertex(solution.space.mesh, point) : [],
  };
}

/** If the reported solution is not the top rung, its distance from that adds to the bars. */
function goalsOf(measured: Measured, scale: number, accuracy: number, errors: CellErrors): Goal[] {
  const { name, reported, top, changes, variations, vertexCells } = measured;
  // The squared relative residual is the share of its energy that a wave has lost.
  const lost = (errors.fading ** 2 + errors.missedShare) * scale;
  return reported.components.map((value, c) => {
    const least = Math.max(LEAST_BAR * accuracy * scale, LEAST_RELATIVE_ERROR * Math.max(scale, Math.abs(value)));
    return {
      name: `${name} ${c}`,
      value,
      changes: changes[c],
      variation: variations && variations[c] * shareLeftOn(errors, "space", top.cell as number),
      allowed: accuracy * (scale || Math.abs(value) || 1),
      vertexCells: vertexCells.map((cell) => ({ cell, share: errors.shareOfSources(cell) })),
      cell: top.cell,
      load: () => top.load(c),
      risk: 0,
      plainRisk: 0,
      bar: least + lost + reported.quadratureError + reported.overshoot + Math.abs(value - top.components[c]),
    };
  });
}

/** Adds to the indicators where the solution overshoots and where it misses a coefficient. No adjoint sees either. */
function addUnseen(
  quantities: readonly Measured[],
  goals: readonly Goal[][],
  { missed, missedShare }: CellErrors,
  accuracy: number,
  indicators: ByDirection<Float64Array>,
): void {
  const allMissed = total(missed.time) + total(missed.space);
  for (const direction of DIRECTIONS) {
    const share = allMissed > 0 ? (missedShare * total(missed[direction])) / allMissed : 0;
    spreadOver(indicators[direction], share / accuracy, missed[direction]);
    quantities.forEach(({ reported: { cell, overshoot } }, k) => {
      const excess = overshoot / goals[k][0].allowed;
      if (cell !== undefined && excess > SETTLED) indicators[direction][cell] += OWN_CELL_SHARE * excess;
    });
  }
}

/** Gives quantities their error bars. */
export async function judgeQuantities(
  quantities: readonly Measured[],
  ladder: Ladder,
  cellErrors: CellErrors,
  { accuracy, adjoints, record }: Aim,
): Promise<Judgement> {
  const scales = quantities.map(({ top }) => top.scale());
  const goals = quantities.map((quantity, k) => goalsOf(quantity, scales[k], accuracy, cellErrors));
  const indicators = inEachDirection(() => new Float64Array(ladder.top.solution.space.mesh.cellCount));
  const groups = runsOf(goals.flat(), adjoints);
  const energies = await ladder.adjointEnergies(groups.map(combinedLoad));
  groups.forEach((group, k) =>
    judgeGroup(group, errorSources(cellErrors, energies[k]), cellErrors, record, indicators),
  );
  addUnseen(quantities, goals, cellErrors, accuracy, indicators);
  const judged = quantities.map(({ reported }, k) => ({
    measurement: reported,
    errors: goals[k].map(({ bar }) => widened(bar, scales[k])),
    scale: scales[k],
  }));
  const largest = (key: "risk" | "plainRisk"): number =>
    goals.flat().reduce((most, goal) => Math.max(most, (accuracy * goal[key]) / goal.allowed), 0);
  return { judged, indicators, risk: largest("risk"), plainRisk: largest("plainRisk") };
}
