// Fields at the seams of a domain: those that may jump there, and their companions that exist only there.
import { type Cylinder, type Equation, InputError, type Mesh, type Residual } from "@st/core";
import { ON_SEAM, selectBoundaries } from "@st/core/internal";
import type { NodeConstraints } from "./affine-rows.js";
import type { Field } from "./formulation.js";
import { groupsInClosure } from "./hanging.js";
import type { Nodes, NumberedField } from "./numbering.js";

/** Refuses a mesh whose domain is not joined as the equation needs, or that does not know of joined facets. */
export function checkJoints(equation: Equation, { domain, joinsFacets, name }: Mesh): void {
  if ((equation.prepareDomain?.(domain) ?? domain) !== domain) {
    throw new InputError(
      "the equation has a symmetry, periodic sides or conditions inside the domain; make the mesh on equation.prepareDomain(domain)",
    );
  }
  if ((domain.periodic || domain.seams) && !joinsFacets) {
    throw new InputError(
      `a ${name} mesh has no periodic sides and no conditions inside the domain`,
      "discretization.mesh",
    );
  }
}

/** The fields with the seams across which they jump, and after them the companions that the residuals use. */
export function withSeamFields(
  fields: readonly Field[],
  equation: Equation,
  cylinder: Cylinder,
  residuals: readonly Residual[],
): Field[] {
  const { domain } = cylinder;
  const { seams = [] } = domain;
  const jumps = equation.jumps?.(cylinder) ?? {};
  const all = fields.map((field): Field => {
    const names = jumps[field.name] ?? [];
    return {
      ...field,
      jumpsAcross: seams.filter((part) => names.some((name) => domain.boundaries[part].includes(name))),
    };
  });
  for (const field of fields) {
    const name = field.name + ON_SEAM;
    const users = residuals.filter(({ expression }) => expression.rows.flat().some((term) => term.field === name));
    if (users.length === 0) continue;
    const livesOn = users.flatMap(({ place }) =>
      typeof place === "string" ? -1 : selectBoundaries(domain, place.boundary),
    );
    if (!livesOn.every((part) => seams.includes(part)))
      throw new InputError("onSeam can stand only in residuals on seams");
    const { offset, copies, element } = all[all.length - 1];
    all.push({ ...field, name, offset: offset + copies * element.size, livesOn });
  }
  return all;
}

/** Sets those nodes of a field to 0 that it does not need where it lives: on its seams for a companion, or in its region. */
export function confineField(nodes: Nodes, field: NumberedField, constraints: NodeConstraints): void {
  const { livesOn, region, width, groups, copies, offset, element } = field;
  if (!livesOn && region === undefined) return;
  const { mesh, ofCells, cellSize } = nodes;
  const { ids, hanging, count } = field.entities;
  const closures = mesh.reference.entities.map((_, entity) => groupsInClosure(mesh.reference, field, entity));
  const isNeeded = new Uint8Array(count);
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
  if (livesOn) cells.forEach((cell, k) => livesOn.includes(parts[k]) && need(cell, entities[k]));
  const isHome = mesh.domain.regions.map((names) => !livesOn && names.includes(region as string));
  for (let cell = 0; cell < mesh.cellCount; cell++) if (isHome[mesh.regions[cell]]) need(cell, closures.length - 1);

  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (isHome[mesh.regions[cell]]) continue;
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
