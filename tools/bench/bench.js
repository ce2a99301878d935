// `npm run bench`: st beside its native peers, as a Markdown table. docs/benchmarks.md gives the method.
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, loadavg, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { referenceCases } from "./answer-cases.js";
import { cases, sizes } from "./cases.js";
import { Peers } from "./peers.js";
import { formatRow, header, rounded } from "./table.js";

const USAGE = `usage: npm run bench -- [--only NAME]... [--repeats N] [--threads N] [--seconds N] [--quick] [--references]
names: ${Object.keys(cases).join(", ")}`;

function positiveInteger(name, text) {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${name} must be a positive integer, but is ${text}`);
  return Number(text);
}

function readOptions() {
  const [text, flag] = [{ type: "string" }, { type: "boolean" }];
  const options = {
    only: { ...text, multiple: true },
    repeats: text,
    threads: text,
    seconds: text,
    references: flag,
    quick: flag,
    help: flag,
  };
  const { values } = parseArgs({ options });
  const available = values.references ? referenceCases : cases;
  const { only = Object.keys(available), quick = false, help, repeats, threads, seconds } = values;
  if (quick && values.references) throw new Error("--references has no quick form");
  const defaults = quick ? sizes.quick : sizes.full;
  for (const name of only) if (!Object.hasOwn(available, name)) throw new Error(`there is no case ${name}`);
  return {
    available,
    only,
    sizes: { ...defaults, seconds: positiveInteger("seconds", seconds ?? String(defaults.seconds)) },
    quick,
    help,
    repeats: positiveInteger("repeats", repeats ?? (quick ? "1" : "3")),
    threads: positiveInteger("threads", threads ?? String(availableParallelism())),
  };
}

async function runCases(options, scratch) {
  const { available, only, quick, repeats, threads } = options;
  const peers = new Peers({ ...options, scratch });
  const bench = { repeats, threads, scratch, peers, sizes: options.sizes };
  const [start, load] = [performance.now(), loadavg()[0]];
  console.log(header);
  for (const name of only) {
    try {
      for (const row of available[name](bench)) {
        console.log(formatRow(row));
        // Lets a signal in.
        await new Promise(setImmediate);
      }
    } catch (error) {
      await new Promise(setImmediate);
      console.log(formatRow({ work: name, ours: "**failed**" }));
      console.error(`${name}: ${error.message}`);
      process.exitCode = 1;
    }
  }
  const facts = [
    `${cpus()[0]?.model.trim()}, ${rounded(totalmem() / 1e9)} GB`,
    `Node ${process.version}`,
    `threads: ${threads}`,
    `runs for each median: ${repeats}`,
    ...(peers.kernels ? [`OpenBLAS kernels: ${peers.kernels}`] : []),
    `load at the start: ${load.toFixed(1)}`,
    `${rounded((performance.now() - start) / 60_000)} minutes`,
  ];
  console.log(`\n${facts.join("; ")}.${quick ? " The sizes are small, so the targets do not apply." : ""}`);
}

let options;
try {
  options = readOptions();
} catch (error) {
  console.error(`bench: ${error.message}\n${USAGE}`);
  process.exit(2);
}
if (options.help) console.log(USAGE);
else {
  const scratch = mkdtempSync(join(tmpdir(), "st-bench-"));
  process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(130));
  await runCases(options, scratch);
}
