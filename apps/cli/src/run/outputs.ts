import { mkdtemp, realpath, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { InputError } from "@st/core";
import { assemble, type DiscreteSystem } from "@st/fosls";
import { matrixMarket } from "@st/io";
import { writeAtomically } from "@st/io/node";
import type { Problem } from "@st/problem";
import { checkpointFiles, type LastStep, runFiles } from "@st/report/internal";
import { LEDGER } from "../output/ledger.js";
import { checkMatrixFile } from "../output/matrix-file.js";
import { SAVED_SOLUTION } from "../output/names.js";
import { Receipt } from "../output/receipt.js";
import { ResultFolder } from "../output/result-folder.js";
import type { Job } from "./job.js";

/** A system that is absent is assembled again. */
interface Outcome extends LastStep {
  readonly system?: DiscreteSystem;
}

/** Checkpoints may take this share of a run's time, and so many milliseconds more. */
const CHECKPOINT_SHARE = 0.05;
const CHECKPOINT_ALLOWANCE = 500;

const DEFAULT_SLICES = 20;

/** Whether a run will write a file of this name. One that is missed here is protected all the same, but only at the end. */
function isResultName(
  name: string,
  { probes, quantities, domain, equation }: Problem,
  slices = DEFAULT_SLICES,
): boolean {
  const slice = /^slice-(\d{3}|[1-9]\d{3,})\.vtu$/.exec(name);
  if (slice) return Number(slice[1]) <= slices;
  const history = /^history-([1-9]\d*)\.csv$/.exec(name);
  if (history) return Number(history[1]) <= probes.length;
  const figure = /^solution-(.+?)(-\d|-upright)?\.svg$/.exec(name);
  if (figure) return Object.hasOwn(equation.fields, figure[1]);
  if (name === "probes.csv") return probes.length > 0;
  if (name === "quantities.csv" || name === "quantity-histories.csv") return Object.keys(quantities).length > 0;
  if (name === "regions.csv") return domain.regions.some((names) => names.length > 0);
  if (name === "space-time.vtu") return domain.dimension <= 2;
  if (name === "profiles.svg") return domain.dimension === 1;
  if (name === "body.svg") return domain.dimension === 3;
  if (name === "mesh-in-time.svg") return domain.dimension > 1;
  return /^(solution\.(stsol|pvd)|report\.(json|html)|convergence\.(csv|svg)|(mesh|indicators)\.svg)$/.test(name);
}

/** The files of a job: those in the folder of `--out`, and the matrix. */
export class Outputs {
  private readonly job: Job;
  private readonly problem: Problem;
  private readonly inputs: readonly string[];
  private readonly folder: ResultFolder | undefined;
  private readonly start = performance.now();
  /** The milliseconds that checkpoints have taken. */
  private spent = 0;

  /** `inputs` are the paths of the files that the problem was read from. */
  constructor(job: Job, problem: Problem, inputs: readonly string[]) {
    this.job = job;
    this.problem = problem;
    this.inputs = inputs;
    this.folder = job.out === undefined ? undefined : new ResultFolder(job.out, inputs);
  }

  /** Makes the folders, and refuses paths that cannot or must not be written. */
  async check(): Promise<void> {
    const { out, slices, exportMatrix, resume } = this.job;
    const isResult = (name: string): boolean => isResultName(name, this.problem, slices);
    await this.folder?.check(isResult);
    const saved = out === undefined ? undefined : join(out, SAVED_SOLUTION);
    if (saved && (await stat(saved).catch(() => undefined))?.isDirectory()) {
      throw new InputError(`cannot write the file ${saved}: it is a folder`);
    }
    if (exportMatrix === undefined) return;
    await checkMatrixFile(exportMatrix, resume === undefined ? this.inputs : [...this.inputs, resume]);
    const name = basename(exportMatrix);
    if ((isResult(name) || name === LEDGER) && (await this.holdsMatrix())) {
      throw new InputError(`cannot write the matrix to ${exportMatrix}: --out writes a file of that name`);
    }
  }

  /** Saves what `--resume` needs, unless checkpoints have used up their time. Throws if that fails. */
  async checkpoint(last: LastStep): Promise<void> {
    const before = performance.now();
    if (!this.folder || this.spent > CHECKPOINT_SHARE * (before - this.start) + CHECKPOINT_ALLOWANCE) return;
    const receipt = await this.folder.write(checkpointFiles(this.problem, last));
    this.spent += performance.now() - before;
    receipt.check();
  }

  /** Writes all files that can be written, and then throws if any is missing. */
  async write(outcome: Outcome): Promise<void> {
    const { slices, exportMatrix } = this.job;
    const receipt = (await this.folder?.write(runFiles(this.problem, outcome, { slices }))) ?? new Receipt();
    if (this.folder && !receipt.saved.includes(SAVED_SOLUTION)) await this.saveElsewhere(outcome, receipt);
    if (exportMatrix !== undefined) await this.writeMatrix(exportMatrix, outcome, receipt);
    receipt.check();
  }

  private async writeMatrix(path: string, { system, solution }: Outcome, receipt: Receipt): Promise<void> {
    try {
      await writeAtomically(path, matrixMarket((system ?? assemble(solution.space)).matrix));
      if (await this.holdsMatrix()) await this.folder?.adopt(basename(path));
      receipt.saved.push(path);
    } catch (error) {
      receipt.lose(path, error);
    }
  }

  /** The system's folder for temporary files is often on another disk, and the solution is all that a run needs. */
  private async saveElsewhere(last: LastStep, receipt: Receipt): Promise<void> {
    let folder: string | undefined;
    try {
      const [{ name, content }] = checkpointFiles(this.problem, last);
      folder = await mkdtemp(join(tmpdir(), "st-"));
      await writeAtomically(join(folder, name), content);
      receipt.divert(name, join(folder, name));
    } catch {
      if (folder) await rm(folder, { recursive: true, force: true });
    }
  }

  /** Whether the matrix goes into the folder of results. */
  private async holdsMatrix(): Promise<boolean> {
    const { out, exportMatrix } = this.job;
    if (out === undefined || exportMatrix === undefined) return false;
    return (await realpath(out)) === (await realpath(dirname(exportMatrix)));
  }
}
