import { InputError } from "@st/core";
import { checkOptions } from "@st/core/internal";
import { extent } from "../drawing/plane.js";
import { drawAxes, loadPlot } from "./axes.js";
import { COLOURS, DASHES, legend, LINE_WIDTH, symbols } from "./legend.js";
import { type Scale, shareOf, sheet, topMargin } from "./sheet.js";
import { type Point, slopeTriangles } from "./slope-triangles.js";

/** One curve of a log-log figure. */
export interface Curve {
  /** What the legend calls the curve. */
  readonly label: string;
  /** Steps whose `dofs` or `eta` is not positive have no place on the axes and are left out. */
  readonly steps: readonly { readonly dofs: number; readonly eta: number }[];
  /** Gives the curve a triangle with the slope of dofs^−rate. By default it has none. */
  readonly rate?: number | null;
  /** Curves of one group share their colour and symbol. By default each curve is a group. */
  readonly group?: string;
  /** Whether the line is dashed. False by default. */
  readonly dashed?: boolean;
  /** The number of its colour and symbol, from 0, to keep them from one figure to the next. By default that of its group. */
  readonly look?: number;
}

/** The words on a log-log figure, and its size. */
export interface ConvergenceOptions {
  /** The text above the figure. None by default. */
  readonly title?: string;
  /** The label of the horizontal axis. "degrees of freedom" by default. */
  readonly xLabel?: string;
  /** The label of the vertical axis. "error estimator η" by default. */
  readonly yLabel?: string;
  /**
   * The width of the axes in pixels, 540 by default. The text keeps its size, so a narrow figure suits a narrow place.
   */
  readonly width?: number;
}

/** A triangle, a square, a circle and a diamond. */
const SYMBOLS = [
  "m0,-3.8l3.4,5.9h-6.8z",
  "m-2.5,-2.5h5v5h-5z",
  "m-2.7,0a2.7,2.7 0 1 0 5.4,0a2.7,2.7 0 1 0 -5.4,0z",
  "m0,-3.7l3,3.7l-3,3.7l-3,-3.7z",
];

const HEIGHT_PER_WIDTH = 0.685;
const NARROWEST = 200;

/** Symbols keep this many pixels apart, so that many small steps still show a line. */
const SYMBOL_GAP = 9;

/** A logarithmic axis for values, with room of so many shares of their range below and above them. */
function logScale(values: readonly number[], label: string, below: number, above: number): Scale {
  const [low, high] = values.length > 0 ? extent(values) : [1, 10];
  const ratio = high > 1.01 * low ? high / low : 1000;
  return { type: "log", domain: [low / ratio ** below, high * ratio ** above], label };
}

function spaced(points: readonly Point[]): Point[] {
  const kept: Point[] = [];
  for (const point of points.toReversed()) {
    const [x, y] = kept.at(-1) ?? [Infinity, 0];
    if (Math.hypot(point[0] - x, point[1] - y) >= SYMBOL_GAP) kept.push(point);
  }
  return kept;
}

/**
 * An SVG file with curves on logarithmic axes, their slope triangles and a legend.
 *
 * @example
 * ```ts
 * import { writeFileSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 * import { adapt } from "st-fem/adapt";
 * import { unitInterval } from "st-fem/core";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 * import { convergenceFigure } from "st-fem/plot";
 *
 * const steps = [];
 * for await (const { dofs, eta } of adapt({
 *   equation: heat({ initial: 1 }),
 *   mesh: prismMesh(unitInterval()),
 *   maxDofs: 500,
 * })) {
 *   steps.push({ dofs, eta });
 * }
 * const file = join(tmpdir(), "convergence.svg");
 * writeFileSync(file, await convergenceFigure([{ label: "prisms", steps }]));
 * console.log(`Open ${file} in a browser.`);
 * ```
 */
export async function convergenceFigure(curves: readonly Curve[], options: ConvergenceOptions = {}): Promise<string> {
  checkOptions("convergenceFigure", options, { title: true, xLabel: true, yLabel: true, width: true });
  const { title, xLabel = "degrees of freedom", yLabel = "error estimator η", width = 540 } = options;
  if (!(width >= NARROWEST && Number.isFinite(width)))
    throw new InputError(`the width must be at least ${NARROWEST}, but is ${width}`);
  const plot = await loadPlot();
  const frame = { left: 76, top: topMargin(title), width, height: Math.round(HEIGHT_PER_WIDTH * width) };
  const shown = curves.map(({ steps }) =>
    steps.filter(({ dofs, eta }) => Number.isFinite(Math.log(dofs) + Math.log(eta))),
  );
  const x = logScale(
    shown.flat().map(({ dofs }) => dofs),
    xLabel,
    0.04,
    curves.some(({ rate }) => rate) ? 0.13 : 0.04,
  );
  const y = logScale(
    shown.flat().map(({ eta }) => eta),
    yLabel,
    0.1,
    0.06,
  );
  const groups = [...new Set(curves.map(({ group }, k) => group ?? k))];
  const drawn = curves.map((curve, k) => {
    const look = curve.look ?? groups.indexOf(curve.group ?? k);
    const points = shown[k].map(({ dofs, eta }): Point => [
      frame.left + frame.width * shareOf(x, dofs),
      frame.top + frame.height * (1 - shareOf(y, eta)),
    ]);
    return {
      ...curve,
      points,
      colour: COLOURS[look % COLOURS.length],
      symbol: SYMBOLS[look % SYMBOLS.length],
    };
  });
  const lines = drawn.map(({ colour, dashed }, k) =>
    plot.line(
      shown[k].map(({ dofs, eta }) => [dofs, eta]),
      { stroke: colour, strokeWidth: LINE_WIDTH, strokeDasharray: dashed ? DASHES : undefined },
    ),
  );
  const decade = (scale: Scale): number => shareOf(scale, 10 * scale.domain[0]);
  const { markup, size } = legend(frame, drawn);
  return sheet(
    size,
    frame,
    title,
    await drawAxes(frame, x, y, lines, true),
    ...drawn.map((curve) => symbols(curve, spaced(curve.points))),
    slopeTriangles(drawn, frame, (frame.height * decade(y)) / (frame.width * decade(x))),
    markup,
  );
}
