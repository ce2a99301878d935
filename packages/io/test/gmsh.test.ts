import { InputError } from "@st/core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readGmsh } from "../src/index.js";
import { ENCODINGS, PLATE, writeMsh } from "./write-msh.js";

const read = (model, encoding?) => readGmsh(writeMsh(model, encoding));
const moved = (move) => ({ ...PLATE, nodes: PLATE.nodes.map(([tag, ...point]) => [tag, ...move(...point)]) });
const withBlock = (block) => ({ ...PLATE, blocks: [...PLATE.blocks, block] });
const single = (dimension, type, points, element = points.map((_, i) => i + 1)) => ({
  nodes: points.map(([x, y = 0, z = 0], i) => [i + 1, x, y, z]),
  blocks: [{ dimension, type, elements: [element] }],
});
const contents = ({ domain, summary, notes }) => ({ ...domain, locate: undefined, summary, notes });
const regionsAt = (domain, point) => domain.regions[domain.cellRegions[domain.locate(point).cell]].toSorted();
const plate = read(PLATE);
const text = { 2: writeMsh(PLATE).toString(), 4: writeMsh(PLATE, { version: 4.1 }).toString() };

describe("a mesh with groups", () => {
  test("has the cells, regions and boundaries of the file", () => {
    const { domain, summary, notes } = plate;
    expect(summary).toEqual({
      dimension: 2,
      vertices: 6,
      cells: 3,
      measure: 2,
      boundaryFacets: 6,
      regions: ["Kupfer (weiß)", "all"],
      boundaries: ["hot side", "3"],
    });
    expect(regionsAt(domain, [0.2, 0.7])).toEqual(["Kupfer (weiß)", "all"]);
    for (const point of [
      [1.1, 0.5],
      [1.9, 0.5],
    ])
      expect(regionsAt(domain, point)).toEqual(["all"]);
    const named = [...domain.facetBoundaries].flatMap((part, k) => {
      const corners = [0, 1, 2].filter((i) => i !== k % 3).map((i) => domain.cells[k - (k % 3) + i]);
      return domain.boundaries[part]?.length
        ? [[domain.boundaries[part].toSorted(), corners.map((v) => domain.vertices[2 * v])]]
        : [];
    });
    expect(named).toEqual([
      [
        ["3", "hot side"],
        [0, 0],
      ],
      [["3"], [2, 2]],
    ]);
    expect(notes).toEqual([
      expect.stringMatching(/Quadrilaterals are split/),
      expect.stringMatching(/inside .*"seam"/),
    ]);
  });

  test.each(ENCODINGS)("is the same in %j", (encoding) => {
    expect(contents(read(PLATE, encoding))).toEqual(contents(plate));
  });

  test.each([
    ["a byte-order mark", (t) => Buffer.from(`\ufeff${t}`)],
    ["UTF-16", (t) => Buffer.from(`\ufeff${t}`, "utf16le")],
    ["big-endian UTF-16 without a mark", (t) => Buffer.from(t, "utf16le").swap16()],
    ["Latin-1", (t) => Buffer.from(t, "latin1")],
    ["CRLF", (t) => Buffer.from(t.replaceAll("\n", "\r\n"))],
    ["CR and no last line end", (t) => Buffer.from(t.replaceAll("\n", "\r").trim())],
    ["tabs and blank lines", (t) => Buffer.from(t.replace(/(\d) /g, "$1\t").replaceAll("\n", " \n\n  "))],
    [
      "other spellings of numbers",
      (t) => Buffer.from(t.replace("2 1 0 \n", "+2000E-3 0.1D+01 −0e5\n").replace("-3", "−3")),
    ],
    ["comments", (t) => Buffer.from(`$Comments\n$Nodes $EndCommentsX\n$EndComments\n${t}the end\n$My\n1\n$EndMy`)],
  ])("is the same with %s", (_, save) => {
    for (const version of [2, 4]) expect(JSON.stringify(readGmsh(save(text[version])))).toBe(JSON.stringify(plate));
  });

  test.each([
    [1e-9, 0],
    [1e9, 0],
    [0.1, 1e6],
  ])("has the same cells at scale %d and shift %d", (scale, shift) => {
    const { domain } = read(moved((...point) => point.map((x) => shift + scale * x)));
    expect(domain.cells).toEqual(plate.domain.cells);
    expect(domain.measure / scale ** 2).toBeCloseTo(2, 7);
  });

  test("may lie in any plane of a constant coordinate", () => {
    const { domain, notes } = read(moved((x, y) => [5 + 1e-15 * x, x, y]));
    expect(domain.vertices).toEqual(plate.domain.vertices);
    expect(notes[0]).toMatch(/lies at x = 5, .* its y is called x and its z is called y/);
    expect(read(moved((x, y) => [x, y, -2])).notes[0]).toBe("The mesh lies at z = -2, which is left out.");
  });

  test("keeps apart a name and a tag that read alike, and joins groups of one name", () => {
    expect(read({ ...PLATE, names: [[1, 1, "3"]] }).summary.boundaries).toEqual(["3", "tag 3"]);
    const { domain, summary } = read({
      ...PLATE,
      names: [
        [2, 1, "__proto__"],
        [2, 5, "__proto__"],
      ],
    });
    expect([summary.regions, domain.regions]).toEqual([["__proto__"], [["__proto__"]]]);
  });

  test.each([
    [
      {
        dimension: 1,
        type: 1,
        groups: [1],
        elements: [
          [4, 7],
          [7, 10],
        ],
      },
      /no side of any cell .* 2 of them.*"hot side"/,
    ],
    [{ dimension: 0, type: 15, groups: [8], elements: [[4]] }, /Groups of points .*"8"/],
  ])("says what it leaves out", (block, note) => {
    const { summary, notes } = read(withBlock(block));
    expect(summary).toEqual(plate.summary);
    expect(notes).toContainEqual(expect.stringMatching(note));
  });
});

