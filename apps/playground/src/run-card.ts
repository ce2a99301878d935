import { ACTIVITY, answerLines, conclusion, qualityLines, stepRows } from "@st/report/internal";
import type { Report } from "@st/problem";
import { coalesce } from "./coalesce.js";
import { count, download, element, part, showSvg } from "./dom.js";
import type { Run } from "./run.js";
import { messageOf } from "./setup.js";
import type { SolidView } from "./solid-view.js";
import type { ViewControls } from "./view-controls.js";
import type { Picture } from "./worker/pictures.js";

function statusOf({ isRunning, progress, report, fault }: Run): string {
  if (!isRunning) return report ? conclusion(report) : fault ? "" : "Stopped before the first step.";
  if (!progress) return "Starting…";
  const size = progress.dofs === undefined ? "" : ` ${count(progress.dofs)} unknowns`;
  return `Step ${progress.index}: ${ACTIVITY[progress.stage]}${size}…`;
}

/** The first steps of most runs are not resolved, so only the last one counts. */
function warningsOf({ isRunning, report }: Run): string {
  return isRunning ? "" : (report?.warnings ?? []).map((text) => `Warning: ${text}.`).join(" ");
}

/** The numbers and the pictures of a run. A card serves one run after another, as WebGL contexts are scarce. */
export class RunCard {
  private readonly root: HTMLElement;
  private readonly controls: ViewControls;
  private readonly redraw = coalesce(
    () => this.draw(),
    (error) => (this.part("problem").textContent = messageOf(error)),
  );
  private run?: Run;
  private listed?: Report;
  /** The request behind each picture on show. */
  private drawn: string[] = [];
  private solids?: SolidView;
  private hasSolids = true;

  constructor(controls: ViewControls) {
    this.controls = controls;
    this.root = part("run", document.importNode(part<HTMLTemplateElement>("card").content, true));
    part("runs").append(this.root);
    this.part("download").addEventListener("click", () => void this.save());
  }

  show(run: Run | undefined): void {
    if (run !== this.run) this.clear(run);
    if (!run) return;
    this.root.classList.toggle("running", run.isRunning);
    this.part("status").textContent = statusOf(run);
    if (run.fault) this.part("problem").textContent = run.fault.message;
    // A screen reader repeats the message whenever it is set.
    if (this.part("warnings").textContent !== warningsOf(run)) this.part("warnings").textContent = warningsOf(run);
    this.part("figures").hidden = !run.isRunning && !run.report;
    if (run.report !== this.listed) this.list(run.report);
    this.redraw();
  }

  private part<Kind extends HTMLElement = HTMLElement>(name: string): Kind {
    return part<Kind>(name, this.root);
  }

  private clear(run: Run | undefined): void {
    this.run = run;
    this.drawn = [];
    this.root.hidden = !run;
    this.part("label").textContent = this.root.ariaLabel = run?.label ?? "";
    this.part("download").ariaLabel = `Download the results: ${run?.label}`;
    this.part("problem").textContent = "";
    for (const name of ["step", "dofs", "eta", "rate"]) this.part(name).textContent = "–";
    for (const name of ["solid", "flat-only", "picture-0", "picture-1"]) this.part(name).hidden = true;
    this.list(undefined);
  }

  private list(report: Report | undefined): void {
    this.listed = report;
    this.part<HTMLButtonElement>("download").disabled = this.part("details").hidden = !report;
    const answers = report ? answerLines(report) : [];
    this.part("answers").replaceChildren(...answers.map((line) => element("p", {}, line)));
    if (!report) return;
    const { header, rows } = stepRows(report.steps);
    const row = (tag: "th" | "td", cells: string[]): HTMLElement =>
      element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
    this.part("table").replaceChildren(
      element("thead", {}, row("th", header)),
      element("tbody", {}, ...rows.map((cells) => row("td", cells))),
    );
    const lines = [...qualityLines(report), ...report.notes];
    this.part("summary").replaceChildren(...lines.map((line) => element("p", {}, line)));
    this.part("rate").textContent = report.rate?.toFixed(2).replace("-", "−") ?? "–";
  }

  private async draw(): Promise<void> {
    const { run } = this;
    const wanted = run && this.controls.requests(run, this.hasSolids);
    if (!run?.report || !wanted) return;
    const { step, pictures } = wanted;
    const { dofs, eta } = run.report.steps[step];
    const keys = pictures.map((request) => JSON.stringify([step, request]));
    if (keys.every((key, k) => key === this.drawn[k])) return;
    const stale = keys.map((key, k) => key !== this.drawn[k]);
    this.drawn = keys;
    this.part("figures").ariaBusy = "true";
    try {
      const made = await Promise.all(pictures.map((request, k) => stale[k] && run.picture(step, request)));
      for (const [k, picture] of made.entries()) if (picture && run === this.run) await this.hang(picture, k);
      if (run !== this.run) return;
      // These numbers belong to the pictures, and change with them.
      this.part("step").textContent = String(step);
      this.part("dofs").textContent = count(dofs);
      this.part("eta").textContent = eta.toExponential(3).replace("-", "−");
      this.part("flat-only").hidden = this.hasSolids || run.scene?.box.length === 2;
    } catch (error) {
      if (run === this.run) throw error;
    } finally {
      this.part("figures").ariaBusy = "false";
    }
  }

  private async hang(picture: Picture, place: number): Promise<void> {
    const description = `${this.run?.label}: ${picture.description}`;
    if ("svg" in picture) return showSvg(this.part(`picture-${place}`), picture.svg, description);
    const { run } = this;
    try {
      this.solids ??= new (await import("./solid-view.js")).SolidView(this.part("canvas"));
    } catch {
      this.hasSolids = false;
      return this.redraw();
    }
    if (run !== this.run) return;
    this.part("solid").hidden = false;
    this.part("caption").textContent = picture.description;
    this.part("canvas").ariaLabel = `${description}. Arrow keys turn the view, plus and minus zoom, Home resets it.`;
    this.solids.show(picture.solid);
    await showSvg(this.part("legend"), picture.solid.legend, "Colour bar");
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
