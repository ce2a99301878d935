// What each release promises: programs keep working, and its files keep opening. See tools/promises/record.js.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { readSavedSolution } from "@st/io";
import { loadSolution, solveProblem } from "@st/problem";
import { loadProblem } from "@st/problem/node";
import { describe, expect, test } from "vitest";
import { root } from "../packages.js";
import { keysOf, listExports, listFlags, listJsonKeys, MISREAD, problems } from "../promises/interface.js";

const folder = join(root, "tools", "promises");
const readJson = (file: string) => JSON.parse(readFileSync(file, "utf8"));
const promised = readJson(join(folder, "interface.json"));

test.each([
  ["exports", listExports],
  ["flags", listFlags],
  ["json", listJsonKeys],
])("none of the released %s is gone", (kind, list) => {
  const found = list(root);
  const gone = Object.entries<string[]>(promised[kind]).flatMap(([owner, names]) =>
    names.filter((name) => !found[owner]?.includes(name)).map((name) => `${owner}: ${name}`),
  );
  expect(gone).toEqual([]);
});

const runs = readdirSync(join(folder, "releases")).flatMap((release) =>
  readdirSync(join(folder, "releases", release))
    .filter((file) => file.endsWith(".stsol"))
    .map((file) => [basename(file, ".stsol"), release]),
);

/** The same numbers, up to round-off. */
const nearly = (value) => (Array.isArray(value) ? value.map(nearly) : expect.closeTo(value, 10));

describe.each(runs)("the run %s of release %s", (name, release) => {
  const bytes = readFileSync(join(folder, "releases", release, `${name}.stsol`));
  const report = readJson(join(folder, "releases", release, `${name}.json`));

  test("opens, and has the same fields and outputs", () => {
    const solution = loadSolution(bytes);
    expect(solution.space.mesh.cellCount).toBe(report.steps.at(-1).cells);
    expect(report.probes).not.toEqual([]);
    for (const { point, values } of report.probes) {
      const found = solution.at(point);
      for (const [field, value] of Object.entries(values)) expect(found[field], field).toEqual(nearly(value));
    }
  });

  if (name in MISREAD) {
    test("is refused as ambiguous, and resumes on the saved mesh once that is mended", async () => {
      const file = join(problems, `${name}.yaml`);
      expect(() => loadProblem(file)).toThrow(MISREAD[name].message);
      const problem = loadProblem(file, { set: [MISREAD[name].change, "refinement.maxSteps=1"] });
      const resumed = (await solveProblem(problem, { resume: readSavedSolution(bytes) })).report;
      expect(resumed.steps.map(({ cells }) => cells)).toEqual([report.steps.at(-1).cells]);
    });

    return;
  }

  test("resumes from its problem file, on the saved mesh", async () => {
    const count = report.steps.length;
    const problem = loadProblem(join(problems, `${name}.yaml`), { set: [`refinement.maxSteps=${count + 1}`] });
    const resumed = (await solveProblem(problem, { resume: readSavedSolution(bytes) })).report;
    expect(resumed.stopped).toBe("maxSteps");
    expect(resumed.steps.slice(0, count - 1)).toEqual(report.steps.slice(0, -1));
    expect(resumed.steps[count - 1].cells).toBe(report.steps[count - 1].cells);
    expect(resumed.steps[count].cells).toBeGreaterThan(report.steps[count - 1].cells);
    expect(keysOf(resumed)).toEqual(expect.arrayContaining(keysOf(report)));
  });
});
