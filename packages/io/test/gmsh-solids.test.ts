import fc from "fast-check";
import { expect, test } from "vitest";
import { readGmsh } from "../src/index.js";
import { namedParts } from "../src/internal.js";
import { PLATE, writeMsh } from "./write-msh.js";

const N = 3;
const tagOf = (i, j, k) => 1 + i + (N + 1) * (j + (N + 1) * k);
const triples = (n) => Array.from({ length: n ** 3 }, (_, m) => [m % n, Math.floor(m / n) % n, Math.floor(m / n ** 2)]);
// prettier-ignore
const FACES = [[0, 1, 2, 3], [7, 6, 5, 4], [4, 5, 1, 0], [5, 6, 2, 1], [6, 7, 3, 2], [7, 4, 0, 3]];

/** A cube of N³ boxes. Each column is of hexahedra, prisms, prisms written as hexahedra, or pyramids. */
function block(kinds: number[], shifts: number[]) {
  const nodes = triples(N + 1).map((point, m) => [
    tagOf(...point),
    ...point.map((x, axis) => (x % N === 0 ? x : x + shifts[3 * m + axis])),
  ]);
  const blocks = [];
  for (const [i, j, k] of triples(N)) {
    const layer = (z) => [tagOf(i, j, z), tagOf(i + 1, j, z), tagOf(i + 1, j + 1, z), tagOf(i, j + 1, z)];
    const corners = [...layer(k), ...layer(k + 1)];
    const pick = (...lists) => lists.map((list) => list.map((corner) => corners[corner]));
    const kind = kinds[i + N * j];
    const centre = 1000 + corners[0];
    if (kind === 3) {
      const mean = (axis) => corners.reduce((sum, tag) => sum + nodes[tag - 1][axis], 0) / 8;
      nodes.push([centre, mean(1), mean(2), mean(3)]);
    }
    const [type, elements] = [
      [5, [corners]],
      [6, pick([0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7])],
      [5, pick([0, 1, 2, 2, 4, 5, 6, 6], [0, 2, 3, 3, 4, 6, 7, 7])],
      [7, pick(...FACES).map((face) => [...face, centre])],
    ][kind];
    blocks.push({ dimension: 3, type, groups: [1], elements });
    if (i === 0) blocks.push({ dimension: 2, type: 3, groups: [2], elements: pick([0, 3, 7, 4]) });
  }
  return { nodes, blocks };
}

test("hexahedra, prisms and pyramids become conforming tetrahedra, however they are numbered and warped", () => {
  const array = (item, length) => fc.array(fc.noBias(item), { minLength: length, maxLength: length });
  const shift = fc.integer({ min: -20, max: 20 }).map((percent) => percent / 100);
  const property = fc.property(
    array(fc.nat(3), N * N),
    array(shift, 192),
    array(fc.nat(), 100),
    (kinds, shifts, ranks) => {
      const { nodes, blocks } = block(kinds, shifts);
      const shuffled = nodes.map((node, m) => [ranks[m], node]).sort(([a], [b]) => a - b);
      const { domain, summary } = readGmsh(writeMsh({ nodes: shuffled.map(([, node]) => node), blocks }));
      expect(domain.measure).toBeCloseTo(N ** 3, 10);
      expect(domain.facetBoundaries.filter((part) => part >= 0)).toHaveLength(12 * N * N);
      expect(summary.boundaryFacets).toBe(6 * N * N + 2 * kinds.filter((kind) => kind === 1 || kind === 2).length);
      expect(namedParts(domain, "boundary", ["2"])).toEqual([
        { kind: "boundary", name: "2", measure: expect.closeTo(N * N, 10), lower: [0, 0, 0], upper: [0, N, N] },
      ]);
    },
  );
  fc.assert(property, { seed: 2, numRuns: 30 });
});

test("a hexahedron gets a vertex at its centre only if it needs one", () => {
  const cut = (corner) => {
    // prettier-ignore
    const points = [corner, [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];
    const nodes = points.map((point, i) => [i + 1, ...point]);
    return readGmsh(writeMsh({ nodes, blocks: [{ dimension: 3, type: 5, elements: [nodes.map(([tag]) => tag)] }] }));
  };
  expect(cut([0, 0, 0]).notes).toEqual(["The mesh has 1 hexahedron, so it is cut into 6 tetrahedra."]);
  expect(cut([-1, -1, 0.99])).toMatchObject({ domain: { cellCount: 12 }, summary: { cells: 1, vertices: 8 } });
});

test.each([2.2, 4.1] as const)("without groups, entity numbers are the names in MSH %d", (version) => {
  const blocks = PLATE.blocks.map((part) => ({ ...part, groups: undefined }));
  const { domain, summary } = readGmsh(writeMsh({ nodes: PLATE.nodes, blocks }, { version }), { scale: 10 });
  expect(summary).toMatchObject({ regions: ["5", "6"], boundaries: ["1", "2", "4"], measure: 200 });
  expect(namedParts(domain, "region", ["6"])).toMatchObject([{ measure: 100, lower: [10, 0], upper: [20, 10] }]);
  expect(namedParts(domain, "boundary", ["2"])).toMatchObject([{ measure: 10, lower: [20, 0], upper: [20, 10] }]);
});

test("an entity without elements is refused or noted", () => {
  const without = (dimension, type) =>
    readGmsh(writeMsh({ ...PLATE, blocks: [...PLATE.blocks, { dimension, type, elements: [] }] }, { version: 4.1 }));
  expect(() => without(3, 4)).toThrow("$Entities lists a volume that has no elements (7)");
  expect(without(2, 2).notes).toContainEqual(expect.stringContaining("not part of the domain: 7."));
});
