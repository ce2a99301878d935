// The axes of a body run along three edges of its box.
import { type Attributes } from "../markup.js";
import { FONT_SIZE, label, textWidth, typeset } from "../figures/sheet.js";
import { project, type Projection, towardsEye } from "./projection.js";
import type { Camera, SceneAxis } from "./scene.js";

/** The pixels between an edge and its labels. */
const GAP = 7;
/** An axis that is seen almost end on has no room for labels. */
const SHORTEST_AXIS = 14;

type Edge = readonly [from: number[], to: number[]];

/** For each axis, an edge of the box on the outline of the picture: two of the floor, and the upright one on the left. */
export function labelledEdges(camera: Camera): Edge[] {
  const [x, y, z] = towardsEye(camera).map((component) => Number(component > 0));
  const floor = 1 - z;
  return [
    [
      [0, y, floor],
      [1, y, floor],
    ],
    [
      [x, 0, floor],
      [x, 1, floor],
    ],
    [
      [y, 1 - x, 0],
      [y, 1 - x, 1],
    ],
  ];
}

interface Placed {
  readonly x: number;
  readonly y: number;
  readonly halfWidth: number;
}

function overlap(a: Placed, b: Placed): boolean {
  return Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth + 4 && Math.abs(a.y - b.y) < FONT_SIZE + 1;
}

/** The name and the two ends of each axis. A label that would touch another, or leave the page, is left out. */
export function boxLabels(
  axes: readonly SceneAxis[],
  camera: Camera,
  projection: Projection,
  [width, height]: readonly [number, number],
): string {
  const centre = project(projection, [0.5, 0.5, 0.5]);
  const edges = labelledEdges(camera).map((edge) => edge.map((end) => project(projection, end)));
  const placed: Placed[] = [];

  const put = (axis: number, share: number, text: string, style: Attributes): string => {
    const [[x0, y0], [x1, y1]] = edges[axis];
    const length = Math.hypot(x1 - x0, y1 - y0);
    if (length < SHORTEST_AXIS) return "";
    const normal = [(y0 - y1) / length, (x1 - x0) / length];
    const outwards = Math.sign(normal[0] * (x0 - centre[0]) + normal[1] * (y0 - centre[1])) || 1;
    const halfWidth = textWidth(text) / 2;
    const distance = outwards * (GAP + Math.abs(normal[0]) * halfWidth + (Math.abs(normal[1]) * FONT_SIZE) / 2);
    // The numbers move a little from the corners, where two axes meet.
    const inset = Math.min(0.15, (halfWidth * Math.abs(normal[1]) + 4) / length);
    const along = inset + share * (1 - 2 * inset);
    const x = x0 + along * (x1 - x0) + distance * normal[0];
    const y = y0 + along * (y1 - y0) + distance * normal[1];
    const box = { x, y, halfWidth };
    const isOnPage = x > halfWidth && x < width - halfWidth && y > FONT_SIZE / 2 && y < height - FONT_SIZE / 2;
    if (!isOnPage || placed.some((other) => overlap(box, other))) return "";
    placed.push(box);
    return label(text, x, y + 4.5, { "text-anchor": "middle", ...style });
  };

  const names = axes.map(({ name }, axis) => put(axis, 0.5, name, { "font-style": "italic", "font-size": 15 }));
  const numbers = axes.flatMap(({ range }, axis) =>
    range.map((value, end) => put(axis, end, typeset(Number(value.toPrecision(4))), { fill: "#566272" })),
  );
  return [...names, ...numbers].join("");
}
