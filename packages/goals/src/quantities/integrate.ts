// Integrals of a density over the pieces that cover a place.
//
// A polynomial gets one exact rule. Anything else gets a rule that a smaller one checks, and the pieces where they disagree
// most are bisected within a budget. So a threshold such as u > 500 is integrated well on a coarse mesh too.
import { inRegion, InputError } from "@st/core";
import { formatPlace } from "@st/core/internal";
import { type Batch, pieceCount, type Site } from "./cover.js";
import { degreesOf, Sampler, type Subject } from "./sampler.js";

/** Bisection ends once the rules agree to this share of the integral of the integrand's size. */
const TOLERANCE = 1e-7;
/** An integrand that is no polynomial is sampled on at least so many pieces, lest both rules miss a narrow feature. */
const LEAST_PIECES = 32;
/** Bisection ends once it has sampled so many points. */
const POINT_BUDGET = 100_000;
/** The first cell of a new batch counts so many times, since the bases are tabulated for it. */
const TABULATION_COST = 10;
/** A round bisects the pieces whose error is at least this share of the largest. */
const BISECTED_SHARE = 0.25;
/** Up to so many pieces, a polynomial gets more points than it needs, as its size is no polynomial. */
const FEW_PIECES = 2000;

/** An integral, with what is needed to differentiate it. */
export interface Integral {
  readonly components: readonly number[];
  /** The integral of the integrand's length. */
  readonly size: number;
  /** The integral of 1. */
  readonly measure: number;
  /** An estimate of the error of the quadrature. */
  readonly error: number;
  /** Adds the derivative of direction·components by the free unknowns to `load`. */
  addLoad(direction: readonly number[], load: Float64Array): void;
}

/** A batch with its rule, and the integrals over each of its cells. */
interface Integrated extends Batch {
  readonly degrees: readonly number[];
  /** For each cell: the components, then the size and the measure. */
  readonly sums: Float64Array;
  readonly errors: Float64Array;
  /** 1 for the cells whose piece was bisected, and no longer counts. */
  readonly replaced: Uint8Array;
}

function isPolynomial({ solution, densityOn }: Subject, site: Site): boolean {
  const { inputs, formula } = densityOn(site.boundary);
  const regions = solution.space.mesh.domain.regions[site.region];
  const data = inputs.flatMap(({ terms, offset }) => [offset, ...terms.map(({ coefficient }) => coefficient)]);
  return (!formula || formula.affine === true) && data.every((entry) => typeof inRegion(entry, regions) === "number");
}

/** The error for a sampled value that is not a number. */
export function notFinite({ inputs, values }: Sampler, point: number): InputError {
  inputs.locate();
  const place = inputs.coordinates.subarray(4 * point, 4 * point + inputs.geometry.normal.length + 1);
  return new InputError(`the expression is ${values[0][point]} at ${formatPlace(place)}`);
}

function applyRule(subject: Subject, { site, piece, cells }: Batch, degrees: readonly number[]): Float64Array {
  const { points, weights } = piece.rule(degrees);
  const sampler = new Sampler(subject, site, points);
  const { values } = sampler;
  const width = values.length + 2;
  const sums = new Float64Array(cells.length * width);
  for (let k = 0; k < cells.length; k++) {
    sampler.sample(cells[k]);
    const inCell = sampler.weightsIn(weights);
    for (let p = 0; p < weights.length; p++) {
      const weight = inCell[p];
      const length = sampler.lengthAt(p);
      if (!Number.isFinite(length)) throw notFinite(sampler, p);
      for (let c = 0; c < values.length; c++) sums[k * width + c] += weight * values[c][p];
      sums[k * width + width - 2] += weight * length;
      sums[k * width + width - 1] += weight;
    }
  }
  return sums;
}

