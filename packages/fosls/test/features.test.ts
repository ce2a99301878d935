import { type DataFunction, type Mesh, refineUniformly, unitBox, withFeatures } from "@st/core";
import { prismMesh } from "@st/mesh-prism";
import { simplexMesh } from "@st/mesh-simplex";
import { describe, expect, test } from "vitest";
import { compileExpression } from "../../expression/src/index.js";
import { projectData } from "../src/forms/project-data.js";
import { modalSampling } from "../src/forms/sampling.js";

/** The projection on a mesh of equal cells, with the integrals of the data and of their square. */
function project(data: DataFunction | string, mesh: Mesh) {
  const { reference, cellCount } = mesh;
  const modes = modalSampling(
    reference,
    reference.entities.length - 1,
    reference.factors.map(() => 2),
  );
  const cells = new Int32Array(cellCount).map((_, cell) => cell);
  const shares = new Float64Array(cellCount).fill(1 / cellCount);
  const f = typeof data === "string" ? (compileExpression(data) as DataFunction) : data;
  const projected = projectData(f, modes, { mesh, cells, shares, slowDegree: 1, effort: 1 });
  const { moments, rests } = projected;
  const total = shares.reduce((sum, share, k) => sum + (share * moments[k * modes.count]) / modes.one[0], 0);
  const square = moments.reduce((sum, m) => sum + m * m, 0) + rests.reduce((sum, rest) => sum + rest);
  return { ...projected, total, square: square / (cellCount * reference.measure) };
}

describe.each([
  ["prisms", prismMesh],
  ["simplices", simplexMesh],
])("on %s", (_, makeMesh) => {
  test.each([
    ["(0.3 < t < 0.30003)*(1 + x*y)", 2, 3.75e-5, 3e-5 * (1.5 + 1 / 9)],
    ["exp(-((x - 0.2 - 0.6*t)/1e-4)^2)", 1, 1e-4 * Math.sqrt(Math.PI), 1e-4 * Math.sqrt(Math.PI / 2)],
    ["1/(1 + ((x - 0.3)/1e-7)^2)", 1, 1e-7 * Math.PI, 0.5e-7 * Math.PI],
  ])("%s keeps its integral and its norm", (text, d, integral, squaredNorm) => {
    const { total, square } = project(text, makeMesh(unitBox(d)));
    expect(Math.abs(total / integral - 1)).toBeLessThan(1e-4);
    expect(square / squaredNorm).toBeCloseTo(1, 2);
  });

  test.each(["exp(t)*sin(3*x + y)", "sin(9*t)", "x^3*y", "sin(9*t + x)*exp(y)"])(
    "%s has the moments and rests of the same plain function",
    (text) => {
      const mesh = makeMesh(unitBox(2));
      const f = compileExpression(text) as DataFunction;
      const [bounded, plain] = [project(f, mesh), project((t, x, y, z) => f(t, x, y, z), mesh)];
      bounded.moments.forEach((moment, k) => expect(moment).toBeCloseTo(plain.moments[k], 4));
      bounded.rests.forEach((rest, k) => expect(rest).toBeCloseTo(plain.rests[k], 3));
    },
  );

  test("a function arrives whole once its times and places are named", () => {
    const f = (t, x) => (t > 0.3 && t < 0.30003 ? 1 / 3e-5 : 0) + Math.exp(-(((x - 0.713) / 1e-5) ** 2)) / 1e-5;
    const named = withFeatures(f, { times: [0.3, 0.30003], places: [{ point: [0.713], radius: 5e-5 }] });
    expect(project(named, refineUniformly(makeMesh(unitBox(1)))).total).toBeCloseTo(1 + Math.sqrt(Math.PI), 4);
  });
});

test.each(["sin(2*pi*365*t)", "sin(2*pi*365*t + x)"])(
  "a year of %s on one interval is all rest, fast in time",
  (text) => {
    const { rests, slowRests } = project(text, prismMesh(unitBox(1)));
    expect(rests[0]).toBeCloseTo(0.5, 2);
    expect(slowRests[0]).toBeLessThan(1e-3);
  },
);

test("a spot at rest leaves a rest that is slow in time", () => {
  const { rests, slowRests } = project("t + exp(-((x - 0.3)/1e-4)^2)", prismMesh(unitBox(1)));
  expect(slowRests[0] / rests[0]).toBeCloseTo(1, 3);
});
