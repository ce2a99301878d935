import { InputError } from "@st/core";
import { formatNames, range } from "@st/core/internal";
import type { Quantity, Solution } from "@st/fosls";
import { extent } from "./plane.js";
import type { Section } from "./section.js";

/** A function on a section that is linear on each of some triangles. */
export interface Triangles {
  /** Two coordinates a vertex. */
  readonly points: Float64Array;
  /** One value a vertex. */
  readonly values: Float64Array;
  /** Three vertices a triangle. */
  readonly indices: Uint32Array;
}

/** The columns and the rows of an image that fills the bounds of a section. */
export type Pixels = readonly [number, number];

/** Which values of a solution to show. */
export interface FieldChoice {
  /** The name of a field or an output. By default it is the first field. */
  readonly quantity?: string;
  /**
   * The number of a component, from 0, and by rows in a matrix. By default a quantity with several components is shown
   * by its Euclidean norm.
   */
  readonly component?: number;
}

/** Cells are cut into pieces of at most this share of the section's sides, on which a polynomial looks linear. */
const PIECE = 1 / 96;

/** Finds the quantity that was chosen. */
export function chosenQuantity({ quantities }: Solution, { quantity: name, component = 0 }: FieldChoice): Quantity {
  const quantity = name === undefined ? quantities[0] : quantities.find((known) => known.name === name);
  if (!quantity) {
    const known = formatNames(quantities.map((each) => each.name));
    throw new InputError(`there is no quantity ${JSON.stringify(name)}; there are: ${known}`);
  }
  if (range(quantity.components).includes(component)) return quantity;
  throw new InputError(`${quantity.name} has the components 0 to ${quantity.components - 1}, but not ${component}`);
}

/** Whether the box round a polygon holds the centre of a pixel. */
function isVisible({ bounds, starts, points }: Section, polygon: number, pixels: Pixels): boolean {
  return bounds.every(([low, high], i) => {
    const ends = extent(points, 2 * starts[polygon] + i, 2, 2 * starts[polygon + 1]);
    const [from, to] = ends.map((end) => ((end - low) / (high - low)) * pixels[i] - 0.5);
    return Math.ceil(from - 1e-6) <= to + 1e-6;
  });
}

/** Appends a grid of points on a quadrilateral whose corners have `size` coordinates each. */
function pushGrid(target: number[], source: Float64Array, size: number, corners: number[], [m, n]: number[]): void {
  const [a, b, c, d] = corners.map((corner) => corner * size);
  for (let j = 0; j <= n; j++) {
    for (let i = 0; i <= m; i++) {
      for (let k = 0; k < size; k++) {
        const lower = source[a + k] + (i / m) * (source[b + k] - source[a + k]);
        const upper = source[d + k] + (i / m) * (source[c + k] - source[d + k]);
        target.push(lower + (j / n) * (upper - lower));
      }
    }
  }
}

/** Covers each polygon by a fan of quadrilaterals, of which the last may be a triangle, and each of those by a grid. */
function triangulate(
  section: Section,
  piece: number,
  pixels: Pixels | undefined,
  valuesAt: (cell: number, references: number[], count: number) => Iterable<number>,
): Triangles {
  const { bounds, starts, cells } = section;
  const size = (2 * section.references.length) / section.points.length;
  const [points, values, indices]: number[][] = [[], [], []];
  const gap = (p: number, q: number, i: number): number =>
    Math.abs(section.points[2 * p + i] - section.points[2 * q + i]) / (bounds[i][1] - bounds[i][0]);
  const pieces = (p: number, q: number): number => Math.ceil(Math.max(gap(p, q, 0), gap(p, q, 1)) / piece) || 1;
  for (let polygon = 0; polygon < section.count; polygon++) {
    if (pixels && !isVisible(section, polygon, pixels)) continue;
    const [a, last] = [starts[polygon], starts[polygon + 1] - 1];
    for (let b = a + 1; b < last; b += 2) {
      const [c, d] = [b + 1, b + 2 <= last ? b + 2 : a];
      const [m, n] = [Math.max(pieces(a, b), pieces(d, c)), Math.max(pieces(a, d), pieces(b, c))];
      for (let k = 0; k < m * n; k++) {
        const v = values.length + k + Math.floor(k / m);
        indices.push(v, v + 1, v + m + 2, v, v + m + 2, v + m + 1);
      }
      const references: number[] = [];
      pushGrid(references, section.references, size, [a, b, c, d], [m, n]);
      pushGrid(points, section.points, 2, [a, b, c, d], [m, n]);
      for (const value of valuesAt(cells[polygon], references, (m + 1) * (n + 1))) values.push(value);
    }
  }
  return { points: Float64Array.from(points), values: Float64Array.from(values), indices: Uint32Array.from(indices) };
}

/** A quantity on a section of the solution's mesh. With `pixels`, cells too small to show in that image are skipped. */
export function fieldTriangles(
  solution: Solution,
  section: Section,
  choice: FieldChoice = {},
  pixels?: Pixels,
): Triangles {
  const { name, components } = chosenQuantity(solution, choice);
  const { component } = choice;
  // Pieces smaller than a pixel would not show.
  const piece = pixels ? Math.max(PIECE, 1 / Math.max(...pixels)) : PIECE;
  return triangulate(section, piece, pixels, (cell, references, count) => {
    const values = solution.sample(name, cell, Float64Array.from(references));
    if (components === 1) return values;
    return range(count).map((p) => {
      const entries = values.subarray(p * components, (p + 1) * components);
      return component === undefined ? Math.hypot(...entries) : entries[component];
    });
  });
}

/** A function with one value for each cell of the mesh, such as the error indicators. */
export function cellTriangles(section: Section, values: ArrayLike<number>, pixels?: Pixels): Triangles {
  return triangulate(section, Infinity, pixels, (cell, _, count) => range(count).fill(values[cell]));
}
