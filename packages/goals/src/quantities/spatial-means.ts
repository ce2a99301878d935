import type { Solution } from "@st/fosls";
import { memo } from "@st/fosls/internal";
import { cover } from "./cover.js";
import type { Input } from "./density.js";
import { type Integral, integrate } from "./integrate.js";
import type { SpatialMeans } from "./sampler.js";

interface MeanAtTime {
  readonly integral: Integral;
  /** How much of its derivative the load that is being built still lacks. */
  deferred: number;
}

/** The means over the domain of a solution's mean-free outputs, each computed once for each time. */
export class MeansOf implements SpatialMeans {
  private readonly solution: Solution;
  private readonly means = new Map<Input, Map<number, MeanAtTime>>();

  constructor(solution: Solution) {
    this.solution = solution;
  }

  at(input: Input, t: number): number {
    const { components, measure } = this.meanAt(input, t).integral;
    return components[0] / measure;
  }

  defer(input: Input, t: number, weight: number): void {
    this.meanAt(input, t).deferred += weight;
  }

  /** Adds all that was deferred to a load. */
  addDeferred(load: Float64Array): void {
    for (const byTime of this.means.values()) {
      for (const mean of byTime.values()) {
        if (mean.deferred !== 0) mean.integral.addLoad([mean.deferred / mean.integral.measure], load);
        mean.deferred = 0;
      }
    }
  }

  private meanAt(input: Input, t: number): MeanAtTime {
    return this.means.get(input)?.get(t) ?? this.compute(input, t);
  }

  private compute(input: Input, t: number): MeanAtTime {
    const { solution } = this;
    const { mesh } = solution.space;
    const density = { rank: 0, components: 1, inputs: [input] };
    const time = Math.min(Math.max(t, 0), mesh.endTime);
    const parts = mesh.domain.regions.map((_, part) => part);
    const section = cover(mesh, { onBoundary: false, parts, from: time, to: time });
    const mean = { integral: integrate({ solution, densityOn: () => density }, section, 1), deferred: 0 };
    memo(this.means, input, () => new Map<number, MeanAtTime>()).set(t, mean);
    return mean;
  }
}
