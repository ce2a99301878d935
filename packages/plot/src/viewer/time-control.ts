import { element } from "./element.js";

/** The milliseconds for which Play shows each frame, and the most that it takes for one of few. */
const PACE = { wholeFilm: 5000, slowest: 400 };

/** A Play button and a slider over the times of the frames. */
export class TimeControl {
  readonly root: HTMLElement;
  private readonly button = element("button", { type: "button", className: "st-play" }, "Play");
  private readonly slider = element("input", { type: "range", ariaLabel: "Time" });
  private readonly readout = element("span", { className: "st-readout", ariaHidden: "true" });
  private readonly onChange: () => void;
  private times: readonly number[] = [0];
  private timer?: ReturnType<typeof setTimeout>;

  constructor(onChange: () => void) {
    this.onChange = onChange;
    this.root = element("div", { className: "st-slider" }, this.button, this.slider, this.readout);
    this.button.addEventListener("click", () => (this.timer === undefined ? this.play() : this.pause()));
    this.slider.addEventListener("input", () => {
      this.pause();
      this.goTo(this.slider.valueAsNumber);
    });
  }

  get time(): number {
    return this.times[this.slider.valueAsNumber];
  }

  /** Offers these times, and goes to the one nearest to `wanted`. */
  offer(times: readonly number[], wanted: number): void {
    this.times = times;
    this.root.hidden = times.length < 2;
    if (this.root.hidden) this.pause();
    this.slider.max = String(times.length - 1);
    this.set(nearest(times, wanted));
  }

  pause(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.button.textContent = "Play";
  }

  /** Plays to the end: from where the slider is, or from the start if it is at the end. */
  private play(): void {
    const isAtEnd = (): boolean => this.slider.valueAsNumber === this.times.length - 1;
    const wait = (): void => {
      this.timer = setTimeout(advance, Math.min(PACE.slowest, PACE.wholeFilm / this.times.length));
    };
    const advance = (): void => {
      this.goTo(this.slider.valueAsNumber + 1);
      if (isAtEnd()) this.pause();
      else wait();
    };
    if (isAtEnd()) this.goTo(0);
    this.button.textContent = "Pause";
    wait();
  }

  private goTo(index: number): void {
    this.set(index);
    this.onChange();
  }

  private set(index: number): void {
    this.slider.valueAsNumber = index;
    this.readout.textContent = this.slider.ariaValueText = `t = ${Number(this.time.toPrecision(6))}`;
  }
}

/** The index of the time that is nearest to the wanted one. */
export function nearest(times: readonly number[], wanted: number): number {
  const distances = times.map((time) => Math.abs(time - wanted));
  return distances.indexOf(Math.min(...distances));
}
