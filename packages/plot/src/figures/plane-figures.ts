import { InputError, type Mesh } from "@st/core";
import { checkArgument, checkOptions, range } from "@st/core/internal";
import type { Solution } from "@st/fosls";
import { AXES, type Interval, type Plane, type View } from "../drawing/plane.js";
import { arrowsOf, rasterize } from "../drawing/raster.js";
import { type Section, sectionOf } from "../drawing/section.js";
import {
  cellTriangles,
  chosenQuantity,
  type FieldChoice,
  fieldTriangles,
  type Pixels,
  type Triangles,
} from "../drawing/triangles.js";
import { segmentPath, tag } from "../markup.js";
import { arrowCount, drawArrows } from "./arrows.js";
import { drawAxes } from "./axes.js";
import { BAR_ROOM, colouredImage, type ColourScale, linearColours, logColours } from "./colours.js";
import { meshLines, onPage } from "./mesh-lines.js";
import { type Frame, INK, readableAspect, sheet, topMargin } from "./sheet.js";

/** The options of every figure of a plane. */
export interface PlaneOptions extends View {
  /** The text above the figure. By default it says what is shown and where. An empty title leaves no gap. */
  readonly title?: string;
  /** Whether to draw the sides of the cells over the colours. False by default. */
  readonly meshLines?: boolean;
}

/** The options of {@link fieldFigure}. */
export interface FieldOptions extends PlaneOptions, FieldChoice {
  /** The values at the ends of the colour bar; by default those of the picture, less any narrow peak. */
  readonly range?: Interval;
  /** A vector quantity to draw as arrows, or `false`. By default a vector whose norm is shown at a fixed time. */
  readonly arrows?: string | false;
}

interface Layers {
  readonly colours?: { name: string; triangles(pixels: Pixels): Triangles; scale(values: Float64Array): ColourScale };
  arrows?(grid: Pixels): Float64Array;
}

/** The side of a square frame. */
const SIDE = 400;
/** The resolution of colours, relative to the page. */
const DENSITY = 2;
const ARROW_PITCH = 20;

/** The fixed coordinates in words, as in " at t = 0.5". A steady state has no time to name. */
export function whereIs({ at }: Pick<Plane, "at">, steady = false): string {
  const fixed = AXES.slice(steady ? 1 : 0).flatMap((axis) =>
    at[axis] === undefined ? [] : [`${axis} = ${Number(at[axis].toPrecision(6))}`],
  );
  return fixed.length > 0 ? ` at ${fixed.join(", ")}` : "";
}

/** Two spatial axes share their scale, unless the picture would be too thin to read. */
function frameOf({ axes, bounds: [[left, right], [bottom, top]] }: Plane, title: string): Frame {
  const aspect = axes[1] === "t" ? 1 : readableAspect((right - left) / (top - bottom));
  const width = Math.round(aspect < 1 ? SIDE * aspect : Math.min(SIDE * Math.sqrt(aspect), 2.2 * SIDE));
  return { left: 70, top: topMargin(title), width, height: Math.round(width / aspect) };
}

/** Moves the places of arrows to the page, and leaves their components as they are. */
function arrowsOnPage(arrows: Float64Array, bounds: Plane["bounds"], frame: Frame): Float64Array {
  return onPage(arrows, bounds, frame).map((value, k) => (k % 4 < 2 ? value : arrows[k]));
}

async function planeFigure(
  section: Section,
  subject: string,
  options: PlaneOptions,
  { colours, arrows }: Layers,
): Promise<string> {
  const { title = subject + whereIs(section, section.steady) } = options;
  const { axes, bounds } = section;
  const frame = frameOf(section, title);
  const { left, top, width, height } = frame;
  const parts: string[] = [];
  let isDark = false;
  if (colours) {
    const pixels: Pixels = [DENSITY * width, DENSITY * height];
    const values = rasterize(colours.triangles(pixels), bounds, pixels);
    const scale = colours.scale(values);
    isDark = scale.scheme === "viridis";
    parts.push(await colouredImage(frame, pixels, values, scale, colours.name));
  }
  const outline = onPage(section.outline, bounds, frame);
  const sides = range(outline.length / 4).map((k) => outline.subarray(4 * k, 4 * k + 4));
  const grid: Pixels = [arrowCount(width / ARROW_PITCH), arrowCount(height / ARROW_PITCH)];
  const [x, y] = axes.map((axis, i) => ({ type: "linear" as const, domain: bounds[i], label: axis, italic: true }));
  // An inner SVG clips what it holds, and needs no id that could clash in a page of figures.
  const lines = tag(
    "svg",
    { x: left, y: top, width, height },
    options.meshLines
      ? await meshLines(section, frame, isDark ? [255, 255, 255] : [34, 34, 34], colours ? 0.55 : 1)
      : "",
    tag("path", { d: segmentPath(sides), fill: "none", stroke: INK, "stroke-linecap": "round" }),
    arrows ? drawArrows(arrowsOnPage(arrows(grid), bounds, frame), ARROW_PITCH) : "",
  );
  const size = [left + width + (colours ? BAR_ROOM : 26), top + Math.max(height + 50, colours ? 132 : 0)] as const;
  return sheet(size, frame, title, ...parts, lines, await drawAxes(frame, x, y));
}

