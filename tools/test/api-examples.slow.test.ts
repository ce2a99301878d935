// Each @example in the source is a whole program for a user of st-fem. One compiler checks them all, and one process runs
// them. Those of PETSc need Debian's python3-petsc4py.
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { bundle } from "../bundle.js";
import { publicPackages, readManifest, root } from "../packages.js";
import { run } from "./fresh-clone.js";

/** The examples in a source file, each with its place, and with its code if it is a fenced `ts` block. */
function examplesIn(file) {
  const source = fs.readFileSync(file, "utf8");
  return [...source.matchAll(/@example\b(.*?)(?=\*\/|\* @)/gs)].map(({ 1: comment, index }) => ({
    place: `${relative(root, file)}:${source.slice(0, index).split("\n").length}`,
    code: comment.replace(/^ *\* ?/gm, "").match(/^```ts\n(.*?)^```/ms)?.[1],
  }));
}

const examples = publicPackages().flatMap(({ folder }) =>
  fs
    .readdirSync(join(folder, "src"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .flatMap((name) => examplesIn(join(folder, "src", name))),
);
const nameOf = ({ place }) => place.replace(/\W/g, "-");

/** Imports the programs that its arguments name, one after the other, and saves what each printed or threw. */
const RUNNER = `
  import { writeFileSync } from "node:fs";
  import { format } from "node:util";
  const outcomes = {};
  for (const name of process.argv.slice(2)) {
    const outcome = (outcomes[name] = { printed: "", complaints: "" });
    console.log = (...values) => (outcome.printed += format(...values) + "\\n");
    console.warn = console.error = (...values) => (outcome.complaints += format(...values) + "\\n");
    await import("./" + name + ".mjs").catch(console.error);
  }
  writeFileSync("outcomes.json", JSON.stringify(outcomes, null, 2));`;

const project = fs.mkdtempSync(join(tmpdir(), "st-examples-"));
afterAll(() => fs.rmSync(project, { recursive: true }));

/** Gives the project st-fem, what that depends on, and Node's types. An import of `@st/…` fails there. */
function installUmbrella() {
  const modules = join(project, "node_modules");
  bundle(join(modules, "st-fem", "bundle"));
  fs.copyFileSync(join(root, "package.json"), join(modules, "st-fem", "package.json"));
  for (const name of [...Object.keys(readManifest(root).dependencies), "@types/node"]) {
    fs.mkdirSync(dirname(join(modules, name)), { recursive: true });
    fs.symlinkSync(join(root, "node_modules", name), join(modules, name));
  }
}

let typeErrors = "";
let outcomes;
beforeAll(async () => {
  installUmbrella();
  const names = examples.map(nameOf);
  for (const example of examples) fs.writeFileSync(join(project, `${nameOf(example)}.mts`), example.code ?? "");
  const options = ["--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2023", "--types", "node"];
  const compiler = join(root, "node_modules", ".bin", "tsc");
  // The compiler writes its output in spite of type errors, so the examples still run.
  await run(project, compiler, ...options, ...names.map((name) => `${name}.mts`)).catch(
    ({ message }) => (typeErrors = message),
  );
  fs.writeFileSync(join(project, "runner.mjs"), RUNNER);
  await run(project, "env", `TMPDIR=${project}`, process.execPath, "runner.mjs", ...names);
  outcomes = JSON.parse(fs.readFileSync(join(project, "outcomes.json"), "utf8"));
});

test("the examples pass the strict type checker", () => {
  expect(examples).not.toEqual([]);
  expect(typeErrors).toBe("");
});

test.each(examples)("the example at $place runs without a warning, and prints its result", (example) => {
  expect(example.code, "a fenced ts block").toContain('from "st-fem/');
  const { printed, complaints } = outcomes[nameOf(example)];
  expect(complaints).toBe("");
  expect(printed).toMatch(/\S/);
  expect(printed).not.toMatch(/NaN|undefined/);
});
