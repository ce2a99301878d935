// Observable Plot draws the axes, grids and curves, and never sees a user's text. All else is markup laid over it.
import type * as PlotModule from "@observablehq/plot";
import { range } from "@st/core/internal";
import { axisLabels, type Frame, frameTicks, GRID_INK, INK, type Scale } from "./sheet.js";

/** Loaded on demand, since it takes longer than solving a small problem. */
export function loadPlot(): Promise<typeof PlotModule> {
  return import("@observablehq/plot");
}

/** The multiples of each power of ten on a logarithmic axis, where they have room. */
function minorTicks({ type, domain: [low, high] }: Scale): number[] {
  if (type !== "log" || high > 1e8 * low) return [];
  const first = Math.floor(Math.log10(low));
  return range(81)
    .map((k) => (1 + (k % 9)) * 10 ** (first + Math.floor(k / 9)))
    .filter((value) => value > low && value < high);
}

/** The marks of Plot in a frame with two labelled axes. */
export async function drawAxes(
  frame: Frame,
  x: Scale,
  y: Scale,
  marks: PlotModule.Markish[] = [],
  grid = false,
): Promise<string> {
  const plot = await loadPlot();
  const { left, top, width, height } = frame;
  const document = globalThis.document ?? (await import("linkedom")).parseHTML("<html></html>").document;
  const [xTicks, yTicks] = frameTicks(frame, x, y);
  const [xValues, yValues] = [[...xTicks.keys()], [...yTicks.keys()]];
  const lines = { stroke: GRID_INK, strokeOpacity: 1 };
  const ticks = { label: null, text: null, tickSize: 4, stroke: INK };
  const small = { ...ticks, tickSize: 2.5, strokeWidth: 0.6 };
  const drawn = plot.plot({
    document,
    x: { type: x.type, domain: x.domain, range: [left, left + width] },
    y: { type: y.type, domain: y.domain, range: [top + height, top] },
    width: left + width,
    height: top + height,
    margin: 0,
    marginLeft: left,
    marginTop: top,
    marks: [
      grid ? [plot.gridX(xValues, lines), plot.gridY(yValues, lines)] : [],
      [plot.axisX(xValues, ticks), plot.axisY(yValues, ticks)],
      [plot.axisX(minorTicks(x), small), plot.axisY(minorTicks(y), small)],
      marks,
    ],
  });
  // Plot shifts its marks by half a pixel on some screens; a file must not depend on the screen.
  const groups = [...drawn.children].filter(
    (child) => child.tagName.toLowerCase() === "g" && !child.querySelector("text"),
  );
  const markup = groups.map((group) =>
    group.outerHTML.replace(/^(<g[^>]*?) transform="translate\(0?\.?5?,0?\.?5?\)"/, "$1"),
  );
  const shortened = markup.join("").replace(/\d+\.\d{3,}/g, (digits) => String(Number(Number(digits).toFixed(2))));
  return shortened + axisLabels(frame, x, y);
}
