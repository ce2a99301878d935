// Each case yields rows of the table.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { answerCases, growthRow, wholeCommand } from "./answer-cases.js";
import { folder, medians, node, repeat, solve, st } from "./programs.js";
import { cost, count, memoryRow, ratioRow, rounded } from "./table.js";

const cone = { domain: "square", initial: "sqrt((x - 1/2)^2 + (y - 1/2)^2) * sin(pi*x) * sin(pi*y)" };
const hat = { domain: "interval", source: 1, initial: "1 - 2*abs(x - 1/2)" };
const simplicialCone = { ...cone, discretization: { mesh: "simplex" } };

/**
 * `level` counts uniform refinements; `cone`, `hat` and `most` are limits on the dofs. `seconds` is the time that each side
 * has for an answer, and `slack` multiplies the accuracy that is asked for. `plateCell` is a cell's size in metres.
 */
export const sizes = {
  full: {
    level: 5,
    cone: 1_000_000,
    hat: 500_000,
    most: 3_000_000,
    eta: 0.01,
    seconds: 60,
    slack: 1,
    plateCell: 0.00207,
    plateIntervals: 8,
  },
  quick: {
    level: 3,
    cone: 6000,
    hat: 6000,
    most: 15_000,
    eta: 0.04,
    seconds: 10,
    slack: 20,
    plateCell: 0.02,
    plateIntervals: 1,
    coarse: true,
  },
};

const once = (problem, uniform) => ({ ...problem, initialMesh: { uniform }, refinement: { strategy: "none" } });
const loop = (problem, strategy, maxDofs, maxSteps) => ({ ...problem, refinement: { strategy, maxDofs, maxSteps } });
const secondsOf = ({ seconds }) => seconds.refine + seconds.assemble + seconds.solve + seconds.estimate;

function runsOf({ repeats, threads }, problem) {
  return repeat(repeats, () => solve(problem, threads));
}

/** The last solve of a problem beside the direct solvers on its matrix. Returns our runs and CHOLMOD's result. */
function* besideDirectSolvers(bench, title, problem, target) {
  const matrix = join(bench.scratch, "matrix.mtx");
  solve(problem, bench.threads, "--export-matrix", matrix);
  const runs = runsOf(bench, problem);
  const { dofs, solver } = runs[0].last;
  const work = `Solve: ${title}, ${count(dofs)} dofs (${solver})`;
  const ours = medians(runs, ({ last }) => last.seconds.solve);
  const cholmod = bench.peers.cholmod(matrix);
  yield ratioRow(work, ours, cholmod, target);
  yield ratioRow(work, ours, bench.peers.mumps(matrix));
  rmSync(matrix);
  return { runs, cholmod };
}

function wholeRunRow(title, runs) {
  const whole = medians(runs, ({ wall }) => wall);
  const last = { name: "its last step", ...medians(runs, ({ last }) => secondsOf(last)) };
  return ratioRow(`Whole adaptive command: ${title}, ${runs[0].steps.length} steps`, whole, last, 4);
}

function* isotropic(bench, title, problem, maxDofs, target) {
  const { runs } = yield* besideDirectSolvers(bench, title, loop(problem, "isotropic", maxDofs), target);
  yield wholeRunRow(title, runs);
}

function* uniformCone(bench) {
  const problem = once(cone, bench.sizes.level);
  const { runs, cholmod } = yield* besideDirectSolvers(bench, "2+1D cone, uniform", problem, 0.1);
  const whole = medians(runs, ({ wall }) => wall);
  const title = `2+1D cone, uniform, ${count(runs[0].last.dofs)} dofs`;
  yield ratioRow(`Whole command: ${title}`, whole, cholmod, 1);
  yield memoryRow(`Peak memory: ${title}`, whole, 1.5);
  const direct = medians(runsOf(bench, { ...problem, solver: "cholesky" }), ({ last }) => last.seconds.solve);
  yield ratioRow(`Solve: ${title}, with \`solver: cholesky\``, direct, cholmod);
}

function* assembly(bench) {
  const { level } = bench.sizes;
  const peer = bench.peers.dolfinxAssembly(level);
  const perDof = ({ seconds, dofs }) => (1e6 * seconds) / dofs;
  const describe = (result) => `${rounded(perDof(result))} µs a dof, ${cost(result)}`;
  for (const [title, problem] of Object.entries({ simplices: simplicialCone, prisms: cone })) {
    const runs = runsOf(bench, loop(problem, "uniform", bench.sizes.most, level + 1));
    const { dofs } = runs[0].last;
    if (problem === simplicialCone && !peer.missing && peer.dofs !== dofs) {
      throw new Error(`DOLFINx has ${peer.dofs} dofs on the mesh where st has ${dofs}`);
    }
    const ours = { dofs, ...medians(runs, ({ last }) => secondsOf(last) - last.seconds.solve) };
    yield {
      work: `Refine, assemble and estimate: cone on ${title}, ${count(dofs)} dofs`,
      ours: describe(ours),
      peer: `${peer.name}: ${peer.missing ? "missing" : describe(peer)}`,
      figure: peer.missing ? undefined : { value: perDof(ours) / perDof(peer) },
      target: 0.5,
    };
  }
}

/** The uniform cone after `level` refinements, beside the same with one less. */
function* scaling(bench, level, gigabytes) {
  const small = wholeCommand(bench, once(cone, level - 1));
  const large = wholeCommand(bench, once(cone, level));
  yield growthRow("2+1D cone, uniform", large, small, 10);
  if (!large.failure) yield memoryRow(`Peak memory: 2+1D cone, uniform, ${large.name}`, large, gigabytes);
}

