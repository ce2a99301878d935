import { InputError } from "@st/core";
import { checkArgument, checkOptions, range } from "@st/core/internal";
import type { Solution } from "@st/fosls";
import { cylinderBox, extent } from "../drawing/plane.js";
import { chosenQuantity } from "../drawing/triangles.js";
import { drawAxes, loadPlot } from "./axes.js";
import { COLOURS, legend, LINE_WIDTH } from "./legend.js";
import { type Scale, sheet, topMargin } from "./sheet.js";

/** The options of {@link profileFigure}. */
export interface ProfileOptions {
  /** The name of a field or an output. By default it is the first field. */
  readonly quantity?: string;
  /** The times, each of which gets a curve. */
  readonly times: readonly number[];
  /** The text above the figure. None by default. */
  readonly title?: string;
}

const WIDTH = 480;

/**
 * An SVG file of a quantity in one space dimension, as a curve over x at each of some times.
 *
 * @example
 * ```ts
 * import { writeFileSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 * import { profileFigure } from "st-fem/plot";
 *
 * const mesh = refineUniformly(prismMesh(unitInterval()), 4);
 * const solution = await solve(createSpace({ equation: heat({ source: 1 }), mesh }));
 * const file = join(tmpdir(), "profiles.svg");
 * writeFileSync(file, await profileFigure(solution, { times: [0.1, 0.2, 1] }));
 * console.log(`Open ${file} in a browser.`);
 * ```
 */
export async function profileFigure(solution: Solution, options: ProfileOptions): Promise<string> {
  checkArgument("profileFigure", "a solution", solution);
  checkOptions("profileFigure", options, { quantity: true, times: true, title: true });
  const { mesh } = solution.space;
  const { times, title } = options;
  const { name } = chosenQuantity(solution, options);
  if (mesh.domain.dimension !== 1)
    throw new InputError(`profiles need one space dimension, not ${mesh.domain.dimension}`);
  const outside = times.find((t) => !(t >= 0 && t <= mesh.endTime));
  if (outside !== undefined) throw new InputError(`t = ${outside} is not between 0 and ${mesh.endTime}`);
  const [, [left, right]] = cylinderBox(mesh);
  const places = range(WIDTH + 1).map((k) => left + (k / WIDTH) * (right - left));
  const curves = times.map((t) =>
    places.map((x) => {
      const found = mesh.locate([t, x]);
      return [x, found ? solution.sample(name, found.cell, found.reference)[0] : NaN];
    }),
  );
  const [low, high] = times.length > 0 ? extent(curves.flat(2), 1, 2) : [0, 0];
  const margin = Math.max(0.05 * (high - low), 1e-6 * Math.abs(high)) || 1;
  const x: Scale = { type: "linear", domain: [left, right], label: "x", italic: true };
  const y: Scale = { type: "linear", domain: [low - margin, high + margin], label: name, italic: name.length === 1 };
  const frame = { left: 76, top: topMargin(title), width: WIDTH, height: 340 };
  const entries = times.map((t, k) => ({
    label: `t = ${Number(t.toPrecision(6))}`,
    colour: COLOURS[k % COLOURS.length],
  }));
  const plot = await loadPlot();
  const lines = curves.map((curve, k) => plot.line(curve, { stroke: entries[k].colour, strokeWidth: LINE_WIDTH }));
  const { markup, size } = legend(frame, mesh.steady ? [] : entries);
  return sheet(size, frame, title, await drawAxes(frame, x, y, lines, true), markup);
}
