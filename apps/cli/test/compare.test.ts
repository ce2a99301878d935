import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, hat, oddSolver, st } from "./st.js";

test("a run that fails, and one that does not suit, leave the others and their files", async () => {
  const folder = folderWith({
    "p.yaml": `title: <b>A & B</b>\n${hat}`,
    "odd.mjs": oddSolver('throw new Error("out of luck");'),
  });
  const runs = ["uniform,solver=odd,label=odd", "simplex,directional", "prism,uniform"];
  const options = ["--max-dofs", "300", "--plugin", "odd.mjs", "--threads", "1", "--out", "out", "--json", "--quiet"];
  const { status, stdout, stderr } = await st(folder, "compare", "p.yaml", ...runs, ...options);
  const report = JSON.parse(stdout);
  expect(status).toBe(1);
  expect(report.runs).toMatchObject([
    { stopped: "failed", error: "out of luck", steps: { length: 3 } },
    { stopped: "failed", error: expect.stringContaining("cannot split"), steps: [] },
    { stopped: "maxDofs", rateDofs: [13, 199], costs: [{ reached: true }] },
  ]);
  expect(stderr).toContain("odd: failed after 51 dofs: out of luck");
  const read = (name: string) => readFileSync(join(folder, "out", name), "utf8");
  const files = ["convergence.svg", "odd.csv", "prism-uniform.csv", "report.html", "report.json", "seconds.svg"];
  expect(readdirSync(join(folder, "out")).sort()).toEqual([".st-files", ...files]);
  expect(JSON.parse(read("report.json"))).toEqual(report);
  expect(read("prism-uniform.csv")).toMatch(new RegExp(`^dofs,estimators,.*\n3,${report.runs[2].steps[0].eta},`));
  expect(read("report.html")).toContain("<h1>&lt;b&gt;A &amp; B&lt;/b&gt;</h1>");
});

test("a run that ends unresolved brings a warning with its label", async () => {
  const folder = folderWith({ "p.yaml": "domain: interval\ninitial: sin(pi*x)\n" });
  const runs = ["label=decay", "reaction=-20,label=growth"];
  const { status, stderr } = await st(folder, "compare", "p.yaml", ...runs, "--max-dofs", "300", "--out", "out");
  expect(status).toBe(0);
  for (const text of [stderr, readFileSync(join(folder, "out/report.html"), "utf8")]) {
    expect(text).toContain("warning: growth: the solution is not resolved");
    expect(text).not.toContain("warning: decay");
  }
});

test("st paper runs the curves that were chosen, beside the published rates", async () => {
  const options = ["--curve", "prism-uniform", "--max-dofs", "4000", "--threads", "1", "--quiet"];
  const { status, stdout } = await st(folderWith(), "paper", "4.2.2", ...options);
  expect(status).toBe(0);
  expect(stdout).toMatch(/\nhat-1d +prisms, uniform +0\.3\d\d +0\.38 +[+-]0\.0\d\d +199 to 3,103 /);
  expect(stdout).toContain("1 of 1 rates are within 0.04");
});

test("a steady problem is compared only in the ways that differ without time", async () => {
  const folder = folderWith({ "p.yaml": "{domain: interval, steady: true, source: x}" });
  const { stdout } = await st(folder, "compare", "p.yaml", "--max-dofs", "20", "--json");
  expect(JSON.parse(stdout).runs.map(({ label }) => label)).toEqual(["uniform", "adaptive"]);
});
