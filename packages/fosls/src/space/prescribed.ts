// A prescribed value becomes, on each entity of the boundary, a linear equation between the copies of the field's element:
// u = g fixes each copy, and u·n = 0 ties them together. Where facets meet, an entity collects the equations of all of
// them, and keeps those that are independent.
import { inRegion, InputError, type Prescription, type Term } from "@st/core";
import { selectBoundaries } from "@st/core/internal";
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
import type { Group, Nodes, NumberedField } from "./numbering.js";

/** Facets whose normals differ by less than this lie in one plane. */
const PARALLEL = 1e-6;

/** Σ factors[copy] · node(copy, i) = values[i], with the factor 1 at `pivot` and 0 at the entity's other pivots. */
interface Tie {
  readonly pivot: number;
  readonly factors: Float64Array;
  readonly values: Float64Array;
}

/** One row of a prescription on one facet. */
interface Condition {
  readonly factors: Float64Array;
  readonly normal: Float64Array;
  readonly value: RowSource;
  readonly projected: FacetData;
}

function subtract(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] -= factor * source[i];
}

/** Adds an equation by Gauss-Jordan elimination, unless the others already settle it. */
function addTie(ties: Tie[], given: Float64Array, computeValues: () => Float64Array): void {
  const factors = given.slice();
  for (const tie of ties) subtract(factors, given[tie.pivot], tie.factors);
  const pivot = factors.reduce((best, factor, copy) => (Math.abs(factor) > Math.abs(factors[best]) ? copy : best), 0);
  const divisor = factors[pivot];
  if (!(Math.abs(divisor) > PARALLEL * Math.hypot(...given))) return;
  const values = computeValues();
  for (const tie of ties) subtract(values, given[tie.pivot], tie.values);
  const added = {
    pivot,
    factors: factors.map((entry) => entry / divisor),
    values: values.map((entry) => entry / divisor),
  };
  for (const tie of ties) {
    subtract(tie.values, tie.factors[pivot], added.values);
    subtract(tie.factors, tie.factors[pivot], added.factors);
  }
  ties.push(added);
}

class BoundaryTies {
  private readonly nodes: Nodes;
  private readonly field: NumberedField;
  private readonly closures: readonly Group[][];
  private readonly geometry: CellGeometry;
  private readonly frame = createFrame();
  private readonly byEntity = new Map<number, { cell: number; group: Group; ties: Tie[] }>();

  constructor(nodes: Nodes, field: NumberedField) {
    const { reference } = nodes.mesh;
    this.nodes = nodes;
    this.field = field;
    this.closures = reference.entities.map((_, entity) => groupsInClosure(reference, field, entity));
    this.geometry = new CellGeometry(nodes.mesh);
  }

  /** Imposes one row of a prescription on a lateral facet. */
  impose(
    cell: number,
    facet: number,
    terms: readonly Term[],
    data: Pick<Condition, "value" | "projected">,
    regions: readonly string[],
  ): void {
    if (this.closures[facet].length === 0) this.refuse("it has no unknowns on the boundary");
    this.geometry.setShape(this.nodes.mesh.shapes[cell], facet, true);
    const factors = this.factorsOfCopies(terms, regions);
    if (factors.some((factor) => factor !== 0))
      this.visit(cell, facet, { factors, normal: this.geometry.normal, ...data });
  }

  /** Writes the equations as constraints. */
  finish(constraints: NodeConstraints): void {
    const { ofCells, cellSize } = this.nodes;
    const { offset, element } = this.field;
    for (const { cell, group, ties } of this.byEntity.values()) {
      const node = (copy: number, i: number): number =>
        ofCells[cell * cellSize + offset + copy * element.size + group.first + i];
      for (const { pivot, factors, values } of ties) {
        values.forEach((value, i) => {
          factors.forEach((factor, copy) => {
            if (copy !== pivot && Math.abs(factor) > 1e-14) constraints.push(node(copy, i), -factor);
          });
          constraints.constrain(node(pivot, i), value);
        });
      }
    }
  }

