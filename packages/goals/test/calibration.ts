import { quadrature } from "@st/elements";
import { referenceCell } from "@st/core";
import { createProblem, solveProblem } from "@st/problem";
import { Dice, FAMILIES, type Known } from "./known-problems.js";

/** Irrational steps, which spread samples evenly over the cylinder. */
const STRIDES = [2, 3, 5, 7].map(Math.sqrt);
const GAUSS = quadrature(referenceCell([1]), 13);

/** The mean of a function over a box from the origin, by Gauss rules on pieces. */
function meanOver(sides: number[], f: (point: number[]) => number, pieces: number): number {
  if (sides.length === 0) return f([]);
  let sum = 0;
  for (let piece = 0; piece < pieces; piece++) {
    GAUSS.weights.forEach((weight, p) => {
      const x = (sides[0] * (piece + GAUSS.points[p])) / pieces;
      sum += (weight / pieces) * meanOver(sides.slice(1), (rest) => f([x, ...rest]), Math.min(pieces, 6));
    });
  }
  return sum;
}

/** Random probes and quantities of a problem, with their exact values. */
function questionFor({ data, sides, exact, flux, centre }: Known, dice: Dice) {
  const { endTime } = data;
  const someTime = () => endTime * dice.pick([1, dice.between(0.1, 1), dice.size(0.01, 1)]);
  const anyPlace = () => sides.map((side) => side * Math.max(0, dice.between(-0.1, 1)));
  // Users often ask about a corner or a middle. Those are vertices of the mesh, where the error behaves differently.
  const roundPlace = () => sides.map((side) => side * dice.pick([0, 0.25, 0.5, 0.5]));
  const somePlace = () => dice.pick([anyPlace, anyPlace, roundPlace])();
  const at = (f, t: number, [x, y = 0, z = 0]: number[]) => f(t, x, y, z);
  const probes = Array.from({ length: dice.pick([1, 2, 3, 4]) }, () => [someTime(), ...somePlace()]);
  if (centre) probes.push([someTime(), ...centre]);
  const quantities: Record<string, object> = {};
  const truth: Record<string, number> = {};
  const pieces = [0, 400, 40, 6][sides.length];
  if (exact.length === 1 && dice.pick([true, false])) {
    const time = endTime * dice.between(0.2, 1);
    quantities.average = { mean: data.equation === "wave" ? "v" : "u", time };
    truth.average = meanOver(sides, (point) => at(exact[0], time, point), pieces);
  }
  if (flux && dice.pick([true, false])) {
    const time = endTime * dice.between(0.05, 0.5);
    const area = sides.slice(1).reduce((product, side) => product * side, 1);
    const outflow = meanOver(sides.slice(1), (rest) => at(flux, time, [sides[0], ...rest]), 8);
    // A flow is its own scale. Where next to nothing arrives, no accuracy can be reached.
    if (Math.abs(outflow) > 0.05 * meanOver(sides, (point) => Math.abs(at(flux, time, point)), 2)) {
      quantities.outflow = { flow: "xmax", time };
      truth.outflow = area * outflow;
    }
  }
  const samples = Array.from({ length: 300 }, (_, k) =>
    [endTime, ...sides].map((side, i) => side * (((k + 0.5) * STRIDES[i]) % 1)),
  );
  const field = samples.map((point) => ({ point, exact: exact.map((f) => at(f, point[0], point.slice(1))) }));
  const atProbes = probes.map(([t, ...place]) => exact.map((f) => at(f, t, place)));
  return { probes, quantities, truth, atProbes, field };
}

/** One round has one problem of each family and dimension. */
export function problemsOfRound(round: number) {
  const members = FAMILIES.flatMap(([family, dimensions]) => dimensions.map((d) => ({ family, d })));
  return members.map(({ family, d }, index) => {
    const dice = new Dice(1000 * round + index);
    const known = family(d, dice);
    const accuracy = dice.size(known.finest ?? 1e-4, 1e-2);
    const { probes, quantities, ...truths } = questionFor(known, dice);
    return {
      name: `${family.name} in d = ${d}, round ${round}`,
      data: { ...known.data, probes, quantities, accuracy },
      ...truths,
    };
  });
}

/** The root mean square of the first field's error, from samples. */
export function sampledError(solution, field) {
  const [{ name }] = solution.quantities;
  const squares = field.flatMap(({ point, exact }) =>
    [solution.at(point)[name]].flat().map((value, c) => (value - exact[c]) ** 2),
  );
  return Math.sqrt(squares.reduce((sum, square) => sum + square) / field.length);
}

/** Solves a problem, and gives each of its values' true error, its bar, and the error that the accuracy allows. */
export async function outcomeOf({
  name,
  data,
  truth,
  atProbes,
  field: samples,
}: ReturnType<typeof problemsOfRound>[number]) {
  const { report, last } = await solveProblem(createProblem(data));
  const { probes, quantities } = last!.answers!;
  const [field] = Object.keys(probes[0].values);
  const ofProbes = probes.flatMap(({ values, errors, scale }, k) =>
    atProbes[k].map((exact, c) => ({ value: [values[field]].flat()[c], bar: [errors[field]].flat()[c], exact, scale })),
  );
  const ofQuantities = Object.entries(quantities).map(([key, { value, error, scale }]) => ({
    value,
    bar: error,
    exact: truth[key],
    scale,
  }));
  const values = [...ofProbes, ...ofQuantities].map(({ value, bar, exact, scale }) => ({
    error: Math.abs((value as number) - exact),
    bar: bar as number,
    allowed: data.accuracy * scale,
  }));
  const fieldMargin = (report.fieldError! * probes[0].scale) / sampledError(last!.solution, samples);
  return { name, stopped: report.stopped, values, fieldMargin };
}
