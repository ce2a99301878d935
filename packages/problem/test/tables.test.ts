import { measure, flow } from "@st/goals";
import { saveSolution } from "@st/io";
import { expect, test } from "vitest";
import { createProblem, loadSolution, parseProblem, solveProblem } from "../src/index.js";

const heated = {
  domain: "interval",
  endTime: 1000,
  boundary: { xmin: { neumann: "q(t)" }, xmax: { neumann: 0 } },
  quantities: { stored: { integral: "u", time: 1000 } },
  refinement: { strategy: "none" },
};

test("a narrow peak of a table arrives whole, and its kinks are nodes in time", async () => {
  const tables = {
    q: [
      [400, 0],
      ["400 + width", 1e4],
      ["400 + 2*width", 0],
    ],
  };
  const problem = createProblem({ ...heated, tables, parameters: { width: "1/100", peak: "q(400.01)" } });
  expect(problem.switchTimes).toEqual([400, 400.01, 400.02]);
  expect((await solveProblem(problem)).report.quantities.stored.value).toBeCloseTo(100, 3);
});

test("a saved solution holds the tables of its CSV files", async () => {
  const readFile = () => new TextEncoder().encode("time;q\n00:00:00;0,5\n00:16:40;1,5\n");
  const problem = createProblem({ ...heated, tables: { q: { file: "q.csv", columns: ["time", 2] } } }, { readFile });
  const { last, report } = await solveProblem(problem);
  expect(report.notes).toEqual([expect.stringMatching(/q.csv: time stamps are read as seconds since 00:00:00/)]);
  const loaded = loadSolution(saveSolution({ solution: last.solution, problem: problem.data }));
  expect(measure(loaded, flow("xmin", { time: 500 })).value).toBeCloseTo(-1, 12);
});

test.each([
  ["tables:\n  k:\n    - [0, 1]\n    - [0, 2]", { line: 5, reason: expect.stringMatching(/repeats the argument 0/) }],
  ["tables: {exp: [[0, 1]]}", { reason: expect.stringMatching(/exp is a function/) }],
  ["tables: {k: [[0, 1]]}\nsource: k", { reason: expect.stringMatching(/k is a function; write k/) }],
  [
    "tables: {k: {file: k.csv}}",
    { key: "tables.k.file", reason: expect.stringMatching(/k.csv: line 2: the value is missing/) },
  ],
])("refuses %j", (text, fault) => {
  const readFile = () => new TextEncoder().encode("0,1\n1,\n");
  expect(() => createProblem(parseProblem(`domain: interval\n${text}`), { readFile })).toThrow(
    expect.objectContaining(fault),
  );
});

test("a year of hourly values gives a value within its error bar", async () => {
  const air = Array.from({ length: 8761 }, (_, hour) => [3600 * hour, 5 * Math.sin((2 * Math.PI * hour) / 24)]);
  const boundary = { xmin: { robin: { coefficient: 20, ambient: "air(t)" } }, xmax: { neumann: 0 } };
  const wall = { domain: { box: [[0, 0.3]] }, capacity: 2e6, tables: { air }, boundary, accuracy: 0.01 };
  const probeAfter = async (days: number, changes = {}) => {
    const problem = createProblem({ ...wall, endTime: 86400 * days, probes: [[86400 * days, 0.1]], ...changes });
    return (await solveProblem(problem)).report.probes[0];
  };
  // After a year the wall follows its daily cycle.
  const cycle = await probeAfter(1, { initial: "periodic", accuracy: 1e-4 });
  const { values, errors } = await probeAfter(365);
  expect(Math.abs(cycle.values.u)).toBeGreaterThan(0.5);
  expect(Math.abs(values.u - cycle.values.u)).toBeLessThan(errors.u);
});

test("a file that ends long before the run does brings a note", () => {
  const readFile = () => new TextEncoder().encode("hour,q\n0,1\n24,2\n");
  const notesUntil = (endTime) =>
    createProblem({ ...heated, quantities: {}, endTime, tables: { q: { file: "q.csv" } } }, { readFile }).notes.join();
  expect(notesUntil(86400)).toContain("only from t = 0 to 24");
  expect(notesUntil(24)).not.toContain("only from");
});
