import { element, INDICATORS, Orbit, Screen } from "@st/plot/internal";
import { Coordinate } from "./coordinate.js";
import { part, showSvg } from "./dom.js";
import { redrawing } from "./redraw.js";
import type { Run } from "./run.js";
import type { StepControl } from "./step-control.js";
import type { Picture, PictureRequest, Subject } from "./worker/pictures.js";
import type { Setting } from "./worker/solve.js";

/** The place of one picture, which is flat or a body. */
class Easel {
  private readonly caption = element("figcaption");
  private readonly image = element("img");
  private readonly flat = element("figure", { className: "st-screen", hidden: true }, this.caption, this.image);
  private readonly screen: Screen;
  private shown?: Picture;
  private label = "";

  constructor(host: HTMLElement, orbit: Orbit) {
    this.screen = new Screen(orbit);
    this.screen.root.hidden = true;
    host.append(this.flat, this.screen.root);
  }

  async show(picture?: Picture, label = ""): Promise<void> {
    if (picture === this.shown && label === this.label) return;
    this.shown = picture;
    this.label = label;
    const caption = (label ? `${label}: ` : "") + picture?.caption;
    this.flat.hidden = !picture || !("svg" in picture);
    this.screen.root.hidden = !picture || !("scene" in picture);
    if (!picture) return;
    if ("scene" in picture) return this.screen.show(picture.scene, caption);
    this.caption.textContent = caption;
    await showSvg(this.image, picture.svg, caption);
  }
}

/** Two runs with two pictures each. */
const MOST_PICTURES = 4;

/** Whether the whole space-time cylinder of a run fits in a picture. */
export function hasCylinder({ box, steady }: Setting): boolean {
  return !steady && box.length <= 3;
}

/** The space-time cylinders of the runs, with their meshes. */
export class CylinderPanel {
  private readonly root = part("cylinder");
  private readonly steps: StepControl;
  private readonly redraw = redrawing(
    part("pictures"),
    () => this.runs,
    (runs) => this.draw(runs),
  );
  private readonly subject = part<HTMLSelectElement>("subject");
  private readonly lines = part<HTMLInputElement>("lines");
  private readonly t = new Coordinate(part("at-t"), this.redraw);
  private readonly y = new Coordinate(part("at-y"), this.redraw);
  private readonly orbit = new Orbit();
  private readonly easels = Array.from({ length: MOST_PICTURES }, () => new Easel(part("pictures"), this.orbit));
  private runs: readonly Run[] = [];
  private setting?: Setting;

  constructor(steps: StepControl) {
    this.steps = steps;
    for (const control of [this.subject, this.lines]) control.addEventListener("change", this.redraw);
  }

  show(runs: readonly Run[]): void {
    if (runs[0] !== this.runs[0]) for (const easel of this.easels) void easel.show();
    this.runs = runs;
    const setting = runs.find((run) => run.setting)?.setting;
    // The view stays as it is while a problem is changed and run again.
    if (setting && JSON.stringify(setting) !== JSON.stringify(this.setting)) this.reset(setting);
    this.redraw();
  }

  private reset(setting: Setting): void {
    this.setting = setting;
    const { box, quantities } = setting;
    const isFlat = box.length === 2;
    this.root.hidden = !hasCylinder(setting);
    this.t.reset(box[0], isFlat ? 1 : 0.5);
    this.y.reset(box[2], 0.5);
    part("time-label").textContent = isFlat ? "Up to time" : "Cut at t";
    this.subject.replaceChildren(
      ...quantities.map((name) => element("option", { value: `=${name}` }, name)),
      element("option", { value: "indicators", selected: !isFlat }, INDICATORS),
      element("option", { value: "none" }, "nothing"),
    );
    this.lines.checked = !isFlat;
  }

  /** In 1+1D a picture of the mesh stands beside the chosen one. */
  private requests({ box }: Setting): PictureRequest[] {
    const { value } = this.subject;
    const subject: Subject = value === "indicators" || value === "none" ? value : { quantity: value.slice(1) };
    const chosen = { subject, at: { t: this.t.value, y: this.y.value }, meshLines: this.lines.checked };
    return box.length === 2 ? [chosen, { ...chosen, subject: "indicators", meshLines: true }] : [chosen];
  }

  private async draw(runs: readonly Run[]): Promise<void> {
    const { setting, steps } = this;
    if (!setting || !hasCylinder(setting)) return;
    const ready = runs.filter(({ report }) => report);
    const asked = this.requests(setting).flatMap((request, place) =>
      ready.map(async (run) => ({
        label: steps.labelOf(run, runs),
        picture: await run.picture(place, steps.stepOf(run), request),
      })),
    );
    const made = await Promise.all(asked);
    if (runs[0] === this.runs[0])
      await Promise.all(this.easels.map((easel, k) => easel.show(made[k]?.picture, made[k]?.label)));
  }
}
