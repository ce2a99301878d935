// A goal is one number that a run aims at: a component of a quantity, or of the first field at a probe.
import type { Solution } from "@st/fosls";
import { measure, type Measurement } from "../quantities/measure.js";
import type { Quantity } from "../quantities/quantity.js";
import { errorBar } from "./error-bar.js";
import { type CellErrors, type ErrorSources, errorSources } from "./error-sources.js";
import { type ByDirection, DIRECTIONS, type Ladder } from "./ladder.js";

/** A quantity with an error bar for each component. */
export interface Judged {
  readonly measurement: Measurement;
  readonly errors: readonly number[];
  readonly scale: number;
}

/** Some quantities with their bars, and where to refine for them. */
export interface Judgement {
  readonly quantities: readonly Judged[];
  readonly indicators: ByDirection<Float64Array>;
}

interface Goal {
  readonly changes: ByDirection<number>;
  /** The error that the accuracy allows. */
  readonly allowed: number;
  load(): Float64Array;
  /** Set once the adjoint is known. */
  bar: number;
}

/** How much a run may spend on adjoints, and what it aims at. */
export interface Aim {
  readonly accuracy: number;
  /** With more goals than this, several share an adjoint. */
  readonly adjoints: number;
}

/** Goals whose bar is below this share of what is allowed draw no refinement. */
const SETTLED = 0.5;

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

/** The bounds of one goal, from those of a combination in units of the allowed errors. */
function boundsOf(
  { allowed }: Goal,
  { bounds, changeBounds }: ErrorSources,
  goalCount: number,
): Omit<ErrorSources, "indicators"> {
  // Loads with irregular signs add up like independent errors.
  const factor = allowed / Math.sqrt(goalCount);
  const scaled = ({ time, space }: ByDirection<number>): ByDirection<number> => ({
    time: factor * time,
    space: factor * space,
  });
  return { bounds: scaled(bounds), changeBounds: scaled(changeBounds) };
}

/** Splits a list into at most `count` runs of about equal length. */
function runsOf<Item>(items: readonly Item[], count: number): Item[][] {
  const runs = Math.min(count, items.length);
  const start = (run: number): number => Math.round((run * items.length) / runs);
  return Array.from({ length: runs }, (_, run) => items.slice(start(run), start(run + 1)));
}

/** The goals of one quantity, and what it comes to on the top rung. */
function goalsOf(
  quantity: Quantity,
  ladder: Ladder,
  accuracy: number,
): { top: Measurement; scale: number; goals: Goal[] } {
  const top = measure(ladder.top.solution, quantity);
  const scale = top.scale();
  const values = new Map([[ladder.top, top.components]]);
  for (const { lower } of ladder.gaps) values.set(lower, measure(lower.solution, quantity).components);
  const goals = top.components.map((value, c): Goal => {
    const changes = ladder.across(
      0,
      ({ higher, lower }) => (values.get(higher)?.[c] ?? 0) - (values.get(lower)?.[c] ?? 0),
    );
    const allowed = accuracy * (scale || Math.abs(value) || 1);
    return { changes, allowed, load: () => top.load(c), bar: 0 };
  });
  return { top, scale, goals };
}

/**
 * Gives quantities their error bars.
 *
 * @param solution The solution whose values are reported. If it is not the top rung, its distance from that adds to the bars.
 */
export async function judgeQuantities(
  quantities: readonly Quantity[],
  solution: Solution,
  ladder: Ladder,
  cellErrors: CellErrors,
  { accuracy, adjoints }: Aim,
): Promise<Judgement> {
  const entries = quantities.map((quantity) => goalsOf(quantity, ladder, accuracy));
  const { cellCount } = solution.space.mesh;
  const indicators = { time: new Float64Array(cellCount), space: new Float64Array(cellCount) };
  const judged = entries.map(({ top, scale, goals }, index) => {
    const measurement =
      solution.cellValues === ladder.top.solution.cellValues ? top : measure(solution, quantities[index]);
    goals.forEach((goal, c) => {
      goal.bar = measurement.quadratureError + Math.abs(measurement.components[c] - top.components[c]);
    });
    return { measurement, scale, goals };
  });

  for (const group of runsOf(
    entries.flatMap(({ goals }) => goals),
    adjoints,
  )) {
    const sources = errorSources(cellErrors, await ladder.adjointEnergies(combinedLoad(group)));
    let excess = 0;
    for (const goal of group) {
      const bounds = boundsOf(goal, sources, group.length);
      goal.bar += errorBar(goal.changes, bounds);
      excess = Math.max(excess, goal.bar / goal.allowed);
    }
    const bound = sources.bounds.time + sources.bounds.space;
    if (excess < SETTLED || bound === 0) continue;
    for (const direction of DIRECTIONS) {
      const own = sources.indicators[direction];
      for (let cell = 0; cell < cellCount; cell++) indicators[direction][cell] += (excess / bound) * own[cell];
    }
  }
  return {
    quantities: judged.map(({ goals, ...rest }) => ({
      ...rest,
      errors: goals.map(({ bar }) => bar),
    })),
    indicators,
  };
}
