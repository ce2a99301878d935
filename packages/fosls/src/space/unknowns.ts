import { range } from "@st/core/internal";
import { type AffineRows, type NodeConstraints, RowBuilder } from "./affine-rows.js";
import { codeOfConstraint, constraintOf, isConstrained, isFree, ZERO } from "./codes.js";
import type { Nodes } from "./numbering.js";

/** The code of a node that has none yet. */
const UNSEEN = -(2 ** 31);

/** The affine map from the free unknowns to the coefficients on all cells. */
export interface Unknowns {
  readonly count: number;
  /** For each coefficient of each cell, whether it is free, zero or constrained; see codes.ts. */
  readonly codes: Int32Array;
  /** The constraints. Their columns are free unknowns. */
  readonly rows: AffineRows;
  /**
   * The unknowns on one entity are consecutive and form a block: block b runs from `blockStarts[b]` to the next start.
   */
  readonly blockStarts: Int32Array;
}

/** Numbers the free nodes entity by entity, as the cells meet them, and returns where each entity's unknowns start. */
function numberFreeNodes(
  { fields, ofCells, cellSize, count }: Nodes,
  rowOf: Int32Array,
  codeOf: Int32Array,
): Int32Array {
  const entityOf = fields.flatMap(({ groups, copies }) =>
    range(copies).flatMap(() =>
      groups.flatMap(({ functionals }) => range(functionals.count).map(() => functionals.entity)),
    ),
  );
  const order = Int32Array.from(range(cellSize).sort((a, b) => entityOf[a] - entityOf[b]));
  const blockStarts = new Int32Array(count + 1);
  let blocks = 0;
  let unknowns = 0;
  for (let first = 0; first < ofCells.length; first += cellSize) {
    for (let k = 0, entity = -1; k < cellSize; k++) {
      const node = ofCells[first + order[k]];
      if (codeOf[node] !== UNSEEN || rowOf[node] >= 0) continue;
      if (entityOf[order[k]] !== entity) blockStarts[blocks++] = unknowns;
      entity = entityOf[order[k]];
      codeOf[node] = unknowns++;
    }
  }
  blockStarts[blocks] = unknowns;
  return blockStarts.slice(0, blocks + 1);
}

/** Numbers the free nodes, and resolves chains of constraints. It uses up `nodes.ofCells`. */
export function resolveUnknowns(nodes: Nodes, constraints: NodeConstraints): Unknowns {
  const { ofCells } = nodes;
  const { rowOf, starts, columns, weights, offsets } = constraints;
  const codeOf = new Int32Array(nodes.count).fill(UNSEEN);
  const blockStarts = numberFreeNodes(nodes, rowOf, codeOf);

  const rows = new RowBuilder();
  const resolve = (node: number): void => {
    const row = rowOf[node];
    for (let k = starts[row]; k < starts[row + 1]; k++) if (codeOf[columns[k]] === UNSEEN) resolve(columns[k]);
    let offset = offsets[row];
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const code = codeOf[columns[k]];
      if (isFree(code)) rows.add(code, weights[k]);
      if (!isConstrained(code)) continue;
      const inner = constraintOf(code);
      offset += weights[k] * rows.offsets[inner];
      for (let j = rows.starts[inner]; j < rows.starts[inner + 1]; j++) {
        rows.add(rows.columns[j], weights[k] * rows.weights[j]);
      }
    }
    codeOf[node] = rows.isEmpty && offset === 0 ? ZERO : codeOfConstraint(rows.close(offset));
  };
  for (let k = 0; k < ofCells.length; k++) {
    if (codeOf[ofCells[k]] === UNSEEN) resolve(ofCells[k]);
    ofCells[k] = codeOf[ofCells[k]];
  }
  return { count: blockStarts[blockStarts.length - 1], codes: ofCells, rows, blockStarts };
}

/** The coefficients on all cells that belong to these values of the free unknowns. */
export function expandUnknowns({ codes, rows }: Unknowns, free: Float64Array): Float64Array {
  const dependent = rows.offsets.slice(0, rows.count);
  for (let row = 0; row < rows.count; row++) {
    for (let k = rows.starts[row]; k < rows.starts[row + 1]; k++)
      dependent[row] += rows.weights[k] * free[rows.columns[k]];
  }
  const values = new Float64Array(codes.length);
  for (let k = 0; k < codes.length; k++) {
    const code = codes[k];
    if (code !== ZERO) values[k] = isFree(code) ? free[code] : dependent[constraintOf(code)];
  }
  return values;
}

/** Reads the free unknowns off the coefficients on all cells. */
export function restrictToUnknowns({ count, codes }: Unknowns, values: Float64Array): Float64Array {
  const free = new Float64Array(count);
  for (let k = 0; k < codes.length; k++) if (isFree(codes[k])) free[codes[k]] = values[k];
  return free;
}

/** Turns loads on the coefficients of all cells into loads on the free unknowns: the transpose of expanding them. */
export function gatherOnUnknowns({ count, codes, rows }: Unknowns, loads: Float64Array): Float64Array {
  const free = new Float64Array(count);
  for (let k = 0; k < codes.length; k++) {
    const code = codes[k];
    if (isFree(code)) free[code] += loads[k];
    if (!isConstrained(code)) continue;
    const constraint = constraintOf(code);
    for (let j = rows.starts[constraint]; j < rows.starts[constraint + 1]; j++)
      free[rows.columns[j]] += rows.weights[j] * loads[k];
  }
  return free;
}

/** Like {@link gatherOnUnknowns} for the loads on the coefficients of one cell, which it adds to `free`. */
export function addCellLoad({ codes, rows }: Unknowns, cell: number, loads: Float64Array, free: Float64Array): void {
  for (let k = 0; k < loads.length; k++) {
    const code = codes[cell * loads.length + k];
    if (isFree(code)) free[code] += loads[k];
    if (!isConstrained(code)) continue;
    const constraint = constraintOf(code);
    for (let j = rows.starts[constraint]; j < rows.starts[constraint + 1]; j++)
      free[rows.columns[j]] += rows.weights[j] * loads[k];
  }
}
