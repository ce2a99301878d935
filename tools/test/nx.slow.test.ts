// What a contributor does with pnpm and nx in a fresh clone of the last commit.
import { appendFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { readManifest, root } from "../packages.js";
import { cloneInto, run } from "./fresh-clone.js";

const clone = mkdtempSync(join(tmpdir(), "st-nx-"));
const fetchPnpm = ["exec", "--yes", "--prefer-offline", `--package=${readManifest(root).packageManager}`, "--"];
const pnpm = async (...args) =>
  stripVTControlCharacters((await run(clone, "npm", ...fetchPnpm, "pnpm", ...args)).stdout);
const append = (file, text) => appendFileSync(join(clone, file), text);

beforeAll(async () => {
  await cloneInto(clone);
  await pnpm("install", "--frozen-lockfile");
});
afterEach(() => run(clone, "git", "restore", "."));
afterAll(() => rmSync(clone, { recursive: true, force: true }));

test("tests that need generated source run before any build", async () => {
  expect(await pnpm("nx", "test", "@st/solver-auto")).toMatch(/Tests +\d+ passed/);
});

test("the cache answers until an input changes", async () => {
  const isCached = async () => /@st\/elements:test +\[.*cache/.test(await pnpm("nx", "test", "@st/elements"));
  expect(await isCached()).toBe(false);
  append("packages/core/README.md", "More.\n");
  append("packages/fosls/src/index.ts", "// A higher layer.\n");
  expect(await isCached()).toBe(true);
  append("packages/core/src/index.ts", "// A dependency.\n");
  expect(await isCached()).toBe(false);
});

test("a fault fails the targets that should see it", async () => {
  append("packages/core/src/index.ts", "export const fault: any = undefinedName;\n");
  await expect(pnpm("nx", "test", "@st/elements")).rejects.toThrow("undefinedName is not defined");
  await expect(pnpm("nx", "typecheck", "@st/core")).rejects.toThrow("Cannot find name 'undefinedName'");
  await expect(pnpm("nx", "lint", "@st/core")).rejects.toThrow("no-explicit-any");
});

test.each([
  // The changed file, a package whose tests it affects, and one whose tests it does not.
  ["packages/pde-stokes/src/index.ts", "@st/fosls", "@st/io"],
  ["packages/fosls/test/random-meshes.ts", "@st/goals", "@st/cli"],
  ["packages/linalg/assembly/kernels.ts", "@st/fosls", "@st/core"],
  ["examples/problems/hat-1d.yaml", "@st/cli", "@st/fosls"],
  ["examples/plugins/bdm.js", "@st/conformance", "@st/problem"],
])("a change to %s affects the tests of %s, but not of %s", async (file, affected, spared) => {
  const graph = await pnpm("nx", "affected", "--target=test", `--files=${file}`, "--graph=stdout");
  const tasks = Object.keys(JSON.parse(graph).tasks.tasks);
  expect(tasks).toEqual(expect.arrayContaining([`${affected}:test`, "st-fem:test"]));
  expect(tasks).not.toContain(`${spared}:test`);
});
