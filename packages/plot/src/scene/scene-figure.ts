import { trueColourImage } from "../figures/image.js";
import { sheet, topMargin } from "../figures/sheet.js";
import { tag } from "../markup.js";
import { drawScene } from "./draw-scene.js";
import type { Camera, Scene } from "./scene.js";

const ROOM = { width: 560, height: 520, density: 1.5 };

/** An SVG file of a scene. */
export async function sceneFigure(scene: Scene, camera: Camera, title: string): Promise<string> {
  const { size, image, overlay } = drawScene(scene, camera, ROOM);
  const parts = [overlay];
  if (image) {
    const { columns, rows, pixels } = image;
    const place = { left: 0, top: 0, width: columns / ROOM.density, height: rows / ROOM.density };
    parts.unshift(await trueColourImage(place, [columns, rows], pixels));
  }
  const [width, height] = size;
  const top = topMargin(title) - 8;
  const content = tag("g", { transform: `translate(0,${top})` }, ...parts);
  return sheet([width, top + height], { left: 0, top, width, height }, title, content);
}
