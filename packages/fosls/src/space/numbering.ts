import type { EntityNumbering, Functionals, Mesh } from "@st/core";
import { range } from "@st/core/internal";
import { memo } from "../memo.js";
import type { Field } from "./field.js";
import type { Formulation } from "./formulation.js";

/** The functionals of a field on one local entity. */
export interface Group {
  readonly functionals: Functionals;
  /** The index in the element of the group's first basis function. */
  readonly first: number;
  /** The entity's place in the field's numbering, or −1 for the interior of the cell, which is never shared. */
  readonly slot: number;
}

/** A field with the global numbers of the entities that carry its functionals. */
export interface NumberedField extends Field {
  readonly groups: readonly Group[];
  /** How many entities `entities` numbers in each cell. */
  readonly width: number;
  readonly entities: EntityNumbering;
}

/** One number, a node, for every functional on the mesh, be it free, hanging or prescribed. */
export interface Nodes {
  readonly mesh: Mesh;
  readonly fields: readonly NumberedField[];
  readonly count: number;
  readonly cellSize: number;
  /** `cellSize` nodes a cell. */
  readonly ofCells: Int32Array;
}

function numberField(mesh: Mesh, field: Field, known: Map<string, EntityNumbering>): NumberedField {
  const interior = mesh.reference.entities.length - 1;
  const shared = field.element.functionals.map(({ entity }) => entity).filter((entity) => entity !== interior);
  let next = 0;
  const groups = field.element.functionals.map((functionals) => {
    next += functionals.count;
    return { functionals, first: next - functionals.count, slot: shared.indexOf(functionals.entity) };
  });
  const entities = memo(known, `${shared.join()} ${field.jumpsAcross?.join() ?? ""}`, () =>
    shared.length > 0 ? mesh.entities(shared, field.jumpsAcross) : { count: 0, ids: new Int32Array(0) },
  );
  return { ...field, groups, width: shared.length, entities };
}

/** Writes the nodes of one field into `ofCells`, numbered from `firstNode` on, and returns the next free number. */
function numberFieldNodes(field: NumberedField, cellSize: number, ofCells: Int32Array, firstNode: number): number {
  const { groups, width, entities, copies, offset, element } = field;
  const { ids } = entities;
  const slots = Int32Array.from(groups, ({ slot }) => slot);
  const sizes = Int32Array.from(groups, ({ functionals }) => copies * functionals.count);
  // Where the nodes go within a cell: group after group, and in a group copy after copy.
  const places = Int32Array.from(
    groups.flatMap(({ functionals, first }) =>
      range(copies).flatMap((copy) => range(functionals.count).map((i) => offset + copy * element.size + first + i)),
    ),
  );
  const firstNodes = new Int32Array(entities.count).fill(-1);
  let count = firstNode;
  for (let cell = 0, start = 0; start < ofCells.length; cell++, start += cellSize) {
    for (let g = 0, p = 0; g < slots.length; g++) {
      const entity = slots[g] < 0 ? -1 : ids[cell * width + slots[g]];
      let node = entity < 0 ? -1 : firstNodes[entity];
      if (node < 0) {
        node = count;
        count += sizes[g];
        if (entity >= 0) firstNodes[entity] = node;
      }
      for (const end = p + sizes[g]; p < end; p++) ofCells[start + places[p]] = node++;
    }
  }
  return count;
}

/** Numbers the functionals of all fields. */
export function numberNodes(mesh: Mesh, formulation: Formulation): Nodes {
  const { cellSize } = formulation;
  const known = new Map<string, EntityNumbering>();
  const fields = [...formulation.fields.values()].map((field) => numberField(mesh, field, known));
  const ofCells = new Int32Array(mesh.cellCount * cellSize);
  let count = 0;
  for (const field of fields) count = numberFieldNodes(field, cellSize, ofCells, count);
  return { mesh, fields, count, cellSize, ofCells };
}
