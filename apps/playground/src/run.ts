import type { Progress } from "@st/adapt";
import type { Film } from "@st/plot/internal";
import type { Report } from "@st/problem";
import { proxy } from "comlink";
import { Service } from "./service.js";
import { type Fault, messageOf, type Setup, type Variant } from "./setup.js";
import type { Findings } from "./worker/findings.js";
import type { Picture, PictureRequest } from "./worker/pictures.js";
import type { Setting, SolverEvent } from "./worker/solve.js";

/**
 * One adaptive run. A stage of the solver cannot be interrupted, so stopping ends its worker. The finished steps live
 * in a second worker, which also draws them while the first is busy.
 */
export class Run {
  readonly label: string;
  readonly mesh: string;
  readonly setup: Setup;
  isRunning = true;
  /** Whether another run has taken its place. What it was still asked for then fails, and is of no interest. */
  isDiscarded = false;
  progress?: Progress;
  /** Present from the first finished step on. */
  report?: Report;
  setting?: Setting;
  fault?: Fault;
  private readonly solver = new Service();
  private readonly viewer = new Service();
  /** The last answer to each kind of question, since the page asks again whenever anything changes. */
  private readonly answers = new Map<string, { question: string; answer: Promise<unknown> }>();
  private packing: Promise<unknown> = Promise.resolve();
  private onChange: (run: Run) => void;

  constructor(setup: Setup, variant: Variant, onChange: (run: Run) => void) {
    this.label = variant.label;
    this.mesh = variant.mesh;
    this.setup = setup;
    this.onChange = onChange;
    // A viewer that has broken down says so when it is asked for a picture.
    this.viewer.call("follow", setup, variant).catch(() => undefined);
    const listener = proxy((event: SolverEvent) => this.hear(event));
    this.solver.call("solve", setup, variant, listener).then(
      ({ report, fault }) => this.end(report, fault),
      (error: unknown) => this.end(this.report, { message: messageOf(error) }),
    );
  }

  stop(): void {
    this.end(this.report);
  }

  /** Stops without a word, and frees the steps once any download has been packed. */
  discard(): void {
    this.isDiscarded = true;
    this.onChange = () => undefined;
    this.stop();
    void Promise.allSettled([this.packing]).then(() => this.viewer.close());
  }

  findings(report: Report): Promise<Findings> {
    const hasEnded = !this.isRunning;
    return this.ask("findings", [report.steps.length, hasEnded], () => this.viewer.call("findings", report, hasEnded));
  }

  film(step: number, report: Report): Promise<Film> {
    const hasEnded = !this.isRunning;
    return this.ask("film", [step, hasEnded], () => this.viewer.call("film", step, report, hasEnded));
  }

  /** A run has a few pictures, each in a place of its own. */
  picture(place: number, step: number, request: PictureRequest): Promise<Picture> {
    return this.ask(`picture ${place}`, [step, request], () => this.viewer.call("picture", step, request));
  }

  async archive(): Promise<Blob> {
    if (!this.report) throw new Error("No step has finished.");
    return (this.packing = this.viewer.call("archive", this.report, this.setup));
  }

  private ask<Answer>(kind: string, details: unknown[], call: () => Promise<Answer>): Promise<Answer> {
    const question = JSON.stringify(details);
    if (this.answers.get(kind)?.question !== question) this.answers.set(kind, { question, answer: call() });
    return this.answers.get(kind)?.answer as Promise<Answer>;
  }

  private hear(event: SolverEvent): void {
    if (!this.isRunning) return;
    if ("progress" in event) this.progress = event.progress;
    else {
      this.viewer.call("record", event.snapshot).catch(() => undefined);
      this.report = event.report;
      this.setting ??= event.setting;
    }
    this.onChange(this);
  }

  private end(report: Report | undefined, fault?: Fault): void {
    if (!this.isRunning) return;
    Object.assign(this, { isRunning: false, report, fault });
    this.solver.close();
    this.onChange(this);
  }
}
