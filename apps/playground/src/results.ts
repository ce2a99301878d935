import type { Curve } from "@st/plot";
import { coalesce } from "./coalesce.js";
import { notify, part, showSvg } from "./dom.js";
import { RunCard } from "./run-card.js";
import { Run } from "./run.js";
import type { Service } from "./service.js";
import { messageOf, type Setup } from "./setup.js";
import { ViewControls } from "./view-controls.js";
import type { Plan } from "./worker/problem.js";

function curvesOf({ label, report }: Run): Curve[] {
  const { steps = [], rate } = report ?? {};
  const errors = steps.flatMap(({ dofs, errors }) =>
    errors && Number.isFinite(errors.total) ? [{ dofs, eta: errors.total }] : [],
  );
  const error = { label: `${label}, true error`, group: label, steps: errors, dashed: true };
  return [{ label, group: label, steps, rate }, ...(errors.length > 0 ? [error] : [])];
}

function inWords({ label, report }: Run): string {
  const last = report?.steps.at(-1);
  return `${label}: ${last ? `eta is ${last.eta.toPrecision(3)} with ${last.dofs} unknowns` : "no finished step"}.`;
}

/** The runs on show, side by side, and their convergence. */
export class Results {
  runs: readonly Run[] = [];
  private readonly controls = new ViewControls(() => this.show());
  private readonly cards = [new RunCard(this.controls), new RunCard(this.controls)];
  private readonly redrawCurves: () => void;
  private readonly onEnd: () => void;
  private plotted: unknown[] = [];

  constructor(service: Service, onEnd: () => void) {
    this.onEnd = onEnd;
    this.redrawCurves = coalesce(
      () => this.drawCurves(service),
      (error) => notify(messageOf(error), "error"),
    );
  }

  get isRunning(): boolean {
    return this.runs.some((run) => run.isRunning);
  }

  /** Replaces the runs by those of a plan. */
  start(setup: Setup, { title, variants }: Plan): void {
    for (const run of this.runs) run.discard();
    this.runs = variants.map((variant) => new Run(setup, variant, () => this.hear()));
    this.controls.restart();
    part("title").textContent = title ?? "Results";
    part("announcement").textContent = "Running.";
    part("empty").hidden = true;

    this.show();
  }

  stop(): void {
    for (const run of this.runs) run.stop();
  }

  /** A run that is refused, as simplices are for Stokes, leaves its room to the other. */
  private get shown(): readonly Run[] {
    const viable = this.runs.filter(({ report, fault }) => report || !fault);
    return viable.length > 0 ? viable : this.runs;
  }

  private hear(): void {
    this.show();
    if (this.isRunning) return;
    part("announcement").textContent = `The run has ended. ${this.runs.map(inWords).join(" ")}`;
    this.onEnd();
  }

  private show(): void {
    const { shown } = this;
    this.controls.update(shown);
    this.cards.forEach((card, k) => card.show(shown[k]));
    const omitted = this.runs.find((run) => !shown.includes(run));
    const note = omitted ? `${omitted.label} could not run. ${omitted.fault?.message}` : "";
    if (part("omission").textContent !== note) part("omission").textContent = note;
    this.redrawCurves();
  }

  private async drawCurves(service: Service): Promise<void> {
    const runs = this.shown;
    const reports = runs.map(({ report }) => report);
    if (reports.length === this.plotted.length && reports.every((report, k) => report === this.plotted[k])) return;
    this.plotted = reports;
    const description = `Convergence. ${runs.map(inWords).join(" ")}`;
    const svg = reports.some(Boolean) ? await service.call("convergenceFigure", runs.flatMap(curvesOf)) : undefined;
    await showSvg(part("convergence"), svg, description);
  }
}
