import { bodyFactor, onBoundary, shapeSizes } from "@st/core";
import { checkArgument } from "@st/core/internal";
import { checkSize } from "../data-size.js";
import { noteUnresolved } from "../features/unresolved.js";
import { measureWorkset, normOver, total } from "../forms/measure.js";
import { createWorksets, functionalOf, resolvedDegrees, LOW_ACCURACY } from "../forms/functional.js";
import { linearized } from "../nonlinear/linearized.js";
import { isZero } from "../space/prescribed.js";
import { tablesOf } from "../space/space.js";
import { missedCoefficients } from "./missed-coefficients.js";
import type { Solution } from "./solution.js";

/** A missed feature of a coefficient deserves a warning if it may change the solution by this share of its norm. */
const NOTABLE_SHARE = 0.01;

/** Squared contributions of the cells to an estimator. */
export interface Indicators {
  /** For each cell, its squared indicator. */
  readonly indicators: Float64Array;
  /**
   * The part of each indicator that calls for refinement in time rather than in space. It has a meaning on prisms only.
   */
  readonly inTime: Float64Array;
}

/** What the residuals tell about the error of a solution. Its indicators add up to eta². */
export interface Estimate extends Indicators {
  /** The part of each indicator that lies on the initial or the final face. It is no part of `inTime`. */
  readonly atStart: Float64Array;
  /** On prisms, the part of each indicator that varies slowly in time and in space. It is no part of the other two. */
  readonly smooth: Float64Array;
  /** The square root of the least-squares functional. */
  readonly eta: number;
  /** The solution's norm in the weights of the functional. */
  readonly norm: number;
  /** The part of that norm which lies inside the cylinder. It leaves out the initial values. */
  readonly interiorNorm: number;
  /** eta / norm; or 1 if only the solution is zero, and 0 if both are. */
  readonly relativeEta: number;
  /**
   * The error from prescribed boundary data and narrow features of coefficients that the mesh does not resolve, which
   * eta cannot see.
   */
  readonly oscillation: number;
  /** These add up to oscillation². */
  readonly oscillationIndicators: Indicators;
}

function emptyIndicators(count: number): Indicators {
  return { indicators: new Float64Array(count), inTime: new Float64Array(count) };
}

/** The squared L2 norm of all residuals on each cell, and its parts. */
function residualIndicators({ space, cellValues }: Solution): Pick<Estimate, keyof Indicators | "atStart" | "smooth"> {
  const tables = tablesOf(space);
  const { indicators, inTime } = emptyIndicators(space.mesh.cellCount);
  const atStart = new Float64Array(indicators.length);
  const smooth = new Float64Array(indicators.length);
  for (const workset of functionalOf(tables)) {
    const { cells, place } = workset;
    const { totals, parts } = measureWorkset(workset, cellValues, resolvedDegrees(tables.formulation));
    for (let k = 0; k < cells.length; k++) {
      indicators[cells[k]] += totals[k];
      if (place === "start" || place === "end") atStart[cells[k]] += totals[k];
      else if (parts) {
        inTime[cells[k]] += Math.max(0, totals[k] - parts.slow[k]);
        smooth[cells[k]] += parts.smooth[k];
      }
    }
  }
  return { indicators, inTime, atStart, smooth };
}

/** The weighted squared misfit ‖g − g_h‖² of the prescribed values on the boundary facets of each cell. */
function oscillationIndicators({ space, cellValues }: Solution): Indicators {
  const { formulation, mesh } = tablesOf(space);
  const { indicators, inTime } = emptyIndicators(mesh.cellCount);
  // Even constant data are missed where they meet other data.
  if (formulation.prescriptions.every(isZero)) return { indicators, inTime };
  const sizes = shapeSizes(mesh);
  for (const { boundary, expression, value, normalSource, oscillationWeight } of formulation.prescriptions) {
    if (!oscillationWeight) continue;
    const misfit = onBoundary(boundary, expression, value, { normalSource, weight: bodyFactor(mesh.domain) });
    for (const workset of createWorksets(formulation, mesh, [misfit], { slowDegree: 0, effort: 0.25 })) {
      const { totals, parts } = measureWorkset(workset, cellValues, { time: 0, space: 0 });
      const regions = mesh.domain.regions[mesh.regions[workset.cells[0]]];
      let shape = -1;
      let weight = 0;
      workset.cells.forEach((cell, k) => {
        if (mesh.shapes[cell] !== shape) {
          shape = mesh.shapes[cell];
          weight = oscillationWeight({ sizeInTime: sizes[2 * shape], sizeInSpace: sizes[2 * shape + 1], regions });
        }
        indicators[cell] += weight * totals[k];
        if (!parts) return;
        // The misfit calls for the direction in which it varies.
        const variation = totals[k] - parts.smooth[k];
        const share = variation > 1e-9 * totals[k] ? (totals[k] - parts.slow[k]) / variation : 0.5;
        inTime[cell] += weight * totals[k] * Math.min(Math.max(share, 0), 1);
      });
    }
  }
  return { indicators, inTime };
}

/** Adds what the samples of the coefficients miss to the indicators, and notes the worst place if it matters. */
function addMissedCoefficients(solution: Solution, { indicators, inTime }: Indicators, notable: number): void {
  const misses = missedCoefficients(solution).sort((a, b) => b.indicator - a.indicator);
  for (const { cell, indicator, timeShare } of misses) {
    indicators[cell] += indicator;
    inTime[cell] += indicator * timeShare;
  }
  const error = Math.sqrt(misses.reduce((sum, { indicator }) => sum + indicator, 0));
  if (error > notable) noteUnresolved(solution.space.mesh, "coefficient", misses[0].point);
}

/**
 * The error estimator eta: the root of the least-squares functional, evaluated cell by cell from the residuals
 * themselves.
 *
 * @example
 * ```ts
 * import { refineUniformly, unitInterval } from "st-fem/core";
 * import { createSpace, estimate, solve } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = refineUniformly(prismMesh(unitInterval()), 3);
 * const solution = await solve(createSpace({ equation: heat({ source: 1 }), mesh }));
 * const { eta, relativeEta, indicators } = estimate(solution);
 * console.log(eta, relativeEta, "largest squared indicator:", Math.max(...indicators));
 * ```
 */
export function estimate(given: Solution): Estimate {
  checkArgument("estimate", "a solution", given);
  const solution = linearized(given);
  const { formulation, mesh } = tablesOf(solution.space);
  checkSize(
    solution.cellValues,
    functionalOf(tablesOf(solution.space)).flatMap(({ rows }) => rows),
  );
  const residual = residualIndicators(solution);
  const boundary = oscillationIndicators(solution);
  const eta = Math.sqrt(total(residual.indicators));
  const worksets = createWorksets(formulation, mesh, formulation.norm, LOW_ACCURACY);
  const inside = worksets.filter(({ place }) => place === "cylinder");
  const onFaces = worksets.filter(({ place }) => place !== "cylinder");
  const interiorNorm = normOver(inside, solution.cellValues);
  const outerNorm = normOver(onFaces, solution.cellValues);
  const norm = Math.hypot(interiorNorm, outerNorm);
  const relativeEta = norm > 1e-12 * eta ? eta / norm : Math.sign(eta);
  addMissedCoefficients(solution, boundary, NOTABLE_SHARE * interiorNorm);
  const oscillation = Math.sqrt(total(boundary.indicators));
  return { ...residual, eta, norm, interiorNorm, relativeEta, oscillation, oscillationIndicators: boundary };
}
