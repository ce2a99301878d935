import { range } from "@st/core/internal";
import { drawArrows } from "../figures/arrows.js";
import {
  axisLabels,
  type Frame,
  frameTicks,
  GRID_INK,
  INK,
  label,
  readableAspect,
  type Scale,
  shareOf,
  TICK_ROOM,
  ticksOf,
  widestTick,
} from "../figures/sheet.js";
import { segmentPath, tag } from "../markup.js";
import { boxLabels, labelledEdges } from "./box-labels.js";
import { colourStrip, STRIP_ROOM } from "./colour-strip.js";
import { DepthBuffer } from "./depth-buffer.js";
import { flatProjection, project, type Projection, roomFor, solidProjection } from "./projection.js";
import { type Camera, HOME, type Mark, type Scene, type SceneAxis } from "./scene.js";

/** The room for a picture. It takes the whole width, and as much of the height as its shape needs. */
export interface Room {
  readonly width: number;
  readonly height: number;
  /** The pixels of the image for each pixel of the page. */
  readonly density: number;
}

/** A scene on a page. */
export interface Drawing {
  readonly size: readonly [number, number];
  /** The colours, from the top left of the page. A curve has none. */
  readonly image?: DepthBuffer;
  /** The SVG elements that lie over the image. */
  readonly overlay: string;
}

const MARGIN = { top: 12, right: 22, belowAxis: 52, besideBody: 46, belowBody: 28 };
const CURVE = { aspect: 2.2, least: 170, left: 72, colour: "#33404f", headroom: 0.04 };
const MARK_RADIUS = 8;
const OUTLINE_INK = [40, 46, 56];
const BOX_INK = [150, 159, 170];
/** An arrow has its full length only above this share of the colour scale, so that noise stays small. */
const LEAST_ARROW = 0.05;

function scaleOf({ name, range: domain }: SceneAxis): Scale {
  return { type: "linear", domain, label: name, italic: true };
}

/** The short lines at the numbers of a frame, or a grid across it. */
function tickLines(frame: Frame, x: Scale, y: Scale, isGrid: boolean): string {
  const { left, top, width, height } = frame;
  const bottom = top + height;
  const [xTicks, yTicks] = frameTicks(frame, x, y).map((ticks) => [...ticks.keys()]);
  const upright = xTicks.map((value) => left + width * shareOf(x, value));
  const level = yTicks.map((value) => bottom - height * shareOf(y, value));
  const segments = [
    ...upright.map((at) => [at, bottom, at, isGrid ? top : bottom + 4]),
    ...level.map((at) => [left, at, isGrid ? left + width : left - 4, at]),
  ];
  return tag("path", { d: segmentPath(segments), stroke: isGrid ? GRID_INK : INK });
}

function drawMark({ label: text, colour }: Mark, [x, y]: readonly number[], isHidden = false): string {
  return tag(
    "g",
    { opacity: isHidden ? 0.45 : undefined },
    tag("circle", { cx: x, cy: y, r: MARK_RADIUS, fill: colour, stroke: "white", "stroke-width": 1.5 }),
    label(text, x, y + 4, { fill: "white", "text-anchor": "middle", "font-size": 11, "font-weight": "bold" }),
  );
}

function paint(
  scene: Scene,
  size: readonly [number, number],
  density: number,
  projection: Projection,
  box = new Float32Array(),
): DepthBuffer {
  const image = new DepthBuffer(size, density, projection);
  for (const surface of scene.surfaces) image.fill(surface, scene.colouring, scene.axes.length === 3);
  image.stroke(box, [], { colour: BOX_INK, width: 1 });
  for (const { sides, outline, cutAway } of scene.surfaces) {
    image.stroke(sides, cutAway, { width: 1 });
    if (outline) image.stroke(outline, cutAway, { colour: OUTLINE_INK, width: Math.round(density) });
  }
  return image;
}

