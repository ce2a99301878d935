// A field is stored by its physical values at the lattice points of each cell. They determine it, and unlike its
// coefficients they mean the same whatever basis an element has in a later release.
import { type CellPoint, type Element, InputError } from "@st/core";
import { formatNames, pullBack, range } from "@st/core/internal";
import { Solution, type Space, type Value } from "@st/fosls";
import { tablesOf } from "@st/fosls/internal";
import { latticeBasis, latticePoints, latticeSize } from "../lattice.js";
import { demand, type Unpacked } from "./container.js";
import type { StoredCells } from "./stored-cells.js";

/** A piecewise polynomial field. */
export interface StoredField {
  readonly name: string;
  readonly rank: number;
  /** In each factor of the reference cell. */
  readonly degrees: readonly number[];
  /** `values[(cell * points + point) * components + component]`. */
  readonly values: Float64Array;
}

/** Far above the degree of any element. */
const MAX_DEGREE = 32;

/** The fields of a solution, without its outputs. */
export function storeFields(solution: Solution): StoredField[] {
  const { mesh, elements } = solution.space;
  return [...tablesOf(solution.space).formulation.fields.values()].map(({ name, rank }) => {
    const { degrees } = elements[name];
    const points = latticePoints(mesh.reference.factors, degrees);
    const size = (points.length / mesh.reference.dimension) * mesh.domain.dimension ** rank;
    const values = new Float64Array(mesh.cellCount * size);
    for (let cell = 0; cell < mesh.cellCount; cell++) values.set(solution.sample(name, cell, points), cell * size);
    return { name, rank, degrees, values };
  });
}

/** Checks and reads the fields of a file. */
export function loadFields({ header, array }: Unpacked, { reference, cellCount }: StoredCells): StoredField[] {
  demand(Array.isArray(header.fields), "it lists no fields");
  return header.fields.map((field) => {
    const { name, rank, degrees } = field ?? {};
    const possible = (degree: number): boolean => Number.isInteger(degree) && degree >= 0 && degree <= MAX_DEGREE;
    const fitting = Array.isArray(degrees) && degrees.length === reference.factors.length && degrees.every(possible);
    demand(typeof name === "string" && [0, 1, 2].includes(rank) && fitting, "a field is incomplete");
    const length = cellCount * latticeSize(reference.factors, degrees) * (reference.dimension - 1) ** rank;
    return { name, rank, degrees, values: array(`fields.${name}`, "float64", length) };
  });
}

/** The value of a field at a point of a cell. */
export function fieldValue(
  { rank, degrees, values }: StoredField,
  cells: StoredCells,
  { cell, reference }: CellPoint,
): Value {
  const d = cells.reference.dimension - 1;
  const basis = latticeBasis(cells.reference.factors, degrees, reference);
  const component = (c: number): number =>
    basis.reduce((sum, weight, p) => sum + weight * values[(cell * basis.length + p) * d ** rank + c], 0);
  const row = (i: number): number[] => range(d).map((j) => component(i * d + j));
  return rank === 0 ? component(0) : rank === 1 ? row(0) : range(d).map(row);
}

/** The matrix, by rows, of an element's functionals in terms of reference values at the lattice points. */
function functionalRows({ cell, functionals, components }: Element, degrees: readonly number[]): Float64Array[] {
  const n = cell.dimension;
  return functionals.flatMap(({ count, pointCount, points, weights }) => {
    const bases = range(pointCount).map((p) =>
      latticeBasis(cell.factors, degrees, points.subarray(p * n, (p + 1) * n)),
    );
    return range(count).map((i) =>
      new Float64Array(bases[0].length * components).map((_, k) => {
        const [node, c] = [Math.floor(k / components), k % components];
        return bases.reduce((sum, basis, p) => sum + weights[(i * pointCount + p) * components + c] * basis[node], 0);
      }),
    );
  });
}

/** Writes the coefficients of a field from `offset` on in each cell, and returns how many a cell has. */
function interpolate(field: StoredField, space: Space, cellValues: Float64Array, offset: number): number {
  const { mesh, cellSize } = space;
  const element = space.elements[field.name];
  const { components: width, size } = element;
  const n = mesh.reference.dimension;
  const copies = (n - 1) ** field.rank / width;
  const rows = functionalRows(element, field.degrees);
  const pulledBack = new Float64Array(rows[0].length);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const shape = mesh.shapes[cell] * n * n;
    const jacobian = mesh.jacobians.subarray(shape, shape + n * n);
    for (let copy = 0; copy < copies; copy++) {
      for (let k = 0; k < pulledBack.length; k++) {
        const c = k % width;
        pulledBack[k] = field.values[(cell * pulledBack.length + k - c) * copies + copy * width + c];
      }
      pullBack(element, jacobian, pulledBack);
      for (let i = 0; i < size; i++) {
        let coefficient = 0;
        for (let k = 0; k < pulledBack.length; k++) coefficient += rows[i][k] * pulledBack[k];
        cellValues[cell * cellSize + offset + copy * size + i] = coefficient;
      }
    }
  }
  return copies * size;
}

/** The stored fields as a function of a space on the same cells, by applying its functionals to them. */
export function interpolateFields(fields: readonly StoredField[], space: Space): Solution {
  const cellValues = new Float64Array(space.mesh.cellCount * space.cellSize);
  let offset = 0;
  for (const { name, rank } of tablesOf(space).formulation.fields.values()) {
    const field = fields.find((stored) => stored.name === name && stored.rank === rank);
    if (!field) {
      const known = formatNames(fields.map((stored) => stored.name));
      throw new InputError(`the saved solution has no field ${formatNames([name])} of rank ${rank}; it has: ${known}`);
    }
    if (space.elements[name].degrees.some((degree, f) => degree < field.degrees[f])) {
      throw new InputError(
        `the element ${space.elements[name].name} has too low a degree for the saved field ${formatNames([name])}`,
      );
    }
    offset += interpolate(field, space, cellValues, offset);
  }
  return new Solution(space, cellValues);
}
