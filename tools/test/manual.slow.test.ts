// Runs the manual's programs and commands as they stand, after the install that the manual recommends.
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { blocksOf, pagePaths, readPage } from "../manual/pages.js";
import { readManifest, root } from "../packages.js";
import { run } from "./fresh-clone.js";

const pages = pagePaths().map(readPage);
const scratch = fs.mkdtempSync(join(tmpdir(), "st-manual-"));
/** A user's project. It has `st-fem` and nothing else, so a program that imports `@st/…` fails there. */
const project = join(scratch, "project");
/** A project with the separate packages, for their READMEs. */
const separate = join(scratch, "separate");

beforeAll(async () => {
  fs.mkdirSync(project);
  fs.writeFileSync(join(project, "package.json"), "{}");
  await run(root, "npm", "pack", "--pack-destination", scratch);
  const tarball = join(scratch, `st-fem-${readManifest(root).version}.tgz`);
  await run(project, "npm", "install", "--no-audit", "--prefer-offline", tarball);
  fs.mkdirSync(separate);
  fs.symlinkSync(join(root, "node_modules"), join(separate, "node_modules"));
});
afterAll(() => fs.rmSync(scratch, { recursive: true }));

test.each(["README.md", "docs/getting-started.md"])(
  "the first program of %s is plain JavaScript, and its error bar holds the exact value",
  async (path) => {
    fs.writeFileSync(join(project, "plate.mjs"), blocksOf(readPage(path), "ts")[0]);
    const { stdout } = await run(project, process.execPath, "plate.mjs");
    const [value, bar] = stdout.split("±").map(Number);
    // The temperature at the plate's centre is the square of that of a rod, which has a Fourier series.
    const term = (n) => (4 / (n * Math.PI)) * Math.sin((n * Math.PI) / 2) * Math.exp(-0.1 * (n * Math.PI) ** 2);
    const exact = (term(1) + term(3) + term(5)) ** 2;
    expect(Math.abs(value - exact)).toBeLessThanOrEqual(bar);
    expect(bar).toBeLessThan(0.002);
  },
);

const programs = pages.flatMap((page) =>
  blocksOf(page, "ts").map((code, k) => {
    const usesSeparatePackages = /^(packages|apps)\//.test(page.path) && code.includes('"@st/');
    return { code, name: `${page.path.replace(/\W/g, "-")}-${k}`, folder: usesSeparatePackages ? separate : project };
  }),
);

describe("the programs", () => {
  // The compiler writes its output in spite of type errors. So one of those fails one test, and the rest still run.
  let typeErrors = "";
  beforeAll(async () => {
    for (const { name, code, folder } of programs) fs.writeFileSync(join(folder, `${name}.mts`), code);
    const files = programs.map(({ name, folder }) => join(folder, `${name}.mts`));
    const options = ["--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2023", "--types", "node"];
    const compiler = join(root, "node_modules", ".bin", "tsc");
    await run(separate, compiler, ...options, ...files).catch(({ message }) => (typeErrors = message));
  });

  test("pass the strict type checker", () => expect(typeErrors).toBe(""));

  test.each(programs)("$name runs", async ({ name, folder }) => {
    const { stdout } = await run(folder, process.execPath, `${name}.mjs`);
    expect(stdout).toMatch(/\S/);
    expect(stdout).not.toMatch(/NaN|undefined/);
  });
});

/** The files that a page's commands take for granted. */
function prepare(page, folder) {
  const example = (ending) => fs.readFileSync(join(root, "examples", "problems", `insulated-pipe.${ending}`), "utf8");
  fs.symlinkSync(join(root, "examples"), join(folder, "examples"));
  fs.writeFileSync(join(folder, "part.geo"), example("geo"));
  fs.writeFileSync(join(folder, "part.yaml"), example("yaml").replace("insulated-pipe.msh", "part.msh"));
  fs.writeFileSync(join(folder, "plate.yaml"), blocksOf(page, "yaml")[0] ?? "");
}

// Other tests cover the commands of npm and pnpm. Commands that take many minutes stand in `text` blocks.
const commandsOf = (page) => blocksOf(page, "sh").filter((block) => !/^p?npm /m.test(block));

test.each(pages.filter((page) => commandsOf(page).length > 0))("the commands of $path run", async (page) => {
  const folder = fs.mkdtempSync(join(project, "page-"));
  prepare(page, folder);
  const script = ['PATH="$1:$PATH"', ...commandsOf(page)].join("\n");
  const { stdout } = await run(folder, "bash", "-ec", script, "bash", join(project, "node_modules", ".bin"));
  expect(stdout).toMatch(/\S/);
});
