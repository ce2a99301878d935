import type { Plane } from "../drawing/plane.js";
import type { Section } from "../drawing/section.js";
import { segmentPath, tag } from "../markup.js";
import { type Colour, image } from "./image.js";
import type { Frame } from "./sheet.js";

/** With more separate lines than this, an image is smaller than a path and looks the same. */
const MOST_LINES = 12_000;
/** Ends of lines are rounded to a grid with so many points a pixel. */
const GRID = 20;
/** The resolution of that image, relative to the page. */
const DENSITY = 3;

/** Points of a plane in pixels from the top left of its frame. */
export function onPage(
  points: Float64Array,
  [[left, right], [bottom, top]]: Plane["bounds"],
  frame: Frame,
): Float64Array {
  return points.map((value, k) =>
    k % 2 ? (frame.height * (top - value)) / (top - bottom) : (frame.width * (value - left)) / (right - left),
  );
}

type Visitor = (x0: number, y0: number, x1: number, y1: number) => void;

function forEachSide({ starts, count }: Section, points: Float64Array, visit: Visitor): void {
  for (let polygon = 0; polygon < count; polygon++) {
    for (let to = starts[polygon], from = starts[polygon + 1] - 1; to < starts[polygon + 1]; from = to++) {
      visit(points[2 * from], points[2 * from + 1], points[2 * to], points[2 * to + 1]);
    }
  }
}

/** The sides of all polygons, with those joined that continue or overlap each other; nothing if they are too many. */
function joinedSides(section: Section, points: Float64Array): number[][] | undefined {
  // By direction and distance from the origin: the start and the end along the line, and the two end points.
  const lines = new Map<number, number[][]>();
  forEachSide(section, points, (x0, y0, x1, y1) => {
    const length = Math.hypot(x1 - x0, y1 - y0);
    if (length < 1 / GRID || lines.size > MOST_LINES) return;
    if (Math.abs(x1 - x0) > 1e-9 * length ? x1 < x0 : y1 < y0) [x0, y0, x1, y1] = [x1, y1, x0, y0];
    const [c, s] = [(x1 - x0) / length, (y1 - y0) / length];
    const key = 1e6 * Math.round(1e5 * Math.atan2(s, c)) + Math.round(GRID * (c * y0 - s * x0) + 0.123);
    const sides = lines.get(key) ?? [];
    lines.set(key, sides);
    sides.push([c * x0 + s * y0, c * x1 + s * y1, x0, y0, x1, y1]);
  });
  const joined: number[][] = [];
  for (const sides of lines.values()) {
    let reach = -Infinity;
    for (const [start, end, x0, y0, x1, y1] of sides.sort((a, b) => a[0] - b[0])) {
      if (start > reach + 1 / GRID) joined.push([x0, y0, x1, y1]);
      else if (end > reach) joined[joined.length - 1].splice(2, 2, x1, y1);
      reach = Math.max(reach, end);
    }
  }
  return joined.length > MOST_LINES ? undefined : joined;
}

/** The sides of the polygons of a section, counted from the top left of the frame. */
export async function meshLines(section: Section, frame: Frame, colour: Colour, opacity: number): Promise<string> {
  const points = onPage(section.points, section.bounds, frame);
  const sides = section.count > 20 * MOST_LINES ? undefined : joinedSides(section, points);
  if (sides) {
    const width = section.count < 500 ? 0.7 : section.count < 5000 ? 0.45 : 0.3;
    return tag("path", {
      d: segmentPath(sides),
      fill: "none",
      stroke: `rgb(${colour.join()})`,
      "stroke-width": width,
      "stroke-linecap": "round",
      opacity,
    });
  }
  const [columns, rows] = [DENSITY * frame.width, DENSITY * frame.height];
  const ink = new Uint8Array(columns * rows);
  const pixel = (position: number, count: number): number =>
    Math.max(0, Math.min(count - 1, Math.floor(DENSITY * position + 1e-6)));
  forEachSide(section, points, (x0, y0, x1, y1) => {
    const steps = Math.ceil(DENSITY * Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0))) || 1;
    for (let k = 0; k <= steps; k++) {
      ink[columns * pixel(y0 + (k / steps) * (y1 - y0), rows) + pixel(x0 + (k / steps) * (x1 - x0), columns)] = 1;
    }
  });
  return tag("g", { opacity }, await image({ ...frame, left: 0, top: 0 }, [columns, rows], ink, [colour]));
}
