import { range } from "@st/core/internal";
import { extent, type Interval } from "../drawing/plane.js";
import type { Pixels } from "../drawing/triangles.js";
import { tag } from "../markup.js";
import { loadPlot } from "./axes.js";
import { type Colour, image } from "./image.js";
import { type Frame, INK, label, shareOf, ticksOf, widestTick } from "./sheet.js";

/** How values become colours. */
export interface ColourScale {
  readonly type: "linear" | "log";
  readonly domain: Interval;
  readonly scheme: "viridis" | "burd" | "magma";
}

const LEVELS = 128;
const BAR = { gap: 14, width: 14, tip: 10 };
/** A logarithmic scale spans no more than this factor. */
const LOG_RANGE = 1e5;
/** The share of the picture at each end of the values that may be a peak. */
const PEAK = 0.005;

/** The width of a colour bar with its numbers and its label. */
export const BAR_ROOM = 108;

/** The range of the values, less any peak so narrow and high that it would leave all the rest one colour. */
export function bulkOf(values: Float64Array): Interval {
  const [low, high] = extent(values);
  const sorted = values.filter((value, k) => k % 37 === 0 && Number.isFinite(value)).sort();
  const [from, to] = [PEAK, 1 - PEAK].map((share) => sorted[Math.floor(share * sorted.length)]);
  const room = 2 * (to - from);
  // If the rest is as good as flat, the peak is the picture.
  if (!(room > 0.02 * (high - low))) return [low, high];
  return [from - low > room ? from : low, high - to > room ? to : high];
}

/** Blue to red round 0 where both signs matter; else viridis. */
export function linearColours(values: Float64Array, fixed?: Interval): ColourScale {
  const [low, high] = fixed ?? bulkOf(values);
  const size = Math.max(-low, high);
  if (Math.min(-low, high) > 0.2 * size) return { type: "linear", domain: fixed ?? [-size, size], scheme: "burd" };
  const viridis = (domain: Interval): ColourScale => ({ type: "linear", domain, scheme: "viridis" });
  if (fixed) return viridis(fixed);
  if (!(size > 0)) return viridis([0, 1]);
  // Round-off in a constant is not worth colours.
  if (high - low < 1e-9 * size) return viridis([low - size / 10, high + size / 10]);
  return viridis(high - low > 0.95 * size ? [Math.min(low, 0), Math.max(high, 0)] : [low, high]);
}

/** For values that are not negative and differ by orders of magnitude. */
export function logColours(values: Float64Array): ColourScale {
  const [low, high] = extent(values);
  if (!(high > 0)) return { type: "linear", domain: [0, 1], scheme: "magma" };
  return { type: "log", domain: [Math.min(Math.max(low, high / LOG_RANGE), high / 2), high], scheme: "magma" };
}

/** The colours of a scheme, from its low end to its high end. */
export async function palette(scheme: ColourScale["scheme"]): Promise<Colour[]> {
  const scale = (await loadPlot()).scale({ color: { type: "linear", scheme, domain: [0, LEVELS - 1] } });
  return range(LEVELS).map((level) => {
    const css = String(scale.apply(level));
    return css.startsWith("#")
      ? [1, 3, 5].map((k) => parseInt(css.slice(k, k + 2), 16))
      : css.slice(4, -1).split(",").map(Number);
  });
}

/** A colour bar to the right of a frame. It ends in a tip where the values go beyond it. */
export async function colourBar(
  frame: Frame,
  scale: ColourScale,
  colours: Colour[],
  [low, high]: Interval,
  name: string,
): Promise<string> {
  const [below, above] = [low < scale.domain[0], high > scale.domain[1]].map((beyond) => (beyond ? BAR.tip : 0));
  const [left, top] = [frame.left + frame.width + BAR.gap, frame.top + above];
  const [right, height] = [left + BAR.width, Math.max(frame.height, 120) - above - below];
  const stroke = { stroke: INK, "stroke-width": 0.8 };
  const tip = (y: number, rise: number, colour: Colour): string =>
    rise === 0
      ? ""
      : tag("path", {
          d: `M${left},${y}l${BAR.width / 2},${rise}L${right},${y}`,
          fill: `rgb(${colour.join()})`,
          ...stroke,
        });
  const ticks = ticksOf(scale, Math.max(3, height / 48));
  const numbers = [...ticks].map(([value, text]) => {
    const y = top + height * (1 - shareOf(scale, value));
    return (
      tag("line", { x1: right, x2: right + 4, y1: y, y2: y, ...stroke }) +
      tag("text", { x: right + 7, y: y + 4.5 }, text)
    );
  });
  const widest = widestTick(ticks);
  const transform = `translate(${Math.round(right + 24 + Math.min(widest, 50))},${Math.round(top + height / 2)})`;
  const style = name.length > 1 ? { transform: `${transform} rotate(-90)` } : { transform, "font-style": "italic" };
  return [
    await image(
      { left, top, width: BAR.width, height },
      [1, LEVELS],
      Uint8Array.from(range(LEVELS), (k) => LEVELS - k),
      colours,
    ),
    tag("rect", { x: left, y: top, width: BAR.width, height, fill: "none", ...stroke }),
    tip(top, -above, colours[LEVELS - 1]),
    tip(top + height, below, colours[0]),
    ...numbers,
    label(name, 0, 0, { ...style, "text-anchor": "middle", "font-size": 14 }),
  ].join("");
}

/** Values as an image that fills the frame, with its colour bar. */
export async function colouredImage(
  frame: Frame,
  pixels: Pixels,
  values: Float64Array,
  scale: ColourScale,
  name: string,
): Promise<string> {
  const colours = await palette(scale.scheme);
  const levels = new Uint8Array(values.length);
  for (let k = 0; k < values.length; k++) {
    if (Number.isNaN(values[k])) continue;
    levels[k] = 1 + Math.max(0, Math.min(LEVELS - 1, Math.floor(LEVELS * shareOf(scale, values[k]))));
  }
  return (await image(frame, pixels, levels, colours)) + (await colourBar(frame, scale, colours, extent(values), name));
}