function drawCurve({ axes, colouring, curve = [], marks }: Scene, room: Room): Drawing {
  const { type, domain } = colouring?.scale ?? { type: "linear", domain: [0, 1] };
  const headroom = type === "log" ? 0 : CURVE.headroom * (domain[1] - domain[0]);
  const name = colouring?.name ?? "";
  const x = scaleOf(axes[0]);
  const y: Scale = {
    type,
    domain: [domain[0] - headroom, domain[1] + headroom],
    label: name,
    italic: name.length === 1,
  };
  const width = room.width - CURVE.left - MARGIN.right;
  const height = Math.round(Math.max(CURVE.least, Math.min(width / CURVE.aspect, 0.48 * room.height)));
  const frame = { left: CURVE.left, top: MARGIN.top, width, height };
  const heightOf = (value: number): number => height * (1 - shareOf(y, value));
  const segments = curve.map(([x0, y0, x1, y1]) => [width * x0, heightOf(y0), width * x1, heightOf(y1)]);
  const d = segmentPath(segments.filter((segment) => segment.every(Number.isFinite)));
  const line = tag("path", { d, stroke: CURVE.colour, "stroke-width": 2, "stroke-linecap": "round" });
  const overlay = [
    tickLines(frame, x, y, true),
    // An inner SVG clips the curve to the frame.
    tag("svg", { x: frame.left, y: frame.top, width, height }, line),
    axisLabels(frame, x, y),
    ...marks.map((mark) => drawMark(mark, [frame.left + width * mark.place[0], frame.top + height - 2])),
  ];
  return { size: [room.width, frame.top + height + MARGIN.belowAxis], overlay: overlay.join("") };
}

function drawVectors({ arrows, colouring }: Scene, frame: Frame): string {
  if (!arrows) return "";
  const { columns, vectors } = arrows;
  const rows = vectors.length / 2 / columns;
  const placed = range(columns * rows).flatMap((k) => {
    const x = frame.left + (frame.width * ((k % columns) + 0.5)) / columns;
    const y = frame.top + (frame.height * (Math.floor(k / columns) + 0.5)) / rows;
    return Number.isNaN(vectors[2 * k]) ? [] : [x, y, vectors[2 * k], vectors[2 * k + 1]];
  });
  return drawArrows(placed, frame.width / columns, LEAST_ARROW * (colouring?.scale.domain[1] ?? 0));
}

function drawFlat(scene: Scene, room: Room): Drawing {
  const [x, y] = scene.axes.map(scaleOf);
  const aspect = readableAspect(scene.axes[0].length / scene.axes[1].length);
  const tallest = room.height - MARGIN.top - MARGIN.belowAxis - STRIP_ROOM;
  const besideAxis = 36 + widestTick(ticksOf(y, tallest / TICK_ROOM.up));
  const width = Math.round(Math.min(room.width - besideAxis - MARGIN.right, tallest * aspect));
  const left = Math.round(Math.max(besideAxis, (room.width - width) / 2));
  const frame = { left, top: MARGIN.top, width, height: Math.round(width / aspect) };
  const bottom = frame.top + frame.height + MARGIN.belowAxis;
  const projection = flatProjection(frame);
  const overlay = [
    drawVectors(scene, frame),
    tickLines(frame, x, y, false),
    axisLabels(frame, x, y),
    ...scene.marks.map((mark) => drawMark(mark, project(projection, mark.place))),
    scene.colouring ? colourStrip(scene.colouring, room.width, bottom) : "",
  ];
  const image = paint(scene, [room.width, bottom], room.density, projection);
  return { size: [room.width, bottom + STRIP_ROOM], image, overlay: overlay.join("") };
}

function drawBody(scene: Scene, camera: Camera, room: Room): Drawing {
  const width = room.width - 2 * MARGIN.besideBody;
  // The height is that of the first view, so the page does not move while the body is tilted.
  const [across, up] = roomFor(scene.axes, HOME.elevation);
  const tallest = room.height - MARGIN.top - MARGIN.belowBody - STRIP_ROOM;
  const height = Math.round(Math.min(tallest, width * Math.max(0.5, up / across)));
  const frame = { left: MARGIN.besideBody, top: MARGIN.top, width, height };
  const size = [room.width, frame.top + height + MARGIN.belowBody] as const;
  const projection = solidProjection(scene.axes, camera, frame);
  const image = paint(scene, size, room.density, projection, Float32Array.from(labelledEdges(camera).flat(2)));
  const marks = scene.marks.map((mark) => {
    const point = project(projection, mark.place);
    return point[1] < size[1] ? drawMark(mark, point, image.hides(point, MARK_RADIUS)) : "";
  });
  const overlay = [
    boxLabels(scene.axes, camera, projection, size),
    ...marks,
    scene.colouring ? colourStrip(scene.colouring, room.width, size[1] + 4) : "",
  ];
  return { size: [room.width, size[1] + STRIP_ROOM], image, overlay: overlay.join("") };
}

/** Draws a scene. Only a body heeds the camera. */
export function drawScene(scene: Scene, camera: Camera, room: Room): Drawing {
  if (scene.axes.length === 1) return drawCurve(scene, room);
  return scene.axes.length === 2 ? drawFlat(scene, room) : drawBody(scene, camera, room);
}
