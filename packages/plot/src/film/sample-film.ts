import type { Mesh } from "@st/core";
import { type Quantity, type Slice, sliceAt, type Solution } from "@st/fosls";
import { AXES, cylinderBox, extent } from "../drawing/plane.js";
import { linearColours, logColours, palette } from "../figures/colours.js";
import type { Mark, SceneAxis } from "../scene/scene.js";
import { arrowGrid, arrowSampler } from "./arrow-grid.js";
import { domainEdges } from "./domain-edges.js";
import { COORDINATE_STEPS, type Film, type FilmFrame, type Layer, type Samples, type Tiling } from "./film.js";
import { latticePoints, valueStarts } from "./lattice.js";
import { divisionsFor, filmTimes, latticeSpacing } from "./plan.js";
import { fromSamples, toSamples } from "./samples.js";
import { besideNodes, boundaryFacesOf, cornersOf, lateralFacets, pieceSizes, storedCoordinate } from "./tiling.js";

/** What a film holds besides the fields and outputs, and how large it may be. */
export interface FilmOptions {
  /** The squared error indicators, which become the last layer. */
  readonly indicators?: Float64Array;
  /** Times that get a frame besides the equally spaced ones. */
  readonly times?: readonly number[];
  /** With the coordinates of the domain. */
  readonly marks?: readonly Mark[];
  /** About the most values in all frames and layers. A large mesh exceeds it, since each piece has its corners. */
  readonly budget: number;
}

/** The name of the layer of error indicators. No field can have it. */
export const INDICATORS = "error indicators";

/** The axes of a domain, drawn to one scale. */
export function spatialAxes(mesh: Mesh): SceneAxis[] {
  const box = cylinderBox(mesh).slice(1);
  const longest = Math.max(...box.map(([low, high]) => high - low));
  return box.map((range, i) => ({ name: AXES[i + 1], range, length: (range[1] - range[0]) / longest }));
}

/** A quantity at the lattice points of the pieces of a slice, with all its components. */
function sampleSlice(solution: Solution, { name, components }: Quantity, slice: Slice, tiling: Tiling): Float64Array {
  const d = solution.space.mesh.domain.dimension;
  const n = d + 1;
  const starts = valueStarts(d, tiling.divisions);
  const values = new Float64Array(starts[slice.count] * components);
  const lattices: { points: Float64Array; images: Float64Array }[] = [];
  for (let piece = 0; piece < slice.count; piece++) {
    const divisions = tiling.divisions[piece];
    const count = starts[piece + 1] - starts[piece];
    lattices[divisions] ??= { points: latticePoints(d, divisions), images: new Float64Array(count * n) };
    const { points, images } = lattices[divisions];
    for (let i = 0; i < n; i++) {
      const first = piece * n * n + i;
      const origin = slice.references[first];
      for (let p = 0; p < count; p++) {
        let image = origin;
        for (let k = 0; k < d; k++) image += points[p * d + k] * (slice.references[first + (k + 1) * n] - origin);
        images[p * n + i] = image;
      }
    }
    values.set(solution.sample(name, slice.cells[piece], images), starts[piece] * components);
  }
  return values;
}

/** A scalar as it is, and the Euclidean norm of anything else. */
export function magnitudes(values: Float64Array, { rank, components }: Quantity): Float64Array {
  // A vector on a line has a sign, which is worth seeing.
  if (rank === 0 || components === 1) return values;
  const norms = new Float64Array(values.length / components);
  for (let k = 0; k < values.length; k++) norms[Math.floor(k / components)] += values[k] ** 2;
  return norms.map(Math.sqrt);
}

/** The scale of a layer for all its frames. */
async function layerOf(name: string, frames: readonly Samples[], byCell: boolean): Promise<Layer> {
  const values = new Float64Array(frames.reduce((sum, { levels }) => sum + levels.length, 0));
  let end = 0;
  for (const samples of frames) {
    values.set(byCell ? fromSamples(samples).map(Math.exp) : fromSamples(samples), end);
    end += samples.levels.length;
  }
  const scale = byCell ? logColours(values) : linearColours(values);
  const [low, high] = extent(values);
  return {
    name,
    scale,
    palette: await palette(scale.scheme),
    extent: low <= high ? [low, high] : scale.domain,
    byCell,
  };
}

function isSame(a: Uint16Array, b: Uint16Array | undefined): boolean {
  return a.length === b?.length && a.every((value, k) => value === b[k]);
}

/** Samples every field and output of a solution for the viewer. */
export async function sampleFilm(solution: Solution, options: FilmOptions): Promise<Film> {
  const { quantities } = solution;
  const { mesh } = solution.space;
  const { indicators, marks = [] } = options;
  const d = mesh.domain.dimension;
  const axes = spatialAxes(mesh);
  const budget = options.budget / quantities.length;
  const times = filmTimes(mesh, options.times ?? [], budget);
  const slices = times.map((time) => sliceAt(mesh, d === 3 ? besideNodes(time, mesh.endTime) : time));
  const corners = slices.map((slice) => cornersOf(mesh, slice, axes));
  const sizes = corners.map((each) => pieceSizes(each, axes));
  const spacing = latticeSpacing(d, sizes, budget);
  const lateral = d === 3 ? lateralFacets(mesh) : undefined;
  const grid = d === 2 ? arrowGrid(axes) : undefined;

  const tilings: Tiling[] = [];
  let toArrows: ((vectors: Float64Array) => Float64Array) | undefined;
  const frames = slices.map((slice, k): FilmFrame => {
    const { cells } = slice;
    if (!isSame(corners[k], corners[k - 1])) {
      tilings.push({
        corners: corners[k],
        divisions: Uint16Array.from(sizes[k], (size) => divisionsFor(d, size, spacing)),
        boundaryFaces: lateral ? boundaryFacesOf(mesh, slice, lateral) : new Uint16Array(),
        continuesCell: Uint16Array.from(cells, (cell, piece) => Number(cell === cells[piece - 1])),
      });
      toArrows = grid && arrowSampler(tilings[tilings.length - 1], grid);
    }
    const tiling = tilings.length - 1;
    const layers = quantities.map((quantity) => {
      const values = sampleSlice(solution, quantity, slice, tilings[tiling]);
      const arrows = quantity.rank === 1 && toArrows ? toSamples(toArrows(values)) : undefined;
      return { values: toSamples(magnitudes(values, quantity)), arrows };
    });
    if (indicators) {
      const logarithms = Float64Array.from(cells, (cell) => Math.log(indicators[cell]) / 2);
      layers.push({ values: toSamples(logarithms), arrows: undefined });
    }
    return { time: times[k], tiling, layers };
  });

  const names = quantities.map(({ name, components }) => (components === 1 ? name : `|${name}|`));
  const layers = [...names, ...(indicators ? [INDICATORS] : [])].map((name, k) =>
    layerOf(
      name,
      frames.map((frame) => frame.layers[k].values),
      k === names.length,
    ),
  );
  const stored = (place: ArrayLike<number>): number[] =>
    [0, 1, 2].map((i) => (i < d ? storedCoordinate(axes[i], place[i]) : 0));
  const edgeEnds = domainEdges(mesh.domain).flat();
  return {
    axes,
    steady: mesh.steady === true,
    layers: await Promise.all(layers),
    tilings,
    frames,
    outline: Uint16Array.from(edgeEnds.flatMap((vertex) => stored(mesh.domain.vertices.subarray(vertex * d)))),
    arrowColumns: grid?.[0] ?? 0,
    marks: marks.map((mark) => ({ ...mark, place: stored(mark.place).map((value) => value / COORDINATE_STEPS) })),
  };
}
