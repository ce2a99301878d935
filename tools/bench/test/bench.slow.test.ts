import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { largestError } from "../answer-cases.js";
import { solveWithin } from "../programs.js";
import { questions } from "../questions.js";
import { formatRow } from "../table.js";

const script = fileURLToPath(new URL("../bench.js", import.meta.url));
const bench = (args: string[], env = {}) =>
  spawnSync(process.execPath, [script, "--quick", ...args], { encoding: "utf8", env: { ...process.env, ...env } });

test("every case runs beside its peer", () => {
  const { status, stdout, stderr } = bench(["--threads", "2"]);
  expect(status, stderr).toBe(0);
  expect(stdout).not.toMatch(/missing|failed|inaccurate|NaN|undefined|Infinity/);
  for (const peer of ["CHOLMOD", "MUMPS"]) expect(stdout.split(`| ${peer} (`).length).toBeGreaterThan(4);
  expect(stdout.split("| DOLFINx (P").length - 1).toBe(Object.keys(questions).length);
  for (const row of [
    "ten times the cells",
    "The same problem",
    "ten times as long",
    "Multigrid iterations",
    "two threads",
    "--version",
  ]) {
    expect(stdout).toContain(row);
  }
});

test("peers that are not installed are reported as missing", () => {
  const only = ["simplices", "assembly", "accuracy", "moving-source"].flatMap((name) => ["--only", name]);
  const { status, stdout } = bench(only, { CC: "no-such-compiler", ST_BENCH_PYTHON: "no-such-python" });
  expect(status).toBe(0);
  for (const peer of ["CHOLMOD", "MUMPS", "DOLFINx"]) expect(stdout).toContain(`${peer}: missing`);
  expect(stdout).not.toContain("| yes |");
});

test("temperatures are judged by their range, and a flow by its own size", () => {
  const { plate } = questions;
  const [first, second, third, loss] = plate.answers;
  expect(largestError(plate, [first, second - 0.002 * plate.range, third, loss])).toBeCloseTo(2);
  expect(largestError(plate, [first, second, third, 1.0005 * loss])).toBeCloseTo(0.5);
  expect(largestError(plate, [first, second, third])).toBeNaN();
});

test("a run that is cut short or wrong does not meet its target", () => {
  expect(solveWithin(0.001, questions.weld.problem, 1).late).toBe(true);
  const row = { work: "", ours: "", figure: { value: 0.5 }, target: 1 };
  expect(formatRow(row)).toContain("| yes |");
  expect(formatRow({ ...row, missed: true })).toContain("| **no** |");
});

test.each([["--only", "nothing"], ["--repeats", "0"], ["--fast"]])("%s %s is refused", (...args) => {
  const { status, stderr } = bench(args);
  expect(status).toBe(2);
  expect(stderr).toContain("usage:");
});
