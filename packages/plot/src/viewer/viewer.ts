import type { Interval } from "../drawing/plane.js";
import type { Film } from "../film/film.js";
import { openingOf } from "../film/opening.js";
import { captionOf, frameExtent, sceneOf, type Shot } from "../film/shot.js";
import { CutControl } from "./cut-control.js";
import { element, setOptions } from "./element.js";
import { Orbit } from "./orbit.js";
import { ScaleControl } from "./scale-control.js";
import { Screen } from "./screen.js";
import { nearest, TimeControl } from "./time-control.js";

/** A film, and the name that tells it from others beside it. */
export interface Reel {
  readonly film: Film;
  readonly label?: string;
}

/** A domain that is wider than this many times its height gets a whole row. */
const WIDE = 1.8;

/** Whether a picture of a domain with these bounds is best given the whole width of a page. */
export function isWide(box: readonly Interval[]): boolean {
  const [width, height] = box.map(([low, high]) => high - low);
  return box.length === 2 && width > WIDE * height;
}

function hullOf(ranges: readonly Interval[]): Interval {
  return [Math.min(...ranges.map(([low]) => low)), Math.max(...ranges.map(([, high]) => high))];
}

/** The same for two films if the same controls suit them. */
function kindOf({ axes, layers, frames, steady }: Film): string {
  return JSON.stringify([axes, layers.map(({ name }) => name), frames.at(-1)?.time, steady]);
}

/** Shows films of one problem side by side, with one time, one colour scale and one camera. */
export class Viewer {
  readonly root: HTMLElement;
  private readonly orbit = new Orbit();
  private readonly layer = element("select", { ariaLabel: "Show" });
  private readonly meshLines = element("input", { type: "checkbox" });
  private readonly meshLabel = element("label", {}, this.meshLines, "mesh");
  private readonly time = new TimeControl(() => this.touch());
  private readonly scale = new ScaleControl(() => this.touch());
  private readonly cut = new CutControl(this.orbit, () => this.touch());
  private readonly row = element("div", { className: "st-screens" });
  private readonly screens: Screen[] = [];
  private reels: readonly Reel[] = [];
  private kind = "";
  /** Until the user chooses a view, each new film gets its own opening. */
  private isTouched = false;

  constructor() {
    const choices = element("div", { className: "st-group" }, element("label", {}, "Show", this.layer), this.meshLabel);
    const controls = element("div", { className: "st-controls" }, choices, this.scale.root);
    const sliders = element("div", { className: "st-controls" }, this.time.root, this.cut.root);
    this.root = element("div", { className: "st-viewer" }, controls, sliders, this.row);
    this.layer.addEventListener("change", () => {
      this.scale.forgetOwn();
      this.touch();
    });
    this.meshLines.addEventListener("change", () => this.touch());
    this.orbit.addEventListener("change", () => (this.isTouched = true));
  }

  /** The controls stay as they are if they suit the new films, as when a run has made another step. */
  show(reels: readonly Reel[]): void {
    this.reels = reels;
    this.root.hidden = reels.length === 0;
    if (reels.length === 0) return this.time.pause();
    const [{ film }] = reels;
    const hasTime = (time: number): boolean =>
      reels.every((reel) => reel.film.frames.some((frame) => frame.time === time));
    const times = film.frames.map(({ time }) => time).filter(hasTime);
    const keepsView = this.isTouched && kindOf(film) === this.kind;
    this.time.offer(times, keepsView ? this.time.time : this.open(film));

    while (this.screens.length < reels.length)
      this.row.append(this.screens[this.screens.push(new Screen(this.orbit)) - 1].root);
    this.screens.forEach(({ root }, k) => (root.hidden = k >= reels.length));
    this.row.classList.toggle("st-wide", isWide(film.axes.map(({ range }) => range)));
    this.draw();
  }

  /** Sets the controls to the opening of a film, and returns its time. */
  private open(film: Film): number {
    const { shot, camera } = openingOf(film);
    this.kind = kindOf(film);
    setOptions(
      this.layer,
      film.layers.map(({ name }) => name),
    );
    this.meshLabel.hidden = film.axes.length === 1;
    this.scale.reset(film.steady);
    this.cut.reset(film, shot.cut);
    this.orbit.reset(camera);
    this.isTouched = false;
    return film.frames[shot.frame].time;
  }

  private touch(): void {
    this.isTouched = true;
    this.draw();
  }

  private draw(): void {
    const layer = this.layer.selectedIndex;
    const films = this.reels.map(({ film }) => film);
    const shots = films.map(({ frames }): Shot => ({
      frame: nearest(
        frames.map(({ time }) => time),
        this.time.time,
      ),
      layer,
      meshLines: this.meshLines.checked,
      cut: this.cut.cut,
    }));
    const { type } = films[0].layers[layer].scale;
    // A curve is drawn whole. Colours may leave a narrow peak off their scale.
    const isCurve = films[0].axes.length === 1 && type === "linear";
    const allTimes = films.flatMap(({ layers }) => [
      layers[layer].scale.domain,
      ...(isCurve ? [layers[layer].extent] : []),
    ]);
    const thisTime = films.map((film, k) => frameExtent(film, shots[k]));
    const range = this.scale.choose(hullOf(allTimes), hullOf(thisTime), type === "log");
    this.reels.forEach(({ film, label }, k) => {
      const caption = (label ? `${label}: ` : "") + captionOf(film, shots[k]);
      this.screens[k].show(sceneOf(film, { ...shots[k], range }), caption);
    });
  }
}
