// With constant coefficients, the residual on a prism is the same sequence of sparse products for every cell. Only a
// few factors depend on the geometry. So many cells are worked on at once, one in each column of a block:
//
//     coefficients ──in time──▶ ──in space──▶ moments of reference terms ──× geometry──▶ lines of B x − f
//
// Going through time and space one after the other (sum factorisation) is what keeps high degrees cheap.
import { type Element, isPrism, type PartWeights, referenceCell } from "@st/core";
import { range } from "@st/core/internal";
import { type ElementFactors, factorsOf } from "@st/elements/internal";
import { type Block, BlockAlgebra, type ProductSums, type RowMap, transposed } from "@st/linalg/internal";
import { memo } from "../memo.js";
import { RowBuilder } from "../space/affine-rows.js";
import type { ReferenceTerm } from "./row-operator.js";
import { modalSampling } from "./sampling.js";
import { partsOfModes } from "./weighting.js";
import type { Row, Workset } from "./workset.js";

/** The cells in a batch. */
export const BATCH = 32;
/** The parts of a residual, in the order in which their weights are stored. */
export const PARTS: readonly (keyof PartWeights)[] = ["moments", "fastInSpace", "fastInTime"];
/** With more plans than this, all are dropped. */
const MOST_PLANS = 200;

/** A matrix and its transpose. */
interface Stage {
  readonly forth: RowMap;
  readonly back: RowMap;
}

function sourceKind({ projected, source }: Row): "projected" | "constant" | "none" {
  if (projected) return "projected";
  return source === 0 ? "none" : "constant";
}

/** The two stages that lead from a cell's coefficients to the moments of reference terms. */
class TermMoments {
  readonly inTime = new RowBuilder();
  readonly inSpace = new RowBuilder();
  private readonly workset: Workset;
  private readonly timeRows = new Map<string, Int32Array>();
  private readonly termRows = new Map<string, Int32Array>();

  constructor(workset: Workset) {
    this.workset = workset;
  }

  /** For each mode, the row of `inSpace` that gives the term's moment, or −1 if that is always 0. */
  rowsOf(term: ReferenceTerm): Int32Array {
    const { element, offset, derivative, component } = term;
    return memo(this.termRows, [offset, derivative, component].join(" "), () => {
      const { space } = factorsOf(element) as ElementFactors;
      const { entity, degrees } = this.workset.modes;
      const modes = modalSampling(space.cell, entity % space.cell.entities.length, degrees.slice(1));
      const axes = derivative.filter((axis) => axis > 0).map((axis) => axis - 1);
      const table = modes.table(space, axes, component);
      const inputs = this.rowsInTime(term, derivative.length - axes.length);
      return new Int32Array(this.workset.modes.count).map((_, mode) => {
        const first = inputs[Math.floor(mode / modes.count)];
        for (let b = 0; first >= 0 && b < space.size; b++) {
          const entry = table[(mode % modes.count) * space.size + b];
          if (entry !== 0) this.inSpace.push(first + b, entry);
        }
        return this.inSpace.isEmpty ? -1 : this.inSpace.close(0);
      });
    });
  }

  /**
   * For each mode in time, the first of the rows of `inTime` that give the spatial coefficients of its moment, or −1.
   */
  private rowsInTime({ element, offset }: ReferenceTerm, order: number): Int32Array {
    return memo(this.timeRows, `${offset} ${order}`, () => {
      const { time, space, indices } = factorsOf(element) as ElementFactors;
      const { entity, degrees } = this.workset.modes;
      const modes = modalSampling(referenceCell([1]), Math.floor(entity / space.cell.entities.length), [degrees[0]]);
      const table = modes.table(time, range(order).fill(0), 0);
      return new Int32Array(modes.count).map((_, mode) => {
        const entries = table.subarray(mode * time.size, (mode + 1) * time.size);
        if (entries.every((entry) => entry === 0)) return -1;
        for (let b = 0; b < space.size; b++) {
          entries.forEach((entry, a) => {
            if (entry !== 0) this.inTime.push(offset + indices[a * space.size + b], entry);
          });
          this.inTime.close(0);
        }
        return this.inTime.count - space.size;
      });
    });
  }
}

/** The products for all worksets with the same rows, and blocks to work in. Whoever uses it must not pause. */
export class BatchPlan {
  readonly algebra: BlockAlgebra;
  readonly coefficients: Block;
  /** The moments of the reference terms, and then those of the sources. */
  readonly moments: Block;
  /** For each row: the factors of its reference terms, and then that of its source. */
  readonly factors: Block;
  /** For each row and part, its weight. */
  readonly weights: Block;
  /** B x − f without the weights, row after row. */
  readonly lines: Block;
  /** For each row, the first row of `moments` that holds its source. */
  readonly sourceRows: readonly number[];
  /** For each line, its row of `weights`. */
  readonly weightRows: readonly number[];
  private readonly halfway: Block;
  private readonly weighted: Block;
  private readonly inTime: Stage;
  private readonly inSpace: Stage;
  private readonly toLines: ProductSums;
  private readonly toWeighted: ProductSums;
  private readonly fromLines: ProductSums;
  private readonly squareSums = new Map<string, { sums: ProductSums; block: Block }>();

