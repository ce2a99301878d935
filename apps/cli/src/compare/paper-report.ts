import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@st/core";
import type { ResultFile } from "@st/io";
import { csv } from "@st/io/internal";
import { htmlReport, type Table } from "@st/plot";
import { type ComparedRun, compareRuns, type Run } from "@st/problem";
import { examples } from "@st/problem/examples";
import { paperExperiments } from "@st/problem/internal";
import { REPORT } from "../output/names.js";
import { dataFiles, dofsFigure } from "./files.js";
import { formatRate, formatRateDofs, incident, lastCells, NONE, RATE_NOTE } from "./tables.js";

interface PaperRun extends ComparedRun {
  readonly published: number | null;
  /** The measured rate less the published one. */
  readonly difference: number | null;
}

interface ExperimentReport {
  readonly name: string;
  readonly section: string;
  readonly title: string;
  readonly levels: readonly number[];
  readonly runs: readonly PaperRun[];
}

/** What `st paper --json` prints. */
export interface PaperReport {
  readonly version: 1;
  /** `interrupted` until every run has ended. */
  readonly stopped: "done" | "interrupted";
  readonly experiments: readonly ExperimentReport[];
}

/** Runs by the name of their experiment and their own, as {@link keyOf} joins them. */
export type Runs = Map<string, Run>;

/** Names one of the paper's runs. */
export const keyOf = (experiment: { name: string }, curve: { name: string }): string =>
  `${experiment.name}-${curve.name}`;

/** Rates count as the same if they differ by no more than this. */
const AGREEMENT = 0.04;

/** Puts runs in the paper's order, beside its rates. */
export function paperReport(known: Runs, stopped: PaperReport["stopped"]): PaperReport {
  const experiments = paperExperiments.map(({ name, section, curves }): ExperimentReport => {
    const present = curves.filter((curve) => known.has(keyOf({ name }, curve)));
    const { levels, runs } = compareRuns(present.flatMap((curve) => known.get(keyOf({ name }, curve)) ?? []));
    const beside = runs.map((run, k) => {
      const { published } = present[k];
      return { ...run, published, difference: published === null || run.rate === null ? null : run.rate - published };
    });
    const title = examples.find((example) => example.name === name)?.title ?? name;
    return { name, section, title, levels, runs: beside };
  });
  return { version: 1, stopped, experiments: experiments.filter(({ runs }) => runs.length > 0) };
}

/** The runs that an earlier `st paper` left in a folder; none if it holds no report. */
export async function earlierRuns(folder: string): Promise<Runs> {
  const path = join(folder, REPORT);
  try {
    const { version, experiments } = JSON.parse(await readFile(path, "utf8")) as PaperReport;
    if (version !== 1) throw new Error("another version");
    const known: Runs = new Map(
      experiments.flatMap((each) => each.runs.map((run) => [keyOf(each, run), run] as const)),
    );
    // Whatever is missing from a run shows now, and not after the work.
    const report = paperReport(known, "done");
    paperTable(report.experiments);
    paperNotes(report);
    return known;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return new Map();
    throw new InputError(`cannot update ${path}: it is not a report of st paper that this version can read`);
  }
}

/** The measured rates beside the published ones. */
export function paperTable(experiments: readonly ExperimentReport[]): Table {
  const rows = experiments.flatMap(({ name, runs }) =>
    runs.map((run, k) => [
      k === 0 ? name : "",
      run.label,
      formatRate(run.rate),
      run.published?.toFixed(2) ?? NONE,
      run.difference === null ? NONE : `${run.difference < 0 ? "" : "+"}${run.difference.toFixed(3)}`,
      formatRateDofs(run),
      ...lastCells(run),
    ]),
  );
  return { header: ["experiment", "curve", "rate", "paper", "difference", "over dofs", "last eta", "seconds"], rows };
}

/** A sentence for each run that did not end at one of its limits. */
export function paperIncidents({ experiments }: PaperReport): string[] {
  return experiments.flatMap(({ name, runs }) => runs.flatMap((run) => incident(run, `${name}, ${run.label}`)));
}

/** The sentences that go with the table. */
export function paperNotes(report: PaperReport): string[] {
  const runs = report.experiments.flatMap((experiment) => experiment.runs);
  const published = runs.filter((run) => run.published !== null);
  const close = published.filter(({ difference }) => Math.abs(difference ?? Infinity) <= AGREEMENT);
  const hint = close.length < published.length ? " Rates settle late; --max-dofs goes further." : "";
  const isOwn = (change: string): boolean => /^(discretization\.mesh|refinement\.(strategy|maxDofs))=/.test(change);
  const changes = new Set(runs.flatMap(({ set }) => set.filter((change) => !isOwn(change))));
  return [
    RATE_NOTE,
    ...(published.length > 0
      ? [`${close.length} of ${published.length} rates are within ${AGREEMENT} of the paper's.${hint}`]
      : []),
    ...(runs.length > published.length ? ["Directional refinement is ours; the paper does not have it."] : []),
    ...(changes.size > 0 ? [`Changed from the paper's setting: ${[...changes].join(", ")}.`] : []),
    ...paperIncidents(report),
  ];
}

/** The JSON document and the tables. */
export function paperData(report: PaperReport): ResultFile[] {
  const runs = report.experiments.flatMap((each) => each.runs.map((run) => ({ ...run, name: keyOf(each, run) })));
  const rows = report.experiments.flatMap(({ name, runs: own }) =>
    own.map((run) => [name, run.name, run.rate, run.published, run.rateDofs?.[0], run.rateDofs?.[1], run.stopped]),
  );
  const rates = csv(["experiment", "curve", "rate", "published", "fromDofs", "toDofs", "stopped"], rows);
  return [...dataFiles(report, runs), { name: "rates.csv", content: rates }];
}

/** The data, a figure for each experiment, and the page that holds everything. */
export async function* paperFiles(report: PaperReport): AsyncIterable<ResultFile> {
  yield* paperData(report);
  const figures = await Promise.all(
    report.experiments.map(async ({ name, section, title, runs }) => ({
      name: `${name}.svg`,
      caption: `${name}, section ${section} of the paper`,
      svg: await dofsFigure(runs, title),
    })),
  );
  const page = htmlReport("The experiments of Gantner and Stevenson", [
    { paragraphs: ['Section 4 of "Improved rates for a space-time FOSLS of parabolic PDEs", computed by st.'] },
    { heading: "Rates", paragraphs: paperNotes(report), tables: [paperTable(report.experiments)] },
    { heading: "Convergence", figures },
  ]);
  yield* figures.map(({ name, svg }) => ({ name, content: svg }));
  yield { name: "report.html", content: page };
}
