import type { Curve } from "@st/plot";
import { isWide } from "@st/plot/internal";
import { convergenceCurves, LOOKS } from "@st/report/internal";
import { CylinderPanel, hasCylinder } from "./cylinder-panel.js";
import { part, setText, showSvg } from "./dom.js";
import { redrawing } from "./redraw.js";
import { RunCard } from "./run-card.js";
import { Run } from "./run.js";
import type { Service } from "./service.js";
import type { Setup } from "./setup.js";
import { SolutionPanel } from "./solution-panel.js";
import { StepControl } from "./step-control.js";
import type { Plan } from "./worker/plan.js";

/** One run has the curves of its report. Of two, each has its estimator and any true error, under its own name. */
function curvesOf(runs: readonly Run[]): Curve[] {
  return runs.flatMap(({ label, mesh, report }) => {
    const curves = report ? convergenceCurves(report, mesh) : [];
    if (runs.length === 1) return curves;
    return curves
      .filter(({ look }) => look !== LOOKS.oscillation)
      .map((curve, k) => ({ ...curve, label: k === 0 ? label : `${label}, ${curve.label}` }));
  });
}

/** Whether the solution and the cylinder can stand side by side: there is one run, on a plane domain that is not wide. */
function fitsSideBySide(runs: readonly Run[]): boolean {
  const { setting } = runs[0];
  if (runs.length > 1 || !setting || !hasCylinder(setting) || setting.box.length !== 3) return false;
  return !isWide(setting.box.slice(1));
}

function inWords({ label, report }: Run): string {
  const last = report?.steps.at(-1);
  return `${label}: ${last ? `eta is ${last.eta.toPrecision(3)} with ${last.dofs} unknowns` : "no finished step"}.`;
}

/** The runs on show, side by side, and their convergence. */
export class Results {
  runs: readonly Run[] = [];
  private readonly steps = new StepControl(() => this.show());
  private readonly cards = [new RunCard(), new RunCard()];
  private readonly panels = [new SolutionPanel(this.steps), new CylinderPanel(this.steps)];
  private readonly redrawCurves: () => void;
  private readonly onEnd: () => void;
  private plotted: unknown[] = [];

  constructor(service: Service, onEnd: () => void) {
    this.onEnd = onEnd;
    this.redrawCurves = redrawing(
      part("convergence"),
      () => this.shown,
      (runs) => this.drawCurves(runs, service),
    );
  }

  get isRunning(): boolean {
    return this.runs.some((run) => run.isRunning);
  }

  /** Replaces the runs by those of a plan. */
  start(setup: Setup, { title, variants }: Plan): void {
    for (const run of this.runs) run.discard();
    this.runs = variants.map((variant) => new Run(setup, variant, () => this.hear()));
    this.steps.restart();
    part("title").textContent = title ?? "Results";
    part("announcement").textContent = "Running.";
    part("empty").hidden = true;
    this.show();
  }

  stop(): void {
    for (const run of this.runs) run.stop();
  }

  /** A run that is refused at its start leaves its room to the other. */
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
    this.steps.update(shown);
    part("views").hidden = !shown.some(({ report }) => report);
    part("views").classList.toggle("paired", fitsSideBySide(shown));
    for (const panel of this.panels) panel.show(shown);
    this.cards.forEach((card, k) => card.show(shown[k]));
    const omitted = this.runs.find((run) => !shown.includes(run));
    const note = omitted ? `${omitted.label} could not run. ${omitted.fault?.message}` : "";
    setText(part("omission"), note);
    this.redrawCurves();
  }

  private async drawCurves(runs: readonly Run[], service: Service): Promise<void> {
    const reports = runs.map(({ report }) => report);
    if (reports.length === this.plotted.length && reports.every((report, k) => report === this.plotted[k])) return;
    this.plotted = reports;
    const description = `Convergence. ${runs.map(inWords).join(" ")}`;
    const image = part<HTMLImageElement>("convergence");
    const hasSteps = reports.some(Boolean);
    if (hasSteps)
      await showSvg(
        image,
        await service.call("convergenceFigure", curvesOf(runs), { yLabel: "error", width: 380 }),
        description,
      );
    image.hidden = !hasSteps;
  }
}
