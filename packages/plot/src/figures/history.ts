import { extent } from "../drawing/plane.js";
import { segmentPath, tag } from "../markup.js";
import { drawAxes, loadPlot } from "./axes.js";
import { legend, LINE_WIDTH } from "./legend.js";
import { type Frame, type Scale, shareOf, sheet, topMargin } from "./sheet.js";

/** A value that was asked for, with its error bar if it has one. */
export interface Reading {
  readonly time: number;
  readonly value: number;
  readonly error?: number;
}

/** A value over time. */
export interface History {
  /** Without one, the curve is not in the legend. */
  readonly label?: string;
  readonly colour: string;
  /** Which component of a vector it is, from 0. Each has its own pattern of dashes. */
  readonly component?: number;
  /** Pairs (t, value). The curve has a gap where a value is NaN. */
  readonly points: readonly (readonly number[])[];
  readonly readings: readonly Reading[];
}

const PATTERNS = [undefined, "6 4", "2 3"];
const SIZE = { left: 66, width: 340, height: 190 };
/** Half the width of the ends of an error bar. */
const CAP = 4;

function barOf({ value, error = 0 }: Reading): number[] {
  return Number.isFinite(error) ? [value - error, value + error] : [value, value];
}

function drawReadings({ readings, colour }: History, frame: Frame, x: Scale, y: Scale): string {
  const heightOf = (value: number): number => frame.top + frame.height * (1 - shareOf(y, value));
  const marks = readings.map((reading) => {
    const { time, value } = reading;
    const cx = frame.left + frame.width * shareOf(x, time);
    const ends = barOf(reading).map(heightOf);
    const bar = [[cx, ends[0], cx, ends[1]], ...ends.map((end) => [cx - CAP, end, cx + CAP, end])];
    const isVisible = ends[0] - ends[1] > 2 * CAP;
    return (
      (isVisible ? tag("path", { d: segmentPath(bar), stroke: colour }) : "") +
      tag("circle", { cx, cy: heightOf(value), r: 4, fill: colour, stroke: "white" })
    );
  });
  return marks.join("");
}

/** An SVG file of values over time, with a dot for each value that was asked for. */
export async function historyFigure(title: string, histories: readonly History[], endTime: number): Promise<string> {
  const values = histories.flatMap(({ points, readings }) => [
    ...points.map(([, value]) => value),
    ...readings.flatMap((reading) => [reading.value, ...barOf(reading)]),
  ]);
  const [low, high] = values.some(Number.isFinite) ? extent(values) : [0, 0];
  // A constant must not have its round-off drawn large.
  const margin = Math.max(0.06 * (high - low), 1e-3 * Math.max(-low, high)) || 1;
  const x: Scale = { type: "linear", domain: [0, endTime], label: "t", italic: true };
  const y: Scale = { type: "linear", domain: [low - margin, high + margin], label: "" };
  const frame = { ...SIZE, top: topMargin(title) };
  const plot = await loadPlot();
  const lines = histories.map(({ points, colour, component = 0 }) =>
    plot.line([...points], { stroke: colour, strokeWidth: LINE_WIDTH, strokeDasharray: PATTERNS[component] }),
  );
  const entries = histories.flatMap(({ label, colour, component = 0 }) =>
    label ? { label, colour, dashes: PATTERNS[component] } : [],
  );
  const { markup, size } = legend(frame, entries);
  const dots = histories.map((history) => drawReadings(history, frame, x, y));
  return sheet(size, frame, title, await drawAxes(frame, x, y, lines, true), ...dots, markup);
}
