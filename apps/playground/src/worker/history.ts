import type { Mesh } from "@st/core";
import { createSpace, Solution } from "@st/fosls";
import type { Problem } from "@st/problem";
import type { Snapshot } from "./solve.js";

/** A finished step, rebuilt. */
export interface Stage {
  readonly solution: Solution;
  /** Squared, one a cell. */
  readonly indicators: Float64Array;
}

/** The finished steps of a run. It outlives the solver, and rebuilds a step's mesh from the marks that led to it. */
export class History {
  readonly problem: Problem;
  readonly snapshots: Snapshot[] = [];
  private last?: { readonly index: number; readonly stage: Stage };

  constructor(problem: Problem) {
    this.problem = problem;
  }

  stage(index: number): Stage {
    if (this.last?.index === index) return this.last.stage;
    const { equation, degree, elements, accuracy } = this.problem;
    const aimsAtValues = accuracy !== undefined;
    const mesh = this.mesh(index);
    const space =
      this.last?.stage.solution.space.on(mesh) ?? createSpace({ equation, mesh, degree, elements, aimsAtValues });
    const { cellValues, indicators } = this.snapshots[index];
    this.last = { index, stage: { solution: new Solution(space, cellValues), indicators } };
    return this.last.stage;
  }

  private mesh(index: number): Mesh {
    const start = this.last && this.last.index < index ? this.last : undefined;
    let mesh = start?.stage.solution.space.mesh ?? this.problem.createMesh();
    for (const { marks } of this.snapshots.slice(start ? start.index + 1 : 0, index + 1)) {
      for (const splits of marks) mesh = mesh.refine(splits).mesh;
    }
    return mesh;
  }
}
