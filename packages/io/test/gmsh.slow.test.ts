// Needs the program gmsh.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { readGmsh } from "../src/index.js";

const folder = mkdtempSync(join(tmpdir(), "st-gmsh-"));
afterAll(() => rmSync(folder, { recursive: true }));

function mesh(geometry, options, written = "a.msh") {
  writeFileSync(join(folder, "a.geo"), geometry);
  execFileSync("gmsh", ["a.geo", "-3", "-v", "1", "-o", "a.msh", ...options.split(" ").filter(Boolean)], {
    cwd: folder,
    stdio: "pipe",
  });
  return readGmsh(readFileSync(join(folder, written)));
}

const rectangles = `SetFactory("OpenCASCADE");
  Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 2, 1}; Coherence; Recombine Surface{2};
  Mesh.CharacteristicLengthMin = 0.5; Mesh.CharacteristicLengthMax = 0.5;
  Physical Surface("left part", 1) = {1}; Physical Surface(2) = {1, 2};
  Physical Curve("hot", 1) = {-4}; Physical Curve("ends", 2) = {4, 6};\n`;
const box = `SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 3};
  Mesh.CharacteristicLengthMin = 1; Physical Volume("body", 1) = {1}; Physical Surface("top", 1) = {6};\n`;

// Hexahedra and prisms, on which stand pyramids and tetrahedra.
const solids = `Point(1) = {0, 0, 0}; Extrude {0, 1, 0} { Point{1}; Layers{2}; }
  a[] = Extrude {1, 0, 0} { Curve{1}; Layers{1}; Recombine; }; b[] = Extrude {1, 0, 0} { Curve{a[0]}; Layers{1}; };
  c[] = Extrude {0, 0, 1} { Surface{a[1], b[1]}; Layers{1}; Recombine; }; Extrude {0, 0, 1} { Surface{c[0]}; }
  Mesh.CharacteristicLengthMin = 1; Physical Volume("body") = {Volume{:}}; Physical Surface("floor") = {a[1], b[1]};\n`;

/** The summary, with how many cells and facets carry each name. */
function census({ domain, summary }) {
  const tally = (parts, names) => [...parts].flatMap((part) => names[part] ?? []).sort();
  return {
    ...summary,
    measure: summary.measure.toFixed(12),
    inRegions: tally(domain.cellRegions, domain.regions),
    onBoundaries: tally(domain.facetBoundaries, domain.boundaries),
  };
}

describe.each([
  [
    "triangles and quadrilaterals",
    rectangles,
    { dimension: 2, regions: ["left part", "2"], boundaries: ["hot", "ends"] },
  ],
  ["tetrahedra", box, { dimension: 3, regions: ["body"], boundaries: ["top"] }],
  ["all solids", solids, { dimension: 3, regions: ["body"], boundaries: ["floor"] }],
])("Gmsh's own files of %s", (_, geometry, expected) => {
  const plain = census(mesh(geometry, ""));

  test("have the volume and the groups of the geometry", () => {
    expect(plain).toMatchObject({ ...expected, measure: "3.000000000000" });
  });

  const formats = ["-format msh22", "-format msh22 -bin", "-format msh41", "-format msh41 -bin"];
  const extras = ["", "-save_parametric", "-part 3", "-part 2 -part_ghosts", "-order 2"];
  test.each(formats.flatMap((format) => extras.map((extra) => `${format} ${extra}`)))(
    "are the same with %s",
    (options) => {
      expect(census(mesh(geometry, options))).toEqual(plain);
    },
  );

  // Gmsh needs over a minute for tetrahedra of the highest orders.
  test.each([2, 3, 4, 5, 6, 7, ...(expected.dimension === 2 ? [8, 9, 10] : [])])(
    "are the same at order %d, complete or not",
    (order) => {
      for (const incomplete of [0, 1]) {
        expect(
          census(mesh(`${geometry}Mesh.SecondOrderIncomplete = ${incomplete};\n`, `-bin -order ${order}`)),
        ).toEqual(plain);
      }
    },
  );
});

describe("files that hold less than the model", () => {
  test("a face without its volume is refused", () => {
    expect(() => mesh(box.replace(/Physical Volume.*?;/, ""), "")).toThrow("lists a volume that has no elements (1)");
  });

  const splits = ["msh22", "msh41", "msh41 -bin"].flatMap((format) => [format, `${format} -part_ghosts`]);
  test.each(splits)("one partition is refused with -format %s", (format) => {
    for (const file of ["a_1.msh", "a_2.msh"])
      expect(() => mesh(rectangles, `-part 2 -part_split -format ${format}`, file)).toThrow(
        /1 of (2|several) partitions/,
      );
  });

  test("groups that -save_all has emptied are explained", () => {
    expect(mesh(rectangles, "-save_all -format msh22").notes.join()).toMatch(/"hot".* are empty, because -save_all/);
  });

  test.each(["", "-format msh22", "-part 2"])("entities name the parts of a mesh without groups: %s", (options) => {
    const { summary } = mesh(rectangles.replace(/Physical.*/gs, ""), options);
    expect(summary).toMatchObject({ regions: ["1", "2"], boundaries: ["1", "3", "4", "5", "6", "7"] });
  });

  test.each([1, 0.5])("boxes that are %d apart must be joined", (offset) => {
    const boxes = `SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {${offset}, 0, 0, 1, 1, 1};\n`;
    const remedy = "BooleanFragments{ Volume{:}; Delete; }{}";
    expect(() => mesh(boxes, "")).toThrow(remedy);
    expect(mesh(`${boxes}${remedy}\n`, "").summary.measure).toBeCloseTo(1 + offset, 10);
  });
});