/**
 * An SVG file of a section of a mesh.
 *
 * @example
 * ```ts
 * import { writeFileSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { meshFigure } from "st-fem/plot";
 *
 * const mesh = refineUniformly(prismMesh(unitInterval()), 3);
 * const file = join(tmpdir(), "mesh.svg");
 * writeFileSync(file, await meshFigure(mesh));
 * console.log(`Open ${file} in a browser.`);
 * ```
 */
export async function meshFigure(mesh: Mesh, options: Omit<PlaneOptions, "meshLines"> = {}): Promise<string> {
  checkArgument("meshFigure", "a mesh", mesh);
  checkOptions("meshFigure", options, { title: true, at: true, window: true });
  return planeFigure(sectionOf(mesh, options), "mesh", { ...options, meshLines: true }, {});
}

/**
 * An SVG file of a quantity in colours: over the whole cylinder in 1+1D, else by default at the end time.
 *
 * @example
 * ```ts
 * import { writeFileSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 * import { refineUniformly, unitSquare } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 * import { fieldFigure } from "st-fem/plot";
 *
 * const mesh = refineUniformly(prismMesh(unitSquare()), 2);
 * const solution = await solve(createSpace({ equation: heat({ source: 1 }), mesh }));
 * const file = join(tmpdir(), "field.svg");
 * writeFileSync(file, await fieldFigure(solution, { at: { t: 0.5 }, arrows: "flux" }));
 * console.log(`Open ${file} in a browser.`);
 * ```
 */
export async function fieldFigure(solution: Solution, options: FieldOptions = {}): Promise<string> {
  checkArgument("fieldFigure", "a solution", solution);
  checkOptions("fieldFigure", options, {
    range: true,
    arrows: true,
    title: true,
    meshLines: true,
    at: true,
    window: true,
    quantity: true,
    component: true,
  });
  const { name, rank, components } = chosenQuantity(solution, options);
  const section = sectionOf(solution.space.mesh, options);
  const { component, range: fixed } = options;
  if (fixed && !(fixed[0] < fixed[1] && Number.isFinite(fixed[1] - fixed[0]))) {
    throw new InputError(`the range must go from a lower to a higher value, but is [${fixed.join(", ")}]`);
  }
  const d = solution.space.mesh.domain.dimension;
  const indices = component === undefined ? [] : rank === 1 ? [component] : [Math.floor(component / d), component % d];
  const suffix = indices.map((i) => AXES[i + 1]).join("");
  const subject = components === 1 ? name : suffix ? `${name} (${suffix})` : `|${name}|`;
  const { arrows = rank === 1 && !suffix && section.at.t !== undefined && name } = options;
  if (arrows && chosenQuantity(solution, { quantity: arrows }).rank !== 1) {
    throw new InputError(`arrows need a vector, which ${arrows} is not`);
  }
  return planeFigure(section, subject, options, {
    colours: {
      name: subject,
      triangles: (pixels) => fieldTriangles(solution, section, options, pixels),
      scale: (values) => linearColours(values, fixed),
    },
    arrows: arrows ? (grid) => arrowsOf(solution, section, arrows, grid) : undefined,
  });
}

/**
 * An SVG file of the cells' errors η(P) on a logarithmic scale, from their squares as an estimate holds them.
 *
 * @example
 * ```ts
 * import { writeFileSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 * import { refineUniformly, unitSquare } from "st-fem/core";
 * import { createSpace, estimate, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 * import { indicatorFigure } from "st-fem/plot";
 *
 * const mesh = refineUniformly(prismMesh(unitSquare()), 2);
 * const solution = await solve(createSpace({ equation: heat({ source: 1 }), mesh }));
 * const file = join(tmpdir(), "errors.svg");
 * writeFileSync(file, await indicatorFigure(mesh, estimate(solution).indicators));
 * console.log(`Open ${file} in a browser.`);
 * ```
 */
export async function indicatorFigure(
  mesh: Mesh,
  indicators: Float64Array,
  options: PlaneOptions = {},
): Promise<string> {
  checkArgument("indicatorFigure", "a mesh", mesh);
  checkOptions("indicatorFigure", options, { title: true, meshLines: true, at: true, window: true });
  if (indicators.length !== mesh.cellCount) {
    throw new InputError(`there are ${indicators.length} indicators for ${mesh.cellCount} cells`);
  }
  const section = sectionOf(mesh, options);
  const triangles = (pixels: Pixels): Triangles => cellTriangles(section, indicators.map(Math.sqrt), pixels);
  return planeFigure(section, "error indicators", options, {
    colours: { name: "η on a cell", triangles, scale: logColours },
  });
}
