import { type Mesh, referenceCell } from "@st/core";
import { centreOf } from "@st/core/internal";
import type { ModalSampling } from "../forms/sampling.js";
import { createFrame, type Frame, mapToFrame } from "../sample-data.js";

/** Affine images of one reference cell on which data are projected: cells, facets, or their factors in time or in space. */
export interface Pieces {
  readonly mesh: Mesh;
  readonly modes: ModalSampling;
  /** Each one's share of the measure of the cylinder, or of its face. */
  readonly shares: Float64Array;
  /** The highest degree in time that counts as slow. */
  readonly slowDegree: number;
  /** Scales the work that is spent beyond the smallest rule. */
  readonly effort: number;
  /** Sets `frame` to the map onto a piece. */
  frameOf(index: number, frame: Frame): Frame;
}

/** For each piece, in reference coordinates. */
export interface ProjectedData {
  readonly moments: Float64Array;
  /** The squared norm of what the polynomials leave of the data. */
  readonly rests: Float64Array;
  /** The part of that which is slow in time. */
  readonly slowRests: Float64Array;
}

/** The dimensions of the simplices whose product a piece is. Some may be 0. */
export function factorsOf({ modes }: Pieces): readonly number[] {
  return modes.cell.entities[modes.entity].factors;
}

/** The point (t, x, …) in the middle of a piece. */
export function middleOf(pieces: Pieces, index: number): number[] {
  const centre = Float64Array.from(centreOf(referenceCell(factorsOf(pieces))));
  const point = mapToFrame(pieces.frameOf(index, createFrame()), centre, 1, new Float64Array(4));
  return Array.from(point.subarray(0, pieces.mesh.reference.dimension));
}
