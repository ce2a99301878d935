import { type Balance, bodyFactor, inRegion, physicalPoint, type Term, valueAt } from "@st/core";
import { centreOf } from "@st/core/internal";
import { LocalForm } from "../forms/local-form.js";
import { functionalOf } from "../forms/functional.js";
import { RowOperator } from "../forms/row-operator.js";
import type { Row, Workset } from "../forms/workset.js";
import { tablesOf } from "../space/space.js";
import type { Solution } from "./solution.js";

/**
 * The parts of a balance law, storage + div flux = supply. Each is the sum over all cells of |its integral on the
 * cell|.
 */
export interface CellBalances {
  /** Of the whole residual: what the cells make or lose. */
  imbalance: number;
  /** Of the terms with a time derivative. */
  storage: number;
  /** Of the source, less all further terms, such as reaction and convection. */
  supply: number;
  /** Of every product that was added up, so that round-off is a small share of this. */
  magnitude: number;
  /**
   * With signs: by how much flux·n, in all, exceeds what the residuals on the boundary ask for, such as a Robin
   * condition.
   */
  leak: number;
}

/**
 * A term of a weighted row, and the same term of the law. The ratio of their coefficients is the root of the weight.
 */
interface TermPair {
  readonly weighted: Term;
  readonly plain: Term;
}

function regionsOf({ mesh, cells }: Workset): readonly string[] {
  return mesh.domain.regions[mesh.regions[cells[0]]];
}

/**
 * What the integral of a weighted row is divided by on each cell, to give that of the plain row over the whole body.
 */
function weightFactor(pair: TermPair, workset: Workset): (cell: number) => number {
  const { mesh } = workset;
  const weighted = inRegion(pair.weighted.coefficient, regionsOf(workset));
  const plain = inRegion(pair.plain.coefficient, regionsOf(workset));
  const body = bodyFactor(mesh.domain);
  if (body === 1 && weighted === plain) return () => 1;
  if (body === 1 && typeof weighted === "number" && typeof plain === "number") return () => weighted / plain || 1;
  // A weight that varies is taken at the centre of the cell.
  const centre = centreOf(mesh.reference);
  const point = new Float64Array(centre.length);
  return (cell) => {
    physicalPoint(mesh, cell, centre, point);
    return (valueAt(weighted, point) / valueAt(plain, point) || 1) / valueAt(body, point);
  };
}

/**
 * Calls `visit` for each cell of a workset with the integrals of its rows, without weights, and the size of their
 * summands.
 */
function integrateRows(
  { cellValues }: Solution,
  given: Workset,
  pair: TermPair,
  visit: (integrals: Float64Array, magnitude: number) => void,
): void {
  const workset = { ...given, rows: given.rows.map((row) => ({ ...row, weighting: undefined })) };
  const { cells, cellSize, sampling, rows } = workset;
  const { count, one } = sampling;
  const form = new LocalForm(workset, "estimate", "means");
  const { starts, columns, values, data } = form;
  const factorOn = weightFactor(pair, workset);
  const integrals = new Float64Array(rows.length);
  for (let k = 0; k < cells.length; k++) {
    form.moveTo(k);
    const first = cells[k] * cellSize;
    const scale = Math.sqrt(form.geometry.scale) / factorOn(cells[k]);
    let magnitude = 0;
    integrals.fill(0);
    // An integral is the inner product with the constant 1.
    for (let p = 0; p < count; p++) {
      for (let row = 0; one[p] !== 0 && row < rows.length; row++) {
        const line = row * count + p;
        integrals[row] -= scale * one[p] * data[line];
        for (let j = starts[line]; j < starts[line + 1]; j++) {
          const product = scale * one[p] * values[j] * cellValues[first + columns[j]];
          integrals[row] += product;
          magnitude += Math.abs(product);
        }
      }
    }
    visit(integrals, magnitude);
  }
}

/** A row of a law as three rows: the divergence, the storage, and the rest with the source. */
function splitRow(row: Row, terms: readonly Term[], solution: Solution, workset: Workset): Row[] {
  const { fields } = tablesOf(solution.space).formulation;
  const operatorOf = (part: Term[]): RowOperator => new RowOperator(part, fields, regionsOf(workset));
  // In a body of revolution, the divergence has a further term without a derivative.
  const fluxes = terms.filter(({ inDivergence }) => inDivergence).map(({ field }) => field);
  const isOfDivergence = ({ field, derivative }: Term): boolean => fluxes.includes(field) && !derivative.includes(0);
  const others = terms.filter((term) => !isOfDivergence(term));
  const noSource = { source: 0, alongNormal: [], regularizing: false };
  return [
    { ...noSource, operator: operatorOf(terms.filter(isOfDivergence)) },
    { ...noSource, operator: operatorOf(others.filter(({ derivative }) => derivative.includes(0))) },
    { ...row, operator: operatorOf(others.filter(({ derivative }) => !derivative.includes(0))) },
  ];
}

/** Adds what one row of the functional has to do with one row of a law, whose divergence has the term `plain`. */
function addRow(solution: Solution, workset: Workset, row: Row, plain: Term, isLaw: boolean, sums: CellBalances): void {
  const terms = row.origin?.terms ?? [];
  const ofFlux = terms.filter(({ field, component }) => field === plain.field && component === plain.component);
  const divergence = ofFlux.find(({ inDivergence }) => inDivergence);
  const normal = ofFlux.find(({ normals, derivative }) => normals.length === 1 && derivative.length === 0);
  if (isLaw && divergence) {
    const parts = { ...workset, rows: splitRow(row, terms, solution, workset) };
    integrateRows(solution, parts, { weighted: divergence, plain }, (integrals, magnitude) => {
      sums.imbalance += Math.abs(integrals[0] + integrals[1] + integrals[2]);
      sums.storage += Math.abs(integrals[1]);
      sums.supply += Math.abs(integrals[2]);
      sums.magnitude += magnitude;
    });
  } else if (normal) {
    integrateRows(solution, { ...workset, rows: [row] }, { weighted: normal, plain }, (integrals) => {
      sums.leak += integrals[0];
    });
  }
}

/** How well a balance law of the equation holds, cell by cell. The data are those that the solve has integrated. */
export function cellBalances(solution: Solution, law: Balance): CellBalances {
  const sums = { imbalance: 0, storage: 0, supply: 0, magnitude: 0, leak: 0 };
  law.expression.rows.forEach((terms, index) => {
    const plain = terms.find(({ inDivergence }) => inDivergence) as Term;
    for (const workset of functionalOf(tablesOf(solution.space))) {
      for (const row of workset.rows) {
        addRow(solution, workset, row, plain, row.origin?.balance === law && row.origin.row === index, sums);
      }
    }
  });
  return sums;
}
