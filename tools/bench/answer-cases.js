// The cases that time a whole command on a user's problem: to an answer beside time stepping, and as the problem grows.
import { hasGmsh, meshedDomain } from "./gmsh.js";
import { medians, repeatUnlessLong, solveWithin } from "./programs.js";
import { questions } from "./questions.js";
import { cost, count, memoryRow, ratioRow, rounded } from "./table.js";

const NO_GMSH = "Gmsh: missing";

/** The largest error of these answers, as a share of what the accuracy allows. */
export function largestError({ problem, answers, range }, values, accuracy = problem.accuracy) {
  const isTemperature = [
    ...problem.probes.map(() => true),
    ...Object.values(problem.quantities ?? {}).map((quantity) => "mean" in quantity),
  ];
  const shares = answers.map((answer, k) => {
    const scale = isTemperature[k] ? range : Math.abs(answer);
    return Math.abs(values[k] - answer) / (accuracy * scale);
  });
  return Math.max(...shares);
}

function problemOf({ scratch, sizes }, { problem, mesh, coarse }) {
  const domain = mesh ? meshedDomain(scratch, { ...mesh, numbers: sizes.coarse ? coarse : undefined }) : problem.domain;
  return { ...problem, domain, accuracy: sizes.slack * problem.accuracy };
}

function peerJob({ scratch }, problem, { mesh, domain = problem.domain, ...settings }) {
  return { ...settings, problem: { ...problem, domain: mesh ? meshedDomain(scratch, mesh) : domain } };
}

function describeError(share, accuracy) {
  return `error ${rounded(100 * share * accuracy, 2)}%`;
}

/** The peer's medians. A peer that misses the accuracy is a fault of the benchmark, so that throws. */
function timeStepping(bench, question, problem, settings) {
  const { peers, repeats, sizes } = bench;
  const job = peerJob(bench, problem, settings);
  const runs = peers.dolfinxHeat(job, repeats, sizes.seconds);
  if (!runs) return { text: "DOLFINx: missing" };
  const name = `DOLFINx (P${job.degree}, ${count(job.steps)} steps)`;
  if (runs.some(({ late }) => late)) return { text: `${name}: no answer in ${sizes.seconds} s` };
  const error = largestError(question, runs[0].answers, problem.accuracy);
  if (!(error <= 1)) throw new Error(`${name} misses the accuracy: ${describeError(error, problem.accuracy)}`);
  const costs = medians(runs, ({ wall }) => wall);
  return { ...costs, text: `${name}: ${cost(costs)}, ${describeError(error, problem.accuracy)}` };
}

/** Our medians, with `missed` unless the run both claims the accuracy and has it. */
function toAccuracy({ repeats, threads, sizes }, question, problem) {
  const runs = repeatUnlessLong(repeats, () => solveWithin(sizes.seconds, problem, threads));
  if (runs.some(({ late }) => late)) return { missed: true, text: `no answer in ${sizes.seconds} s` };
  const { probes, quantities, stopped, last } = runs[0];
  const values = [
    ...probes.map((probe) => probe.values.u),
    ...Object.keys(problem.quantities ?? {}).map((name) => quantities[name].value),
  ];
  const error = largestError(question, values, problem.accuracy);
  const costs = medians(runs, ({ wall }) => wall);
  const facts = [cost(costs), describeError(error, problem.accuracy), `${count(last.dofs)} dofs`];
  if (stopped !== "accuracy") facts.push(`**stopped: ${stopped}**`);
  if (!(error <= 1)) facts.push("**inaccurate**");
  return { ...costs, missed: stopped !== "accuracy" || !(error <= 1), text: facts.join(", ") };
}

function answerRow(work, ours, peer) {
  const figure = ours.seconds && peer.seconds ? { value: ours.seconds / peer.seconds } : undefined;
  return { work, ours: ours.text, peer: peer.text, figure };
}

