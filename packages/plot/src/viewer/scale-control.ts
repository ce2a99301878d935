import type { Interval } from "../drawing/plane.js";
import { element } from "./element.js";

const MODES = { all: "all times", frame: "this time", own: "custom" };

/** The ends of a scale to four digits of its length. */
function roundedEnds([low, high]: Interval, isLogarithmic: boolean): number[] {
  if (isLogarithmic) return [low, high].map((end) => Number(end.toPrecision(3)));
  const unit = 10 ** (Math.floor(Math.log10(high - low)) - 3);
  return [low, high].map((end) => Number((Math.round(end / unit) * unit).toPrecision(14)));
}

/** Chooses the ends of the colour scale: one pair for all times, those of the time on show, or two numbers. */
export class ScaleControl {
  readonly root: HTMLElement;
  private readonly mode = element("select", { ariaLabel: "Scale" });
  private readonly ends = ["Lower end of the scale", "Upper end of the scale"].map((ariaLabel) =>
    element("input", { type: "number", step: "any", ariaLabel }),
  );

  constructor(onChange: () => void) {
    const [low, high] = this.ends;
    const numbers = element("span", { className: "st-group" }, low, "to", high);
    this.root = element("div", { className: "st-group" }, element("label", {}, "Scale", this.mode), numbers);
    this.mode.addEventListener("change", onChange);
    for (const end of this.ends) {
      end.addEventListener("change", () => {
        this.mode.value = "own";
        onChange();
      });
    }
  }

  reset(isSteady: boolean): void {
    const modes = isSteady ? { all: "automatic", own: MODES.own } : MODES;
    this.mode.replaceChildren(...Object.entries(modes).map(([value, text]) => element("option", { value }, text)));
  }

  /** The numbers for one quantity mean nothing for another. */
  forgetOwn(): void {
    if (this.mode.value === "own") this.mode.value = "all";
  }

  /** The chosen range. Where that is no interval, the range for all times stands in. */
  choose(allTimes: Interval, thisTime: Interval, isLogarithmic: boolean): Interval {
    const isOwn = this.mode.value === "own";
    const typed: Interval = [this.ends[0].valueAsNumber, this.ends[1].valueAsNumber];
    const [low, high] = isOwn ? typed : this.mode.value === "frame" ? thisTime : allTimes;
    const isSound = high - low > 1e-9 * Math.max(-low, high) && (low > 0 || !isLogarithmic);
    const range: Interval = isSound ? [low, high] : allTimes;
    const shown = roundedEnds(range, isLogarithmic);
    this.ends.forEach((end, k) => {
      end.ariaInvalid = String(isOwn && !isSound);
      if (!isOwn && document.activeElement !== end) end.valueAsNumber = shown[k];
    });
    return range;
  }
}
