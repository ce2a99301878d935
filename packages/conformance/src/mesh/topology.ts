import { firstOrderSystem, inCylinder, mapPoints, type Mesh, physicalPoint, scalar } from "@st/core";
import { formatPoint, range } from "@st/core/internal";
import { continuousElement } from "@st/elements";
import { createSpace, Solution } from "@st/fosls";
import { distance, randomNumbers, rounded } from "../numbers.js";
import { cornersOf, liesOn, pointInside } from "../reference-points.js";
import { demand } from "../rules.js";
import { acrossFacet, TOLERANCE } from "./geometry.js";

/** All entities of the reference cell but its interior. */
function sharedEntities({ reference }: Mesh): number[] {
  return range(reference.entities.length - 1);
}

export function checkNumbering(mesh: Mesh): void {
  const local = sharedEntities(mesh);
  const { count, ids } = mesh.entities(local);
  demand(ids.length === mesh.cellCount * local.length, `there are ${ids.length} ids, not ${local.length} a cell`);
  const points = mesh.reference.entities.map(pointInside);
  const firstUses = new Map<number, { cell: number; point: Float64Array }>();
  ids.forEach((id, k) => {
    const cell = Math.floor(k / local.length);
    const entity = k % local.length;
    demand(id >= 0 && id < count, () => `the id ${id} is not below the count ${count}`);
    // The image of a generic point tells both the entity and the order of its vertices.
    const point = physicalPoint(mesh, cell, points[entity]);
    const first = firstUses.get(id) ?? { cell, point };
    firstUses.set(id, first);
    const finding = (): string =>
      `entity ${entity} of cell ${cell} has the id ${id}, but that of cell ${first.cell} is elsewhere or lists its vertices in another order`;
    demand(distance(point, first.point) < TOLERANCE, finding);
  });
}

export function checkHanging(mesh: Mesh): void {
  const { reference } = mesh;
  const local = sharedEntities(mesh);
  const { ids, hanging } = mesh.entities(local);
  if (!hanging) return;
  ids.forEach((id, k) => {
    const cell = Math.floor(k / local.length);
    const entity = k % local.length;
    const master = hanging.masterCells[id];
    if (master < 0) return;
    for (const corner of cornersOf(reference, reference.entities[entity])) {
      const image = mapPoints(hanging.embedding(cell, entity), corner, 1);
      const isRight =
        liesOn(reference, reference.entities[hanging.masterEntities[id]], image) &&
        distance(physicalPoint(mesh, master, image), physicalPoint(mesh, cell, corner)) < TOLERANCE;
      const finding = (): string =>
        `entity ${entity} of cell ${cell} hangs on cell ${master}, but its vertex ${formatPoint(corner)} is not at ${formatPoint(image)} on the master`;
      demand(isRight, finding);
    }
  });
}

const anyField = firstOrderSystem({ fields: { u: scalar }, residuals: ({ u }) => [inCylinder(u)] });

/** This finds what the numbering leaves out: one entity with two ids, or a hanging one without a master. */
export function checkGluing(mesh: Mesh): void {
  const elements = { u: continuousElement(mesh.reference, { time: 2, space: 2 }) };
  const space = createSpace({ equation: anyField, mesh, elements });
  const solution = new Solution(space, space.expand(new Float64Array(space.dofs).map(randomNumbers())));
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (const facet of mesh.reference.facets) {
      const { on, beyond } = acrossFacet(mesh, cell, facet, 1e-7);
      const other = mesh.locate(beyond);
      if (!other) continue;
      const jump = solution.sample("u", cell, on)[0] - solution.sample("u", other.cell, other.reference)[0];
      const finding = (): string =>
        `one jumps by ${rounded(jump)} between the cells ${cell} and ${other.cell}; an entity there has two ids, or hangs without a master`;
      demand(Math.abs(jump) < 1e-4, finding);
    }
  }
}
