import { type Data, inRegion } from "@st/core";
import type { Solution } from "@st/fosls";
import {
  addCellLoad,
  cellFrame,
  CellGeometry,
  type ConformingSpace,
  createFrame,
  mapToFrame,
  memo,
  RowOperator,
  sampleData,
  tablesOf,
} from "@st/fosls/internal";
import { type BasisTable, basisTable } from "./basis-table.js";
import type { Site } from "./cover.js";
import type { Input } from "./density.js";

/** Data may jump where cells meet in time. So they are read this share of the way towards the middle of the cell. */
const INWARD = 1e-10;

/** A tabulated term of the reference basis, with a number for each point. */
interface Target {
  readonly table: BasisTable;
  readonly offset: number;
  readonly values: Float64Array;
}

interface Row {
  readonly operator: RowOperator;
  readonly offset: Data;
  /** For each of the operator's targets. Rows share them. */
  readonly targets: readonly Target[];
}

/** Evaluates expressions that are linear in the fields at the same reference points of one cell after the other. */
export class InputSampler {
  readonly count: number;
  readonly geometry: CellGeometry;
  /** For each input, its values at the points. */
  readonly values: readonly Float64Array[];
  /** (t, x, y, z) for each point, after `locate`. */
  readonly coordinates: Float64Array;
  /** Whether any coefficient or offset is a function. */
  readonly varies: boolean;
  private readonly space: ConformingSpace;
  private readonly cellValues: Float64Array;
  private readonly site: Site;
  private readonly points: Float64Array;
  private readonly rows: readonly Row[];
  private readonly targets: readonly Target[];
  private readonly factors: Float64Array;
  private readonly loads: Float64Array;
  private readonly frame = createFrame();
  private cell = -1;
  private shape = -1;

  constructor({ space, cellValues }: Solution, inputs: readonly Input[], site: Site, points: Float64Array) {
    this.space = tablesOf(space);
    const { mesh, formulation, cellSize } = this.space;
    const count = points.length / mesh.reference.dimension;
    const regions = mesh.domain.regions[site.region];
    const shared = new Map<string, Target>();
    this.rows = inputs.map(({ terms, offset }) => {
      const operator = new RowOperator(terms, formulation.fields, regions);
      const targets = operator.targets.map((term) =>
        memo(shared, `${term.offset} ${term.component} ${term.derivative.join()}`, () => ({
          table: basisTable(points, term),
          offset: term.offset,
          values: new Float64Array(count),
        })),
      );
      return { operator, targets, offset: inRegion(offset, regions) };
    });
    this.targets = [...shared.values()];
    this.varies = this.rows.some(({ operator, offset }) => operator.varies || typeof offset !== "number");
    this.count = count;
    this.cellValues = cellValues;
    this.site = site;
    this.points = points;
    this.geometry = new CellGeometry(mesh);
    this.values = inputs.map(() => new Float64Array(count));
    this.coordinates = new Float64Array(4 * count);
    this.factors = new Float64Array(count);
    this.loads = new Float64Array(cellSize);
  }

  /** Chooses the cell, and sets `geometry`. */
  moveTo(cell: number): void {
    const { geometry, site } = this;
    const shape = this.space.mesh.shapes[cell];
    this.cell = cell;
    if (this.varies) this.locate();
    if (shape === this.shape) return;
    this.shape = shape;
    geometry.setShape(shape, site.entity, site.boundary >= 0);
    for (const { operator } of this.rows) operator.setGeometry(geometry, 1);
  }

  /** Sets `coordinates`. */
  locate(): void {
    const { frame, coordinates, count } = this;
    const { mesh } = this.space;
    mapToFrame(cellFrame(mesh, this.cell, frame), this.points, count, coordinates);
    const edges = mesh.reference.factors[0];
    let middle = frame[0];
    for (let edge = 1; edge <= edges; edge++) middle += frame[4 * edge] / (edges + 1);
    for (let p = 0; p < count; p++) coordinates[4 * p] += INWARD * (middle - coordinates[4 * p]);
  }

  /** Sets `values`. */
  sample(): void {
    const { rows, count, factors, coordinates } = this;
    const { mesh, cellSize } = this.space;
    for (const { table, offset, values } of this.targets) {
      table.evaluate(this.cellValues, this.cell * cellSize + offset, values);
    }
    for (let row = 0; row < rows.length; row++) {
      const { operator, offset, targets } = rows[row];
      const result = this.values[row];
      sampleData(mesh, offset, coordinates, count, result);
      for (let c = 0; c < operator.coefficients.length; c++) {
        sampleData(mesh, operator.coefficients[c], coordinates, count, factors);
        for (let j = 0; j < targets.length; j++) {
          const weight = operator.weights[c * targets.length + j];
          const { values } = targets[j];
          for (let p = 0; weight !== 0 && p < count; p++) result[p] += weight * factors[p] * values[p];
        }
      }
    }
  }

  /** Adds the derivative of Σ weights[input][point] × values[input][point] by the free unknowns to `load`. */
  addLoad(weights: readonly Float64Array[], load: Float64Array): void {
    const { rows, count, factors, coordinates, loads } = this;
    for (const { values } of this.targets) values.fill(0);
    for (let row = 0; row < rows.length; row++) {
      const { operator, targets } = rows[row];
      const ofPoints = weights[row];
      for (let c = 0; c < operator.coefficients.length; c++) {
        sampleData(this.space.mesh, operator.coefficients[c], coordinates, count, factors);
        for (let j = 0; j < targets.length; j++) {
          const weight = operator.weights[c * targets.length + j];
          const { values } = targets[j];
          for (let p = 0; weight !== 0 && p < count; p++) values[p] += weight * factors[p] * ofPoints[p];
        }
      }
    }
    loads.fill(0);
    for (const { table, offset, values } of this.targets) table.addLoads(values, loads, offset);
    addCellLoad(this.space.unknowns, this.cell, loads, load);
  }
}
