import { isPrism, mapPoints, type Mesh, physicalPoint, type Refinement, shapeSizes, Split } from "@st/core";
import { formatPoint } from "@st/core/internal";
import { distance } from "../numbers.js";
import { liesOn } from "../reference-points.js";
import { demand } from "../rules.js";
import { TOLERANCE } from "./geometry.js";

export function checkParents(coarse: Mesh, refinement: Refinement): void {
  const { mesh, parents } = refinement;
  const { reference } = coarse;
  const whole = reference.entities[reference.entities.length - 1];
  demand(parents.length === mesh.cellCount, `there are ${parents.length} parents for ${mesh.cellCount} cells`);
  parents.forEach((parent, cell) => {
    for (const { origin: corner } of reference.vertices.map((v) => reference.entities[v])) {
      const image = mapPoints(refinement.embedding(cell), corner, 1);
      const gap = distance(physicalPoint(coarse, parent, image), physicalPoint(mesh, cell, corner));
      const finding = (): string =>
        `the vertex ${formatPoint(corner)} of cell ${cell} is not at ${formatPoint(image)} inside its parent ${parent}`;
      demand(gap < TOLERANCE && liesOn(reference, whole, image), finding);
    }
  });
}

export function checkSplits(coarse: Mesh, marks: Uint8Array, { mesh, parents }: Refinement): void {
  const before = shapeSizes(coarse);
  const after = shapeSizes(mesh);
  const onPrisms = isPrism(mesh.reference);
  parents.forEach((parent, cell) => {
    const hasShrunk = (i: number): boolean =>
      after[2 * mesh.shapes[cell] + i] < 0.99 * before[2 * coarse.shapes[parent] + i];
    let done = (hasShrunk(0) ? Split.time : Split.none) | (hasShrunk(1) ? Split.space : Split.none);
    // A simplex has only one way to split.
    if (!onPrisms && done !== Split.none) done = Split.both;
    const missing = marks[parent] & ~done;
    demand(missing === 0, `cell ${parent} was not split in ${["", "time", "space", "time or space"][missing]}`);
  });
}
