import { range } from "@st/core/internal";
import { segmentPath, tag } from "../markup.js";
import { INK } from "./sheet.js";

/** An even number of arrows along a side keeps them off the middle line, which is often a wall or an axis of symmetry. */
export function arrowCount(about: number): number {
  return 2 * Math.max(1, Math.round(about / 2));
}

/**
 * Draws arrows that are `pitch` pixels apart. Each has four numbers: its place on the page, and its components to the right
 * and upwards. A vector that is shorter than `least` never gets the full length.
 */
export function drawArrows(arrows: ArrayLike<number>, pitch: number, least = 0): string {
  const lengths = range(arrows.length / 4).map((k) => Math.hypot(arrows[4 * k + 2], arrows[4 * k + 3]));
  // A few huge vectors at a singularity must not shrink all others to dots.
  const typical = lengths.toSorted((a, b) => a - b)[Math.floor(0.95 * lengths.length)] || Math.max(...lengths);
  const long = Math.max(typical, least);
  const segments = lengths.flatMap((length, k) => {
    const half = 0.42 * pitch * Math.min(1, length / long);
    if (!(half > 0.7)) return [];
    const [c, s] = [arrows[4 * k + 2] / length, -arrows[4 * k + 3] / length];
    const [x, y] = [arrows[4 * k] + half * c, arrows[4 * k + 1] + half * s];
    const head = Math.min(4, 0.8 * half);
    const barbs = [-0.5, 0.5].map((side) => [x - head * (c + side * s), y - head * (s - side * c), x, y]);
    return [[x - 2 * half * c, y - 2 * half * s, x, y], ...barbs];
  });
  const d = segmentPath(segments.map((segment) => segment.map((value) => Math.round(10 * value) / 10)));
  const strokes = [
    { stroke: INK, "stroke-width": 2.2, opacity: 0.45 },
    { stroke: "white", "stroke-width": 1 },
  ];
  return strokes.map((stroke) => tag("path", { d, fill: "none", "stroke-linecap": "round", ...stroke })).join("");
}
