import { everywhere, isPrism } from "@st/core";
import { checkArgument } from "@st/core/internal";
import { linearized, type Solution } from "@st/fosls";
import { memo, tablesOf } from "@st/fosls/internal";
import { cover } from "./cover.js";
import { densityOf, needsNormal } from "./density.js";
import { affordableDivisions, magnitudeAt } from "./extremes.js";
import { extentOf } from "./place.js";
import type { Integrand } from "./quantity.js";
import { followsJump, mayJump } from "./ripples.js";
import { Sampler } from "./sampler.js";
import { MeansOf } from "./spatial-means.js";

/** The lattice on a cell has at most so many divisions; on a large mesh it has only the vertices. */
const MOST_DIVISIONS = 4;

/** The least and the largest value of a scalar, or length of a vector or matrix. */
export interface Range {
  /** The least value that was sampled. */
  readonly min: number;
  /** The largest value that was sampled. */
  readonly max: number;
  /** What an accuracy is a share of: max − min for a scalar, and else the largest length. */
  readonly scale: number;
}

function sampleRange(solution: Solution, of: Integrand): Range {
  const { mesh, equation, formulation } = tablesOf(solution.space);
  const density = densityOf(of, equation, formulation.cylinder);
  const place = needsNormal(density) ? { over: { boundary: everywhere } } : {};
  const batches = cover(mesh, extentOf(place, equation, formulation.cylinder));
  const vertices = mesh.reference.factors.map(() => 1);
  const divisions = affordableDivisions(batches, vertices, MOST_DIVISIONS);
  const subject = { solution, densityOn: () => density, means: new MeansOf(solution) };
  const n = mesh.reference.dimension;
  const switches = isPrism(mesh.reference) && mayJump(solution);
  let min = Infinity;
  let max = -Infinity;
  for (const { site, piece, cells } of batches) {
    const points = piece.lattice(divisions);
    const sampler = new Sampler(subject, site, points);
    for (const cell of cells) {
      sampler.sample(cell);
      // The step after a jump of a boundary value overshoots, and is right only at its end.
      const onlyAtEnd = switches && followsJump(solution, cell);
      for (let p = 0; p < sampler.inputs.count; p++) {
        if (onlyAtEnd && points[p * n] < 1) continue;
        const value = magnitudeAt(sampler, density.rank, p);
        // A formula need only have values where its quantity is taken.
        if (!Number.isFinite(value)) continue;
        min = Math.min(min, value);
        max = Math.max(max, value);
      }
    }
  }
  return { min, max, scale: Math.max(0, density.rank === 0 ? max - min : max) };
}

const ranges = new WeakMap<Solution, Map<Integrand, Range>>();

/**
 * The range of a field, or of any integrand, over the whole cylinder. It is sampled at a few points of each cell, which is
 * cheap and good for a scale. The quantities `max` and `min` search for the true extremes.
 */
export function fieldRange(given: Solution, of: Integrand): Range {
  checkArgument("fieldRange", "a solution", given);
  const solution = linearized(given);
  const known = memo(ranges, solution, () => new Map<Integrand, Range>());
  return memo(known, of, () => sampleRange(solution, of));
}
