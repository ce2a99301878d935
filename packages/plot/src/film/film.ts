// A film is a solution sampled at some times: plain data, which can go into a page or from a worker to its page.
//
// At each time the domain is tiled by pieces: the d-simplices in which that time cuts the cells. A piece has its values at
// the points of a lattice, which is finer the larger the piece is.
import type { Interval } from "../drawing/plane.js";
import type { Colouring, Mark, SceneAxis } from "../scene/scene.js";

/** A coordinate is stored as a whole number up to this, which stands for the upper end of its axis. */
export const COORDINATE_STEPS = 65_535;

/** The pieces of one or more frames. */
export interface Tiling {
  /** For each piece, d + 1 corners of d coordinates. */
  readonly corners: Uint16Array;
  /** For each piece, the number of parts into which its lattice cuts each edge. */
  readonly divisions: Uint16Array;
  /** For each piece in three dimensions: bit k is set if the face opposite corner k lies on the boundary. */
  readonly boundaryFaces: Uint16Array;
  /** For each piece: 1 if it lies in the same cell as the one before. */
  readonly continuesCell: Uint16Array;
}

/** Numbers that are rounded to equal steps across their own range. */
export interface Samples {
  readonly extent: Interval;
  /** 0 stands for no value. */
  readonly levels: Uint16Array;
}

/** Something to show: a field, an output, or the error indicators. Its scale holds for all times. */
export interface Layer extends Colouring {
  /** Whether it has one value a piece, stored as its logarithm, instead of one for each point of a lattice. */
  readonly byCell: boolean;
}

/** The solution at one time. */
export interface FilmFrame {
  readonly time: number;
  /** An index into the tilings of the film. */
  readonly tiling: number;
  /** For each layer its values, and its arrows if it is a vector in two dimensions. */
  readonly layers: readonly { readonly values: Samples; readonly arrows?: Samples }[];
}

/** A solution for the viewer. */
export interface Film {
  /** Those of space. */
  readonly axes: readonly SceneAxis[];
  /** Whether there is no time to show. */
  readonly steady: boolean;
  readonly layers: readonly Layer[];
  readonly tilings: readonly Tiling[];
  /** In the order of time. */
  readonly frames: readonly FilmFrame[];
  /** The edges of the domain, six coordinates each. */
  readonly outline: Uint16Array;
  /** The number of arrows in a row. */
  readonly arrowColumns: number;
  readonly marks: readonly Mark[];
}
