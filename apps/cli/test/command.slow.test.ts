import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { folderWith, hat, oddSolver, st, start } from "./st.js";

const odd = ["solve", "p.yaml", "--plugin", "odd.mjs", "--json", "--out", "out"];
const oddFolder = (statements: string) =>
  folderWith({ "p.yaml": `${hat}solver: odd`, "odd.mjs": oddSolver(statements) });

test.each([
  ["an error", 'console.log("chatter"); throw new Error("no luck");', 1, "failed"],
  ["a stray error", 'await new Promise(() => setTimeout(() => { throw new Error("no luck"); }));', 1, "failed"],
  ["a promise that never settles", "await new Promise(() => {});", 1, "failed"],
  ["a full heap", "for (const kept = []; ; ) kept.push(new Array(1e4).fill(0.5));", 0, "memory"],
])("%s keeps the finished steps", async (_, statements, expected, stopped) => {
  const folder = oddFolder(statements);
  const { status, stdout, stderr } = await start(folder, odd, ["--max-old-space-size=200"]).ended;
  expect(status).toBe(expected);
  expect(JSON.parse(stdout)).toMatchObject({ stopped, steps: { length: 3 } });
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(existsSync(join(folder, "out", "solution.pvd"))).toBe(true);
});

test("a solver that listens to the signal gets time to clean up", async () => {
  const folder = oddFolder(`
    const timer = setInterval(() => {}, 1000);
    writeFileSync("busy", "");
    await new Promise((resolve) => signal.addEventListener("abort", () => setTimeout(resolve, 800)));
    writeFileSync("clean", "");
    signal.throwIfAborted();`);
  const { child, ended } = start(folder, odd);
  await vi.waitUntil(() => existsSync(join(folder, "busy")), 100_000);
  child.kill("SIGTERM");
  const { status, stdout } = await ended;
  expect([status, JSON.parse(stdout).stopped, existsSync(join(folder, "clean"))]).toEqual([143, "interrupted", true]);
});

test("the memory limit ends a run, or refuses it", async () => {
  const folder = folderWith();
  const { status, stdout } = await st(folder, "solve", "hat-1d", "--memory", "3MB", "--json");
  expect([status, JSON.parse(stdout).stopped]).toEqual([0, "memory"]);
  const refused = await st(folder, "solve", "hat-1d", "--memory", "3MB", "--set", "initialMesh.uniform=8");
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining("the limit is 0.003 GB") });
});

test("a large first step is announced before it is solved, and a small one is not", async () => {
  const folder = folderWith({ "p.yaml": "domain: square\nsource: 1\nrefinement: {maxSteps: 1}" });
  expect((await st(folder, "solve", "p.yaml")).stderr).not.toContain("note");
  const { output } = start(folder, ["solve", "p.yaml", "--set", "initialMesh.uniform=5", "--memory", "8GB"]);
  await vi.waitUntil(() => output.stderr.includes("note"), 100_000);
  expect(output.stderr).toMatch(/note: the first step is large.* 65536 cells, 363489 dofs\. Of 8 GB .* 0\.\d+ GB/);
});

test("a closed pipe ends the run quietly", async () => {
  const { child, ended } = start(folderWith(), ["solve", "hat-1d", "--quiet", "--set", "refinement.maxDofs=1e9"]);
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await ended).toMatchObject({ status: 0, stderr: "" });
});

test("standard input, and any number of threads, give the same eta", async () => {
  const etas = [];
  for (const threads of ["1", "2"]) {
    const { child, ended } = start(folderWith(), ["solve", "-", "--json", "--threads", threads]);
    child.stdin.end("domain: square\ninitial: 1\ninitialMesh: {uniform: 4}\nrefinement: {strategy: none}");
    etas.push(JSON.parse((await ended).stdout).steps[0].eta);
  }
  expect(etas[0]).toBeCloseTo(etas[1], 10);
});

test("a plugin may be an installed package, and a broken one is bad input", async () => {
  const folder = folderWith({
    "node_modules/all/package.json": '{"type": "module", "exports": {"import": "./all.js"}}',
    "node_modules/all/all.js": 'import { maximum } from "st-fem/adapt"; export default { markings: { all: maximum } };',
    "broken.mjs": "export default {",
    "empty.mjs": "export const a = 1;",
  });
  const schema = JSON.parse((await st(folder, "schema", "--plugin", "all")).stdout);
  expect(schema.properties.refinement.properties.marking.enum).toContain("all");
  for (const name of ["broken.mjs", "empty.mjs", "./missing.js"]) {
    const result = await st(folder, "solve", "hat-1d", "--plugin", name);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(`the plugin ${name} cannot be used`) });
  }
});

test("each example can be copied and solved, and a changed copy is not replaced", async () => {
  const folder = folderWith();
  expect((await st(folder, "examples", "--out", "copies")).status).toBe(0);
  for (const { name, files } of JSON.parse((await st(folder, "examples", "--json")).stdout)) {
    const { status, stdout } = await st(
      folder,
      "solve",
      `copies/${name}.yaml`,
      "--json",
      "--set",
      "refinement.maxSteps=1",
    );
    expect([name, status]).toEqual([name, 0]);
    expect(JSON.parse(stdout).steps[0].eta).toBeGreaterThan(0);
    for (const file of files) {
      expect(JSON.parse((await st(folder, "inspect", `copies/${file}`, "--json")).stdout).measure).toBeGreaterThan(0);
    }
  }
  writeFileSync(join(folder, "copies", "hat-1d.yaml"), "mine");
  expect((await st(folder, "examples", "hat-1d", "--out", "copies")).status).toBe(2);
  expect(readFileSync(join(folder, "copies", "hat-1d.yaml"), "utf8")).toBe("mine");
  expect((await st(folder, "examples", "hat1d")).stderr).toContain('did you mean "hat-1d"');
});

test("inspect gives the figures of a mesh, or the cause of its refusal", async () => {
  const mesh =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2\n1 0 0 0\n2 3 0 0\n$EndNodes\n$Elements\n1\n1 1 2 7 1 1 2\n$EndElements\n";
  const folder = folderWith({ "a.msh": mesh, "cut.msh": mesh.slice(0, 50) });
  const summary = {
    dimension: 1,
    vertices: 2,
    cells: 1,
    measure: 3,
    boundaryFacets: 2,
    regions: ["7"],
    boundaries: [],
  };
  expect(JSON.parse((await st(folder, "inspect", "a.msh", "--json")).stdout)).toMatchObject(summary);
  expect(await st(folder, "inspect", "cut.msh")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^st: cut\.msh: /),
  });
});

test("the manual's plugin and its first problem file run", async () => {
  const block = (page: string, language: string) =>
    readFileSync(new URL(`../../../docs/${page}`, import.meta.url), "utf8")
      .split("```" + language + "\n")[1]
      .split("```")[0];
  const folder = folderWith({
    "cooling.js": block("command.md", "js"),
    "cooling.yaml":
      "equation: cooling\nrate: 2\ndomain: interval\ninitial: sin(pi*x)\nexact: exp(-(pi^2 + 2)*t)*sin(pi*x)",
    "bump.yaml": block("problem-file.md", "yaml"),
  });
  for (const args of [["cooling.yaml", "--plugin", "./cooling.js"], ["bump.yaml"]]) {
    const { stdout } = await st(folder, "solve", ...args, "--json", "--set", "refinement.maxDofs=5000");
    const { eta, errors } = JSON.parse(stdout).steps.at(-1);
    expect(errors.relative).toBeLessThan(0.3);
    expect(Math.abs(Math.log2(eta / errors.total))).toBeLessThan(1);
  }
});