function* timeToAnswer(bench, question) {
  const { title, target, gigabytes } = question;
  if ((question.mesh ?? question.peer.mesh) && !hasGmsh()) return yield { work: title, ours: NO_GMSH, target };
  const problem = problemOf(bench, question);
  const work = `${title}, to ${rounded(100 * problem.accuracy)}%`;
  const peer = timeStepping(bench, question, problem, question.peer);
  const ours = toAccuracy(bench, question, problem);
  yield { ...answerRow(work, ours, peer), target, missed: ours.missed };
  if (question.linear && !bench.sizes.coarse) {
    yield answerRow(work, ours, timeStepping(bench, question, problem, question.linear));
  }
  if (gigabytes && !ours.missed) yield memoryRow(`Peak memory: ${work}`, ours, gigabytes);
}

/** Computes the reference values again, and prints how far the stored ones are from them. */
function* referenceValues(bench, question) {
  const problem = problemOf(bench, question);
  const job = peerJob(bench, problem, question.finer);
  const runs = bench.peers.dolfinxHeat(job, 1);
  if (!runs) return yield { work: question.title, ours: "", peer: "DOLFINx: missing" };
  const { answers, dofs } = runs[0];
  const values = answers.map((value) => rounded(value, 7)).join(", ");
  yield {
    work: `${question.title}: distance of the stored values, as a share of the accuracy`,
    ours: "",
    peer: `DOLFINx (P${job.degree}, ${count(dofs)} dofs, ${count(job.steps)} steps): ${values}`,
    figure: { value: largestError(question, answers) },
    target: 0.2,
  };
}

/** The medians of one solve on the first mesh, named by its size. */
export function wholeCommand({ repeats, threads, sizes }, problem) {
  const limit = 3 * sizes.seconds;
  const runs = repeatUnlessLong(repeats, () => solveWithin(limit, problem, threads));
  if (runs.some(({ late }) => late)) return { failure: `no answer in ${limit} s` };
  const { dofs, solver } = runs[0].last;
  return { name: `${count(dofs)} dofs (${solver})`, ...medians(runs, ({ wall }) => wall) };
}

/** The row for the time of a larger problem over that of a smaller one. */
export function growthRow(title, large, small, target) {
  const failure = large.failure ?? small.failure;
  if (failure) return { work: `Whole command: ${title}`, ours: failure, target, missed: true };
  return ratioRow(`Whole command: ${title}, ${large.name}`, large, small, target);
}

/** One solve of the plate, beside one with so many times the cells and the time intervals. */
function* largerPlate(bench, title, { cells = 1, intervals = 1 }) {
  if (!hasGmsh()) return yield { work: title, ours: NO_GMSH };
  const { problem, mesh } = questions.plate;
  const { plateCell, plateIntervals } = bench.sizes;
  const run = (size, timeIntervals) =>
    wholeCommand(bench, {
      ...problem,
      domain: meshedDomain(bench.scratch, { ...mesh, numbers: { size } }),
      accuracy: undefined,
      initialMesh: { timeIntervals },
      refinement: { strategy: "none" },
    });
  const small = run(plateCell, plateIntervals);
  const large = run(plateCell / Math.sqrt(cells), plateIntervals * intervals);
  const time = growthRow(title, large, small, 15);
  yield time;
  if (time.missed) return;
  yield { ...time, work: `Peak memory: ${title}`, figure: { value: large.peakBytes / small.peakBytes }, target: 12 };
}

function forEachQuestion(rows) {
  const entries = Object.entries(questions).map(([name, question]) => [name, (bench) => rows(bench, question)]);
  return Object.fromEntries(entries);
}

/** The cases by the names that `--only` takes. */
export const answerCases = {
  ...forEachQuestion(timeToAnswer),
  "plate-cells": (bench) => largerPlate(bench, "the plate with ten times the cells", { cells: 10 }),
  "plate-intervals": (bench) => largerPlate(bench, "the plate with ten times the time intervals", { intervals: 10 }),
};

/** What `--references` runs instead. */
export const referenceCases = forEachQuestion(referenceValues);
