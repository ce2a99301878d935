// Knows st's files by their names and contents, for a folder without a list of them: the first release wrote none, and
// a copy may have left it behind.
import { open, readFile } from "node:fs/promises";
import { join } from "node:path";
import { REPORT, SAVED_SOLUTION } from "./names.js";

/** The parts of the reports of `st solve`, `st compare` and `st paper` that name files. */
interface AnyReport {
  readonly version?: number;
  readonly stopped?: string;
  readonly probes?: readonly unknown[];
  readonly runs?: readonly { readonly name: string }[];
  readonly experiments?: readonly { readonly name: string; readonly runs: readonly { readonly name: string }[] }[];
}

const HEAD_BYTES = 512;
const STEP_TABLE = /^dofs,estimators,cells,relativeEta,/;
const PROBE_TABLE = /^t,x,[^\n]*_x\b/;
const FIGURE = /^<svg xmlns=[^>]* role="img" fill="#222" font-family="Helvetica/;

/** For each kind of file, its name and how it starts. */
const KINDS: readonly (readonly [name: RegExp, start: RegExp])[] = [
  [/^convergence\.csv$/, STEP_TABLE],
  [/^regions\.csv$/, /^(\xef\xbb\xbf)?region,name\n/],
  [/^rates\.csv$/, /^experiment,curve,rate,published,/],
  [/^(slice-\d{3,}|space-time)\.vtu$/, /^<\?xml [^>]*UTF-8"\?>\n<VTKFile [^>]*ZLibDataCompressor">\n<Unstructured/],
  [/^solution\.pvd$/, /\n<Collection>\n<DataSet timestep="[^"]*" part="0" file="slice-000\.vtu"\/>/],
  [/^(convergence|seconds|profiles|body|indicators|mesh(-in-time|-early)?|solution-.*)\.svg$/, FIGURE],
  [/^report\.html$/, /^<!doctype html>[^]*content="default-src 'none'; img-src data:; style-src 'unsafe-inline'[";]/],
];

/** The first bytes of a file, one character for each. */
export async function headOf(path: string): Promise<string> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES));
    return buffer.toString("latin1", 0, bytesRead);
  } finally {
    await file.close();
  }
}

/** Whether a file of a folder is its saved solution. */
export async function isSavedSolution(folder: string, name: string): Promise<boolean> {
  return name === SAVED_SOLUTION && (await headOf(join(folder, name))).startsWith("\x89STSOL");
}

/** The files whose names follow from a report, and how each starts. */
function namedBy({ probes = [], runs = [], experiments = [] }: AnyReport): Map<string, RegExp> {
  const starts = new Map([[REPORT, /^\{/]]);
  if (probes.length > 0) starts.set("probes.csv", PROBE_TABLE);
  probes.forEach((_, index) => starts.set(`history-${index + 1}.csv`, PROBE_TABLE));
  for (const run of runs) starts.set(`${run.name}.csv`, STEP_TABLE);
  for (const experiment of experiments) {
    starts.set(`${experiment.name}.svg`, FIGURE);
    for (const run of experiment.runs) starts.set(`${experiment.name}-${run.name}.csv`, STEP_TABLE);
  }
  return starts;
}

/** A test for whether st wrote a file of this folder. Without a report of st there, no file passes. */
export async function recogniser(folder: string): Promise<(name: string) => Promise<boolean>> {
  try {
    const report = JSON.parse(await readFile(join(folder, REPORT), "utf8")) as AnyReport;
    if (report.version !== 1 || typeof report.stopped !== "string") return async () => false;
    const starts = namedBy(report);
    return async (name) => {
      const start = starts.get(name) ?? KINDS.find(([pattern]) => pattern.test(name))?.[1];
      return start !== undefined && start.test(await headOf(join(folder, name)));
    };
  } catch {
    return async () => false;
  }
}
