import { Face, isSimplex, type Mesh, physicalPoint, referenceCell } from "@st/core";
import { determinant, formatPoint, range } from "@st/core/internal";
import { distance, rounded } from "../numbers.js";
import { barycentric, pointInside } from "../reference-points.js";
import { demand } from "../rules.js";

/** The test cylinders have a size of order 1. */
export const TOLERANCE = 1e-9;

/** A generic reference point inside the cells. */
function middleOf({ reference }: Mesh): Float64Array {
  return pointInside(reference.entities[reference.entities.length - 1]);
}

/** A reference point on a facet, and the point (t, x, …) that lies `step` of the way from the middle beyond it. */
export function acrossFacet(
  mesh: Mesh,
  cell: number,
  facet: number,
  step: number,
): { on: Float64Array; beyond: Float64Array } {
  const on = pointInside(mesh.reference.entities[facet]);
  const middle = middleOf(mesh);
  return {
    on,
    beyond: physicalPoint(
      mesh,
      cell,
      on.map((value, i) => value + step * (value - middle[i])),
    ),
  };
}

/** The lengths of the tables, and the form of the Jacobians. */
export function checkTables(mesh: Mesh): void {
  const { reference, cellCount, domain, origins, shapes, regions, jacobians } = mesh;
  const n = domain.dimension + 1;
  const isKnown = reference === referenceCell([n]) || reference === referenceCell([1, n - 1]);
  demand(isKnown, `\`reference\` is neither referenceCell([1, ${n - 1}]) nor referenceCell([${n}])`);
  demand(origins.length === n * cellCount, `there are ${origins.length} origins' coordinates for ${cellCount} cells`);
  demand(shapes.length === cellCount && regions.length === cellCount, "`shapes` and `regions` need one entry a cell");
  for (let cell = 0; cell < cellCount; cell++) {
    const first = shapes[cell] * n * n;
    demand(Math.abs(determinant(jacobians, n, first)) > 0, `the Jacobian of cell ${cell} is missing or singular`);
    const mixes = range(n - 1).some((i) => jacobians[first + i + 1] !== 0 || jacobians[first + (i + 1) * n] !== 0);
    demand(isSimplex(reference) || !mixes, `the Jacobian of the prism ${cell} mixes time and space`);
  }
}

export function checkCover(mesh: Mesh): void {
  const { reference, domain, endTime, shapes, jacobians, regions } = mesh;
  const n = reference.dimension;
  const volume = shapes.reduce((sum, shape) => sum + Math.abs(determinant(jacobians, n, shape * n * n)), 0);
  const share = (volume * reference.measure) / (endTime * domain.measure);
  demand(Math.abs(share - 1) < TOLERANCE, `together they have ${rounded(share)} times its volume`);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const point = physicalPoint(mesh, cell, middleOf(mesh));
    const below = domain.locate(point.subarray(1));
    demand(below && point[0] > 0 && point[0] < endTime, `cell ${cell} holds ${formatPoint(point)}, which is outside`);
    const region = domain.cellRegions[below.cell];
    demand(regions[cell] === region, `cell ${cell} has the region ${regions[cell]}, but lies in the region ${region}`);
  }
}

export function checkLocate(mesh: Mesh): void {
  const { reference, endTime } = mesh;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const middle = physicalPoint(mesh, cell, middleOf(mesh));
    const found = mesh.locate(middle)?.cell;
    demand(found === cell, () => `${formatPoint(middle)} is inside cell ${cell}, but was found in ${found}`);
    for (const point of [
      middle,
      ...reference.vertices.map((v) => physicalPoint(mesh, cell, reference.entities[v].origin)),
    ]) {
      const place = mesh.locate(point);
      demand(place, () => `${formatPoint(point)} is in cell ${cell}, but was not found`);
      const isRight =
        distance(physicalPoint(mesh, place.cell, place.reference), point) < TOLERANCE &&
        barycentric(reference, place.reference)
          .flat()
          .every((weight) => weight > -TOLERANCE);
      demand(isRight, () => `${formatPoint(point)} is not at ${formatPoint(place.reference)} in cell ${place.cell}`);
    }
  }
  const inside = [...physicalPoint(mesh, 0, middleOf(mesh))];
  for (const point of [inside.with(0, -0.1), inside.with(0, 1.1 * endTime), inside.with(1, 100)]) {
    demand(!mesh.locate(point), `${formatPoint(point)} is outside the cylinder, but was found`);
  }
}

/** The entry of `BoundaryFacets.parts` that a facet should have, if it is on the boundary. */
function partOf(mesh: Mesh, cell: number, facet: number): number | undefined {
  const { domain, endTime } = mesh;
  const d = domain.dimension;
  const point = physicalPoint(mesh, cell, pointInside(mesh.reference.entities[facet]));
  if (point[0] < TOLERANCE) return Face.initial;
  if (point[0] > endTime - TOLERANCE) return Face.final;
  const below = domain.locate(point.subarray(1));
  demand(below, `a facet of cell ${cell} is outside the cylinder`);
  const [weights] = barycentric(referenceCell([d]), below.reference);
  const parts = weights.map((weight, v) =>
    weight < TOLERANCE ? domain.facetBoundaries[below.cell * (d + 1) + v] : -1,
  );
  return parts.find((part) => part >= 0);
}

export function checkBoundary(mesh: Mesh): void {
  const { cells, entities, parts } = mesh.boundaryFacets();
  const listed = new Map(Array.from(cells, (cell, k) => [`${cell} ${entities[k]}`, parts[k]]));
  const describe = (part?: number): string => (part === undefined ? "no boundary facet" : `in part ${part}`);
  let count = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (const facet of mesh.reference.facets) {
      const found = listed.get(`${cell} ${facet}`);
      const expected = partOf(mesh, cell, facet);
      demand(
        found === expected,
        `entity ${facet} of cell ${cell} is ${describe(expected)}, but by the list ${describe(found)}`,
      );
      if (expected !== undefined) count++;
    }
  }
  demand(cells.length === count, `it has ${cells.length} entries for ${count} facets`);
}