  /** The factor of each copy's trace: its value, or for a Piola element its normal component. */
  private factorsOfCopies(terms: readonly Term[], regions: readonly string[]): Float64Array {
    const { element, copies } = this.field;
    const { normal } = this.geometry;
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
    // A row that vanishes on this facet, such as the tangential part along the normal, must not be blown up.
    if (Math.hypot(...ofComponents) < PARALLEL * size) return new Float64Array(copies);
    if (element.map === "identity" && element.components === 1) return ofComponents;
    return new Float64Array(copies).map((_, copy) => {
      const row = ofComponents.subarray(copy * normal.length, (copy + 1) * normal.length);
      const along = row.reduce((total, entry, i) => total + entry * normal[i], 0);
      if (element.map !== "piola" || row.some((entry, i) => Math.abs(entry - along * normal[i]) > PARALLEL * size)) {
        this.refuse("only the normal component of a Piola-mapped element can be prescribed");
      }
      return along;
    });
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
      const { ties } = memo(this.byEntity, id, () => ({ cell, group, ties: [] }));
      if (ties.length < copies) addTie(ties, condition.factors, () => this.functionalValues(cell, group, condition));
    }
  }

  /** The functionals of a group applied to the data g, or for a Piola element to g n. */
  private functionalValues(
    cell: number,
    { functionals }: Group,
    { value, projected, normal }: Condition,
  ): Float64Array {
    if (vanishes(value)) return new Float64Array(functionals.count);
    const { mesh } = this.nodes;
    const { points, pointCount } = functionals;
    const images = mapToFrame(cellFrame(mesh, cell, this.frame), points, pointCount, new Float64Array(4 * pointCount));
    const samples = new Float64Array(pointCount);
    const polynomial = projected.at(cell, functionals);
    sampleSource(mesh, polynomial ? { ...value, source: 0 } : value, normal, images, samples);
    if (polynomial) for (let p = 0; p < pointCount; p++) samples[p] += polynomial[p];
    if (this.field.element.map === "identity") return applyFunctionals(functionals, samples, 1);
    const d = normal.length;
    // This leaves `normal` as it is.
    this.geometry.setShape(mesh.shapes[cell]);
    const { inverse, spaceDeterminant } = this.geometry;
    const pulledBack = normal.map((_, j) =>
      normal.reduce((total, entry, i) => total + spaceDeterminant * inverse[(j + 1) * (d + 1) + i + 1] * entry, 0),
    );
    const vectors = new Float64Array(d * pointCount).map((_, k) => samples[Math.floor(k / d)] * pulledBack[k % d]);
    return applyFunctionals(functionals, vectors, 1);
  }

  private refuse(reason: string): never {
    const { name, element } = this.field;
    const message = `cannot prescribe the field ${name} with the element ${element.name}: ${reason}`;
    throw new InputError(message, `discretization.fields.${name}`);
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
  const ties = new BoundaryTies(nodes, field);
  for (const prescription of prescriptions.toSorted((a, b) => Number(isZero(b)) - Number(isZero(a)))) {
    const { boundary, expression, value, normalSource } = prescription;
    const names = new Set(expression.rows.flat().map((term) => term.field));
    if (names.size > 1) throw new InputError("a prescription may hold only one field; use onBoundary to couple fields");
    if (!names.has(field.name)) continue;
    const selected = new Set(selectBoundaries(mesh.domain, boundary));
    const projected = expression.rows.map((_, row) => new FacetData(mesh, prescription, row, field.element));
    cells.forEach((cell, k) => {
      if (!selected.has(parts[k])) return;
      const regions = mesh.domain.regions[mesh.regions[cell]];
      expression.rows.forEach((terms, row) =>
        ties.impose(
          cell,
          entities[k],
          terms,
          { value: rowSource(value, normalSource, row, regions), projected: projected[row] },
          regions,
        ),
      );
    });
  }
  ties.finish(constraints);
}
