import { Bound, type DataBounds, Features } from "./data-bounds.js";
import type { Domain } from "../domain/domain.js";

/**
 * Brackets are cut off-centre, since a switch exactly at a cut would be in neither part, and round times are common.
 */
const CUT_SHARE = 0.4871;
/** A switch is located to this share of its time. */
const TIME_PRECISION = 64 * Number.EPSILON;
/** A bracket that is shorter than this share of its time holds a switch, even if round-off clears both its parts. */
const CERTAIN_WIDTH = 1e-10;
/** Switches before this share of the end time count as being at 0. */
const EARLIEST = 1e-14;
/** The brackets that may be tried for each switch. */
const TRIES_PER_SWITCH = 150;
/** The features that depend on t alone. */
const IN_TIME = 1 << 1;

/** The number with the fewest digits between two others. */
function roundest(from: number, to: number): number {
  const middle = (from + to) / 2;
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(middle.toPrecision(digits));
    if (rounded >= from && rounded <= to) return rounded;
  }
  return middle;
}

/**
 * The corners (t, x, y, z) of the bounding box of a domain. Each comes twice, for the two ends of a time interval. The
 * caller fills in t.
 */
export function boxCorners({ dimension: d, vertices, cells }: Domain): Float64Array {
  const corners = new Float64Array(4 * 2 ** (d + 1));
  for (let i = 0; i < d; i++) {
    const least = cells.reduce((x, vertex) => Math.min(x, vertices[vertex * d + i]), Infinity);
    const most = cells.reduce((x, vertex) => Math.max(x, vertices[vertex * d + i]), -Infinity);
    for (let corner = 0; 4 * corner < corners.length; corner++) {
      corners[4 * corner + i + 1] = corner & (2 << i) ? most : least;
    }
  }
  return corners;
}

/**
 * The times inside a run at which any of these data have a jump or a kink (as `types` says) everywhere in space at
 * once. They ascend. Undefined if there are more than `limit`.
 */
export function switchTimes(
  data: readonly DataBounds[],
  { domain, endTime }: { readonly domain: Domain; readonly endTime: number },
  types: number,
  limit: number,
): number[] | undefined {
  const switching = data.filter(({ features }) => features & IN_TIME && features & types & Features.anyType);
  if (switching.length === 0) return [];
  const corners = boxCorners(domain);
  const count = corners.length / 4;
  const result = new Float64Array(Bound.size);
  let tries = TRIES_PER_SWITCH * (limit + 1);
  const maySwitch = (from: number, to: number): boolean => {
    tries--;
    for (let corner = 0; corner < count; corner++) corners[4 * corner] = corner & 1 ? to : from;
    return switching.some((bounds) => {
      bounds.over(corners, count, IN_TIME | types | Features.anyGroup, result);
      return result[Bound.hidden] > 0;
    });
  };

  const brackets: { from: number; to: number }[] = [];
  const search = (from: number, to: number): boolean => {
    if (tries < 0 || brackets.length > limit + 2 || !maySwitch(from, to)) return false;
    const cut = from + CUT_SHARE * (to - from);
    if (to - from > TIME_PRECISION * to) {
      const isEarlier = search(from, cut);
      const isLater = search(cut, to);
      if (isEarlier || isLater) return true;
      if (to - from > CERTAIN_WIDTH * to) return false;
    }
    const last = brackets.at(-1);
    if (last && from - last.to < 16 * TIME_PRECISION * to) last.to = to;
    else brackets.push({ from, to });
    return true;
  };
  search(EARLIEST * endTime, (1 - CERTAIN_WIDTH / 100) * endTime);
  if (tries < 0 || brackets.length > limit) return undefined;
  return brackets.map(({ from, to }) => roundest(from * (1 - TIME_PRECISION), to * (1 + TIME_PRECISION)));
}
