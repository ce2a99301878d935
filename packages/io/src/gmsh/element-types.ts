import { latticeSize } from "../lattice.js";
import type { Scanner } from "./scanner.js";

/** A kind of Gmsh element. Its corners are its first nodes. */
export interface ElementType {
  readonly dimension: number;
  readonly corners: number;
  readonly nodes: number;
}

interface Shape {
  readonly dimension: number;
  readonly corners: number;
  readonly edges: number;
  /** The number of nodes of a complete element of this order. */
  nodes(order: number): number;
  /** Gmsh's type numbers, from order 1 on. */
  readonly complete: readonly number[];
  /** The same for elements that have nodes on their edges only. */
  readonly incomplete: readonly number[];
}

const SHAPES: Readonly<Record<string, Shape>> = {
  point: { dimension: 0, corners: 1, edges: 0, nodes: () => 1, complete: [15], incomplete: [] },
  line: {
    dimension: 1,
    corners: 2,
    edges: 1,
    nodes: (order) => order + 1,
    complete: [1, 8, 26, 27, 28, 62, 63, 64, 65, 66],
    incomplete: [],
  },
  triangle: {
    dimension: 2,
    corners: 3,
    edges: 3,
    nodes: (order) => latticeSize([2], [order]),
    complete: [2, 9, 21, 23, 25, 42, 43, 44, 45, 46],
    incomplete: [2, 9, 20, 22, 24, 52, 53, 54, 55, 56],
  },
  quadrilateral: {
    dimension: 2,
    corners: 4,
    edges: 4,
    nodes: (order) => (order + 1) ** 2,
    complete: [3, 10, 36, 37, 38, 47, 48, 49, 50, 51],
    incomplete: [3, 16, 39, 40, 41, 57, 58, 59, 60, 61],
  },
  tetrahedron: {
    dimension: 3,
    corners: 4,
    edges: 6,
    nodes: (order) => latticeSize([3], [order]),
    complete: [4, 11, 29, 30, 31, 71, 72, 73, 74, 75],
    incomplete: [4, 11, 137, 32, 33, 79, 80, 81, 82, 83],
  },
  pyramid: {
    dimension: 3,
    corners: 5,
    edges: 8,
    nodes: (order) => ((order + 1) * (order + 2) * (2 * order + 3)) / 6,
    complete: [7, 14, 118, 119, 120, 121, 122, 123, 124],
    incomplete: [7, 19, 125, 126, 127, 128, 129, 130, 131],
  },
  prism: {
    dimension: 3,
    corners: 6,
    edges: 9,
    nodes: (order) => latticeSize([2, 1], [order, order]),
    complete: [6, 13, 90, 91, 106, 107, 108, 109, 110],
    incomplete: [6, 18, 111, 112, 113, 114, 115, 116, 117],
  },
  hexahedron: {
    dimension: 3,
    corners: 8,
    edges: 12,
    nodes: (order) => (order + 1) ** 3,
    complete: [5, 12, 92, 93, 94, 95, 96, 97, 98],
    incomplete: [5, 17, 99, 100, 101, 102, 103, 104, 105],
  },
};

const TYPES = new Map<number, ElementType>();
for (const { dimension, corners, edges, nodes, complete, incomplete } of Object.values(SHAPES)) {
  complete.forEach((type, i) => TYPES.set(type, { dimension, corners, nodes: nodes(i + 1) }));
  incomplete.forEach((type, i) => TYPES.set(type, { dimension, corners, nodes: corners + i * edges }));
}

/** Reads the number of an element type, and refuses one that we cannot turn into simplices. */
export function readElementType(scanner: Scanner): ElementType {
  const number = scanner.int();
  const type = TYPES.get(number);
  if (type) return type;
  throw scanner.error(`the element type ${number} has none of these shapes: ${Object.keys(SHAPES).join(", ")}`);
}
