import { formatCount } from "@st/report/internal";
import { part } from "./dom.js";
import type { Run } from "./run.js";

/** The slider that goes back through the steps of the runs. */
export class StepControl {
  private readonly slider = part<HTMLInputElement>("stage");
  /** The sizes of all steps of all runs, ascending. */
  private sizes: number[] = [];
  /** Each run shows its last step with at most so many unknowns, which is how to compare them fairly. */
  private budget = Infinity;

  constructor(onChange: () => void) {
    this.slider.addEventListener("input", () => {
      const index = this.slider.valueAsNumber;
      this.budget = index < this.sizes.length - 1 ? this.sizes[index] : Infinity;
      onChange();
    });
  }

  /** Follows the newest steps again. */
  restart(): void {
    this.budget = Infinity;
  }

  update(runs: readonly Run[]): void {
    const sizes = runs.flatMap(({ report }) => report?.steps.map(({ dofs }) => dofs) ?? []);
    if (sizes.length === 0) return;
    this.sizes = [...new Set(sizes)].sort((a, b) => a - b);
    const index = this.sizes.findLastIndex((size) => size <= this.budget);
    this.slider.max = String(this.sizes.length - 1);
    this.slider.valueAsNumber = index;
    part("budget").textContent = formatCount(this.sizes[index]);
    this.slider.ariaValueText = `up to ${this.sizes[index]} unknowns`;
  }

  /** The step of a run to show. */
  stepOf({ report }: Run): number {
    return Math.max(0, report?.steps.findLastIndex(({ dofs }) => dofs <= this.budget) ?? 0);
  }

  /** What tells a picture of a run from others: the name of the run if there are two, and the step if it is not the last. */
  labelOf(run: Run, runs: readonly Run[]): string {
    const name = runs.length > 1 ? [run.label] : [];
    return [...name, ...(this.budget < Infinity ? [`step ${this.stepOf(run)}`] : [])].join(", ");
  }
}
