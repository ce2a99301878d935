import type { ResultFile } from "@st/io";
import { htmlReport } from "@st/plot";
import { compareRuns, type Comparison, parseProblem, parseVariants, type Run } from "@st/problem";
import { problemSection } from "@st/report/internal";
import { Exit, reportFailure } from "../failure.js";
import type { CompareOptions } from "../options.js";
import { REPORT } from "../output/names.js";
import { ResultFolder } from "../output/result-folder.js";
import { readSource } from "../run/source.js";
import { print, printJson, remark } from "../terminal.js";
import { dataFiles, dofsFigure, errorFigure, secondsFigure } from "./files.js";
import { commonFunctional, functionalNote, runningOrder, sameFunctional, usualVariants } from "./functional.js";
import { Series } from "./series.js";
import {
  COST_NOTE,
  costTable,
  ERROR_NOTE,
  errorCurve,
  errorTable,
  incident,
  RATE_NOTE,
  rateTable,
  tableText,
} from "./tables.js";

/** What `st compare --json` prints. */
interface ComparisonReport extends Comparison {
  readonly version: 1;
  readonly title: string;
  /** The functional that all runs use. Absent if they differ, or if the equation names none. */
  readonly weights?: string;
  /** `interrupted` until every run has ended. */
  readonly stopped: "done" | "interrupted";
}

function incidents({ runs }: Comparison): string[] {
  return runs.flatMap((run) => incident(run, run.label));
}

function warnings({ runs }: Comparison): string[] {
  return runs.flatMap(({ label, warnings = [] }) => warnings.map((text) => `warning: ${label}: ${text}`));
}

async function* comparisonFiles(report: ComparisonReport, problem: unknown): AsyncIterable<ResultFile> {
  const { title, runs } = report;
  yield* dataFiles(report, runs);
  const figures = [
    { name: "convergence.svg", caption: "The estimator over the unknowns", svg: await dofsFigure(runs, undefined) },
    {
      name: "seconds.svg",
      caption: "The estimator over the time since the start",
      svg: await secondsFigure(runs, undefined),
    },
  ];
  const errors = errorTable(report);
  const errorFigures = runs.some((run) => errorCurve(run).length > 0)
    ? [{ name: "error.svg", caption: "The true error over the unknowns", svg: await errorFigure(runs) }]
    : [];
  const errorSection = { heading: "True error", paragraphs: [ERROR_NOTE], tables: [errors], figures: errorFigures };
  const page = htmlReport(title, [
    {
      heading: "Convergence",
      paragraphs: [RATE_NOTE, ...functionalNote(runs), ...incidents(report), ...warnings(report)],
      tables: [rateTable(report)],
      figures: figures.slice(0, 1),
    },
    ...(errors.rows.length > 0 ? [errorSection] : []),
    { heading: "Cost", paragraphs: [COST_NOTE], tables: [costTable(report)], figures: figures.slice(1) },
    problemSection(problem),
  ]);
  yield* [...figures, ...errorFigures].map(({ name, svg }) => ({ name, content: svg }));
  yield { name: "report.html", content: page };
}

function printComparison(report: ComparisonReport): void {
  const costs = report.levels.length > 0 ? [`${tableText(costTable(report))}\n${COST_NOTE}`] : [];
  const rates = [tableText(rateTable(report)), RATE_NOTE, ...functionalNote(report.runs)].join("\n");
  const table = errorTable(report);
  const errors = table.rows.length > 0 ? [`${tableText(table)}\n${ERROR_NOTE}`] : [];
  print([rates, ...errors, ...costs, incidents(report).join("\n")].join("\n\n").trimEnd());
}

/** Runs `st compare`. */
export async function compare(
  file: string,
  discretizations: readonly string[],
  options: CompareOptions,
): Promise<void> {
  const { out, maxDofs, eta, json, quiet } = options;
  const named = parseVariants(discretizations);
  const source = await readSource(file);
  const asked = [...(options.set ?? []), ...(maxDofs ? [`refinement.maxDofs=${maxDofs}`] : [])];
  const document = parseProblem(source.content, source.name, { memoryLimit: options.memory }).with(asked);
  const variants = named.length > 0 ? named : usualVariants(document.data);
  const hasAccuracy = Object.hasOwn(Object(document.data), "accuracy");
  if (hasAccuracy && !quiet) remark("note: a comparison refines for eta, so it leaves out the problem's accuracy");
  const changes = hasAccuracy ? [...asked, "accuracy="] : asked;
  // Each run adds the files that its problem names.
  const inputs = source.path === undefined ? [] : [source.path];
  const folder = out ? new ResultFolder(out, inputs) : undefined;
  const names = [
    REPORT,
    "report.html",
    "convergence.svg",
    "seconds.svg",
    "error.svg",
    ...variants.map(({ name }) => `${name}.csv`),
  ];
  await folder?.check((name) => names.includes(name));

  const series = new Series(options, variants.length);
  const runs: Run[] = [];
  const current = (): ComparisonReport => ({
    version: 1,
    title: runs.find(({ title }) => title)?.title ?? source.name,
    weights: commonFunctional(runs),
    stopped: runs.length < variants.length || series.interrupted ? "interrupted" : "done",
    ...compareRuns(runs, eta),
  });
  const position = (run: Run): number => variants.findIndex(({ name }) => name === run.name);
  for (const variant of runningOrder(variants, document.data)) {
    if (series.interrupted) break;
    runs.push(await series.run(source, changes, variant, variant.label, sameFunctional(runs, document.data)));
    runs.sort((a, b) => position(a) - position(b));
    inputs.push(...series.inputs);
    // The end writes the same files again, and reports it if that fails.
    if (series.hasSteps) await folder?.write(dataFiles(current(), runs));
  }
  series.close();
  if (series.allRefused) return reportFailure(series.mishaps[0]);

  const report = current();
  if (json) printJson(report);
  else printComparison(report);
  if (json) for (const text of incidents(report)) remark(`st: ${text}`);
  if (!quiet) warnings(report).forEach(remark);
  const isMistyped = discretizations.length > 0 && series.mishaps.some(({ refused, started }) => refused && !started);
  process.exitCode ||= series.exitStatus || (isMistyped ? Exit.badInput : Exit.done);
  if (!folder) return;
  const receipt = await folder.write(comparisonFiles(report, document.data));
  receipt.check();
  if (!quiet) remark(`Wrote ${out}`);
}
