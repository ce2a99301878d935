// The first view of a film should show something: a time at which the field is strong, from the side of its peak.
import { extent } from "../drawing/plane.js";
import { towardsEye } from "../scene/projection.js";
import { type Camera, type HalfSpace, HOME } from "../scene/scene.js";
import type { Film } from "./film.js";
import { fromSamples } from "./samples.js";
import { frameExtent, sceneOf, type Shot } from "./shot.js";

/** A body opens cut if its surface shows less than this share of the range of its values. */
const TELLING_SURFACE = 0.5;
/** A frame counts as strong down to this share of the strongest. Of those the last is shown. */
const STRONG = 0.7;

function strength(values: Float64Array): number {
  return values.reduce((sum, value) => sum + (Math.abs(value) || 0), 0) / values.length;
}

function openingFrame({ frames }: Film): number {
  const strengths = frames.map(({ layers }) => strength(fromSamples(layers[0].values)));
  // The initial values are the user's own, so they are no news.
  const strongest = Math.max(0, ...strengths.slice(1));
  return Math.max(
    0,
    strengths.findLastIndex((each) => each >= STRONG * strongest),
  );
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
