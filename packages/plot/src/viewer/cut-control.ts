import type { Film } from "../film/film.js";
import { cutFacing } from "../film/opening.js";
import { cutCoordinate } from "../film/shot.js";
import type { HalfSpace } from "../scene/scene.js";
import { element, setOptions } from "./element.js";
import type { Orbit } from "./orbit.js";

const NOTCHES = 100;

/** Chooses a plane across an axis, and takes away what lies on the viewer's side of it. */
export class CutControl {
  readonly root: HTMLElement;
  private readonly axis = element("select", { ariaLabel: "Cut" });
  private readonly slider = element("input", {
    type: "range",
    min: "1",
    max: String(NOTCHES - 1),
    ariaLabel: "Place of the cut",
  });
  private readonly readout = element("span", { className: "st-readout", ariaHidden: "true" });
  private film?: Film;
  cut?: HalfSpace;

  constructor(orbit: Orbit, onChange: () => void) {
    this.root = element(
      "div",
      { className: "st-slider" },
      element("label", {}, "Cut", this.axis),
      this.slider,
      this.readout,
    );
    const level = (): number => this.slider.valueAsNumber / NOTCHES;
    this.axis.addEventListener("change", () => {
      const axis = this.axis.selectedIndex - 1;
      this.set(axis < 0 ? undefined : cutFacing(orbit.camera, axis, level()));
      onChange();
    });
    this.slider.addEventListener("input", () => {
      this.set(this.cut && { ...this.cut, level: level() });
      onChange();
    });
  }

  reset(film: Film, cut: HalfSpace | undefined): void {
    this.film = film;
    this.root.hidden = film.axes.length < 3;
    setOptions(this.axis, ["none", ...film.axes.map(({ name }) => `across ${name}`)]);
    this.axis.selectedIndex = cut ? cut.axis + 1 : 0;
    this.slider.valueAsNumber = NOTCHES * (cut?.level ?? 0.5);
    this.set(cut);
  }

  private set(cut: HalfSpace | undefined): void {
    const { film } = this;
    this.cut = cut;
    this.slider.disabled = !cut;
    const text = film && cut ? `${film.axes[cut.axis].name} = ${cutCoordinate(film, cut)}` : "";
    this.readout.textContent = this.slider.ariaValueText = text;
  }
}