function integrateBatch(subject: Subject, batch: Batch, isSmall: boolean): Integrated {
  const ofFields = degreesOf(subject.solution, subject.densityOn(batch.site.boundary));
  // The factor of a body of revolution has a degree of at most 2 in space.
  const own = ofFields.with(-1, (ofFields.at(-1) ?? 0) + (subject.solution.space.mesh.domain.symmetry ? 2 : 0));
  const errors = new Float64Array(batch.cells.length);
  const replaced = new Uint8Array(batch.cells.length);
  if (isPolynomial(subject, batch.site)) {
    const degrees = own.map((degree) => (isSmall ? degree + 2 : degree));
    return { ...batch, degrees, sums: applyRule(subject, batch, degrees), errors, replaced };
  }
  const degrees = own.map((degree) => Math.max(2 * degree, isSmall ? 6 : 2));
  const sums = applyRule(subject, batch, degrees);
  const lowerDegrees = degrees.map((degree) => degree - 2);
  const check = applyRule(subject, batch, lowerDegrees);
  const width = sums.length / errors.length;
  for (let k = 0; k < errors.length; k++) {
    for (let c = 0; c < width - 2; c++) errors[k] += Math.abs(sums[k * width + c] - check[k * width + c]);
  }
  return { ...batch, degrees, sums, errors, replaced };
}

function childrenOf({ site, piece, cells }: Batch): Batch[] {
  return piece.children().map((child) => ({ site, piece: child, cells }));
}

function totalsOf(batches: readonly Integrated[], width: number): { sums: number[]; error: number; worst: number } {
  const totals = { sums: new Array<number>(width).fill(0), error: 0, worst: 0 };
  for (const { sums, errors, replaced } of batches) {
    for (let k = 0; k < errors.length; k++) {
      if (replaced[k]) continue;
      for (let c = 0; c < width; c++) totals.sums[c] += sums[k * width + c];
      totals.error += errors[k];
      totals.worst = Math.max(totals.worst, errors[k]);
    }
  }
  return totals;
}

/** Bisects the pieces with the largest errors, and adds their children to `batches`. */
function bisectWorst(subject: Subject, batches: Integrated[], width: number, isSmall: boolean): void {
  let budget = POINT_BUDGET;
  while (budget > 0) {
    const { sums, error, worst } = totalsOf(batches, width);
    if (error <= TOLERANCE * sums[width - 2]) return;
    for (const batch of [...batches]) {
      const { piece, degrees, errors, replaced } = batch;
      const cells: number[] = [];
      for (let k = 0; k < errors.length && budget > 0; k++) {
        if (replaced[k] || errors[k] < BISECTED_SHARE * worst) continue;
        replaced[k] = 1;
        cells.push(batch.cells[k]);
        const points = piece.children().length * piece.rule(degrees).weights.length;
        budget -= cells.length === 1 ? TABULATION_COST * points : points;
      }
      if (cells.length === 0) continue;
      for (const child of childrenOf({ ...batch, cells })) batches.push(integrateBatch(subject, child, isSmall));
    }
  }
}

/** Bisects all pieces on which the density is no polynomial, until there are enough. */
function withEnoughPieces(subject: Subject, batches: readonly Batch[]): readonly Batch[] {
  if (pieceCount(batches) >= LEAST_PIECES) return batches;
  const finer = batches.flatMap((batch) => (isPolynomial(subject, batch.site) ? [batch] : childrenOf(batch)));
  return finer.length > batches.length ? withEnoughPieces(subject, finer) : batches;
}

/** Integrates a density over batches of pieces. */
export function integrate(subject: Subject, pieces: readonly Batch[], components: number): Integral {
  const isSmall = pieceCount(pieces) <= FEW_PIECES;
  const batches = withEnoughPieces(subject, pieces).map((batch) => integrateBatch(subject, batch, isSmall));
  bisectWorst(subject, batches, components + 2, isSmall);
  const { sums, error } = totalsOf(batches, components + 2);
  return {
    components: sums.slice(0, components),
    size: sums[components],
    measure: sums[components + 1],
    error,
    addLoad(direction, load) {
      for (const { site, piece, cells, degrees, replaced } of batches) {
        if (!replaced.includes(0)) continue;
        const { points, weights } = piece.rule(degrees);
        const sampler = new Sampler(subject, site, points);
        for (let k = 0; k < cells.length; k++) {
          if (!replaced[k]) sampler.addLoad(cells[k], weights, direction, true, load);
        }
      }
    },
  };
}