function* iterations({ sizes, threads }) {
  for (const strategy of ["uniform", "isotropic", "directional"]) {
    const { steps, stopped } = solve({ ...loop(cone, strategy, sizes.most), solver: "multigrid" }, threads);
    const large = steps.filter(({ dofs }) => dofs >= 5000);
    const counts = large.map((step) => step.iterations);
    const range = `${count(large[0].dofs)} to ${count(large.at(-1).dofs)} dofs`;
    const work = `Multigrid iterations: cone, ${strategy}, ${range}${stopped === "maxDofs" ? "" : ` (stopped: ${stopped})`}`;
    yield { work, ours: counts.join(", "), figure: { value: Math.max(...counts) }, target: 10 };
  }
}

function* twoThreads({ repeats, sizes }) {
  const factorise = (threads) => node(join(folder, "factorise.js"), [String(sizes.level), String(threads)]);
  const pairs = repeat(repeats, () => [factorise(1), factorise(2)]);
  const [one, two] = [0, 1].map((k) =>
    medians(
      pairs.map((pair) => pair[k]),
      ({ records }) => records[0].seconds,
    ),
  );
  const work = `Factorisation on two threads: 2+1D cone, uniform, ${count(pairs[0][0].records[0].dofs)} dofs`;
  yield ratioRow(work, two, { name: "one thread", ...one }, 0.65);
}

function* accuracy(bench) {
  const { sizes, threads, peers } = bench;
  const { steps } = solve(loop(cone, "auto", 300_000), threads);
  const needed = steps.findIndex(({ eta }) => eta <= sizes.eta) + 1;
  if (needed === 0) throw new Error(`eta stayed above ${sizes.eta}`);
  const runs = runsOf(bench, loop(cone, "auto", 300_000, needed));
  const whole = medians(runs, ({ wall }) => wall);
  const work = `Whole command to eta ≤ ${sizes.eta} on the cone`;
  const ours = `eta ${rounded(runs[0].last.eta)} at ${count(runs[0].last.dofs)} dofs, ${cost(whole)}`;
  const theirs = peers.dolfinxEta(3);
  if (!theirs) return yield { work, ours, peer: "DOLFINx: missing" };

  const { eta, dofs } = solve(once(simplicialCone, 3), threads).last;
  const difference = Math.abs(theirs.eta / eta - 1);
  if (theirs.dofs !== dofs || !(difference < 1e-4)) {
    throw new Error(`DOLFINx has eta ${theirs.eta} at ${theirs.dofs} dofs where st has ${eta} at ${dofs}`);
  }
  yield {
    work: `The same problem: eta of the cone on the same simplices, ${count(dofs)} dofs`,
    ours: eta.toPrecision(8),
    peer: `DOLFINx: ${theirs.eta.toPrecision(8)}`,
  };
  const reached = peers.dolfinxSteps(10 * whole.seconds).sort((a, b) => a.eta - b.eta);
  for (const [factor, words] of [
    [1, "that time"],
    [10, "ten times as long"],
  ]) {
    const best = reached.find(({ seconds }) => seconds <= factor * whole.seconds);
    const result = best && `eta ${rounded(best.eta)} at ${count(best.dofs)} dofs, ${cost(best)} (${best.settings})`;
    yield { work, ours, peer: `DOLFINx in ${words}: ${result ?? "no step"}` };
  }
}

/** Wilson's square, whose conductivity and capacity both are 1 + u/2, beside the same problem with both at 1.5. */
function* nonlinear(bench) {
  const square = (property) => ({
    domain: {
      box: [
        [0, 3],
        [0, 3],
      ],
    },
    endTime: 17.25,
    diffusion: property,
    capacity: property,
    boundary: { xmin: { neumann: 1 }, ymin: { neumann: 1 }, default: { dirichlet: 1 } },
    discretization: { degree: 2 },
  });
  for (const solver of ["auto", "cholesky"]) {
    const [runs, twins] = ["1 + u/2", 1.5].map((property) =>
      runsOf(bench, { ...once(square(property), bench.sizes.level - 2), solver }),
    );
    const twin = { name: `its linear twin (${twins[0].last.solver})`, ...medians(twins, ({ wall }) => wall) };
    const work = `Whole nonlinear command: Wilson's square, ${count(runs[0].last.dofs)} dofs (${runs[0].last.solver})`;
    yield ratioRow(
      work,
      medians(runs, ({ wall }) => wall),
      twin,
      5,
    );
  }
}

function* startUp({ repeats }) {
  const ours = medians(
    repeat(3 * repeats, () => st(["--version"])),
    ({ wall }) => wall,
  );
  yield { work: "`st --version`", ours: cost(ours), figure: { value: ours.seconds, unit: "s" }, target: 0.2 };
}

/** The cases by the names that `--only` takes. */
export const cases = {
  ...answerCases,
  "cone-uniform": uniformCone,
  "cone-isotropic": (bench) => isotropic(bench, "2+1D cone, isotropic", cone, bench.sizes.cone, 0.4),
  "hat-isotropic": (bench) => isotropic(bench, "1+1D hat, isotropic", hat, bench.sizes.hat, 1),
  simplices: (bench) =>
    besideDirectSolvers(bench, "2+1D cone on simplices", once(simplicialCone, bench.sizes.level), 1),
  assembly,
  scaling: (bench) => scaling(bench, bench.sizes.level + 1, 4),
  "scaling-large": (bench) => scaling(bench, bench.sizes.level + 2, 6),
  iterations,
  threads: twoThreads,
  accuracy,
  nonlinear,
  "start-up": startUp,
};
