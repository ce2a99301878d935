// The numbering on which meshes and elements rest. Vertex 0 of a simplex is the origin, and vertex i the i-th unit
// vector. An entity is named by its mask, the bit set of its vertices, and has the index mask − 1:
//
//     vertices        indices of the entities      mask   entity
//
//     2               3                            001    0  vertex 0
//     | \             | \                          010    1  vertex 1
//     |   \           4   5                        011    2  edge 01
//     |     \         | 6   \                      100    3  vertex 2
//     0 ----- 1       0 - 2 - 1                    101    4  edge 02
//                                                  110    5  edge 12
//                                                  111    6  the triangle
//
// An entity of a prism is a pair of an entity i of the time interval and an entity j of the simplex. It has the index
// i n + j, where the simplex has n entities. Over an interval, n = 3:
//
//     t
//     ^   3 --- 5 --- 4      i = 1: the end of the interval
//     |   |           |
//     |   6     8     7      i = 2: the whole interval
//     |   |           |
//     |   0 --- 2 --- 1      i = 0: its start
//     +-----------------> x
import { cartesianProduct, factorial, maskMembers, range } from "../util/combinatorics.js";
import { unitVector } from "../util/small-matrix.js";

/** The map ξ ↦ origin + Σⱼ ξⱼ axes[j]. */
export interface AffineMap {
  /** The image of ξ = 0. */
  readonly origin: readonly number[];
  /** The images of the unit vectors, less the origin. */
  readonly axes: readonly (readonly number[])[];
}

/** A vertex, edge, face, … of a reference cell, with the map from its own reference cell onto it. */
export interface ReferenceEntity extends AffineMap {
  /** For each factor of the cell, the bit set of the vertices that span the entity there. */
  readonly masks: readonly number[];
  /** The dimension of the entity in each factor. */
  readonly factors: readonly number[];
  readonly dimension: number;
  /** The entities that lie in this one, itself included. */
  readonly closure: readonly number[];
}

/**
 * A product of unit simplices: `[1, d]` is the prism, `[d + 1]` the space-time simplex. Vertex 0 of a factor is its
 * origin and vertex i its i-th unit vector. The coordinates of the factors are concatenated, so time comes first.
 */
export interface ReferenceCell {
  readonly factors: readonly number[];
  readonly dimension: number;
  /** The volume of the cell. */
  readonly measure: number;
  /**
   * All entities, ordered by their masks with the last factor running fastest. In a simplex, entity `mask − 1` has the
   * vertex set `mask`. The last entity is the cell itself.
   */
  readonly entities: readonly ReferenceEntity[];
  /** The indices of the entities of dimension 0. */
  readonly vertices: readonly number[];
  /** The indices of the entities of dimension `dimension − 1`. */
  readonly facets: readonly number[];
}

/** A point given by a cell and the reference coordinates in it. */
export interface CellPoint {
  /** The index of the cell in its mesh. */
  readonly cell: number;
  /** The coordinates of the point in the reference cell. */
  readonly reference: Float64Array;
}

/** Whether a cell is a single simplex, and no product of several. */
export function isSimplex({ factors }: Pick<ReferenceCell, "factors">): boolean {
  return factors.length === 1;
}

/** Whether a space-time cell is a prism, an interval times a simplex, rather than a simplex. */
export function isPrism({ factors }: Pick<ReferenceCell, "factors">): boolean {
  return factors.length === 2;
}

/** The centroid of a reference cell. */
export function centreOf({ factors }: ReferenceCell): number[] {
  return factors.flatMap((n) => range(n).map(() => 1 / (n + 1)));
}

/** The images of points under an affine map. Points are stored one after the other. */
export function mapPoints(map: AffineMap, points: ArrayLike<number>, count: number): Float64Array {
  const from = map.axes.length;
  const to = map.origin.length;
  const images = new Float64Array(count * to);
  for (let p = 0; p < count; p++) {
    for (let i = 0; i < to; i++) {
      let value = map.origin[i];
      for (let j = 0; j < from; j++) value += points[p * from + j] * map.axes[j][i];
      images[p * to + i] = value;
    }
  }
  return images;
}

/** The product of affine maps, each acting on its own coordinates. */
export function productMap(maps: readonly AffineMap[]): AffineMap {
  const padded = (own: number, axis: readonly number[]): number[] =>
    maps.flatMap((map, factor) => (factor === own ? axis : map.origin.map(() => 0)));
  return {
    origin: maps.flatMap((map) => map.origin),
    axes: maps.flatMap((map, factor) => map.axes.map((axis) => padded(factor, axis))),
  };
}

/** The map from the unit simplex onto the simplex with these corners. */
export function simplexMap([origin, ...others]: readonly (readonly number[])[]): AffineMap {
  return { origin, axes: others.map((corner) => corner.map((value, i) => value - origin[i])) };
}

function buildCell(factors: readonly number[]): ReferenceCell {
  const allMasks = cartesianProduct(factors.map((n) => range(2 ** (n + 1) - 1).map((i) => i + 1)));
  const entities = allMasks.map((masks): ReferenceEntity => {
    const faces = masks.map((mask, f) => simplexMap(maskMembers(mask).map((v) => unitVector(factors[f], v - 1))));
    const map = productMap(faces);
    const liesInside = (other: readonly number[]): boolean => other.every((mask, f) => (mask & ~masks[f]) === 0);
    const closure = range(allMasks.length).filter((e) => liesInside(allMasks[e]));
    return { ...map, masks, factors: faces.map((face) => face.axes.length), dimension: map.axes.length, closure };
  });
  const dimension = factors.reduce((total, n) => total + n, 0);
  const ofDimension = (n: number): number[] => range(entities.length).filter((e) => entities[e].dimension === n);
  const measure = factors.reduce((product, n) => product / factorial(n), 1);
  return { factors, dimension, measure, entities, vertices: ofDimension(0), facets: ofDimension(dimension - 1) };
}

const cells = new Map<string, ReferenceCell>();

/** The product of unit simplices of these dimensions. Equal factors give the same object. */
export function referenceCell(factors: readonly number[]): ReferenceCell {
  const key = factors.join();
  const cell = cells.get(key) ?? buildCell([...factors]);
  cells.set(key, cell);
  return cell;
}