describe("single cells", () => {
  test.each([
    [
      "a line along z",
      single(1, 1, [
        [0, 0, 3],
        [0, 0, 1],
      ]),
      2,
      /its z is called x/,
    ],
    ["a curved line", single(1, 8, [[0], [2], [1, 1]]), 2, /higher-order/],
    ["a curved triangle", single(2, 9, [[0], [1], [0, 1], [0.5, -1], [1, 1], [0, 0.5]]), 0.5, /higher-order/],
    ["a dart whose short diagonal is outside", single(2, 3, [[0, -1], [9], [0, 1], [1]]), 8, /split/],
    ["a quadrilateral with a straight angle", single(2, 3, [[0], [1], [2], [1, 9]]), 9, /split/],
    ["a triangle as a quadrilateral", single(2, 3, [[0], [1], [0, 1]], [1, 2, 2, 3]), 0.5, /^$/],
    ["a tetrahedron", single(3, 4, [[0], [0, 2], [1], [0, 0, 3]]), 1, /^$/],
  ])("%s", (_, model, measure, note) => {
    const { summary, notes } = read(model, { version: 4.1 });
    expect([summary.cells, summary.measure]).toEqual([1, measure]);
    expect(notes.join()).toMatch(note);
  });
});

describe("refusals", () => {
  const edited = (version, from, to) => Buffer.from(text[version].replace(from, to));
  test.each([
    [Buffer.from(" \n"), /is empty/],
    [Buffer.from("Point(1) = {0, 0, 0};"), /no Gmsh mesh: it starts with "Point/],
    [Buffer.from("$NOD\n"), /MSH 1.*convert/],
    [edited(4, "4.1 0", "4 0"), /MSH 4.0.*convert/],
    [edited(4, "4.1 0", "4,1 0"), /expected a format/],
    [edited(2, "2.2 0 8", "2.2 1 8"), /byte order/],
    [edited(2, "$Nodes\n7", "$Nodes\n9000000000"), /line 12, in \$Nodes: .*9000000000 nodes/],
    [edited(2, "$Nodes\n7", "$Nodes\n8"), /count is too large/],
    [edited(2, "$Nodes\n7", "$Nodes\n6"), /count is too small/],
    [edited(4, "$Nodes\n7 7", "$Nodes\n7 8"), /announces 8 nodes, but has 7/],
    [edited(4, "$Entities", "Entities"), /has not begun/],
    [edited(2, "4 9 9 9", "4 0,5 9 9"), /line 14, .*"0,5"; write a decimal point/],
    [edited(2, "4 9 9 9", "4 nan 9 9"), /expected a number, but found "nan"/],
    [edited(2, "4 9 9 9", "4 1e999 9 9"), /node 4 has the coordinate Infinity/],
    [edited(2, "4 9 9 9", "4.5 9 9 9"), /whole number/],
    [edited(2, "4 9 9 9", "10 9 9 9"), /two nodes have the tag 10/],
    [edited(2, "32 0 0 0", "33 0 0 0"), /element 1 has the node 32/],
    [Buffer.from(text[2] + text[2]), /second mesh/],
    [writeMsh({ ...PLATE, blocks: [] }), /no cells/],
    [writeMsh(moved((x, y) => [x, y, 1e-4 * x * y])), /not flat/],
    [writeMsh({ ...PLATE, blocks: PLATE.blocks.slice(0, 4) }), /not flat.*Physical Surface/],
    [writeMsh(withBlock({ dimension: 3, type: 5, elements: [Array(8).fill(4)] })), /hexahedron 11 is twisted or flat/],
    [writeMsh(withBlock({ dimension: 2, type: 34, elements: [[4]] })), /element type 34/],
    [writeMsh(withBlock({ dimension: 2, type: 2, groups: [1], elements: [[32, 10, 90]] })), /cell 11 overlaps/],
    [writeMsh(withBlock({ dimension: 2, type: 2, elements: [[32, 10, 13]] })), /cell 11 is degenerate/],
    [writeMsh(single(2, 3, [[0], [1], [0, 1], [1, 1]])), /quadrilateral 1 is twisted/],
  ])("%#", (bytes, message) => {
    expect(() => readGmsh(bytes)).toThrow(message);
    expect(() => readGmsh(bytes)).toThrow(InputError);
  });

  test("a small file cannot ask for much memory through its groups", () => {
    const groups = Array.from({ length: 100_001 }, (_, i) => i + 1);
    const head = text[4].replace(/^6 (0 ){6}1 5 /m, `6 0 0 0 0 0 0 ${groups.length} ${groups.join(" ")} `);
    expect(() => readGmsh(Buffer.from(head))).toThrow(/limit of 100000 physical groups/);
  });

  test.each(ENCODINGS)("every truncation of %j", (encoding) => {
    const bytes = writeMsh(PLATE, encoding);
    for (let length = 0; length < bytes.length - 1; length++) {
      expect(() => readGmsh(bytes.subarray(0, length))).toThrow(InputError);
    }
  });

  test("damage gives a usable mesh or an InputError", () => {
    const files = ENCODINGS.map((encoding) => [...writeMsh(PLATE, encoding)]);
    const words = ["-1", "0", "3", "4294967296", "1e308", " ", "\n", "$", "$Nodes\n", '"'].map((word) => [
      ...Buffer.from(word),
    ]);
    const insertion = fc.oneof(fc.constantFrom(...words), fc.array(fc.nat(255), { maxLength: 4 }));
    const edit = fc.record({ at: fc.noBias(fc.nat()), removed: fc.option(fc.nat(8), { freq: 2 }), insertion });
    const property = fc.property(
      fc.constantFrom(...files),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      (file, edits) => {
        const bytes = [...file];
        for (const { at, removed, insertion } of edits)
          bytes.splice(at % bytes.length, removed ?? insertion.length, ...insertion);
        let measure;
        try {
          measure = readGmsh(Uint8Array.from(bytes)).summary.measure;
        } catch (error) {
          return error instanceof InputError && error.message.length < 500;
        }
        return measure > 0 && measure < Infinity;
      },
    );
    fc.assert(property, { seed: 5, numRuns: 5000 });
  });
});
