import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { loadSolution } from "@st/problem";
import { expect, test, vi } from "vitest";
import { folderWith, hat, oddSolver, program, st, start } from "./st.js";

const short = ["--set", "refinement.maxSteps=3", "--quiet"];
const mesh =
  "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2\n1 0 0 0\n2 3 0 0\n$EndNodes\n$Elements\n1\n1 1 2 7 1 1 2\n$EndElements\n";

test.each(["with", "without"])("a folder %s its list of files holds the last run alone", async (list) => {
  const folder = folderWith({
    "p.yaml": hat,
    "q.yaml": "domain: square\nsource: 1\nendTime: 0.7",
    "out/slice-099.vtu": "mine",
    "out/measured.csv": "dofs,estimators,cells,relativeEta,\n",
  });
  const names = (out) => fs.readdirSync(join(folder, out)).sort();
  const runs = [
    ["solve", "p.yaml"],
    ["compare", "p.yaml", "degree=1", "degree=2"],
    ["compare", "p.yaml", "prism,uniform"],
    ["solve", "q.yaml", "--slices", "10"],
  ];
  for (const [k, args] of runs.entries()) {
    if (list === "without") fs.rmSync(join(folder, "out", ".st-files"), { force: true });
    expect(await st(folder, ...args, ...short, "--out", "out")).toMatchObject({ status: 0, stderr: "" });
    if (k < 2) continue;
    await st(folder, ...args, ...short, "--out", `fresh${k}`);
    expect(names("out")).toEqual([...names(`fresh${k}`), "slice-099.vtu", "measured.csv"].sort());
  }
  expect(fs.readFileSync(join(folder, "out", "solution.pvd"), "utf8")).toContain('timestep="0.07"');
});

test("no output replaces an input, or a file that st did not write", async () => {
  const contents = {
    "p.mtx": "domain: {file: m.mtx}\nsource: 1",
    "m.mtx": mesh,
    "m.geo": "Point(1) = {0, 0, 0};",
    "own/report.json": '{"domain": "interval", "source": 1}',
    "foreign/report.html": "mine",
  };
  const folder = folderWith(contents);
  fs.symlinkSync("p.mtx", join(folder, "link.mtx"));
  const refusals = [
    ["solve p.mtx --export-matrix ./p.mtx", "an input"],
    ["solve p.mtx --export-matrix link.mtx", "an input"],
    ["solve p.mtx --export-matrix m.mtx", "an input"],
    ["solve p.mtx --export-matrix m.geo", "holds no matrix"],
    ["solve p.mtx --out new --export-matrix new/solution.stsol", "--out writes a file of that name"],
    ["solve own/report.json --out own", "an input"],
    ["compare own/report.json --out own", "an input"],
    ["solve p.mtx --out foreign", "st did not write"],
    ["compare p.mtx --out foreign", "st did not write"],
    ["paper hat-1d --out foreign", "st did not write"],
  ];
  for (const [command, reason] of refusals) {
    const result = await st(folder, ...command.split(" "));
    expect(result, command).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(reason) });
  }
  for (const [name, text] of Object.entries(contents)) expect(fs.readFileSync(join(folder, name), "utf8")).toBe(text);
});

test.each(["SIGKILL", "SIGHUP"] as const)("after %s, --resume goes on from a recent step", async (signal) => {
  const folder = folderWith({ "p.yaml": hat, "odd.mjs": oddSolver('writeFileSync("busy", ""); for (;;);') });
  const { child, ended } = start(folder, "solve p.yaml --plugin odd.mjs --set solver=odd --out out".split(" "));
  await vi.waitUntil(() => fs.existsSync(join(folder, "busy")), 100_000);
  child.kill(signal);
  expect((await ended).status).toBe(signal === "SIGHUP" ? 129 : null);
  expect(fs.existsSync(join(folder, "out", "solution.pvd"))).toBe(signal === "SIGHUP");
  expect(JSON.parse(fs.readFileSync(join(folder, "out", "report.json"), "utf8")).stopped).toBe("interrupted");
  const steps = async (...args) => {
    const { stdout } = await st(folder, "solve", "p.yaml", "--json", "--set", "refinement.maxSteps=6", ...args);
    return JSON.parse(stdout).steps.map(({ dofs, eta }) => [dofs, eta]);
  };
  expect(await steps("--out", "out", "--resume")).toEqual(await steps());
});

test.skipIf(process.platform === "win32")("if large files cannot be written, the solution is saved", () => {
  const folder = folderWith({ "p.yaml": hat });
  const command = [process.execPath, program, "solve", "p.yaml", "--out", "out", ...short];
  const limited = ["-c", 'ulimit -f 16; exec "$@"', "sh", ...command];
  const { status, stderr } = spawnSync("sh", limited, { cwd: folder, encoding: "utf8" });
  expect(status).toBe(1);
  expect(stderr).toMatch(/not saved: .*\(the file would be larger.*\n +saved: solution\.stsol, report\.json/);
  expect(loadSolution(fs.readFileSync(join(folder, "out", "solution.stsol"))).space.dofs).toBeGreaterThan(0);
});

test.runIf(process.platform === "linux")("a solution that does not fit on the disk is saved elsewhere", async () => {
  const folder = folderWith({ "p.yaml": hat, "out/notes": "" });
  fs.symlinkSync("/dev/full", join(folder, "out", "solution.stsol"));
  vi.stubEnv("TMPDIR", folder);
  const { status, stderr } = await st(folder, "solve", "p.yaml", "--out", "out", "--set", "refinement.maxSteps=3");
  vi.unstubAllEnvs();
  expect(status).toBe(1);
  expect(stderr.match(/the run goes on/g)).toHaveLength(1);
  expect(stderr).toContain("not saved: solution.stsol (the disk is full)");
  expect(loadSolution(fs.readFileSync(/saved as (.*) instead/.exec(stderr)[1])).space.dofs).toBeGreaterThan(0);
});

test("a run that finds no solution writes no fields", async () => {
  const folder = folderWith({ "p.yaml": "{domain: interval, steady: true, source: 4*exp(u), probes: [[0.5]]}" });
  const { status } = await st(folder, "solve", "p.yaml", "--out", "out");
  expect(status).not.toBe(0);
  const files = [".st-files", "convergence.csv", "report.json", "solution.stsol"];
  expect(fs.readdirSync(join(folder, "out")).sort()).toEqual(files);
});
