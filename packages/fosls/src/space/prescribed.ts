// A prescribed value becomes, on each entity of the boundary, a linear equation between the copies of the field's
// element: u = g fixes each copy, and u·n = 0 couples them. Where facets meet, an entity collects the equations of all
// of them, and keeps those that are independent.
import { inRegion, InputError, type Prescription, type Term } from "@st/core";
import { isComposed, pullBack, selectBoundaries, SettingKey, substitution, valueMapOf } from "@st/core/internal";
import { applyFunctionals } from "@st/elements/internal";
import { CellGeometry } from "../cell-geometry.js";
import { memo } from "../memo.js";
import {
  cellFrame,
  createFrame,
  mapToFrame,
  type RowSource,
  rowSource,
  sampleSource,
  vanishes,
} from "../sample-data.js";
import type { NodeConstraints } from "./affine-rows.js";
import { FacetData } from "./facet-data.js";
import { groupsInClosure } from "./hanging.js";
import { allowForJumps } from "./jumps-in-time.js";
import type { Group, Nodes, NumberedField } from "./numbering.js";

/** Facets whose normals differ by less than this lie in one plane. */
const PARALLEL = 1e-6;

/**
 * A linear equation between the nodes of one entity: Σ factors[copy] · node(copy, i) = values[i] for each functional i.
 * It is kept in reduced row echelon form, with the factor 1 at `pivot` and 0 at the pivots of the entity's other
 * equations.
 */
interface NodeEquation {
  readonly pivot: number;
  readonly factors: Float64Array;
  readonly values: Float64Array;
}

/** One row of a prescription on one facet, or all rows of one for a tangential part. */
interface Condition {
  readonly factors: Float64Array;
  readonly normal: Float64Array;
  /** One for each of those rows. */
  readonly values: readonly { readonly value: RowSource; readonly projected: FacetData }[];
}

function subtract(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] -= factor * source[i];
}

/** Adds an equation by Gauss-Jordan elimination, unless the others already settle it. */
function addEquation(equations: NodeEquation[], given: Float64Array, computeValues: () => Float64Array): void {
  const factors = given.slice();
  for (const equation of equations) subtract(factors, given[equation.pivot], equation.factors);
  const pivot = factors.reduce((best, factor, copy) => (Math.abs(factor) > Math.abs(factors[best]) ? copy : best), 0);
  const divisor = factors[pivot];
  if (!(Math.abs(divisor) > PARALLEL * Math.hypot(...given))) return;
  const values = computeValues();
  for (const equation of equations) subtract(values, given[equation.pivot], equation.values);
  const added = {
    pivot,
    factors: factors.map((entry) => entry / divisor),
    values: values.map((entry) => entry / divisor),
  };
  for (const equation of equations) {
    subtract(equation.values, equation.factors[pivot], added.values);
    subtract(equation.factors, equation.factors[pivot], added.factors);
  }
  equations.push(added);
}

/** Collects the equations that the prescriptions of one field pose on the entities of the boundary. */
class BoundaryEquations {
  private readonly nodes: Nodes;
  private readonly field: NumberedField;
  private readonly closures: readonly Group[][];
  private readonly geometry: CellGeometry;
  private readonly frame = createFrame();
  private readonly byEntity = new Map<number, { cell: number; group: Group; equations: NodeEquation[] }>();

  constructor(nodes: Nodes, field: NumberedField) {
    const { reference } = nodes.mesh;
    this.nodes = nodes;
    this.field = field;
    this.closures = reference.entities.map((_, entity) => groupsInClosure(reference, field, entity));
    this.geometry = new CellGeometry(nodes.mesh);
  }

