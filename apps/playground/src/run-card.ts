import { element } from "@st/plot/internal";
import type { Report } from "@st/problem";
import { ACTIVITY, conclusion, formatCount, isSuccess, qualityLines, stepRows } from "@st/report/internal";
import { download, part, setText, showSvg } from "./dom.js";
import { redrawing } from "./redraw.js";
import type { Run } from "./run.js";
import { messageOf } from "./setup.js";
import type { Findings } from "./worker/findings.js";

function statusOf({ isRunning, progress, report, fault }: Run): string {
  if (!isRunning) return report ? conclusion(report) : fault ? "" : "Stopped before the first step.";
  if (!progress) return "Starting…";
  const size = progress.dofs === undefined ? "" : ` ${formatCount(progress.dofs)} unknowns`;
  return `Step ${progress.index}: ${ACTIVITY[progress.stage]}${size}…`;
}

/** The first steps of most runs are not resolved, so only the last one counts. */
function warningsOf({ isRunning, report }: Run): string {
  return isRunning ? "" : (report?.warnings ?? []).map((text) => `Warning: ${text}.`).join("\n");
}

/** The state and the answers of a run. A card serves one run after another. */
export class RunCard {
  private readonly root: HTMLElement;
  private readonly redraw: () => void;
  private run?: Run;
  private listed?: Report;
  private drawn?: Findings;

  constructor() {
    this.root = part("run", document.importNode(part<HTMLTemplateElement>("card").content, true));
    part("runs").append(this.root);
    this.part("download").addEventListener("click", () => void this.save());
    this.redraw = redrawing(
      this.part("findings"),
      () => (this.run ? [this.run] : []),
      ([run]) => this.draw(run),
    );
  }

  show(run: Run | undefined): void {
    if (run !== this.run) this.clear(run);
    if (!run) return;
    const { isRunning, report, fault } = run;
    this.root.classList.toggle("running", isRunning);
    this.part("status").textContent = statusOf(run);
    this.part("status").classList.toggle("success", !isRunning && report !== undefined && isSuccess(report));
    if (fault) this.part("problem").textContent = fault.message;
    setText(this.part("warnings"), warningsOf(run));
    if (report !== this.listed) this.list(report);
    this.redraw();
  }

  private part<Kind extends HTMLElement = HTMLElement>(name: string): Kind {
    return part<Kind>(name, this.root);
  }

  private clear(run: Run | undefined): void {
    this.run = run;
    this.root.hidden = !run;
    this.root.dataset.mesh = run?.mesh;
    this.part("label").textContent = this.root.ariaLabel = run?.label ?? "";
    this.part("download").ariaLabel = `Download the results: ${run?.label}`;
    for (const name of ["problem", "answers", "histories", "step"]) this.part(name).replaceChildren();
    this.list(undefined);
  }

  private list(report: Report | undefined): void {
    this.listed = report;
    this.part<HTMLButtonElement>("download").disabled = this.part("details").hidden = !report;
    const last = report?.steps.at(-1);
    if (!report || !last) return;
    const { header, rows } = stepRows(report.steps);
    const row = (tag: "th" | "td", cells: string[]): HTMLElement =>
      element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
    this.part("table").replaceChildren(
      element("thead", {}, row("th", header)),
      element("tbody", {}, ...rows.map((cells) => row("td", cells))),
    );
    const lines = [...qualityLines(report), ...report.notes];
    this.part("summary").replaceChildren(...lines.map((line) => element("p", {}, line)));
    this.part("step").textContent = String(report.steps.length - 1);
    this.part("dofs").textContent = formatCount(last.dofs);
    this.part("eta").textContent = last.eta.toExponential(3).replace("-", "−");
    this.part("rate").textContent = report.rate?.toFixed(2).replace("-", "−") ?? "";
    this.part("rate-words").hidden = report.rate === null || last.accuracy !== undefined;
  }

  private async draw(run: Run | undefined): Promise<void> {
    if (!run?.report) return;
    const findings = await run.findings(run.report);
    if (findings === this.drawn) return;
    const images = findings.plots.map(() => element("img"));
    await Promise.all(findings.plots.map(({ title, svg }, k) => showSvg(images[k], svg, `${title}, over time`)));
    if (run !== this.run) return;
    this.drawn = findings;
    this.part("answers").innerHTML = findings.markup;
    this.part("histories").replaceChildren(...images);
  }

  private async save(): Promise<void> {
    const [{ run }, button] = [this, this.part("download")];
    if (!run || button.ariaBusy === "true") return;
    Object.assign(button, { ariaBusy: "true", textContent: "Packing…" });
    try {
      download(`st-${run.label.toLowerCase().replace(/\W+/g, "-")}.zip`, await run.archive());
    } catch (error) {
      if (run === this.run) this.part("problem").textContent = `There is no download: ${messageOf(error)}`;
    }
    Object.assign(button, { ariaBusy: "false", textContent: "Download" });
  }
}
