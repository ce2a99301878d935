import { InputError } from "@st/core";
import { checkArgument, checkOptions } from "@st/core/internal";
import type { Solution, Value } from "@st/fosls";
import { csv } from "../csv.js";
import { slicePieces, spaceTimePieces } from "./pieces.js";
import { evenTimes, historyPoints, probeTable } from "./probe-tables.js";
import { sampleGrid } from "./sample-grid.js";
import { pvd, vtu } from "./vtk-xml.js";

/** What {@link resultFiles} writes beside the fields. */
export interface ResultOptions {
  /** The times of the slices. By default there are 21, evenly spaced from 0 to the end time. */
  readonly times?: readonly number[];
  /** The points (t, x, …) whose values and histories are written as CSV. None by default. */
  readonly probes?: readonly (readonly number[])[];
  /**
   * For each probe, the error bars of its values by name. They become the columns `NAME_error` of `probes.csv`, which
   * has no such columns by default.
   */
  readonly probeErrors?: readonly Readonly<Record<string, Value>>[];
  /**
   * The result of `estimate`, whose squared indicators give the cell array `indicator`. By default the files have no
   * such array.
   */
  readonly estimate?: { readonly indicators: Float64Array };
}

/** A file for a folder of results. */
export interface ResultFile {
  /** A plain name without a folder. Files refer to each other by it. */
  readonly name: string;
  /** The text of the file, to be written as UTF-8, or its bytes. */
  readonly content: string | Uint8Array;
}

const SLICE_STEPS = 20;

function checkPlaces(
  { space: { mesh } }: Solution,
  { times = [], probes = [], probeErrors, estimate }: ResultOptions,
): void {
  if (probeErrors && probeErrors.length !== probes.length) {
    throw new InputError(`there are error bars for ${probeErrors.length} probes, but ${probes.length} probes`);
  }
  const outside = times.find((time) => !(time >= 0 && time <= mesh.endTime));
  if (outside !== undefined) throw new InputError(`the time ${outside} is not between 0 and ${mesh.endTime}`);
  if (estimate && estimate.indicators.length !== mesh.cellCount) {
    throw new InputError(
      `the estimate has ${estimate.indicators.length} cells, but the solution has ${mesh.cellCount}`,
    );
  }
}

/**
 * The files that show a solution, made one at a time:
 *
 * - `probes.csv` with the values at the probes, and `history-N.csv` for all times at the place of probe N;
 * - `regions.csv`, which names the values of the cell array `region`, if the domain has named regions;
 * - `slice-NNN.vtu` for each time, and `solution.pvd`, which plays them in ParaView;
 * - `space-time.vtu`, the whole cylinder with time as the last axis, in one and two space dimensions.
 *
 * A steady state has no histories, and `solution.vtu` in place of the last two.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, solve } from "st-fem/fosls";
 * import { resultFiles } from "st-fem/io";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = refineUniformly(prismMesh(unitInterval()), 3);
 * const solution = await solve(createSpace({ equation: heat({ source: 1 }), mesh, degree: 2 }));
 * for (const { name, content } of resultFiles(solution, { times: [0.5, 1], probes: [[1, 0.5]] })) {
 *   console.log(name, content.length);
 * }
 * ```
 */
export function* resultFiles(solution: Solution, options: ResultOptions = {}): Iterable<ResultFile> {
  checkArgument("resultFiles", "a solution", solution);
  checkOptions("resultFiles", options, { times: true, probes: true, probeErrors: true, estimate: true });
  checkPlaces(solution, options);
  const { space } = solution;
  const { domain, endTime, steady } = space.mesh;
  const { times = evenTimes(endTime, SLICE_STEPS), probes = [], estimate } = options;

  if (probes.length > 0) yield { name: "probes.csv", content: probeTable(solution, probes, options.probeErrors) };
  for (const [index, [, ...place]] of steady ? [] : probes.entries()) {
    yield { name: `history-${index + 1}.csv`, content: probeTable(solution, historyPoints(solution, place)) };
  }
  const regions = domain.regions.flatMap((names, region) => names.map((name) => [region, name]));
  if (regions.length > 0) yield { name: "regions.csv", content: csv(["region", "name"], regions) };

  if (steady) {
    yield {
      name: "solution.vtu",
      content: vtu(sampleGrid(solution, slicePieces(space, endTime), estimate?.indicators)),
    };
    return;
  }
  const series = [...new Set(times)]
    .sort((a, b) => a - b)
    .map((time, index) => ({ time, name: `slice-${String(index).padStart(3, "0")}.vtu` }));
  for (const { time, name } of series) {
    yield { name, content: vtu(sampleGrid(solution, slicePieces(space, time), estimate?.indicators)) };
  }
  if (series.length > 0) yield { name: "solution.pvd", content: pvd(series) };
  if (domain.dimension <= 2) {
    yield { name: "space-time.vtu", content: vtu(sampleGrid(solution, spaceTimePieces(space), estimate?.indicators)) };
  }
}
