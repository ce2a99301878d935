import { boxDomain, Split } from "@st/core";
import { productOf } from "@st/fosls/internal";
import { prismMesh } from "@st/mesh-prism";

export function seeded(seed: number) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

/** A product mesh on the unit box, with uneven intervals and hanging nodes in space. */
export function randomProductMesh(
  d: number,
  seed: number,
  { across = 2, rounds = 2, endTime = 1, equation = undefined } = {},
) {
  const random = seeded(seed + 1000);
  const box = boxDomain(Array(d).fill([0, 1]), Array(d).fill(across));
  let mesh = prismMesh(equation?.prepareDomain?.(box) ?? box, { endTime, timeIntervals: 2 });
  for (let round = 0; round < rounds; round++) {
    const { places, spatialCount, durations } = productOf(mesh);
    const interval = Math.floor(random() * durations.length);
    const cell = Math.floor(random() * spatialCount);
    const marks = Uint8Array.from(
      places,
      (place) =>
        (Math.floor(place / spatialCount) === interval ? Split.time : 0) |
        (place % spatialCount === cell ? Split.space : 0),
    );
    mesh = mesh.refine(marks).mesh;
  }
  return mesh;
}

/** Halves the first interval again and again. */
export function gradedInTime(mesh, times: number) {
  const n = mesh.reference.dimension;
  for (let i = 0; i < times; i++) {
    const { origins } = mesh;
    mesh = mesh.refine(
      new Uint8Array(mesh.cellCount).map((_, cell) => (origins[cell * n] === 0 ? Split.time : 0)),
    ).mesh;
  }
  return mesh;
}
