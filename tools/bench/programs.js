// Runs the programs under test, each in a process of its own.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const folder = fileURLToPath(new URL(".", import.meta.url));
const command = join(folder, "..", "..", "apps", "cli", "bin", "st.js");
/** Noise matters little in a run of this length. */
const LONG_SECONDS = 15;

/** Runs a program to its end or for `seconds`. `records` holds the lines of its output that are JSON objects. */
export function execute(program, args, { env = process.env, seconds, input, killSignal } = {}) {
  const timeout = seconds && Math.ceil(1000 * seconds);
  const start = performance.now();
  const child = spawnSync(program, args, { env, timeout, killSignal, input, encoding: "utf8", maxBuffer: 2 ** 28 });
  const wall = (performance.now() - start) / 1000;
  const late = child.error?.code === "ETIMEDOUT";
  const records = ((late ? "" : child.stdout)?.match(/^\{.*\}$/gm) ?? []).map((line) => JSON.parse(line));
  const failure = child.status === 0 && !late ? undefined : (child.error?.message ?? `${child.stderr}`.trim());
  return { wall, records, late, failure, signal: child.signal, stdout: child.stdout, stderr: child.stderr };
}

/** Runs a script of ours, and measures its peak memory. If it takes more than `seconds`, the result is `late`. */
export function node(script, args, input, seconds) {
  // On a milder signal, st would go on to finish its step.
  const options = { input, seconds, killSignal: "SIGKILL" };
  const result = execute(process.execPath, ["--require", join(folder, "peak-memory.cjs"), script, ...args], options);
  if (result.late) return result;
  if (result.failure !== undefined) throw new Error(`${script} ${args.join(" ")} failed: ${result.failure}`);
  // Worker threads report too, as they end.
  const peaks = result.stderr.match(/(?<=^peakBytes )\d+/gm).map(Number);
  return { ...result, peakBytes: Math.max(...peaks) };
}

/** Runs the `st` command. */
export function st(args, input, seconds) {
  return node(command, args, input, seconds);
}

/** Runs `st solve` on a problem, and returns its report with its costs; or `late` after so many seconds. */
export function solveWithin(seconds, problem, threads, ...args) {
  const options = ["--json", "--quiet", "--threads", String(threads), ...args];
  const { stdout, wall, peakBytes, late } = st(["solve", "-", ...options], JSON.stringify(problem), seconds);
  if (late) return { late, wall };
  const report = JSON.parse(stdout);
  return { ...report, last: report.steps.at(-1), wall, peakBytes };
}

/** The same without a limit. */
export function solve(problem, threads, ...args) {
  return solveWithin(undefined, problem, threads, ...args);
}

export function repeat(count, measure) {
  return Array.from({ length: count }, measure);
}

/** Repeats a run, unless the first one is late or long. */
export function repeatUnlessLong(count, measure) {
  const first = measure();
  return first.late || first.wall > LONG_SECONDS ? [first] : [first, ...repeat(count - 1, measure)];
}

/** The median of a quantity over some runs. */
export function median(runs, quantity) {
  const sorted = runs.map(quantity).sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The medians of a time and of the peak memory. */
export function medians(runs, seconds) {
  return { seconds: median(runs, seconds), peakBytes: median(runs, ({ peakBytes }) => peakBytes) };
}
