import { InputError } from "@st/core";
import { parseProblem } from "@st/problem";
import { examples } from "@st/problem/examples";
import { type Experiment, type PaperCurve, paperExperiments, standardVariants, suggestion } from "@st/problem/internal";
import { reportFailure } from "../failure.js";
import type { PaperOptions } from "../options.js";
import { REPORT } from "../output/names.js";
import { ResultFolder } from "../output/result-folder.js";
import type { ProblemSource } from "../run/job.js";
import { print, printJson, remark } from "../terminal.js";
import {
  earlierRuns,
  keyOf,
  paperData,
  paperFiles,
  paperIncidents,
  paperNotes,
  paperReport,
  paperTable,
  type Runs,
} from "./paper-report.js";
import { Series } from "./series.js";
import { tableText } from "./tables.js";

/** Uniform meshes come just below these sizes. Tetrahedra cost the most to solve on. */
function defaultMaxDofs({ dimension }: Experiment, { name }: PaperCurve): number {
  return dimension === 2 && name.startsWith("simplex") ? 220_000 : 400_000;
}

/** The items that any of the words names, in whole or by a part; all if there is no word. */
function select<Item extends { name: string; section?: string }>(
  items: readonly Item[],
  words: readonly string[],
  kind: string,
): Item[] {
  const matches = ({ name, section = "" }: Item, word: string): boolean =>
    `-${name}-`.includes(`-${word.replace(/[,:]/g, "-")}-`) || (word !== "" && `${section}.`.startsWith(`${word}.`));
  const unknown = words.find((word) => !items.some((item) => matches(item, word)));
  if (unknown === undefined)
    return items.filter((item) => words.length === 0 || words.some((word) => matches(item, word)));
  const names = items.map(({ name }) => name);
  throw new InputError(`there is no ${kind} ${JSON.stringify(unknown)}; ${suggestion(unknown, names, `${kind}s`)}`);
}

/** Always the bundled problem, even if the current folder has a file of its name. */
function sourceOf({ name }: Experiment): ProblemSource {
  const example = examples.find((candidate) => candidate.name === name);
  if (!example) throw new Error(`the bundled problem ${name} is missing`);
  return { name, content: example.text, folder: "." };
}

/** Runs `st paper`. */
export async function paper(words: readonly string[], options: PaperOptions): Promise<void> {
  const { out, set = [], maxDofs, update, json, quiet } = options;
  const experiments = select(paperExperiments, words, "experiment");
  const wanted = select(standardVariants, options.curve ?? [], "curve").map(({ name }) => name);
  const fixed = set.find((change) => /^\s*(discretization\.mesh|refinement\.strategy)\s*=/.test(change));
  if (fixed) throw new InputError(`--set ${fixed}: each curve has its own; choose curves with --curve`);
  parseProblem(sourceOf(experiments[0]).content).with(set);
  if (update && !out) throw new InputError("--update needs --out with the folder to update");
  const known: Runs = update && out ? await earlierRuns(out) : new Map();

  const jobs = experiments.flatMap((experiment) =>
    experiment.curves.filter(({ name }) => wanted.includes(name)).map((curve) => ({ experiment, curve })),
  );
  const folder = out ? new ResultFolder(out, options.plugin ?? []) : undefined;
  const names = jobs.flatMap(({ experiment, curve }) => [`${keyOf(experiment, curve)}.csv`, `${experiment.name}.svg`]);
  await folder?.check((name) => [REPORT, "report.html", "rates.csv", ...names].includes(name));

  const series = new Series(options, jobs.length);
  for (const { experiment, curve } of jobs) {
    if (series.interrupted) break;
    const limit = `refinement.maxDofs=${maxDofs ?? defaultMaxDofs(experiment, curve)}`;
    const changes = maxDofs ? [...set, limit] : [limit, ...set];
    const run = await series.run(sourceOf(experiment), changes, curve, `${experiment.name}, ${curve.label}`);
    const key = keyOf(experiment, curve);
    // A run that was cut short does not replace a longer one.
    const isCut = run.stopped === "interrupted" || run.stopped === "failed";
    if (!isCut || run.steps.length >= (known.get(key)?.steps.length ?? 0)) known.set(key, run);
    else if (run.error) remark(`st: ${key} failed, so its earlier result stays: ${run.error}`);
    // The end writes the same files again, and reports it if that fails.
    if (series.hasSteps) await folder?.write(paperData(paperReport(known, "interrupted")));
  }
  series.close();
  if (series.allRefused) return reportFailure(series.mishaps[0]);

  const report = paperReport(known, series.interrupted ? "interrupted" : "done");
  if (json) printJson(report);
  else print([tableText(paperTable(report.experiments)), "", ...paperNotes(report)].join("\n"));
  if (json) for (const text of paperIncidents(report)) remark(`st: ${text}`);
  process.exitCode ||= series.exitStatus;
  if (!folder) return;
  const receipt = await folder.write(paperFiles(report));
  receipt.check();
  if (!quiet) remark(`Wrote ${out}`);
}
