import type { NodeConstraints } from "./affine-rows.js";
import { groupsInClosure } from "./hanging.js";
import type { Nodes, NumberedField } from "./numbering.js";

/**
 * Constrains a field to its support: its region, or its seams if it is a companion. The nodes on which its values there
 * do not depend are set to 0.
 */
export function confineField(nodes: Nodes, field: NumberedField, constraints: NodeConstraints): void {
  const { livesOn, region, width, groups, copies, offset, element } = field;
  if (!livesOn && region === undefined) return;
  const { mesh, ofCells, cellSize } = nodes;
  const { ids, hanging, count } = field.entities;
  const closures = mesh.reference.entities.map((_, entity) => groupsInClosure(mesh.reference, field, entity));
  const isNeeded = new Uint8Array(count);
  // The values on an entity depend on the nodes in its closure, and on the masters of those that hang.
  const need = (cell: number, entity: number): void => {
    for (const { slot } of closures[entity]) {
      if (slot < 0) continue;
      const id = ids[cell * width + slot];
      if (isNeeded[id]) continue;
      isNeeded[id] = 1;
      if (hanging && hanging.masterCells[id] >= 0) need(hanging.masterCells[id], hanging.masterEntities[id]);
    }
  };
  const { cells, entities, parts } = mesh.boundaryFacets();
  for (let k = 0; k < cells.length; k++) if (livesOn?.includes(parts[k])) need(cells[k], entities[k]);
  const isInSupport = mesh.domain.regions.map((names) => !livesOn && names.includes(region as string));
  for (let cell = 0; cell < mesh.cellCount; cell++)
    if (isInSupport[mesh.regions[cell]]) need(cell, closures.length - 1);

  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (isInSupport[mesh.regions[cell]]) continue;
    for (const { slot, first, functionals } of groups) {
      if (slot >= 0 && isNeeded[ids[cell * width + slot]]) continue;
      for (let copy = 0; copy < copies; copy++) {
        const start = cell * cellSize + offset + copy * element.size + first;
        for (let k = start; k < start + functionals.count; k++) {
          if (constraints.rowOf[ofCells[k]] < 0) constraints.constrain(ofCells[k], 0);
        }
      }
    }
  }
}