  constructor(workset: Workset, algebra: BlockAlgebra) {
    const { rows, modes, cellSize } = workset;
    const terms = new TermMoments(workset);
    const termRows = rows.map(({ operator }) => operator.targets.map((term) => terms.rowsOf(term)));
    const termCount = terms.inSpace.count;
    const toLines = range(rows.length * modes.count).map((): number[] => []);
    const fromLines = range(termCount).map((): number[] => []);
    let momentCount = termCount;
    let factor = 0;
    this.sourceRows = rows.map((row, r) => {
      for (const moments of termRows[r]) {
        moments.forEach((moment, mode) => {
          if (moment < 0) return;
          toLines[r * modes.count + mode].push(moment, factor);
          fromLines[moment].push(r * modes.count + mode, factor);
        });
        factor++;
      }
      // A constant has only its first moment.
      const count = { projected: modes.count, constant: 1, none: 0 }[sourceKind(row)];
      for (let mode = 0; mode < count; mode++) toLines[r * modes.count + mode].push(momentCount++, factor);
      factor++;
      return momentCount - count;
    });
    this.weightRows = rows.flatMap(({ weighting }, r) => {
      const parts = weighting ? partsOfModes(modes, weighting.degree) : range(modes.count).map(() => PARTS[0]);
      return parts.map((part) => PARTS.length * r + PARTS.indexOf(part));
    });

    const stage = (built: RowBuilder, columnCount: number): Stage => {
      const rowStarts = built.starts.subarray(0, built.count + 1);
      const end = rowStarts[built.count];
      const matrix = {
        columnCount,
        rowStarts,
        columns: built.columns.slice(0, end),
        values: built.weights.slice(0, end),
      };
      return { forth: algebra.rowMap(matrix), back: algebra.rowMap(transposed(matrix)) };
    };
    this.algebra = algebra;
    this.inTime = stage(terms.inTime, cellSize);
    this.inSpace = stage(terms.inSpace, terms.inTime.count);
    this.toLines = algebra.productSums(toLines);
    this.fromLines = algebra.productSums(fromLines);
    this.toWeighted = algebra.productSums(this.weightRows.map((weight, line) => [line, weight]));
    this.coefficients = algebra.block(cellSize, BATCH);
    this.halfway = algebra.block(terms.inTime.count, BATCH);
    this.moments = algebra.block(momentCount, BATCH);
    this.factors = algebra.block(factor, BATCH);
    this.weights = algebra.block(PARTS.length * rows.length, BATCH);
    this.lines = algebra.block(toLines.length, BATCH);
    this.weighted = algebra.block(toLines.length, BATCH);
  }

  /** Sets the lines from the coefficients, the factors and the moments of the sources. */
  evaluate(): void {
    const { algebra, halfway, moments } = this;
    algebra.multiply(halfway, "set", this.inTime.forth, this.coefficients);
    algebra.multiply(moments, "set", this.inSpace.forth, halfway);
    algebra.sumProducts(this.lines, this.toLines, moments, this.factors);
    algebra.sumProducts(this.weighted, this.toWeighted, this.lines, this.weights);
  }

  /** Replaces the coefficients by Bᵀ(B x − f), with the weights. */
  transpose(): void {
    const { algebra, halfway, moments } = this;
    algebra.sumProducts(moments, this.fromLines, this.weighted, this.factors);
    algebra.multiply(halfway, "set", this.inSpace.back, moments);
    algebra.multiply(this.coefficients, "set", this.inTime.back, halfway);
  }

  /**
   * A block for sums of weighted squares of lines, and the function that fills it. The key names the lists of lines.
   */
  squares(key: string, lists: () => readonly (readonly number[])[]): { block: Block; update(): void } {
    const { algebra } = this;
    const { sums, block } = memo(this.squareSums, key, () => {
      const pairs = lists().map((lines) => lines.flatMap((line) => [line, line]));
      return { sums: algebra.productSums(pairs), block: algebra.block(pairs.length, BATCH) };
    });
    return { block, update: () => algebra.sumProducts(block, sums, this.lines, this.weighted) };
  }
}

let store: { algebra: BlockAlgebra; plans: Map<string, BatchPlan> } | undefined;
const elementNumbers = new WeakMap<Element, number>();
let elementCount = 0;

function keyOf({ rows, modes, cellSize }: Workset): string {
  const ofTerm = ({ element, offset, derivative, component }: ReferenceTerm): unknown[] => [
    memo(elementNumbers, element, () => elementCount++),
    offset,
    derivative,
    component,
  ];
  const ofRows = rows.map((row) => [row.operator.targets.map(ofTerm), sourceKind(row), row.weighting?.degree]);
  return JSON.stringify([modes.cell.factors, modes.entity, modes.degrees, cellSize, ofRows]);
}

/** The plan of a workset, if it has constant coefficients and elements that are products. */
export function batchPlanOf(workset: Workset): BatchPlan | undefined {
  const { quadrature, rows, mesh } = workset;
  if (quadrature || !isPrism(mesh.reference)) return undefined;
  if (!rows.every(({ operator }) => operator.targets.every(({ element }) => factorsOf(element)))) return undefined;
  if (!store || store.plans.size > MOST_PLANS) store = { algebra: new BlockAlgebra(), plans: new Map() };
  const { algebra, plans } = store;
  return memo(plans, keyOf(workset), () => new BatchPlan(workset, algebra));
}
