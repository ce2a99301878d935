import { type Data, inRegion, InputError, type Mesh, physicalPoint, shapeSizes, Split, valueAt } from "@st/core";
import { centreOf } from "@st/core/internal";
import type { Estimate } from "@st/fosls";
import { type Direction, type MarkedCell, parabolicDirection } from "./direction.js";
import { dataHaveJump, type MarkingRecord, oscillationWidth } from "./jumps.js";
import { dorfler, type Marking } from "./marking.js";
import type { AdaptOptions, Strategy } from "./options.js";
import { isTooSmall } from "./precision.js";
import { productDirection, productSplits } from "./product-splits.js";

type Writable<Type> = { -readonly [Key in keyof Type]: Type[Key] };

/** Sets the four parts of a cell's squared indicator. The oscillation counts as a part of the residual. */
function setParts(marked: Writable<MarkedCell>, estimate: Estimate, cell: number): void {
  const oscillation = estimate.oscillationIndicators;
  const total = estimate.indicators[cell] + oscillation.indicators[cell];
  marked.inTime = estimate.inTime[cell] + oscillation.inTime[cell];
  marked.atStart = estimate.atStart[cell];
  marked.smooth = estimate.smooth[cell];
  marked.inSpace = Math.max(0, total - marked.inTime - marked.atStart - marked.smooth);
}

/**
 * Turns the estimates of a run into splits: the marking rule picks the cells, and the direction says how to split each.
 */
export class Marker {
  private readonly strategy: Strategy;
  private readonly marking: Marking;
  private readonly direction: Direction;
  /** By region. */
  private readonly diffusivities: readonly (Data | undefined)[];
  /** The earlier steps, including those of a run that this one resumes. */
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
    const referenceCentre = centreOf(mesh.reference);
    const centre = new Float64Array(4);
    const marked: Writable<MarkedCell> = {
      inTime: 0,
      inSpace: 0,
      atStart: 0,
      smooth: 0,
      sizeInTime: 0,
      sizeInSpace: 0,
      diffusivity: 0,
    };
    for (let cell = 0; cell < marks.length; cell++) {
      if (!marks[cell]) continue;
      physicalPoint(mesh, cell, referenceCentre, centre);
      const diffusivity = this.diffusivities[mesh.regions[cell]];
      setParts(marked, estimate, cell);
      marked.sizeInTime = sizes[2 * mesh.shapes[cell]];
      marked.sizeInSpace = sizes[2 * mesh.shapes[cell] + 1];
      marked.diffusivity = diffusivity === undefined ? undefined : valueAt(diffusivity, centre);
      const split = this.splitOf(marked, mesh);
      if (isTooSmall(split, marked, centre, mesh.domain)) return undefined;
      splits[cell] = split;
    }
    return this.strategy === "product" ? productSplits(mesh, splits) : splits;
  }

  private splitOf(marked: MarkedCell, mesh: Mesh): number {
    if (mesh.steady) return Split.space;
    return this.strategy === "isotropic" ? Split.both : this.direction(marked);
  }

  /**
   * The squared indicators of the residuals plus those of the oscillation. If prescribed data jump, times h_x; see
   * jumps.ts.
   */
  private markingIndicators(mesh: Mesh, sizes: Float64Array, estimate: Estimate): Float64Array {
    const { indicators, oscillation, oscillationIndicators } = estimate;
    const width = oscillationWidth(mesh, estimate);
    if (width === undefined) return indicators;
    const hasJump = dataHaveJump(oscillation, width, this.history);
    this.history.push({ oscillation, oscillationWidth: width });
    return indicators.map((indicator, cell) => {
      const weight = hasJump ? sizes[2 * mesh.shapes[cell] + 1] : 1;
      return (indicator + oscillationIndicators.indicators[cell]) * weight;
    });
  }
}
