// The plain markup of a figure: its page, its ticks and its labels. It needs no library, so the viewer uses it too.
import { range } from "@st/core/internal";
import { type Attributes, escaped, tag } from "../markup.js";

export const INK = "#222";
export const GRID_INK = "#e2e2e2";
export const FONT_SIZE = 13;
export const FONT_FAMILY = "Helvetica, Arial, sans-serif";
/** The pixels that each number of an axis has to itself. */
export const TICK_ROOM = { across: 68, up: 40 };

/** A rectangle on the page, in pixels from the top left. */
export interface Frame {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** Writes a minus sign for a hyphen. */
export function typeset(number: string | number): string {
  return String(number).replace("-", "−");
}

/** The markup of a power of ten, with a factor unless that is 1. */
function powerOfTen(exponent: number, factor = 1): string {
  const superscript = tag("tspan", { dy: -5, "font-size": 10 }, typeset(exponent));
  return `${factor === 1 ? "" : `${typeset(factor)}×`}10${superscript}`;
}

/** The markup of a value on a logarithmic axis. */
function logLabel(value: number): string {
  const [factor, exponent] = value.toExponential(6).split("e").map(Number);
  return powerOfTen(exponent, factor);
}

/** The markup of a value on a linear axis that reaches up to `size`. */
function linearLabel(value: number, size: number): string {
  return value !== 0 && (size < 2e-3 || size >= 1e5) ? logLabel(value) : typeset(Number(value.toPrecision(12)));
}

/** A user's text at a point of the page. */
export function label(text: string, x: number, y: number, attributes: Attributes = {}): string {
  return tag("text", { x, y, ...attributes }, escaped(text));
}

/** About how wide a text is. There is no font to measure it with. */
export function textWidth(text: string): number {
  return [...text].reduce((sum, character) => sum + (character > "\u2e7f" ? 1 : 0.52), 0) * FONT_SIZE;
}

/** One axis of a frame. */
export interface Scale {
  readonly type: "linear" | "log";
  readonly domain: readonly [number, number];
  readonly label: string;
  readonly italic?: boolean;
}

/** The share of an axis that lies below a value. */
export function shareOf({ type, domain }: Pick<Scale, "type" | "domain">, value: number): number {
  const low = domain[0];
  const high = domain[1];
  return type === "log" ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

/** The multiples of each power of ten to label on a short logarithmic axis: the first list that has room. */
const LOG_TICKS = [
  [1, 2, 5],
  [1, 3],
];

/** Round values with their labels as markup, at most about `count` of them. */
export function ticksOf({ type, domain }: Pick<Scale, "type" | "domain">, count: number): Map<number, string> {
  const [low, high] = domain;
  const within = (value: number): boolean => Math.abs(shareOf({ type, domain }, value) - 0.5) < 0.5 + 1e-9;
  const multiples = (from: number, to: number, step: number): number[] =>
    range(Math.ceil((to - from) / step) + 2).map((k) => (Math.floor(from / step) + k) * step);
  if (type === "log" && high >= 5 * low) {
    const decades = Math.log10(high / low);
    const exponents = multiples(Math.log10(low), Math.log10(high), Math.ceil(decades / count));
    const factors = decades < 2.2 ? (LOG_TICKS.find(({ length }) => length * decades <= count + 1) ?? [1]) : [1];
    const values = exponents.flatMap((e) => factors.map((factor) => Number(`${factor}e${e}`)));
    const isPlain = decades < 1.8 && low > 5e-4 && high < 1e4;
    return new Map(values.filter(within).map((value) => [value, isPlain ? String(value) : logLabel(value)]));
  }
  const unit = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = unit * ([1, 2, 5].find((factor) => (high - low) / (factor * unit) <= count + 0.5) ?? 10);
  const size = Math.max(-low, high);
  return new Map(
    multiples(low, high, step)
      .filter(within)
      .map((value) => [value, linearLabel(value, size)]),
  );
}

/** The ticks of the two axes of a frame. */
export function frameTicks({ width, height }: Frame, x: Scale, y: Scale): Map<number, string>[] {
  return [ticksOf(x, Math.max(2, width / TICK_ROOM.across)), ticksOf(y, Math.max(2, height / TICK_ROOM.up))];
}

/** About how wide the widest of some ticks is. */
export function widestTick(ticks: Map<number, string>): number {
  return Math.max(0, ...[...ticks.values()].map((text) => textWidth(text.replace(/<.*?>/g, ""))));
}

/** The border of a frame, and the numbers and names of its axes. */
export function axisLabels(frame: Frame, x: Scale, y: Scale): string {
  const { left, top, width, height } = frame;
  const [xTicks, yTicks] = frameTicks(frame, x, y);
  const beside = `translate(${Math.round(Math.max(12, left - 24 - widestTick(yTicks)))},${Math.round(top + height / 2) + 4})`;
  const style = (scale: Scale): Attributes => ({
    "text-anchor": "middle",
    "font-size": 14,
    "font-style": scale.italic ? "italic" : undefined,
  });
  return [
    tag("rect", { x: left, y: top, width, height, fill: "none", stroke: INK }),
    ...[...xTicks].map(([value, text]) =>
      tag("text", { x: left + width * shareOf(x, value), y: top + height + 21, "text-anchor": "middle" }, text),
    ),
    ...[...yTicks].map(([value, text]) =>
      tag("text", { x: left - 10, y: top + height * (1 - shareOf(y, value)) + 4.5, "text-anchor": "end" }, text),
    ),
    label(x.label, left + width / 2, top + height + 41, style(x)),
    label(y.label, 0, 0, { ...style(y), transform: y.label.length > 1 ? `${beside} rotate(-90)` : beside }),
  ].join("");
}

/** The ratio of width to height at which to draw a domain: its own, unless the picture would be too thin to read. */
export function readableAspect(aspect: number): number {
  return Math.max(0.25, Math.min(10, aspect));
}

/** The space above the frame. */
export function topMargin(title: string | undefined): number {
  return title ? 34 : 14;
}

/** A whole SVG file, with the title over the frame. */
export function sheet(
  [width, height]: readonly [number, number],
  frame: Frame,
  title: string | undefined,
  ...parts: string[]
): string {
  const middle = frame.left + frame.width / 2;
  const room = 2 * Math.min(middle, width - middle) - 8;
  const size = Math.max(6, Math.min(15, (FONT_SIZE * room) / textWidth(title ?? "")));
  const heading = title ? tag("title", {}, escaped(title)) : "";
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    fill: INK,
    "font-family": FONT_FAMILY,
    "font-size": FONT_SIZE,
  };
  const caption = title ? label(title, middle, 21, { "text-anchor": "middle", "font-size": size }) : "";
  return `${tag("svg", root, heading, tag("rect", { width, height, fill: "white" }), ...parts, caption)}\n`;
}
