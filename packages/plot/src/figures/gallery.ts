import { type Mesh, shapeSizes } from "@st/core";
import { checkArgument, checkOptions } from "@st/core/internal";
import type { Solution } from "@st/fosls";
import { cylinderBox, type Interval, type View } from "../drawing/plane.js";
import { rasterize } from "../drawing/raster.js";
import { sectionOf } from "../drawing/section.js";
import { medianTime, startsFast } from "../drawing/times.js";
import { fieldTriangles, type Pixels } from "../drawing/triangles.js";
import { linearColours } from "./colours.js";
import { fieldFigure, indicatorFigure, meshFigure, whereIs } from "./plane-figures.js";
import { profileFigure } from "./profiles.js";
import { steadyFigures } from "./steady-figures.js";

/** A figure for a folder of results or a report. */
export interface Figure {
  /** A file name that ends in `.svg`. */
  readonly name: string;

  /** The markup that a figure function returned. */
  readonly svg: string;
}

/** The options of {@link solutionFigures}. */
export interface GalleryOptions {
  /** The times of the slices. By default four, which lie early if most cells do. */
  readonly times?: readonly number[];
  /** The result of `estimate`, which adds a figure of the error indicators. By default there is no such figure. */
  readonly estimate?: { readonly indicators: Float64Array };
}

/** Whether most cells are so short in time that only a stretched picture shows them. */
function isFlat(mesh: Mesh): boolean {
  const sizes = shapeSizes(mesh);
  const flat = mesh.shapes.filter(
    (shape) => 4 * sizes[2 * shape] * mesh.domain.diameter < sizes[2 * shape + 1] * mesh.endTime,
  );
  return 2 * flat.length > mesh.cellCount;
}

function defaultTimes(end: number, median: number): number[] {
  return startsFast(median, end)
    ? [0, median, Number(Math.sqrt(median * end).toPrecision(1)), end]
    : [0, end / 4, end / 2, end];
}

/** A rough picture of each view is enough to find their colour scale. */
const ROUGH: Pixels = [32, 32];

/** One colour scale for several views of a quantity, so that they can be compared. */
function commonRange(solution: Solution, quantity: string, views: readonly View[]): Interval {
  const values = views.flatMap((view) => {
    const section = sectionOf(solution.space.mesh, view);
    return [...rasterize(fieldTriangles(solution, section, { quantity }, ROUGH), section.bounds, ROUGH)];
  });
  return linearColours(Float64Array.from(values)).domain;
}

/**
 * The figures that give a first look at any solution: each quantity, the mesh and the indicators. In 1+1D they show
 * the whole cylinder. Otherwise they show the first field at each time in one colour scale, and all else at the second of the times.
 * A steady state has one figure of each, or curves in one dimension.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitSquare } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 * import { solutionFigures } from "st-fem/plot";
 *
 * const mesh = refineUniformly(prismMesh(unitSquare()), 2);
 * const solution = await solve(createSpace({ equation: heat({ source: 1 }), mesh }));
 * for (const { name, svg } of await solutionFigures(solution, { times: [0.1, 1] })) {
 *   console.log(name, svg.length);
 * }
 * ```
 */
export async function solutionFigures(solution: Solution, options: GalleryOptions = {}): Promise<Figure[]> {
  checkArgument("solutionFigures", "a solution", solution);
  checkOptions("solutionFigures", options, { times: true, estimate: true });
  const { mesh } = solution.space;
  const [median, d] = [medianTime(mesh), mesh.domain.dimension];
  const times = options.times?.length ? options.times : defaultTimes(mesh.endTime, median);
  const view: View = d === 1 ? {} : { at: { t: times[Math.min(1, times.length - 1)] } };

  const middles = cylinderBox(mesh).map(([low, high]) => (low + high) / 2);
  const figures: Figure[] = [];
  const add = async (stem: string, svg: Promise<string>): Promise<void> => {
    const safe = stem.replace(/[^\p{L}\p{N}_-]/gu, "_");
    const isTaken = figures.some(({ name }) => name.toLowerCase() === `${safe.toLowerCase()}.svg`);
    figures.push({ name: `${safe}${isTaken ? `-${figures.length}` : ""}.svg`, svg: await svg });
  };

  if (mesh.steady) {
    for (const [stem, draw] of steadyFigures(solution, options.estimate?.indicators)) await add(stem, draw());
    return figures;
  }
  for (const [k, { name: quantity }] of solution.quantities.entries()) {
    const views = k === 0 && d > 1 ? times.map((t) => ({ at: { t } })) : [view];
    const range = views.length > 1 ? commonRange(solution, quantity, views) : undefined;
    for (const [slice, each] of views.entries()) {
      const stem = `solution-${quantity}${views.length > 1 ? `-${slice}` : ""}`;
      await add(stem, fieldFigure(solution, { ...each, quantity, range }));
    }
    if (k === 0 && d === 3) {
      const upright = { at: { t: times[times.length - 1], y: middles[2] }, quantity };
      await add(`solution-${quantity}-upright`, fieldFigure(solution, upright));
    }
    if (k === 0 && d === 1) await add("profiles", profileFigure(solution, { times }));
  }
  await add("mesh", meshFigure(mesh, view));

  const at = { ...(d > 1 && { y: middles[2] }), ...(d > 2 && { z: middles[3] }) };
  if (d > 1) await add("mesh-in-time", meshFigure(mesh, { at }));
  if (median < mesh.endTime / 20 && isFlat(mesh)) {
    const early = { at, title: `mesh near the start${whereIs({ at })}`, window: { t: [0, 4 * median] as const } };
    await add("mesh-early", meshFigure(mesh, early));
  }
  if (options.estimate) {
    await add("indicators", indicatorFigure(mesh, options.estimate.indicators, view));
  }
  return figures;
}
