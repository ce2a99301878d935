import { tag } from "../markup.js";
import { type Frame, label, textWidth } from "./sheet.js";

/** How a curve looks. */
export interface Stroke {
  readonly colour: string;
  readonly dashed?: boolean;
  /** Another pattern than that of `dashed`, as SVG's `stroke-dasharray`. */
  readonly dashes?: string;
  /** A path round the origin for each point. It is hollow on a dashed curve. */
  readonly symbol?: string;
}

/** Okabe and Ito's colours, which stay apart under colour blindness. */
export const COLOURS: readonly string[] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444"];

export const DASHES = "6 4";
export const LINE_WIDTH = 1.7;
const ROW = 20;
const SAMPLE = 34;

/** The symbols of a curve at points of the page. */
export function symbols({ colour, dashed, symbol }: Stroke, points: readonly (readonly number[])[]): string {
  if (!symbol) return "";
  const d = points.map(([x, y]) => `M${x.toFixed(1)},${y.toFixed(1)}${symbol}`).join("");
  return tag("path", {
    d,
    stroke: colour,
    fill: dashed ? "white" : colour,
    "stroke-width": 1.2,
    "stroke-linejoin": "round",
  });
}

/** A legend in columns under a frame, where it can hide nothing; and the size that the page needs for both. */
export function legend(
  frame: Frame,
  entries: readonly (Stroke & { readonly label: string })[],
): { markup: string; size: [number, number] } {
  const pitch = SAMPLE + 28 + Math.max(0, ...entries.map((entry) => textWidth(entry.label)));
  const rows = Math.ceil(entries.length / Math.max(1, Math.floor((frame.width + 60) / pitch)));
  const width = Math.ceil(entries.length / Math.max(rows, 1)) * pitch - 20;
  const left = Math.max(12, frame.left + Math.min((frame.width - width) / 2, frame.width - width));
  const top = frame.top + frame.height + 66;
  const items = entries.map((entry, k) => {
    const [x, y] = [left + pitch * Math.floor(k / rows), top + ROW * (k % rows)];
    const stroke = {
      stroke: entry.colour,
      "stroke-width": LINE_WIDTH,
      "stroke-dasharray": entry.dashes ?? (entry.dashed ? DASHES : undefined),
    };
    const line = tag("line", { x1: x, x2: x + SAMPLE, y1: y, y2: y, ...stroke });
    return line + symbols(entry, [[x + SAMPLE / 2, y]]) + label(entry.label, x + SAMPLE + 8, y + 4.5);
  });
  return {
    markup: items.join(""),
    size: [Math.ceil(Math.max(frame.left + frame.width, left + width)) + 22, top + ROW * rows - 6],
  };
}