  /** Imposes a prescription on a lateral facet. */
  impose(
    cell: number,
    facet: number,
    { expression, value, normalSource }: Prescription,
    projected: readonly FacetData[],
  ): void {
    const { mesh } = this.nodes;
    const { normal } = this.geometry;
    if (this.closures[facet].length === 0) this.refuse("it has no unknowns on the boundary");
    this.geometry.setShape(mesh.shapes[cell], facet, true);
    const regions = mesh.domain.regions[mesh.regions[cell]];
    const rows = expression.rows.map((terms) => this.factorsOfComponents(terms, regions));
    const values = rows.map((_, row) => {
      const given = rowSource(value, normalSource, row, regions);
      // Data that hold no field can be composed only with the normal.
      const source = isComposed(given.source) ? substitution(() => 0, normal)(given.source) : given.source;
      return { value: { ...given, source }, projected: projected[row] };
    });
    const conditions =
      valueMapOf(this.field.element)?.keeps === "tangential"
        ? [{ factors: Float64Array.of(this.factorOfTangentialPart(rows)), normal, values }]
        : rows.map((row, i) => ({ factors: this.factorsOfCopies(row), normal, values: [values[i]] }));
    for (const condition of conditions) {
      if (condition.factors.some((factor) => factor !== 0)) this.visit(cell, facet, condition);
    }
  }

  /** Writes the equations as constraints. */
  finish(constraints: NodeConstraints): void {
    const { ofCells, cellSize } = this.nodes;
    const { offset, element } = this.field;
    for (const { cell, group, equations } of this.byEntity.values()) {
      const node = (copy: number, i: number): number =>
        ofCells[cell * cellSize + offset + copy * element.size + group.first + i];
      for (const { pivot, factors, values } of equations) {
        values.forEach((value, i) => {
          factors.forEach((factor, copy) => {
            if (copy !== pivot && Math.abs(factor) > 1e-14) constraints.push(node(copy, i), -factor);
          });
          constraints.constrain(node(pivot, i), value);
        });
      }
    }
  }

  /** The factor of each component of the field in one row, on the current facet. */
  private factorsOfComponents(terms: readonly Term[], regions: readonly string[]): Float64Array {
    const { element, copies } = this.field;
    const ofComponents = new Float64Array(copies * element.components);
    let size = 0;
    for (const term of terms) {
      const coefficient = inRegion(term.coefficient, regions);
      if (typeof coefficient !== "number" || term.derivative.length > 0) {
        this.refuse("a prescribed expression has constant coefficients and no derivatives");
      }
      ofComponents[term.component] += coefficient * this.geometry.normalFactor(term);
      size = Math.max(size, Math.abs(coefficient));
    }
    // A row may vanish on this facet, as the tangential part does along the normal. Its round-off must not become an
    // equation.
    return Math.hypot(...ofComponents) < PARALLEL * size ? ofComponents.fill(0) : ofComponents;
  }

  /** The factor of each copy's trace: its value, or for a Piola element its normal component. */
  private factorsOfCopies(ofComponents: Float64Array): Float64Array {
    const { element, copies } = this.field;
    const { normal } = this.geometry;
    const map = valueMapOf(element);
    if (!map && element.components === 1) return ofComponents;
    const size = Math.hypot(...ofComponents);
    return new Float64Array(copies).map((_, copy) => {
      const row = ofComponents.subarray(copy * normal.length, (copy + 1) * normal.length);
      const along = row.reduce((total, entry, i) => total + entry * normal[i], 0);
      if ((!map && size > 0) || row.some((entry, i) => Math.abs(entry - along * normal[i]) > PARALLEL * size)) {
        this.refuse("only the normal component of a Piola-mapped element can be prescribed");
      }
      return along;
    });
  }

  /** The number c for which these rows are c (I − n nᵀ). */
  private factorOfTangentialPart(rows: readonly Float64Array[]): number {
    const { normal } = this.geometry;
    const d = normal.length;
    const factor = rows.reduce((trace, row, i) => trace + row[i], 0) / (d - 1);
    const fits = (row: Float64Array, i: number): boolean =>
      row.every(
        (entry, j) =>
          Math.abs(entry - factor * (Number(i === j) - normal[i] * normal[j])) <= PARALLEL * Math.abs(factor),
      );
    if (this.field.copies === 1 && rows.length === d && rows.every(fits)) return factor;
    return this.refuse(`only its tangential part can be prescribed, as tangential(${this.field.name})`);
  }

