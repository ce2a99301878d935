import type { EntityNumbering, Functionals, Mesh } from "@st/core";
import { memo } from "../memo.js";
import type { Field, Formulation } from "./formulation.js";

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

/** Numbers the functionals of all fields. */
export function numberNodes(mesh: Mesh, formulation: Formulation): Nodes {
  const { cellSize } = formulation;
  const known = new Map<string, EntityNumbering>();
  const fields = [...formulation.fields.values()].map((field) => numberField(mesh, field, known));
  const ofCells = new Int32Array(mesh.cellCount * cellSize);
  let count = 0;
  for (const { groups, width, entities, copies, offset, element } of fields) {
    const { ids } = entities;
    const { size } = element;
    const firstNodes = new Int32Array(entities.count).fill(-1);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      for (let g = 0; g < groups.length; g++) {
        const { functionals, first, slot } = groups[g];
        let node = slot < 0 ? -1 : firstNodes[ids[cell * width + slot]];
        if (node < 0) {
          node = count;
          count += copies * functionals.count;
          if (slot >= 0) firstNodes[ids[cell * width + slot]] = node;
        }
        for (let copy = 0; copy < copies; copy++) {
          const start = cell * cellSize + offset + copy * size + first;
          for (let i = 0; i < functionals.count; i++) ofCells[start + i] = node++;
        }
      }
    }
  }
  return { mesh, fields, count, cellSize, ofCells };
}
