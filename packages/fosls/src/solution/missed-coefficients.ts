// Coefficients are sampled at Gauss points, so a thin layer between those points is in neither the matrix nor eta. If a
// term c · D u misses the part δ of c, its residual is off by about ‖δ‖ · |D u|. That becomes an indicator, which
// refinement follows.
import { type DataFunction, inRegion, type Term } from "@st/core";
import { Axes, axesOf, dependsOnTime, isComposed } from "@st/core/internal";
import { middleOf } from "../features/pieces.js";
import { findSuspects } from "../features/suspects.js";
import { measureWorkset } from "../forms/measure.js";
import { functionalOf, LOW_ACCURACY } from "../forms/functional.js";
import { piecesOf, projectData, type ProjectionDomain } from "../forms/project-data.js";
import { RowOperator } from "../forms/row-operator.js";
import type { PointSampling } from "../forms/sampling.js";
import { sharesOf } from "../forms/sites.js";
import type { Row, Workset } from "../forms/workset.js";
import { cellFrame, createFrame, mapToFrame, sampleData } from "../sample-data.js";
import { tablesOf } from "../space/space.js";
import type { Solution } from "./solution.js";

/** The Gauss points have seen a feature if they show this share of the squared norm that polynomials leave of it. */
const SEEN_SHARE = 0.25;
/** Less than this share of a coefficient's squared norm is an error of integration. */
const QUADRATURE_NOISE = 1e-10;

/** A cell in which a coefficient has a narrow feature or a jump. */
export interface Miss {
  readonly cell: number;
  /** The squared error that this may cause in the residuals. It is 0 if the Gauss points see the feature. */
  readonly indicator: number;
  /** The share of it that calls for refinement in time. */
  readonly timeShare: number;
  /** The middle of the cell. */
  readonly point: readonly number[];
}

/** How much of what is missed of a coefficient calls for refinement in time. */
function shareOfTime(coefficient: DataFunction): number {
  if (!dependsOnTime(coefficient)) return 0;
  return axesOf(coefficient) === Axes.time ? 1 : 0.5;
}

function domainOf(workset: Workset): ProjectionDomain {
  return { ...workset, ...LOW_ACCURACY, shares: sharesOf(workset), slowDegree: 0 };
}

/**
 * For each cell, the mean square of the part of a coefficient that the workset's Gauss points miss. It is 0 where they
 * see the feature, and NaN where there is none.
 */
function missedSquares(coefficient: DataFunction, workset: Workset): Float64Array {
  const { mesh, cells, modes } = workset;
  const quadrature = workset.quadrature as PointSampling;
  const { points, count, one } = quadrature;
  const polynomials = quadrature.polynomials(modes.degrees);
  const { rests } = projectData(coefficient, modes, domainOf(workset));
  const frame = createFrame();
  const images = new Float64Array(4 * count);
  const values = new Float64Array(count);
  return rests.map((rest, k) => {
    sampleData(mesh, coefficient, mapToFrame(cellFrame(mesh, cells[k], frame), points, count, images), count, values);
    let square = 0;
    for (let p = 0; p < count; p++) square += (values[p] *= one[p]) ** 2;
    let sampledRest = square;
    for (let mode = 0; mode < modes.count; mode++) {
      let moment = 0;
      for (let p = 0; p < count; p++) moment += values[p] * polynomials[p * modes.count + mode];
      sampledRest -= moment ** 2;
    }
    if (!(rest > QUADRATURE_NOISE * square)) return NaN;
    return sampledRest < SEEN_SHARE * rest ? rest / modes.one[0] ** 2 : 0;
  });
}

/** The terms of a row by their coefficient, for those coefficients that may have narrow features. */
function termsByCoefficient({ origin }: Row, regions: readonly string[]): Map<DataFunction, Term[]> {
  const groups = new Map<DataFunction, Term[]>();
  for (const term of origin?.terms ?? []) {
    const data = inRegion(term.coefficient, regions);
    if (typeof data === "number" || !data.bounds?.features || isComposed(data)) continue;
    groups.set(data, [...(groups.get(data) ?? []), { ...term, coefficient: 1 }]);
  }
  return groups;
}

/**
 * The cells on which the bounds of a coefficient reveal a feature, with what its samples miss. A cell may come several
 * times.
 */
export function missedCoefficients({ space, cellValues }: Solution): Miss[] {
  const tables = tablesOf(space);
  const { mesh, formulation } = tables;
  return functionalOf(tables).flatMap((workset) => {
    const regions = mesh.domain.regions[mesh.regions[workset.cells[0]]];
    const rows = workset.rows.filter(({ operator, regularizing }) => operator.varies && !regularizing);
    return rows.flatMap((row) =>
      [...termsByCoefficient(row, regions)].flatMap(([coefficient, terms]) => {
        const suspects = coefficient.bounds
          ? findSuspects(coefficient.bounds, piecesOf(workset.modes, domainOf(workset)))
          : [];
        if (suspects.length === 0) return [];
        const part = { ...workset, cells: Int32Array.from(suspects, ({ index }) => workset.cells[index]) };
        const missed = missedSquares(coefficient, part);
        const operator = new RowOperator(terms, formulation.fields, regions);
        const bare = { ...row, operator, source: 0, alongNormal: [], projected: undefined };
        const { totals } = measureWorkset(
          { ...part, sampling: workset.modes, quadrature: undefined, rows: [bare] },
          cellValues,
        );
        const timeShare = shareOfTime(coefficient);
        const pieces = piecesOf(workset.modes, domainOf(part));
        return Array.from(part.cells).flatMap((cell, k) =>
          missed[k] >= 0 ? { cell, indicator: missed[k] * totals[k], timeShare, point: middleOf(pieces, k) } : [],
        );
      }),
    );
  });
}
