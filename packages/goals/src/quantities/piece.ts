// The part of a reference cell over which a quantity is taken.
//
// Time varies only in the first factor of a cell: the interval of a prism, or the whole of a simplex. So a cut at a time
// cuts that factor into simplices and leaves the others whole, and one algorithm serves both kinds of cell.
import { mapPoints, type ReferenceCell, referenceCell } from "@st/core";
import { cartesianProduct, maskMembers, productMap, range, simplexMap, unitVector } from "@st/core/internal";
import { type Quadrature, quadrature } from "@st/elements";
import { memo } from "@st/fosls/internal";

/** Times that differ by less than this share are one, so that round-off leaves no slivers. */
export const SAME_TIME = 1e-14;

type Point = readonly number[];

function between(a: Point, b: Point, share: number): Point {
  return a.map((start, i) => start + share * (b[i] - start));
}

/** The two halves of a simplex, by its longest edge. A point stays whole. */
function bisect(corners: readonly Point[]): (readonly Point[])[] {
  const edges = corners.flatMap((_, b) => range(b).map((a) => [a, b]));
  if (edges.length === 0) return [corners];
  const length = ([a, b]: number[]): number => Math.hypot(...corners[a].map((start, i) => corners[b][i] - start));
  const [a, b] = edges.reduce((longest, edge) => (length(edge) > length(longest) ? edge : longest));
  const middle = between(corners[a], corners[b], 0.5);
  return [corners.with(a, middle), corners.with(b, middle)];
}

/** The points of the unit n-simplex whose coordinates are multiples of 1 / divisions. */
function simplexLattice(n: number, divisions: number): number[][] {
  return cartesianProduct(range(n).map(() => range(divisions + 1)))
    .filter((steps) => steps.reduce((total, step) => total + step, 0) <= divisions)
    .map((steps) => steps.map((step) => step / divisions));
}

/** A product of simplices inside a reference cell. It keeps its rules, so that cells share their tabulated bases. */
export class Piece {
  /** For each factor of the cell, the corners of a simplex in it. */
  private readonly corners: readonly (readonly Point[])[];
  /** Its share of the cell or facet that it lies in. For a section at one time, that share per time. */
  private readonly share: number;
  private readonly rules = new Map<string, Quadrature>();
  private readonly lattices = new Map<string, Float64Array>();
  private parts: Piece[] | undefined;

  constructor(corners: readonly (readonly Point[])[], share: number) {
    this.corners = corners;
    this.share = share;
  }

  /** A Gauss rule in the cell's coordinates. Times the scale of the cell or facet, its weights are physical. */
  rule(degrees: readonly number[]): Quadrature {
    return memo(this.rules, degrees.join(), () => {
      const { points, weights } = quadrature(referenceCell(this.dimensions()), degrees);
      return { points: this.intoCell(points, weights.length), weights: weights.map((weight) => weight * this.share) };
    });
  }

  /** Evenly spaced points in the cell's coordinates, corners included, with so many divisions in each factor. */
  lattice(divisions: readonly number[]): Float64Array {
    return memo(this.lattices, divisions.join(), () => {
      const points = cartesianProduct(this.dimensions().map((n, factor) => simplexLattice(n, divisions[factor])));
      return this.intoCell(points.flat(2), points.length);
    });
  }

  /** The pieces that bisecting each factor gives. A point is its own only child. */
  children(): readonly Piece[] {
    return (this.parts ??= this.halves(this.corners.map(() => true)));
  }

  /** The pieces that bisecting only the chosen factors gives. */
  halves(chosen: readonly boolean[]): Piece[] {
    const halves = cartesianProduct(
      this.corners.map((corners, factor) => (chosen[factor] ? bisect(corners) : [corners])),
    );
    return halves.map((corners) => new Piece(corners, this.share / halves.length));
  }

  private dimensions(): number[] {
    return this.corners.map((corners) => corners.length - 1);
  }

  private intoCell(points: ArrayLike<number>, count: number): Float64Array {
    return mapPoints(productMap(this.corners.map(simplexMap)), points, count);
  }
}

/** A simplex in the first factor of a cell, with the time at each corner. */
interface TimedSimplex {
  readonly corners: readonly Point[];
  readonly times: readonly number[];
  readonly share: number;
}

/** Simplices that tile the part of a simplex before a time (`side` −1) or after it (`side` 1). */
function clip({ corners, times: given, share }: TimedSimplex, time: number, side: number): TimedSimplex[] {
  const times = given.map((t) => (Math.abs(t - time) <= SAME_TIME * time ? time : t));
  const kept = times.findIndex((t) => side * (t - time) > 0);
  const dropped = times.findIndex((t) => side * (t - time) < 0);
  if (kept < 0) return [];
  if (dropped < 0) return [{ corners, times, share }];
  // Split the simplex where an edge crosses the time. Each part has fewer such edges.
  const along = (time - times[kept]) / (times[dropped] - times[kept]);
  const crossing = between(corners[kept], corners[dropped], along);
  const partWithout = (corner: number, part: number): TimedSimplex[] =>
    clip({ corners: corners.with(corner, crossing), times: times.with(corner, time), share: share * part }, time, side);
  return [...partWithout(dropped, along), ...partWithout(kept, 1 - along)];
}

/** Simplices that tile the section at a time. It is seen from before, but at time 0 from after. */
function section(simplex: TimedSimplex, time: number): Omit<TimedSimplex, "times">[] {
  return clip(simplex, time, time > 0 ? -1 : 1).flatMap(({ corners, times, share }) => {
    const base = corners.filter((_, corner) => times[corner] === time);
    if (base.length < corners.length - 1) return [];
    // The volume of a cone is its base times its height, up to the factor that the reference measures hold.
    const height = Math.max(...times) - Math.min(...times);
    return [{ corners: base, share: share / height }];
  });
}

function cornersOf({ entities, factors }: ReferenceCell, entity: number): Point[][] {
  return entities[entity].masks.map((mask, f) => maskMembers(mask).map((vertex) => unitVector(factors[f], vertex - 1)));
}

const wholePieces = new WeakMap<object, Piece>();

/** All of a reference cell, or of one of its facets. */
export function wholePiece(cell: ReferenceCell, entity: number): Piece {
  return memo(wholePieces, cell.entities[entity], () => new Piece(cornersOf(cell, entity), 1));
}

/**
 * The pieces of a cell or a lateral facet between two times, or at one time if they are equal. `vertexTimes` belong to the
 * vertices of the cell's first factor.
 */
export function cutPieces(
  cell: ReferenceCell,
  entity: number,
  vertexTimes: ArrayLike<number>,
  from: number,
  to: number,
): Piece[] {
  const [corners, ...otherFactors] = cornersOf(cell, entity);
  const times = maskMembers(cell.entities[entity].masks[0]).map((vertex) => vertexTimes[vertex]);
  const whole = { corners, times, share: 1 };
  const parts = from === to ? section(whole, to) : clip(whole, to, -1).flatMap((part) => clip(part, from, 1));
  return parts.map((part) => new Piece([part.corners, ...otherFactors], part.share));
}
