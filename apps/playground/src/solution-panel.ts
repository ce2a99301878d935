import { type Reel, Viewer } from "@st/plot/internal";
import { part } from "./dom.js";
import { redrawing } from "./redraw.js";
import type { Run } from "./run.js";
import type { StepControl } from "./step-control.js";

/** The solutions of the runs, in the viewer that a report has too. */
export class SolutionPanel {
  private readonly viewer = new Viewer();
  private readonly steps: StepControl;
  private readonly redraw = redrawing(
    this.viewer.root,
    () => this.runs,
    (runs) => this.draw(runs),
  );
  private runs: readonly Run[] = [];
  private reels: readonly Reel[] = [];

  constructor(steps: StepControl) {
    this.steps = steps;
    this.viewer.show([]);
    part("solution").append(this.viewer.root);
  }

  show(runs: readonly Run[]): void {
    if (runs[0] !== this.runs[0]) this.viewer.show((this.reels = []));
    this.runs = runs;
    this.redraw();
  }

  private async draw(runs: readonly Run[]): Promise<void> {
    const { steps } = this;
    const asked = runs.flatMap((run) => {
      const label = steps.labelOf(run, runs);
      return run.report ? run.film(steps.stepOf(run), run.report).then((film) => ({ film, label })) : [];
    });
    const reels = await Promise.all(asked);
    const isShown = reels.every(({ film, label }, k) => film === this.reels[k]?.film && label === this.reels[k].label);
    if (runs[0] === this.runs[0] && !isShown) this.viewer.show((this.reels = reels));
  }
}
