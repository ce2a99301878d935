import { SettingKey } from "../input/setting-keys.js";
import { factorial, permutations, range } from "../util/combinatorics.js";
import { createDomain } from "./create-domain.js";
import type { Domain } from "./domain.js";
import { InputError } from "../input/errors.js";

/** Checking a domain takes about 200 bytes a cell. */
const MAX_CELLS = 2e7;

function checkedDivisions(
  box: readonly (readonly number[])[],
  given: readonly number[] | undefined,
): readonly number[] {
  if (box.length < 1 || box.length > 3)
    throw new InputError(`a box has 1, 2 or 3 sides, not ${box.length}`, SettingKey.box);
  const lengths = box.map((side) => (side.length === 2 ? side[1] - side[0] : NaN));
  const bad = lengths.findIndex((length) => !(length > 0 && Number.isFinite(length)));
  if (bad >= 0) throw new InputError(`[${box[bad].join(", ")}] is no interval [lower, upper]`, SettingKey.box);
  const divisions = given ?? lengths.map((length) => Math.round(length / Math.min(...lengths)));
  if (divisions.length !== box.length || !divisions.every((n) => Number.isInteger(n) && n > 0)) {
    throw new InputError(
      `expected ${box.length} positive integers, but got [${divisions.join(", ")}]`,
      SettingKey.divisions,
    );
  }
  const cellCount = divisions.reduce((product, n) => product * n, factorial(box.length));
  if (cellCount > MAX_CELLS) {
    throw new InputError(`the box would have ${cellCount} cells, but the limit is ${MAX_CELLS}`, SettingKey.divisions);
  }
  return divisions;
}

/**
 * A box as a Kuhn mesh: a grid whose cubes are each cut into d! simplices round the diagonal in direction (1, …, 1).
 * Its boundaries are `xmin`, `xmax`, `ymin`, and so on.
 *
 * @param box - The interval [lower, upper] along each of 1, 2 or 3 axes.
 * @param divisions - The number of grid cells along each axis. By default the fewest that are nearly cubes.
 *
 * @example
 * ```ts
 * import { boxDomain } from "st-fem/core";
 *
 * const channel = boxDomain([[0, 4], [0, 1]], [8, 2]);
 * console.log(channel.cellCount); // 32 triangles
 * ```
 */
export function boxDomain(box: readonly (readonly number[])[], divisions?: readonly number[]): Domain {
  const counts = checkedDivisions(box, divisions);
  const dimension = box.length;
  const axes = range(dimension);
  const strides = range(dimension + 1).map((axis) => counts.slice(0, axis).reduce((stride, n) => stride * (n + 1), 1));
  const position = (vertex: number, axis: number): number => Math.floor(vertex / strides[axis]) % (counts[axis] + 1);
  // A Kuhn simplex is a path along the edges of a grid cube, from its lowest corner to its highest. The paths differ in
  // the order in which they take the axes.
  const paths = permutations(axes);

  const vertices = new Float64Array(strides[dimension] * dimension);
  const cells = new Int32Array(counts.reduce((product, n) => product * n, paths.length * (dimension + 1)));
  const sides = range(2 * dimension).map((): number[] => []);
  let filled = 0;
  for (let vertex = 0; vertex < strides[dimension]; vertex++) {
    for (const axis of axes) {
      const [lower, upper] = box[axis];
      const fraction = position(vertex, axis) / counts[axis];
      vertices[vertex * dimension + axis] = fraction === 1 ? upper : lower + fraction * (upper - lower);
    }
    if (axes.some((axis) => position(vertex, axis) === counts[axis])) continue;
    for (const path of paths) {
      const first = filled;
      cells[filled++] = vertex;
      for (const axis of path) {
        cells[filled] = cells[filled - 1] + strides[axis];
        filled++;
      }
      // Only the facets without the last or without the first vertex lie on sides of the grid cube.
      const firstAxis = path[0];
      const lastAxis = path[dimension - 1];
      if (position(vertex, lastAxis) === 0) sides[2 * lastAxis].push(...cells.subarray(first, filled - 1));
      if (position(vertex, firstAxis) === counts[firstAxis] - 1) {
        sides[2 * firstAxis + 1].push(...cells.subarray(first + 1, filled));
      }
    }
  }
  const nameOf = (side: number): string => "xyz"[Math.floor(side / 2)] + (side % 2 === 0 ? "min" : "max");
  const named = sides.map((facets, side) => [nameOf(side), Int32Array.from(facets)]);
  return createDomain({ dimension, vertices, cells, boundaries: Object.fromEntries(named) });
}

/**
 * The unit box in 1, 2 or 3 dimensions, as d! Kuhn simplices.
 *
 * @example
 * ```ts
 * import { unitBox } from "st-fem/core";
 *
 * for (const d of [1, 2, 3]) console.log(unitBox(d).cellCount, unitBox(d).boundaries);
 * ```
 */
export function unitBox(dimension: number): Domain {
  return boxDomain(range(dimension).map(() => [0, 1]));
}

/** The interval (0, 1) as one cell, with the boundaries `xmin` and `xmax`. */
export const unitInterval = (): Domain => unitBox(1);
/** The square (0, 1)² as two triangles, with the boundaries `xmin`, `xmax`, `ymin` and `ymax`. */
export const unitSquare = (): Domain => unitBox(2);
/** The cube (0, 1)³ as six tetrahedra, with the boundaries `xmin` to `zmax`. */
export const unitCube = (): Domain => unitBox(3);

/**
 * (−1, 1)² without the quarter x > 0, y < 0, as six triangles. The two sides at the origin are `reentrant`; the others
 * are `xmin`, `xmax`, `ymin` and `ymax`.
 *
 * @example
 * ```ts
 * import { lShape } from "st-fem/core";
 *
 * const domain = lShape();
 * console.log(domain.measure, domain.cellCount); // 3 6
 * ```
 */
export function lShape(): Domain {
  // 5 - 6 - 7
  // | / | / |
  // 2 - 3 - 4
  // | / |
  // 0 - 1
  return createDomain({
    dimension: 2,
    vertices: Float64Array.of(-1, -1, 0, -1, -1, 0, 0, 0, 1, 0, -1, 1, 0, 1, 1, 1),
    cells: Int32Array.of(0, 1, 3, 0, 2, 3, 2, 3, 6, 2, 5, 6, 3, 4, 7, 3, 6, 7),
    boundaries: {
      xmin: Int32Array.of(0, 2, 2, 5),
      xmax: Int32Array.of(4, 7),
      ymin: Int32Array.of(0, 1),
      ymax: Int32Array.of(5, 6, 6, 7),
      reentrant: Int32Array.of(1, 3, 3, 4),
    },
  });
}
