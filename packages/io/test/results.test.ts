import { inflateSync } from "node:zlib";
import { refineTowards, unitInterval } from "@st/core";
import { determinant } from "@st/core/internal";
import { createSpace, Solution } from "@st/fosls";
import { prismMesh } from "@st/mesh-prism";
import { describe, expect, test } from "vitest";
import { resultFiles } from "../src/index.js";
import { latticeBasis, latticePoints, latticeSimplices } from "../src/lattice.js";
import { allRanks, CASES, END_TIME, relativeDifference, roughSolution } from "./solutions.js";

const filesOf = (solution, options?) =>
  Object.fromEntries(
    [...resultFiles(solution, options)].map(({ name, content }) => [name, Buffer.from(content).toString()]),
  );
const rowsOf = (values, width) =>
  Array.from({ length: values.length / width }, (_, i) => [...values.slice(i * width, (i + 1) * width)]);
const table = (text) =>
  text
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));

/** The arrays of a VTU file that is small enough for one block each. */
function readVtu(text) {
  const arrays = [...text.matchAll(/<DataArray type="(\w+)" Name="([^"]*)"[^>]*>(.{24})([^<]*)/g)];
  const types = { Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array };
  return Object.fromEntries(
    arrays.map(([, type, name, , data]) => [
      name,
      new types[type](new Uint8Array(inflateSync(Buffer.from(data, "base64"))).buffer),
    ]),
  );
}

/** By VTK's cell type: the corners that span the cell from corner 0, and its share of their parallelepiped. */
const SPANS = { 3: [[1], 1], 5: [[1, 2], 1 / 2], 9: [[1, 3], 1], 10: [[1, 2, 3], 1 / 6] };

function checkGrid(text, solution, measure, toPoint) {
  const grid = readVtu(text);
  const { mesh } = solution.space;
  const d = mesh.domain.dimension;
  const points = rowsOf(grid.Points, 3);
  const cells = rowsOf(grid.connectivity, grid.offsets[0]);
  const [span, share] = SPANS[grid.types[0]];
  const edges = (cell) => span.flatMap((corner) => span.map((_, i) => points[cell[corner]][i] - points[cell[0]][i]));
  const volumes = cells.map((cell) => share * determinant(edges(cell), span.length));
  expect(Math.min(...volumes)).toBeGreaterThan(0);
  expect(volumes.reduce((a, b) => a + b)).toBeCloseTo(measure, 11);

  const [fluxes, matrices] = [rowsOf(grid.flux, 3), rowsOf(grid["a&#60;&#34;b"], 9)];
  for (let k = 0; k < cells.length; k += Math.ceil(cells.length / 15)) {
    const centre = [0, 1, 2].map((i) => cells[k].reduce((sum, p) => sum + points[p][i], 0) / cells[k].length);
    expect([grid.cell[k]]).toEqual([mesh.locate(toPoint(centre)).cell]);
    expect([grid.region[k], grid.indicator[k]]).toEqual([mesh.regions[grid.cell[k]], grid.cell[k]]);
    for (const p of cells[k]) {
      const justInside = toPoint(points[p].map((x, i) => x + 1e-8 * (centre[i] - x)));
      const matrix = rowsOf(matrices[p], 3)
        .slice(0, d)
        .map((row) => row.slice(0, d));
      expect(relativeDifference([grid.u[p], fluxes[p].slice(0, d), matrix], solution.at(justInside))).toBeLessThan(
        1e-5,
      );
    }
  }
}

test.each(CASES)("VTU files tile the cylinder and keep the jumps: %s, d = %d, degree %j", (kind, d, degree) => {
  const { solution } = roughSolution(kind, d, degree);
  const indicators = new Float64Array(solution.space.mesh.cellCount).map((_, cell) => cell ** 2);
  const files = filesOf(solution, { times: [0.37], estimate: { indicators } });
  checkGrid(files["slice-000.vtu"], solution, 2, (point) => [0.37, ...point.slice(0, d)]);
  if (d === 3) expect(files).not.toHaveProperty(["space-time.vtu"]);
  else checkGrid(files["space-time.vtu"], solution, 2 * END_TIME, (point) => [point[d], ...point.slice(0, d)]);
});

describe("the other files", () => {
  const { solution } = roughSolution("prism", 2, 1);

  test("the series lists its slices in the order of time", () => {
    const files = filesOf(solution, { times: [3, 0, 1, 0] });
    const listed = [...files["solution.pvd"].matchAll(/timestep="(.*?)".*file="(.*?)"/g)].map((match) =>
      match.slice(1),
    );
    expect(listed).toEqual([
      ["0", "slice-000.vtu"],
      ["1", "slice-001.vtu"],
      ["3", "slice-002.vtu"],
    ]);
    expect(Object.keys(filesOf(solution)).filter((name) => name.startsWith("slice"))).toHaveLength(21);
    expect(files["regions.csv"]).toBe("region,name\n1,'=first\n");
  });

  test("probes and histories hold the solution's values", () => {
    const probes = [
      [1, 0.4, -0.3],
      [3, 1.5, -0.5],
    ];
    const files = filesOf(solution, { times: [], probes });
    expect(files["probes.csv"]).toMatch(/^t,x,y,u,flux_x,flux_y,"a<""b_xx","a<""b_xy","a<""b_yx","a<""b_yy"\n/);
    const rowAt = (point) => [...point, ...Object.values(solution.at(point)).flat(2)];
    expect(table(files["probes.csv"])).toEqual(probes.map(rowAt));
    const history = table(files["history-2.csv"]);
    expect(history).toEqual(history.map(([t]) => rowAt([t, 1.5, -0.5])));
    expect([history.length, history[0][0], history[1][0], history[100][0]]).toEqual([101, 0, 0.03, 3]);
  });

  test("a history follows the mesh into a thin layer", () => {
    const mesh = refineTowards(prismMesh(unitInterval()), [0, 0.3], 20);
    const space = createSpace({ equation: allRanks, mesh });
    const zero = new Solution(space, new Float64Array(mesh.cellCount * space.cellSize));
    const times = table(filesOf(zero, { times: [], probes: [[1, 0.3]] })["history-1.csv"]).map(([t]) => t);
    expect(times[1]).toBeLessThanOrEqual(2 ** -20);
    expect(times).toEqual([...new Set(times)].sort((a, b) => a - b));
    expect(times.length).toBeLessThan(200);
  });

  test.each([
    [{ times: [4] }, /time 4 is not between 0 and 3/],
    [{ probes: [[0, 9, 9]] }, /not in the space-time cylinder/],
    [{ estimate: { indicators: new Float64Array(1) } }, /estimate has 1 cells/],
  ])("bad options are refused before the first file", (options, message) => {
    expect(() => resultFiles(solution, options)[Symbol.iterator]().next()).toThrow(message);
  });
});

test.each([1, 2, 3, 4])("the lattice of the %d-simplex interpolates and subdivides", (n) => {
  const points = rowsOf(latticePoints([n], [3]), n);
  const cubic = (point) => point.reduce((sum, x, i) => sum + (i + 1) * x, 0.5) ** 3;
  const point = Float64Array.of(0.1, 0.25, 0.07, 0.3).slice(0, n);
  const interpolant = latticeBasis([n], [3], point).reduce((sum, weight, i) => sum + weight * cubic(points[i]), 0);
  expect(interpolant).toBeCloseTo(cubic(point), 11);
  expect(new Set(latticeSimplices(n, 3).map((simplex) => simplex.toSorted().join())).size).toBe(3 ** n);
});
