import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { folderWith, hat, oddSolver, st, start } from "./st.js";

const names = (runs: { name: string }[]) => runs.map(({ name }) => name);

test("the default comparison reports simplices as unfit for Stokes, and succeeds", async () => {
  const { status, stdout } = await st(folderWith(), "compare", "vortex", "--max-dofs", "600", "--quiet");
  expect(status).toBe(0);
  expect(stdout).toMatch(/simplices, adaptive: could not run: .*not conforming/);
  expect(stdout).toMatch(/prisms, directional .* maxDofs/);
});

test("a run that exhausts its heap leaves the next one", async () => {
  const hog = oddSolver("const all = []; for (;;) all.push(new Array(1e5).fill(all));");
  const args = ["compare", "p.yaml", "solver=odd", "uniform", "--plugin", "odd.mjs", "--max-dofs", "300", "--json"];
  const { ended } = start(folderWith({ "p.yaml": hat, "odd.mjs": hog }), args, ["--max-old-space-size=200"]);
  const { status, stdout } = await ended;
  expect(JSON.parse(stdout).runs).toMatchObject([{ stopped: "memory", steps: { length: 3 } }, { stopped: "maxDofs" }]);
  expect(status).toBe(0);
});

test("Ctrl-C keeps the finished runs and steps, and starts no more", async () => {
  const folder = folderWith({ "p.yaml": hat, "odd.mjs": oddSolver('writeFileSync("stuck", ""); for (;;);') });
  const runs = ["uniform", "solver=odd", "directional"];
  const { child, ended } = start(folder, [
    "compare",
    "p.yaml",
    ...runs,
    "--plugin",
    "odd.mjs",
    "--max-dofs",
    "300",
    "--out",
    "out",
    "--json",
  ]);
  await vi.waitUntil(() => existsSync(join(folder, "stuck")), { timeout: 100_000 });
  child.kill("SIGINT");
  const { status, stdout } = await ended;
  expect(status).toBe(130);
  expect(JSON.parse(stdout)).toMatchObject({
    stopped: "interrupted",
    runs: [{ stopped: "maxDofs" }, { stopped: "interrupted", steps: { length: 3 } }],
  });
  expect(readdirSync(join(folder, "out"))).toEqual(
    expect.arrayContaining(["uniform.csv", "solver-odd.csv", "report.html"]),
  );
});

test("--update adds to the curves of a folder", async () => {
  const folder = folderWith();
  const options = ["--max-dofs", "500", "--out", "out", "--update", "--json"];
  await st(folder, "paper", "root", "--curve", "directional", ...options);
  const { stdout } = await st(folder, "paper", "root", "--curve", "simplex", ...options);
  const [{ runs }] = JSON.parse(stdout).experiments;
  expect(names(runs)).toEqual(["simplex-uniform", "simplex-adaptive", "prism-directional"]);
  expect(runs).toMatchObject([{ published: 0.19 }, { published: 0.33 }, { published: null }]);
  expect(readFileSync(join(folder, "out/root-1d.svg"), "utf8")).toContain("prisms, directional (ours)");
});

test.each([
  [["compare", "missing.yaml"], "missing.yaml"],
  [["compare", "hat-1d", "--set", "sorce=1"], 'did you mean "source"'],
  [["compare", "hat-1d", "prsm", "uniform", "--max-dofs", "20", "--json"], 'did you mean "prism"'],
  [["compare", "hat-1d", "--out", "taken"], "is a file"],
  [["paper", "hat-2d"], "no experiment"],
  [["paper", "--curve", "cubes"], "no curve"],
  [["paper", "--max-dofs", "many"], "positive number"],
  [["paper", "--set", "refinement.strategy=none"], "--curve"],
  [["paper", "--update"], "needs --out"],
  [["paper", "--update", "--out", "other"], "not a report of st paper"],
])("st %j is bad input", async (args, cause) => {
  const { status, stderr } = await st(folderWith({ taken: "", "other/report.json": '{"version": 1}' }), ...args);
  expect(stderr).toContain(cause);
  expect(status).toBe(2);
});

test("st solve --out writes figures and a page that holds them", async () => {
  const folder = folderWith({ "p.yaml": hat });
  await st(folder, "solve", "p.yaml", "--set", "refinement.maxDofs=300", "--out", "out");
  const figures = readdirSync(join(folder, "out")).filter((name) => name.endsWith(".svg"));
  expect(figures).toEqual(expect.arrayContaining(["convergence.svg", "mesh.svg", "solution-u.svg", "indicators.svg"]));
  const page = readFileSync(join(folder, "out/report.html"), "utf8");
  // The page plays the profile over time, in place of the figure of a few of them.
  const left = figures.filter((name) => !page.includes(readFileSync(join(folder, "out", name), "utf8")));
  expect(left).toEqual(["profiles.svg"]);
  expect(page).toContain("<title>u at t = ");
});

test("the uniform and the adaptive curve of a mesh share their colour, whatever solved them", async () => {
  const folder = folderWith({ "p.yaml": hat });
  await st(folder, "compare", "p.yaml", "uniform,solver=cg", "adaptive", "--max-dofs", "60", "--out", "out");
  const lines = readFileSync(join(folder, "out/convergence.svg"), "utf8").match(/<g[^>]*aria-label="line"[^>]*>/g)!;
  const [first, second] = lines.map((line) => /stroke="(.*?)"/.exec(line)![1]);
  expect(second).toBe(first);
});

test("all runs get one functional, and an exact solution brings their true errors", async () => {
  const u = "exp(-pi^2*t)*cos(pi*x)";
  const problem = `{domain: interval, initial: ${u}, exact: ${u}, endTime: 0.1, boundary: {default: {neumann: 0}}}`;
  const folder = folderWith({ "p.yaml": problem });
  const compare = (...words: string[]) => st(folder, "compare", "p.yaml", "--max-dofs", "1000", "--quiet", ...words);

  const { stdout } = await compare("prism,uniform", "simplex,uniform", "--out", "out");
  const { weights, runs } = JSON.parse(readFileSync(join(folder, "out", "report.json"), "utf8"));
  expect(weights).toBe("scaled");
  expect(runs).toMatchObject([
    { name: "prism-uniform", weights },
    { name: "simplex-uniform", weights },
  ]);
  expect(stdout).toContain("one functional, weights: scaled");
  for (const { steps } of runs) expect(stdout).toContain(steps.at(-1).errors.total.toExponential(3));
  expect(readFileSync(join(folder, "out", "error.svg"), "utf8")).toContain("true error");

  const mixed = await compare("uniform,weights=scaled", "uniform");
  expect(mixed.stdout).toMatch(/cannot be compared: scaled for .*; conservative for uniform/);
});
