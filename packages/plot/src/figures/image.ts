import { toBase64 } from "../base64.js";
import type { Pixels } from "../drawing/triangles.js";
import { tag } from "../markup.js";
import type { Frame } from "./sheet.js";

/** Red, green and blue, from 0 to 255. */
export type Colour = readonly number[];

function embedded(frame: Frame, png: Uint8Array): string {
  const place = { x: frame.left, y: frame.top, width: frame.width, height: frame.height, preserveAspectRatio: "none" };
  return tag("image", { ...place, "xlink:href": `data:image/png;base64,${toBase64(png)}` });
}

/** An embedded PNG that fills a frame. Pixel 0 is transparent, and pixel k has colour k − 1. */
export async function image(
  frame: Frame,
  [width, height]: Pixels,
  data: Uint8Array,
  colours: readonly Colour[],
): Promise<string> {
  const { encode } = await import("fast-png");
  const palette = [[255, 255, 255, 0], ...colours.map((colour) => [...colour, 255])];
  return embedded(frame, encode({ width, height, data, depth: 8, channels: 1, palette }, { zlib: { level: 3 } }));
}

/** An embedded PNG from the red, green, blue and alpha of each pixel. */
export async function trueColourImage(frame: Frame, [width, height]: Pixels, data: Uint8ClampedArray): Promise<string> {
  const { encode } = await import("fast-png");
  return embedded(frame, encode({ width, height, data, depth: 8, channels: 4 }, { zlib: { level: 3 } }));
}
