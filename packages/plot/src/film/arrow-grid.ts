import { range } from "@st/core/internal";
import { rasterize } from "../drawing/raster.js";
import type { Pixels } from "../drawing/triangles.js";
import { arrowCount } from "../figures/arrows.js";
import { readableAspect } from "../figures/sheet.js";
import type { SceneAxis } from "../scene/scene.js";
import { COORDINATE_STEPS, type Tiling } from "./film.js";
import { Interpolation, valueStarts } from "./lattice.js";

/** A square has so many arrows along a side, and any other shape about as many in all. */
const ARROWS_A_SIDE = 18;

/** The columns and the rows of the arrows on a flat domain. */
export function arrowGrid([x, y]: readonly SceneAxis[]): Pixels {
  const stretch = Math.sqrt(readableAspect(x.length / y.length));
  return [arrowCount(ARROWS_A_SIDE * stretch), arrowCount(ARROWS_A_SIDE / stretch)];
}

/** Gives a function that takes the vectors on the lattices of a tiling to those on a grid, with NaN outside the domain. */
export function arrowSampler({ corners, divisions }: Tiling, grid: Pixels): (vectors: Float64Array) => Float64Array {
  const points = Float64Array.from(corners);
  const indices = Uint32Array.from(range(3 * divisions.length));
  const whole = [0, COORDINATE_STEPS] as const;
  const onGrid = (valueAt: (corner: number) => number): Float64Array =>
    rasterize({ points, indices, values: Float64Array.from(indices, valueAt) }, [whole, whole], grid);
  // Drawing the number of each piece, and its two reference coordinates, locates all nodes of the grid at once.
  const pieces = onGrid((corner) => Math.floor(corner / 3));
  const first = onGrid((corner) => Number(corner % 3 === 1));
  const second = onGrid((corner) => Number(corner % 3 === 2));

  const starts = valueStarts(2, divisions);
  const interpolation = new Interpolation(2);
  pieces.forEach((piece, node) => {
    if (Number.isNaN(piece)) interpolation.add([0, 0], 1, 0);
    else interpolation.add([first[node], second[node]], divisions[piece], starts[piece]);
  });
  return (vectors) => interpolation.apply(vectors, 2).map((value, k) => (Number.isNaN(pieces[k >> 1]) ? NaN : value));
}
