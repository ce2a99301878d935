import { type Mesh, referenceCell } from "@st/core";
import { centreOf } from "@st/core/internal";
import type { ModalSampling } from "../forms/sampling.js";
import { createFrame, type Frame, mapToFrame } from "../sample-data.js";

/**
 * Affine images of one reference cell on which data are projected: cells, facets, or their factors in time or in space.
 */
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

/** The L2 projection Πg of data g onto the polynomials of each piece, in reference coordinates. */
export interface ProjectedData {
  /** The coefficients of Πg in the orthonormal basis, piece after piece. */
  readonly moments: Float64Array;
  /** The projection error ‖g − Πg‖² of each piece. */
  readonly rests: Float64Array;
  /** The part of that error which has at most the degree `slowDegree` in time. */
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
