import type { Axis, Interval } from "@st/plot";
import { count, element, part } from "./dom.js";
import type { Run } from "./run.js";
import type { PictureRequest, Subject } from "./worker/pictures.js";
import type { Scene } from "./worker/solve.js";

/** The positions of a slider. */
const NOTCHES = 200;

/** A slider and a number for one coordinate. */
class Coordinate {
  value = 0;
  private range: Interval = [0, 1];
  private readonly root: HTMLElement;
  private readonly slider: HTMLInputElement;
  private readonly number: HTMLInputElement;

  constructor(axis: Axis, onChange: () => void) {
    this.root = part(`at-${axis}`);
    [this.slider, this.number] = this.root.querySelectorAll("input");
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

  /** Without a range, the coordinate does not exist. */
  reset(range: Interval | undefined, value?: number): void {
    this.root.hidden = !range;
    this.range = range ?? [0, 1];
    this.set(value ?? (this.range[0] + this.range[1]) / 2);
  }

  private set(value: number): void {
    const [low, high] = this.range;
    this.value = Math.max(low, Math.min(high, Number(value.toPrecision(12))));
    this.slider.valueAsNumber = (NOTCHES * (this.value - low)) / (high - low);
    this.number.value = this.slider.ariaValueText = String(this.value);
  }
}

function subjectOf({ value }: HTMLSelectElement): Subject {
  return value === "indicators" || value === "none" ? value : { quantity: value.slice(1) };
}

function cellOptions(): HTMLElement[] {
  return [
    element("option", { value: "indicators" }, "error indicators"),
    element("option", { value: "none" }, "mesh only"),
  ];
}

/** What to show of the runs: which step, where, and in which colours. */
export class ViewControls {
  private readonly root = part("view");
  private readonly subjects = [part<HTMLSelectElement>("slice-subject"), part<HTMLSelectElement>("mesh-subject")];
  private readonly lines = part<HTMLInputElement>("lines");
  private readonly stage = part<HTMLInputElement>("stage");
  private readonly coordinates: Coordinate[];
  private scene?: Scene;
  /** The sizes of all steps of all runs, ascending. */
  private sizes: number[] = [];
  /** Each run shows its last step with at most so many unknowns, which is how to compare them fairly. */
  private budget = Infinity;

  constructor(onChange: () => void) {
    this.coordinates = (["t", "y", "z"] as const).map((axis) => new Coordinate(axis, onChange));
    for (const control of [...this.subjects, this.lines]) control.addEventListener("change", onChange);
    this.stage.addEventListener("input", () => {
      const index = this.stage.valueAsNumber;
      this.budget = index < this.sizes.length - 1 ? this.sizes[index] : Infinity;
      onChange();
    });
  }

  /** Follows the newest steps again. */
  restart(): void {
    this.budget = Infinity;
  }

  update(runs: readonly Run[]): void {
    const scene = runs.find((run) => run.scene)?.scene;
    if (!scene) return;
    this.root.hidden = false;
    // The view stays as it is while a problem is changed and run again.
    if (JSON.stringify(scene) !== JSON.stringify(this.scene)) this.reset(scene);
    const sizes = runs.flatMap(({ report }) => report?.steps.map(({ dofs }) => dofs) ?? []);
    this.sizes = [...new Set(sizes)].sort((a, b) => a - b);
    const index = this.sizes.findLastIndex((size) => size <= this.budget);
    this.stage.max = String(this.sizes.length - 1);
    this.stage.valueAsNumber = index;
    part("budget").textContent = count(this.sizes[index]);
    this.stage.ariaValueText = `up to ${this.sizes[index]} unknowns`;
  }

  /** The step of a run to show, and its two pictures. */
  requests({ report, scene }: Run, hasSolids: boolean): { step: number; pictures: PictureRequest[] } | undefined {
    if (!report || !scene) return undefined;
    const [t, y, z] = this.coordinates.map(({ value }) => value);
    const at = { t, x: 0, y, z };
    const shownAxes = scene.box.length - (scene.steady ? 1 : 0);
    const flat = scene.steady ? "slice" : "section";
    const kind = hasSolids && shownAxes > 2 ? "solid" : flat;
    const last = report.steps.findLastIndex(({ dofs }) => dofs <= this.budget);
    return {
      step: Math.max(0, last),
      pictures: [
        { kind: "slice", subject: subjectOf(this.subjects[0]), at, meshLines: this.lines.checked },
        { kind, subject: subjectOf(this.subjects[1]), at, meshLines: true },
      ],
    };
  }

  private reset(scene: Scene): void {
    this.scene = scene;
    const { box, quantities, probe, steady } = scene;
    const isFlat = box.length === 2;
    const [t, y, z] = this.coordinates;
    t.reset(steady ? undefined : box[0], isFlat ? box[0][1] : probe?.[0]);
    y.reset(steady && box.length < 4 ? undefined : box[2]);
    z.reset(box[3]);
    part("time-label").textContent = isFlat ? "Up to time" : "Time";
    for (const select of this.subjects) {
      select.replaceChildren(
        ...quantities.map((name) => element("option", { value: `=${name}` }, name)),
        ...(steady && isFlat ? [] : cellOptions()),
      );
    }
    // A steady state in one dimension is a pair of curves.
    if (steady && isFlat) this.subjects[1].selectedIndex = quantities.length - 1;
    else if (box.length < 4) this.subjects[1].value = "indicators";
    this.lines.checked = !isFlat;
  }
}
