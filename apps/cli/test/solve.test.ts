import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { loadSolution } from "@st/problem";
import { expect, test, vi } from "vitest";
import { folderWith, hat, oddSolver, st, start } from "./st.js";

test("--json, --out and --export-matrix describe one run, and --resume goes on with it", async () => {
  const folder = folderWith({ "p.yaml": hat });
  const options = ["--out", "out", "--export-matrix", "a.mtx", "--slices", "2", "--json", "--quiet"];
  const { status, stdout, stderr } = await st(folder, "solve", "p.yaml", "--set", "refinement.maxSteps=4", ...options);
  expect([status, stderr]).toEqual([0, ""]);
  const report = JSON.parse(stdout);
  expect(report).toMatchObject({ version: 1, stopped: "maxSteps", steps: { length: 4 } });
  expect(Object.keys(report.steps[0].seconds)).toEqual(["refine", "assemble", "solve", "estimate"]);
  const read = (name: string) => readFileSync(join(folder, name), "utf8");
  const { dofs, eta } = report.steps[3];
  expect(JSON.parse(read("out/report.json"))).toEqual(report);
  expect(read("out/convergence.csv")).toContain(`\n${dofs},${eta},`);
  expect(read("a.mtx")).toContain(`symmetric\n${dofs} ${dofs} `);
  expect(readdirSync(join(folder, "out")).filter((name) => name.startsWith("slice"))).toHaveLength(3);

  const resumed = await st(folder, "solve", "p.yaml", "--resume", "out", "--set", "refinement.maxSteps=6");
  const lines = resumed.stdout.split("\n").map((line) => line.trim().split(/ +/));
  expect(lines[0].slice(0, 4)).toEqual(["step", "cells", "dofs", "eta"]);
  expect(lines[4].slice(2, 4)).toEqual([String(dofs), eta.toExponential(4)]);
  expect(lines[6][0]).toBe("5");
  expect(resumed.stderr).toContain("Solving p.yaml");
});

test("bad input gets status 2 and a message that points at it", async () => {
  const result = await st(
    folderWith({ "p.yaml": "domain: square\nsource: 2*sinn(x)" }),
    "solve",
    "p.yaml",
    "--json",
    "-q",
  );
  const message = 'st: p.yaml:2:11: source: unknown function "sinn"; did you mean "sin"?';
  expect(result).toEqual({ status: 2, stdout: "", stderr: `${message}\n    source: 2*sinn(x)\n              ^\n` });
});

test("a folder that cannot be written is reported before the solve", async () => {
  const result = await st(folderWith({ "p.yaml": hat }), "solve", "p.yaml", "--out", "p.yaml/out");
  expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("p.yaml is a file") });
});

test("Ctrl-C in a stage that never yields keeps every finished step", async () => {
  const folder = folderWith({
    "p.yaml": `${hat}solver: odd`,
    "odd.mjs": oddSolver('writeFileSync("busy", ""); for (;;);'),
  });
  const { child, ended } = start(folder, ["solve", "p.yaml", "--plugin", "./odd.mjs", "--json", "--out", "out"]);
  await vi.waitUntil(() => existsSync(join(folder, "busy")), 100_000);
  child.kill("SIGINT");
  const { status, stdout } = await ended;
  const report = JSON.parse(stdout);
  expect([status, report.stopped, report.steps.length]).toEqual([130, "interrupted", 3]);
  const saved = loadSolution(readFileSync(join(folder, "out", "solution.stsol")));
  expect(saved.space.dofs).toBe(report.steps[2].dofs);
  expect(saved.at([0.1, 0.4]).u).toBeCloseTo(report.probes[0].values.u, 13);
});

test("--version, a wrong option, and the examples", async () => {
  const folder = folderWith();
  expect((await st(folder, "--version")).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect(await st(folder, "solve", "a", "--threads", "0")).toMatchObject({ status: 2, stdout: "" });
  const original = readFileSync(new URL("../../../examples/problems/hat-1d.yaml", import.meta.url), "utf8");
  expect((await st(folder, "examples", "hat-1d")).stdout).toBe(original);
});

test("a resumed run says what it does not keep, and that its values have lost their bars", async () => {
  const folder = folderWith({
    "p.yaml": "{domain: interval, initial: sin(pi*x), accuracy: 0.1%, probes: [[0.1, 0.5]]}",
  });
  await st(folder, "solve", "p.yaml", "--out", "out", "--slices", "1");
  const resume = (change) =>
    st(folder, "solve", "p.yaml", "--resume", "out", "--set", "refinement.maxSteps=1", "--set", change);
  expect((await resume("initial=2*sin(pi*x)")).stderr).toContain("note: the problem has changed");
  expect((await resume("accuracy=")).stdout).toContain("carry no error bar");
});
