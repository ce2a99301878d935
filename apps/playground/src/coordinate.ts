import type { Interval } from "@st/plot";

/** The positions of a slider. */
const NOTCHES = 200;

/** A slider and a number for one coordinate. */
export class Coordinate {
  value = 0;
  private range: Interval = [0, 1];
  private readonly root: HTMLElement;
  private readonly slider: HTMLInputElement;
  private readonly number: HTMLInputElement;

  constructor(root: HTMLElement, onChange: () => void) {
    this.root = root;
    [this.slider, this.number] = root.querySelectorAll("input");
    this.slider.max = String(NOTCHES);
    this.slider.addEventListener("input", () => {
      const [low, high] = this.range;
      this.set(low + (this.slider.valueAsNumber / NOTCHES) * (high - low));
      onChange();
    });
    this.number.addEventListener("change", () => {
      this.set(Number.isFinite(this.number.valueAsNumber) ? this.number.valueAsNumber : this.value);
      onChange();
    });
  }

  /** Goes to a share of a range. Without a range, the coordinate does not exist. */
  reset(range: Interval | undefined, share: number): void {
    this.root.hidden = !range;
    this.range = range ?? [0, 1];
    this.set(this.range[0] + share * (this.range[1] - this.range[0]));
  }

  private set(value: number): void {
    const [low, high] = this.range;
    this.value = Math.max(low, Math.min(high, Number(value.toPrecision(12))));
    this.slider.valueAsNumber = (NOTCHES * (this.value - low)) / (high - low);
    this.number.value = this.slider.ariaValueText = String(this.value);
  }
}
