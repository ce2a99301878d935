import type { AffineMap, Element, Refinement } from "@st/core";
import { checkArgument } from "@st/core/internal";
import { type AffineRows, RowBuilder } from "../space/affine-rows.js";
import { type Space, tablesOf } from "../space/space.js";
import { transferMatrix } from "../space/transfer-matrix.js";
import { Solution } from "./solution.js";

/** The matrix that takes an element's coefficients on a cell to those of the same function on a part of the cell. */
export function restrictionMatrix(element: Element, map: AffineMap): Float64Array {
  const matrix = new Float64Array(element.size ** 2);
  let filled = 0;
  for (const functionals of element.functionals) {
    matrix.set(transferMatrix(element, functionals, map), filled);
    filled += functionals.count * element.size;
  }
  return matrix;
}

/** Most entries of a restriction are 0, and all but a few if the cell is split in one direction or not at all. */
function sparseRows(matrix: Float64Array, size: number): AffineRows {
  const rows = new RowBuilder();
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) if (matrix[i * size + j] !== 0) rows.push(j, matrix[i * size + j]);
    rows.close(0);
  }
  return rows;
}

/**
 * The same function on a refinement of its mesh. `space` is the space there, if it exists already.
 *
 * @example
 * ```ts
 * import { Split, unitInterval } from "st-fem/core";
 * import { createSpace, solve, transfer } from "st-fem/fosls";
 * import { prismMesh } from "st-fem/mesh-prism";
 * import { heat } from "st-fem/pde-heat";
 *
 * const mesh = prismMesh(unitInterval());
 * const coarse = await solve(createSpace({ equation: heat({ source: 1 }), mesh, degree: 2 }));
 * const fine = transfer(coarse, mesh.refine(Uint8Array.of(Split.both)));
 * console.log(coarse.scalar("u", [1, 0.3]), fine.scalar("u", [1, 0.3]));
 * ```
 */
export function transfer(
  solution: Solution,
  refinement: Refinement,
  space: Space = solution.space.on(refinement.mesh),
): Solution {
  checkArgument("transfer", "a solution", solution);
  const { cellSize, formulation } = tablesOf(space);
  const { parents } = refinement;
  const coarse = solution.cellValues;
  const values = new Float64Array(parents.length * cellSize);
  for (const { element, copies, offset } of formulation.fields.values()) {
    const { size } = element;
    const matrices = new Map<AffineMap, AffineRows>();
    for (let cell = 0; cell < parents.length; cell++) {
      const map = refinement.embedding(cell);
      let matrix = matrices.get(map);
      if (!matrix) matrices.set(map, (matrix = sparseRows(restrictionMatrix(element, map), size)));
      const { starts, columns, weights } = matrix;
      for (let start = offset; start < offset + copies * size; start += size) {
        const source = parents[cell] * cellSize + start;
        for (let i = 0, k = 0; i < size; i++) {
          let value = 0;
          for (const end = starts[i + 1]; k < end; k++) value += weights[k] * coarse[source + columns[k]];
          values[cell * cellSize + start + i] = value;
        }
      }
    }
  }
  return new Solution(space, values);
}
