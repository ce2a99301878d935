// A residual R on a prism splits into three orthogonal parts. Q = Q_t ⊗ Q_x projects onto the polynomials that the flux
// can cancel: the range of its divergence in a cell, or of its normal component on a facet.
//
//     R  =  Q R  +  Q_t (I − Q_x) R  +  (I − Q_t) R
//          moments   fast in space      fast in time
import type { Degree } from "../cell/element.js";

/** A weight for each part of a residual on one prism. */
export interface PartWeights {
  /** For the moments: the part that the flux can cancel. */
  readonly moments: number;
  /** For the part that the flux can follow in time, but not in space. */
  readonly fastInSpace: number;
  /** For the part that the flux cannot follow in time. */
  readonly fastInTime: number;
}

/** What {@link LocalWeights} may depend on. Congruent cells of one region agree in all of it. */
export interface WeightedCell {
  /** h_t, the length of the cell's time interval. */
  readonly sizeInTime: number;
  /** h_x, the width of the cell. */
  readonly sizeInSpace: number;
  /** The names of the cell's regions. */
  readonly regions: readonly string[];
  /** The highest degrees of the moments. The degree in space is −1 if the flux can cancel nothing. */
  readonly degree: Degree;
}

/**
 * Weights that depend on the cell and on the part of the residual. Those of the solve may enforce the moments by a
 * large penalty; those of the estimate say how much error each part causes.
 */
export type LocalWeights = (cell: WeightedCell) => { readonly solve: PartWeights; readonly estimate: PartWeights };
