import { type Data, inRegion, InputError, type Mesh, physicalPoint, shapeSizes, Split, valueAt } from "@st/core";
import { centreOf } from "@st/core/internal";
import type { Estimate } from "@st/fosls";
import { type Direction, parabolicDirection } from "./direction.js";
import { dataJump, type MarkingRecord, oscillationWidth } from "./jumps.js";
import { dorfler, type Marking } from "./marking.js";
import type { AdaptOptions, Strategy } from "./options.js";
import { isTooSmall } from "./precision.js";
import { productDirection, productSplits } from "./product-splits.js";

/** Turns the estimates of a run into splits. */
export class Marker {
  private readonly strategy: Strategy;
  private readonly marking: Marking;
  private readonly direction: Direction;
  private readonly diffusivities: readonly (Data | undefined)[];
  private readonly history: MarkingRecord[];

  constructor(options: AdaptOptions, strategy: Strategy) {
    const { domain, endTime, steady } = options.mesh;
    const diffusivity = options.equation.diffusivity?.({ domain, endTime, steady });
    this.strategy = strategy;
    this.history = [...(options.resume?.steps ?? [])];
    this.marking = options.marking ?? dorfler(options.theta);
    this.direction = options.direction ?? (strategy === "product" ? productDirection : parabolicDirection);
    this.diffusivities = domain.regions.map((names) =>
      diffusivity === undefined ? undefined : inRegion(diffusivity, names),
    );
  }

  /** A split for each cell; or nothing, if one of them would make a cell too small for double precision. */
  splits(mesh: Mesh, estimate: Estimate): Uint8Array | undefined {
    const splits = new Uint8Array(mesh.cellCount);
    if (this.strategy === "uniform") return splits.fill(mesh.steady ? Split.space : Split.both);
    const sizes = shapeSizes(mesh);
    const marks = this.marking(this.markingIndicators(mesh, sizes, estimate));
    if (marks.length !== mesh.cellCount) {
      throw new InputError(`the marking rule gave ${marks.length} marks for ${mesh.cellCount} cells`);
    }
    const { reference, shapes } = mesh;
    const centre = centreOf(reference);
    const point = new Float64Array(4);
    const boundary = estimate.oscillationIndicators;
    const view = {
      inTime: 0,
      inSpace: 0,
      atStart: 0,
      smooth: 0,
      sizeInTime: 0,
      sizeInSpace: 0,
      diffusivity: 0 as number | undefined,
    };
    for (let cell = 0; cell < marks.length; cell++) {
      if (!marks[cell]) continue;
      physicalPoint(mesh, cell, centre, point);
      const diffusivity = this.diffusivities[mesh.regions[cell]];
      view.inTime = estimate.inTime[cell] + boundary.inTime[cell];
      view.atStart = estimate.atStart[cell];
      view.smooth = estimate.smooth[cell];
      view.inSpace = Math.max(
        0,
        estimate.indicators[cell] + boundary.indicators[cell] - view.inTime - view.atStart - view.smooth,
      );
      view.sizeInTime = sizes[2 * shapes[cell]];
      view.sizeInSpace = sizes[2 * shapes[cell] + 1];
      view.diffusivity = diffusivity === undefined ? undefined : valueAt(diffusivity, point);
      const split = mesh.steady ? Split.space : this.strategy === "isotropic" ? Split.both : this.direction(view);
      if (isTooSmall(split, view, point, mesh.domain)) return undefined;
      splits[cell] = split;
    }
    return this.strategy === "product" ? productSplits(mesh, splits) : splits;
  }

  /** The indicators with those of the oscillation, and weighted by h_x where prescribed data jump. */
  private markingIndicators(mesh: Mesh, sizes: Float64Array, estimate: Estimate): Float64Array {
    const { indicators, oscillation } = estimate;
    const width = oscillationWidth(mesh, estimate);
    if (width === undefined) return indicators;
    const weighted = dataJump(oscillation, width, this.history);
    this.history.push({ oscillation, oscillationWidth: width });
    const boundary = estimate.oscillationIndicators.indicators;
    return indicators.map(
      (indicator, cell) => (indicator + boundary[cell]) * (weighted ? sizes[2 * mesh.shapes[cell] + 1] : 1),
    );
  }
}