  /** A hanging entity passes the condition on to its master, whose cell may touch the boundary in nothing else. */
  private visit(cell: number, entity: number, condition: Condition): void {
    const { width, entities, copies } = this.field;
    const { ids, hanging } = entities;
    for (const group of this.closures[entity]) {
      const id = ids[cell * width + group.slot];
      if (hanging && hanging.masterCells[id] >= 0) {
        this.visit(hanging.masterCells[id], hanging.masterEntities[id], condition);
        continue;
      }
      const { equations } = memo(this.byEntity, id, () => ({ cell, group, equations: [] }));
      if (equations.length < copies)
        addEquation(equations, condition.factors, () => this.functionalValues(cell, group, condition));
    }
  }

  /** The functionals of a group applied to the data g, or to g n where g is a normal component. */
  private functionalValues(cell: number, { functionals }: Group, { values, normal }: Condition): Float64Array {
    if (values.every(({ value }) => vanishes(value))) return new Float64Array(functionals.count);
    const { mesh } = this.nodes;
    const { element } = this.field;
    const { points, pointCount } = functionals;
    const images = mapToFrame(cellFrame(mesh, cell, this.frame), points, pointCount, new Float64Array(4 * pointCount));
    const samples = values.map(({ value, projected }) => {
      const row = new Float64Array(pointCount);
      const polynomial = projected.at(cell, functionals);
      sampleSource(mesh, polynomial ? { ...value, source: 0 } : value, normal, images, row);
      if (polynomial) for (let p = 0; p < pointCount; p++) row[p] += polynomial[p];
      allowForJumps(value.source, { mesh, cell, element, functionals, images }, row);
      return row;
    });
    const map = valueMapOf(element);
    if (!map) return applyFunctionals(functionals, samples[0], 1);
    const d = normal.length;
    const vectors = new Float64Array(d * pointCount);
    for (let p = 0; p < pointCount; p++) {
      for (let i = 0; i < d; i++)
        vectors[p * d + i] = map.keeps === "normal" ? samples[0][p] * normal[i] : samples[i][p];
    }
    // This leaves `normal` as it is.
    this.geometry.setShape(mesh.shapes[cell]);
    return applyFunctionals(functionals, pullBack(element, this.geometry.jacobian, vectors), 1);
  }

  private refuse(reason: string): never {
    const { name, element } = this.field;
    const message = `cannot prescribe the field ${name} with the element ${element.name}: ${reason}`;
    throw new InputError(message, `${SettingKey.elements}.${name}`);
  }
}

/** Whether a prescription is homogeneous. */
export function isZero({ value, normalSource }: Prescription): boolean {
  return normalSource.length === 0 && value.every((component) => component === 0);
}

/** Builds the prescriptions for one field into the constraints. */
export function constrainPrescribed(
  nodes: Nodes,
  field: NumberedField,
  prescriptions: readonly Prescription[],
  constraints: NodeConstraints,
): void {
  const { mesh } = nodes;
  const { cells, entities, parts } = mesh.boundaryFacets();
  const equations = new BoundaryEquations(nodes, field);
  // Where two prescriptions meet, the first one wins.
  const zerosFirst = [...prescriptions.filter(isZero), ...prescriptions.filter((given) => !isZero(given))];
  for (const prescription of zerosFirst) {
    const { boundary, expression } = prescription;
    const names = new Set(expression.rows.flat().map((term) => term.field));
    if (names.size > 1) throw new InputError("a prescription may hold only one field; use onBoundary to couple fields");
    if (!names.has(field.name)) continue;
    const selected = new Set(selectBoundaries(mesh.domain, boundary));
    const projected = expression.rows.map((_, row) => new FacetData(mesh, prescription, row, field.element));
    for (let k = 0; k < cells.length; k++) {
      if (selected.has(parts[k])) equations.impose(cells[k], entities[k], prescription, projected);
    }
  }
  equations.finish(constraints);
}
