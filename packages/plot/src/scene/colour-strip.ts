import { INK, label, shareOf, textWidth, TICK_ROOM, ticksOf } from "../figures/sheet.js";
import { tag } from "../markup.js";
import type { Colouring } from "./scene.js";

/** The height of a colour strip with its numbers. */
export const STRIP_ROOM = 44;

const STRIP = { height: 12, longest: 420, tip: 9, margin: 26 };

/** A level colour bar in the middle of a page, with its name before it. It ends in a tip where the values go beyond it. */
export function colourStrip({ name, scale, palette, extent }: Colouring, pageWidth: number, top: number): string {
  const nameWidth = Math.min(textWidth(name) + 20, pageWidth / 3);
  const width = Math.min(STRIP.longest, pageWidth - nameWidth - 2 * STRIP.margin);
  const left = (pageWidth - width + nameWidth) / 2;
  const { height } = STRIP;
  const stroke = { stroke: INK, "stroke-width": 0.8 };
  const fillOf = (level: number): string => `rgb(${palette[level].join()})`;

  // Each band reaches to the end and the next one covers it, so no seams show.
  const bands = palette.map((_, level) => {
    const start = (width * level) / palette.length;
    return tag("rect", { x: left + start, y: top, width: width - start, height, fill: fillOf(level) });
  });
  const tip = (x: number, length: number, level: number): string =>
    tag("path", { d: `M${x},${top}l${length},${height / 2}L${x},${top + height}z`, fill: fillOf(level), ...stroke });
  const numbers = [...ticksOf(scale, Math.max(2, width / TICK_ROOM.across))].map(([value, text]) => {
    const x = left + width * shareOf(scale, value);
    const mark = tag("line", { x1: x, x2: x, y1: top + height, y2: top + height + 4, ...stroke });
    return mark + tag("text", { x, y: top + height + 19, "text-anchor": "middle" }, text);
  });
  return [
    ...bands,
    tag("rect", { x: left, y: top, width, height, fill: "none", ...stroke }),
    shareOf(scale, extent[0]) < -1e-3 ? tip(left, -STRIP.tip, 0) : "",
    shareOf(scale, extent[1]) > 1 + 1e-3 ? tip(left + width, STRIP.tip, palette.length - 1) : "",
    ...numbers,
    label(name, left - 16, top + height - 1, {
      "text-anchor": "end",
      "font-size": 14,
      "font-style": name.length === 1 ? "italic" : undefined,
    }),
  ].join("");
}
