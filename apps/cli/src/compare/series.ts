import type { Run, Variant } from "@st/problem";
import { describeProgress } from "@st/report/internal";
import { Exit, type Failure } from "../failure.js";
import type { RunOptions } from "../options.js";
import { catchInterruption } from "../run/interruption.js";
import type { Message, ProblemSource } from "../run/job.js";
import { StatusLine } from "../run/status-line.js";
import { supervise } from "../run/supervise.js";
import { outputClosed, remark } from "../terminal.js";
import { brief } from "./tables.js";

/** A run that went wrong, and how far it got. */
export interface Mishap extends Failure {
  /** Whether the problem file, with the run's changes, had passed its checks. */
  readonly started: boolean;
  /** Whether the input was at fault before any step was finished. */
  readonly refused: boolean;
}

/** Runs that follow each other. Each has a worker thread of its own, so that none can take another down. */
export class Series {
  readonly mishaps: Mishap[] = [];
  /** The paths of the files that the runs have read. */
  readonly inputs = new Set<string>();
  /** Whether any run has finished a step. */
  hasSteps = false;
  private readonly options: RunOptions;
  private readonly total: number;
  private readonly interruption = catchInterruption();
  private readonly signal: AbortSignal;
  private readonly status: StatusLine;
  private readonly noted = new Set<string>();
  private count = 0;

  constructor(options: RunOptions, total: number) {
    this.options = options;
    this.total = total;
    this.status = new StatusLine(options.quiet);
    this.signal = options.out ? this.interruption : AbortSignal.any([this.interruption, outputClosed]);
  }

  /** Whether no further run is wanted. */
  get interrupted(): boolean {
    return this.signal.aborted;
  }

  /**
   * Solves a problem with these changes to its file, and then with those of the variant. The `implied` ones come between
   * the two, and are not listed among the run's changes.
   */
  async run(
    source: ProblemSource,
    changes: readonly string[],
    variant: Variant,
    title = variant.label,
    implied: readonly string[] = [],
  ): Promise<Run> {
    const place = `[${++this.count}/${this.total}] ${title}`;
    const set = [...changes, ...variant.set];
    let started = false;
    const listen = (message: Message): void => {
      if (message.type === "progress") this.status.show(`${place}, ${describeProgress(message.progress)}`);
      if (message.type === "note") this.say(`note: ${title}: ${message.text}`);
      if (message.type !== "started") return;
      started = true;
      for (const path of message.inputs) this.inputs.add(path);
      for (const note of message.notes) this.say(`note: ${note}`);
    };
    this.status.show(place);
    const { report, failures } = await supervise(
      { ...this.options, source, set: [...changes, ...implied, ...variant.set], out: undefined },
      listen,
      this.signal,
    );
    const [failure] = failures;
    if (failure) this.mishaps.push({ ...failure, started, refused: !report && failure.status === Exit.badInput });
    const run: Run = {
      ...{ name: variant.name, label: variant.label, set },
      ...(report ?? {
        version: 1,
        steps: [],
        rate: null,
        stopped: "failed",
        error: failure.message,
        probes: [],
        notes: [],
      }),
    };
    this.hasSteps ||= run.steps.length > 0;
    this.say(`${place}: ${brief(run)}`);
    return run;
  }

  /** Ends the progress line. */
  close(): void {
    this.status.close();
  }

  /** Whether the input is at fault for every run, so that there is nothing to show but the reason. */
  get allRefused(): boolean {
    return this.count > 0 && this.mishaps.filter(({ refused }) => refused).length === this.count;
  }

  /** The exit status. A discretization that was refused is a finding, and no failure. */
  get exitStatus(): number {
    if (this.interruption.aborted) return this.interruption.reason as number;
    return this.mishaps.find(({ refused }) => !refused)?.status ?? Exit.done;
  }

  private say(text: string): void {
    this.status.clear();
    if (!this.options.quiet && !this.noted.has(text)) remark(text);
    this.noted.add(text);
  }
}
