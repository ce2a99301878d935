// Follows the last commit from a fresh clone to an installation, in folders outside the checkout.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { publint } from "publint";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { readManifest, root } from "../packages.js";
import { tarballName } from "../publish.js";
import { cloneInto, run } from "./fresh-clone.js";

const sandbox = mkdtempSync(join(tmpdir(), "st-install-"));
const clone = join(sandbox, "clone");
const tarballs = join(sandbox, "tarballs");
afterAll(() => rmSync(sandbox, { recursive: true, force: true }));

await cloneInto(clone);
const listing = `import * as p from "./tools/packages.js"; console.log(JSON.stringify([p.publicPackages(), p.umbrellaEntries()]))`;
const [packages, entries] = JSON.parse((await run(clone, "node", "--input-type=module", "-e", listing)).stdout);
const modules = entries.filter(({ name }) => !name.endsWith(".json"));
const tarball = (name) => join(tarballs, tarballName({ name, version }));
const small = ["solve", "hat-1d", "--json", "--set", "refinement.maxDofs=300"];
let version;

describe("a fresh clone", () => {
  test("npm start builds, and leaves standard output to the command", async () => {
    const { stdout, stderr } = await run(clone, "npm", "start", "--", ...small);
    expect(stderr).toContain("Building");
    expect(JSON.parse(stdout).stopped).toBe("maxDofs");
  });

  test("the second start neither installs nor builds, and takes paths from the caller's folder", async () => {
    const args = ["solve", "problems/hat-1d.yaml", ...small.slice(2), "--quiet"];
    expect((await run(join(clone, "examples"), "npm", "start", "--", ...args)).stderr).toBe("");
  });

  test("npm test runs tests", async () => {
    expect((await run(clone, "npm", "test", "--", "packages/solver-petsc/test/binary")).stdout).toContain("passed");
  });

  test("npm install does no harm", async () => {
    await run(clone, "npm", "install", "--no-audit");
    expect(JSON.parse((await run(clone, "npm", "start", "--", ...small)).stdout).stopped).toBe("maxDofs");
    expect((await run(clone, "git", "status", "--porcelain")).stdout).toBe("");
  });

  test("Changesets gives the umbrella, every package and the command one new version", async () => {
    const before = readManifest(clone).version;
    writeFileSync(join(clone, ".changeset", "trial.md"), '---\n"@st/io": minor\n---\n\nA trial.\n');
    await run(clone, "npm", "run", "changeset", "--", "version");
    const after = readManifest(clone).version;
    expect(after).not.toBe(before);
    for (const { folder } of packages) expect(readManifest(folder).version).toBe(after);
    expect((await run(clone, "node", "apps/cli/bin/st.js", "--version")).stdout).toBe(`${after}\n`);
    // New versions would make the tests below build everything again.
    await run(clone, "git", "restore", ".");
    await run(clone, "git", "clean", "--force");
  });
});

