// A scene is what one picture of the viewer shows. Its coordinates are shares of its axes, from 0 to 1.
import type { Interval } from "../drawing/plane.js";
import type { ColourScale } from "../figures/colours.js";
import type { Colour } from "../figures/image.js";

/** One direction of a scene. */
export interface SceneAxis {
  readonly name: string;
  readonly range: Interval;
  /** How long it is drawn. The longest axis has the length 1. */
  readonly length: number;
}

/** The points whose coordinate along an axis is above (side 1) or below (side −1) a level. */
export interface HalfSpace {
  readonly axis: number;
  readonly level: number;
  readonly side: 1 | -1;
}

/** Up to two half-spaces. What lies in all of them is cut away; none cuts nothing. */
export type CutAway = readonly HalfSpace[];

/** Triangles with a value at each vertex. */
export interface Surface {
  /** Three coordinates a vertex, also in a flat scene. */
  readonly positions: Float32Array;
  /** Three vertices a triangle. */
  readonly indices: Uint32Array;
  readonly values: Float64Array;
  /** The sides of the cells, six coordinates each. */
  readonly sides: Float32Array;
  /** The edges of the body, six coordinates each. */
  readonly outline?: Float32Array;
  readonly cutAway: CutAway;
}

/** What the values of a scene are, and how they become colours. In one dimension they become heights. */
export interface Colouring {
  readonly name: string;
  readonly scale: ColourScale;
  readonly palette: readonly Colour[];
  /** The least and the greatest value, which may lie beyond the scale. */
  readonly extent: Interval;
}

/** A labelled point, such as a probe. */
export interface Mark {
  readonly place: readonly number[];
  /** One character. */
  readonly label: string;
  readonly colour: string;
}

/** A curve, a flat picture or a body, by the number of its axes. */
export interface Scene {
  /** To the right, and then upwards; or to the right, to the back and upwards. */
  readonly axes: readonly SceneAxis[];
  readonly surfaces: readonly Surface[];
  /** Without it the surfaces are grey. */
  readonly colouring?: Colouring;
  /** In one dimension: segments (x₀, value₀, x₁, value₁). */
  readonly curve?: readonly (readonly number[])[];
  /** In two dimensions: a vector for each cell of a grid, by rows from the top; NaN outside the domain. */
  readonly arrows?: { readonly columns: number; readonly vectors: Float64Array };
  readonly marks: readonly Mark[];
}

/** From where a body is seen. The angles are in radians; at the azimuth 0 the first axis points to the right. */
export interface Camera {
  readonly azimuth: number;
  readonly elevation: number;
  readonly zoom: number;
}

/** From the front right, and a little from above. */
export const HOME: Camera = { azimuth: 0.55, elevation: 0.42, zoom: 1 };
