// The least-squares functional is a sum of integrals over cells and facets. A workset is a group of those that can be
// worked on in one loop: they have the same integrands, region and quadrature. On each of its cells the integral is
//
//     ‖B x − f‖² + rest,
//
// where x holds the cell's coefficients. These words are used throughout:
//
//   row    one scalar component of a residual
//   line   one row of the matrix B: a moment of a row, or its weighted value at a Gauss point
//   mode   one of the orthonormal polynomials against which moments are taken
//   rest   the squared L2 norm of g − Πg, for a source g and its projection Πg onto the modes
//   slow   the part of a function that has at most a given degree in time
import type { Balance, Mesh, Term } from "@st/core";
import type { ProjectedData } from "../features/pieces.js";
import type { RowSource } from "../sample-data.js";
import type { RowOperator } from "./row-operator.js";
import type { ModalSampling, PointSampling, Sampling } from "./sampling.js";
import type { Weighting } from "./weighting.js";

/** One scalar component of a residual, with the coefficients and the source that it has in one region. */
export interface Row extends RowSource {
  readonly operator: RowOperator;
  /** The projection of the source's plain part on each cell of the workset. Absent if that part is a constant. */
  readonly projected?: ProjectedData;
  /** Whether the row enters only the matrix, and not the estimator. */
  readonly regularizing: boolean;
  /** Present if the residual has local weights. The workset then has a modal sampling. */
  readonly weighting?: Weighting;
  /** The terms of the operator, the row's index in its residual, and the balance law if the residual is one. */
  readonly origin?: { readonly terms: readonly Term[]; readonly row: number; readonly balance?: Balance };
}

/** Some rows of the functional on some cells of one region, or on the same local facet of each of those cells. */
export interface Workset {
  readonly mesh: Mesh;
  /** The number of basis functions on a cell. */
  readonly cellSize: number;
  /** Cells of one shape mostly follow each other, so that they can share a local matrix. */
  readonly cells: Int32Array;
  /** The entity of the reference cell to integrate over: the cell itself or a facet. */
  readonly entity: number;
  readonly place: "cylinder" | "start" | "end" | "lateral";
  /** Turns a row into lines. It is the same object as either `modes` or `quadrature`. */
  readonly sampling: Sampling;
  /** The polynomials onto which the sources are projected. */
  readonly modes: ModalSampling;
  /** The points at which varying coefficients are evaluated. Absent if there are none. */
  readonly quadrature?: PointSampling;
  readonly rows: readonly Row[];
}

/** The squared L2 norms of the residuals of a workset, for each of its cells. */
export interface Measurement {
  readonly totals: Float64Array;
  /** The same for their projections onto low degrees: in time alone (`slow`), and in time and space (`smooth`). */
  readonly parts?: { readonly slow: Float64Array; readonly smooth: Float64Array };
}
