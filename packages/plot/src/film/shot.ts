// A shot is one choice of what to see of a film.
import { range } from "@st/core/internal";
import type { Interval } from "../drawing/plane.js";
import type { CutAway, HalfSpace, Scene, Surface } from "../scene/scene.js";
import { COORDINATE_STEPS, type Film, type Tiling } from "./film.js";
import { valueStarts } from "./lattice.js";
import { fromSamples } from "./samples.js";
import { pieceCorners, type Skin, skinOf } from "./skin.js";

/** What to show of a film. */
export interface Shot {
  readonly frame: number;
  readonly layer: number;
  /** The ends of the colour scale. By default those of the layer, which hold for all times. */
  readonly range?: Interval;
  readonly meshLines?: boolean;
  /** The part of a body to take away. */
  readonly cut?: HalfSpace;
}

/** The skins that were last made of each film. Most frames have the tiling of the one before. */
const lastSkins = new WeakMap<Film, Partial<Record<"hull" | "section", { key: string; skin: Skin }>>>();

function cachedSkin(film: Film, tiling: number, cut?: HalfSpace): Skin {
  const skins = lastSkins.get(film) ?? {};
  lastSkins.set(film, skins);
  const kind = cut ? "section" : "hull";
  const key = [tiling, cut?.axis, cut?.level].join();
  if (skins[kind]?.key !== key) skins[kind] = { key, skin: skinOf(film.tilings[tiling], film.axes.length, cut) };
  return skins[kind].skin;
}

function curveOf(tiling: Tiling, values: Float64Array, byCell: boolean): number[][] {
  const starts = valueStarts(1, tiling.divisions);
  return [...tiling.divisions].flatMap((n, piece) => {
    const [left, right] = pieceCorners(tiling, 1, piece).map(({ place }) => place[0]);
    const point = (k: number): number[] => [
      left + (k / n) * (right - left),
      values[byCell ? piece : starts[piece] + k],
    ];
    return range(n).map((k) => [...point(k), ...point(k + 1)]);
  });
}

/** The least and the greatest value of a layer in one frame. */
export function frameExtent({ frames, layers }: Film, { frame, layer }: Shot): Interval {
  const [low, high] = frames[frame].layers[layer].values.extent;
  return layers[layer].byCell ? [Math.exp(low), Math.exp(high)] : [low, high];
}

/** The scene of a shot. */
export function sceneOf(film: Film, shot: Shot): Scene {
  const { axes, marks } = film;
  const { byCell, ...layer } = film.layers[shot.layer];
  const { tiling, layers } = film.frames[shot.frame];
  const { values: samples, arrows } = layers[shot.layer];
  const values = byCell ? fromSamples(samples).map(Math.exp) : fromSamples(samples);
  const scale = { ...layer.scale, domain: shot.range ?? layer.scale.domain };
  const colouring = { ...layer, scale, extent: frameExtent(film, shot) };
  if (axes.length === 1)
    return { axes, marks, colouring, surfaces: [], curve: curveOf(film.tilings[tiling], values, byCell) };

  const surfaceOf = ({ positions, indices, sides, interpolation, pieces }: Skin, cutAway: CutAway): Surface => ({
    positions,
    indices,
    values: byCell ? Float64Array.from(pieces, (piece) => values[piece]) : interpolation.apply(values),
    sides: shot.meshLines ? sides : new Float32Array(),
    cutAway,
  });
  const { cut } = shot;
  const outline = Float32Array.from(film.outline, (coordinate) => coordinate / COORDINATE_STEPS);
  const surfaces: Surface[] = [{ ...surfaceOf(cachedSkin(film, tiling), cut ? [cut] : []), outline }];
  if (cut) surfaces.push(surfaceOf(cachedSkin(film, tiling, cut), []));
  return {
    axes,
    marks,
    colouring,
    surfaces,
    arrows: arrows && { columns: film.arrowColumns, vectors: fromSamples(arrows) },
  };
}

/** A coordinate of a cut, to the digits that a slider can tell apart. */
export function cutCoordinate({ axes }: Film, { axis, level }: HalfSpace): number {
  const [low, high] = axes[axis].range;
  const unit = 10 ** (Math.floor(Math.log10(high - low)) - 3);
  return Number((Math.round((low + level * (high - low)) / unit) * unit).toPrecision(12));
}

/** A shot in words, as in "u at t = 30, cut at y = 0.01". */
export function captionOf(film: Film, { frame, layer, cut }: Shot): string {
  const when = film.steady ? "" : ` at t = ${Number(film.frames[frame].time.toPrecision(6))}`;
  const where = cut ? `, cut at ${film.axes[cut.axis].name} = ${cutCoordinate(film, cut)}` : "";
  return film.layers[layer].name + when + where;
}