describe("packed", () => {
  beforeAll(async () => {
    await run(clone, "npm", "run", "tarballs", "--", tarballs);
    ({ version } = readManifest(clone));
  });

  test.each(["st-fem", ...packages.map(({ manifest }) => manifest.name)])("%s is well formed", async (name) => {
    const files = (await run(sandbox, "tar", "-tzf", tarball(name))).stdout.split("\n");
    expect.soft(files).toEqual(expect.arrayContaining(["package/LICENSE", "package/README.md"]));
    const bytes = new Uint8Array(readFileSync(tarball(name)));
    expect((await publint({ pack: { tarball: bytes.buffer }, level: "warning" })).messages).toEqual([]);

    const entrypoints = name === "st-fem" ? modules.map((entry) => `./${entry.name}`) : undefined;
    const { types, problems } = await checkPackage(createPackageFromTarballData(bytes), { entrypoints });
    expect(types).toEqual({ kind: "included" });
    // The packages are ES modules only.
    const applies = (problem) => !["node10", "node16-cjs"].includes(problem.resolutionKind ?? problem.resolutionOption);
    expect(problems.filter(applies)).toEqual([]);
  });

  describe.each([
    ["the umbrella's tarball", "st-fem/", () => [tarball("st-fem")]],
    ["a git URL", "st-fem/", () => [`git+${pathToFileURL(clone)}`]],
    ["the separate tarballs", "@st/", () => packages.map(({ manifest }) => tarball(manifest.name))],
  ])("installed from %s", (title, prefix, sources) => {
    const project = join(sandbox, title.replace(/\W/g, " "));
    const st = (...args) => run(project, join(project, "node_modules", ".bin", "st"), ...args);

    beforeAll(async () => {
      mkdirSync(project);
      writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
      await run(project, "npm", "install", "--no-audit", "--prefer-offline", ...sources());
      for (const file of ["plugin.mjs", "program.mts"]) {
        const text = readFileSync(new URL(`consumer/${file}`, import.meta.url), "utf8");
        writeFileSync(join(project, file), text.replaceAll("st-fem/", prefix));
      }
    });

    test("st knows its version, copies an example and writes its results", async () => {
      const { version: installed } = readManifest(
        join(project, "node_modules", prefix === "@st/" ? "@st/cli" : "st-fem"),
      );
      expect((await st("--version")).stdout).toBe(`${installed}\n`);
      expect((await st("examples")).stdout).toContain("cone-2d");
      writeFileSync(join(project, "mine.yaml"), (await st("examples", "cone-2d")).stdout);
      await st("solve", "mine.yaml", "--set", "refinement.maxDofs=500", "--out", "results");
      expect(readdirSync(join(project, "results"))).toContainEqual(expect.stringMatching(/\.(pvd|vtu)$/));
      expect(readFileSync(join(project, "results/report.html"), "utf8")).toMatch(/data-film="[^"]+"[^]*<script>/);
    });

    test("st solves on threads, through a plugin that imports the library", async () => {
      const settings = ["initialMesh.uniform=3", "discretization.degree=3", "refinement.strategy=none"].flatMap(
        (setting) => ["--set", setting],
      );
      const solve = async (...args) =>
        JSON.parse((await st("solve", "cone-2d", "--json", ...settings, ...args)).stdout).steps[0];
      const alone = await solve("--threads=1", "--set", "solver=cholesky");
      const together = await solve("--threads=2", "--plugin", "./plugin.mjs", "--set", "solver=watched");
      expect(together.solver).toBe("workers: 1");
      expect(together.eta / alone.eta).toBeCloseTo(1, 10);
    });

    // Needs Debian's python3-petsc4py.
    test("st finds PETSc's driver", async () => {
      const { stdout } = await st(
        ...small,
        "--set",
        "solver=petsc",
        "--set",
        "refinement.maxSteps=1",
        "--set",
        "source=1",
      );
      expect(JSON.parse(stdout).steps).toMatchObject([{ solver: "petsc" }]);
    });

    test("a strict TypeScript program imports every entry point, and runs", async () => {
      const imports = modules.map(({ name }, i) => `export * as entry${i} from "${prefix}${name}";\n`);
      writeFileSync(join(project, "all.mts"), imports.join(""));
      // No types of Node or of other libraries are installed, and the packages' own are checked.
      const options = ["--strict", "--module", "nodenext", "--target", "es2022", "--skipLibCheck", "false"];
      await run(project, join(root, "node_modules", ".bin", "tsc"), ...options, "program.mts", "all.mts");
      await run(project, "node", "all.mjs");
      expect(Number((await run(project, "node", "program.mjs")).stdout)).toBeCloseTo(Math.exp(-0.1 * Math.PI ** 2), 3);
      for (const { name } of entries.filter((entry) => !modules.includes(entry))) {
        expect(
          existsSync((await run(project, "node", "-p", `require.resolve("${prefix}${name}")`)).stdout.trim()),
        ).toBe(true);
      }
    });
  });
});
