import { lShape, unitBox } from "@st/core";
import { estimate } from "@st/fosls";
import { prismMesh } from "@st/mesh-prism";
import { describe, expect, test } from "vitest";
import { domainEdges } from "../src/film/domain-edges.js";
import { Interpolation, latticePoints } from "../src/film/lattice.js";
import { openingOf } from "../src/film/opening.js";
import { packFilm, unpackFilm } from "../src/film/pack.js";
import { sampleFilm } from "../src/film/sample-film.js";
import { fromSamples } from "../src/film/samples.js";
import { sceneOf } from "../src/film/shot.js";
import { drawScene } from "../src/scene/draw-scene.js";
import { linear, linearSolution, meshKinds } from "./helpers.js";

const ROOM = { width: 400, height: 400, density: 1 };
const FRONT = { azimuth: 0, elevation: 0, zoom: 1 };

function areaOf({ positions, indices }) {
  let area = 0;
  for (let k = 0; k < indices.length; k += 3) {
    const [u, v] = [1, 2].map((c) =>
      [0, 1, 2].map((i) => positions[3 * indices[k + c] + i] - positions[3 * indices[k] + i]),
    );
    area += Math.hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]) / 2;
  }
  return area;
}

test.each([1, 2, 3])("interpolation in %iD gives back any values at the points of the lattice", (d) => {
  const points = latticePoints(d, 4);
  const values = Float64Array.from({ length: points.length / d }, (_, k) => Math.sin(k * k));
  const interpolation = new Interpolation(d);
  interpolation.add(points, 4, 0);
  expect([...interpolation.apply(values)]).toEqual([...values].map((value) => expect.closeTo(value, 12)));
});

describe.each(meshKinds)("the film of a solution on %s", (_, factory) => {
  test("covers a plane domain with the right values and arrows, in one scale for all times", async () => {
    const solution = await linearSolution(factory, 2, lShape());
    const film = await sampleFilm(solution, {
      budget: 20_000,
      times: [0.123],
      indicators: estimate(solution).indicators,
    });
    expect(film.layers.map(({ name }) => name)).toEqual(["u", "|flux|", "error indicators"]);
    expect(film.layers[0].extent).toEqual([expect.closeTo(-6, 6), expect.closeTo(10, 6)]);
    expect(film.frames.map(({ time }) => time)).toEqual(expect.arrayContaining([0, 0.123, 1]));
    film.frames.forEach(({ time }, frame) => {
      const { surfaces, colouring } = sceneOf(film, { frame, layer: 0 });
      const [{ positions, values }] = surfaces;
      const exact = (k) => linear(time, 2 * positions[3 * k] - 1, 2 * positions[3 * k + 1] - 1);
      // Values are rounded to 1/2048 of their range, which is 14.
      expect(Math.max(...values.map((value, k) => Math.abs(value - exact(k))))).toBeLessThan(0.004);
      expect(areaOf(surfaces[0])).toBeCloseTo(0.75, 4);
      expect(colouring?.scale).toEqual(film.layers[0].scale);
    });
    const arrows = [...fromSamples(film.frames[1].layers[1].arrows!)];
    const inside = arrows.filter(Number.isFinite);
    expect(inside.length / arrows.length).toBe(0.75);
    expect(inside).toEqual(inside.map((_, k) => expect.closeTo(k % 2 ? -4 : -3, 2)));
  });

  test("has the whole surface of a body and any cut through it, with the right values", async () => {
    const film = await sampleFilm(await linearSolution(factory, 3), { budget: 20_000 });
    film.frames.forEach(({ time }, frame) => {
      const { surfaces } = sceneOf(film, { frame, layer: 0, cut: { axis: frame % 3, level: 0.5, side: 1 } });
      expect(surfaces.map(areaOf)).toEqual([expect.closeTo(6, 3), expect.closeTo(1, 3)]);
      for (const { positions, values } of surfaces) {
        const misses = values.map((value, k) => Math.abs(value - linear(time, positions[3 * k], positions[3 * k + 1])));
        expect(Math.max(...misses)).toBeLessThan(0.002);
      }
    });
  });
});

test("a film keeps to its budget, and comes back whole from a page", async () => {
  const film = await sampleFilm(await linearSolution(prismMesh, 2), { budget: 30_000 });
  const count = film.frames.flatMap(({ layers }) => layers).reduce((sum, { values }) => sum + values.levels.length, 0);
  expect(count).toBeGreaterThan(15_000);
  expect(count).toBeLessThanOrEqual(30_000);
  expect(await unpackFilm(await packFilm(film))).toEqual(film);
});

test("a picture of a body shows what is nearest, and the section where it is cut", async () => {
  const film = await sampleFilm(await linearSolution(prismMesh, 3), { budget: 20_000 });
  const grey = Array.from({ length: 100 }, (_, level) => [2 * level, 200, 0]);
  // The green of each colour is the same, so red over green is free of the shading.
  const valueInMiddle = (camera, cut?) => {
    const scene = sceneOf(film, { frame: 0, layer: 0, range: [0, 10], cut });
    const { columns, rows, pixels } = drawScene(
      { ...scene, colouring: { ...scene.colouring!, palette: grey } },
      camera,
      ROOM,
    ).image!;
    const middle = 4 * ((rows >> 1) * columns + (columns >> 1));
    return (10 * pixels[middle]) / pixels[middle + 1];
  };
  const near = (y) => expect.toSatisfy((value) => Math.abs(value - linear(0, 0.5, y)) < 0.15);
  expect(valueInMiddle(FRONT)).toEqual(near(0));
  expect(valueInMiddle({ ...FRONT, azimuth: Math.PI })).toEqual(near(1));
  expect(valueInMiddle(FRONT, { axis: 1, level: 0.3, side: -1 })).toEqual(near(0.3));
  // The peak is at the back on the right.
  const { azimuth } = openingOf(film).camera;
  expect([Math.sin(azimuth) > 0, Math.cos(azimuth) < 0]).toEqual([true, true]);
});

test("the edges of a cube are its twelve, without the diagonals of its faces", () => {
  expect(domainEdges(unitBox(3))).toHaveLength(12);
});
