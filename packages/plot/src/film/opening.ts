// The first view of a film should show something: a time at which the field varies much, from the side of its peak.
import { extent } from "../drawing/plane.js";
import { towardsEye } from "../scene/projection.js";
import { type Camera, type HalfSpace, HOME } from "../scene/scene.js";
import type { Film } from "./film.js";
import { frameExtent, sceneOf, type Shot } from "./shot.js";

/** A body opens cut if its surface shows less than this share of the range of its values. */
const TELLING_SURFACE = 0.5;
/** Of the frames whose values span at least this share of the widest span, the last is shown. */
const TELLING_FRAME = 0.85;

function openingFrame({ frames }: Film): number {
  const spans = frames.map(({ layers }) => layers[0].values.extent).map(([low, high]) => high - low);
  // The initial values are the user's own, so they are no news.
  const widest = Math.max(0, ...spans.slice(1));
  return spans.findLastIndex((span) => span >= TELLING_FRAME * widest);
}

/** The cut across an axis that takes away the side towards the eye. */
export function cutFacing(camera: Camera, axis: number, level: number): HalfSpace {
  return { axis, level, side: towardsEye(camera)[axis] > 0 ? 1 : -1 };
}

/** What to show of a film at first, and from where. */
export function openingOf(film: Film): { shot: Shot; camera: Camera } {
  const shot = { frame: openingFrame(film), layer: 0 };
  if (film.axes.length < 3) return { shot, camera: HOME };
  const [{ positions, values }] = sceneOf(film, shot).surfaces;
  const [low, high] = frameExtent(film, shot);
  const [least, greatest] = extent(values);
  if (!(greatest - least >= TELLING_SURFACE * (high - low)))
    return { shot: { ...shot, cut: cutFacing(HOME, 1, 0.5) }, camera: HOME };
  const peak = values.indexOf(greatest);
  const isLeft = positions[3 * peak] < 0.5;
  const isBehind = positions[3 * peak + 1] > 0.5;
  const turn = isBehind ? Math.PI - HOME.azimuth : HOME.azimuth;
  return { shot, camera: { ...HOME, azimuth: isLeft ? -turn : turn } };
}
