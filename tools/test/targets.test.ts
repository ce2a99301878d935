// The nx cache repeats a result until an input changes, so an input that is left out would hide a failure.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { fromRoot, listPackages, sourceInputs, testInputs } from "../nx/inputs.js";
import { projects } from "../nx/plugin.js";
import { root } from "../packages.js";

const packages = listPackages();
const read = (file) => readFileSync(join(root, file), "utf8");
const isIn = (file, folder) => `${file}/`.startsWith(`${folder}/`);
const ownerOf = (file) => packages.find(({ folder }) => isIn(file, folder));

/** The files that Vitest runs with these arguments. */
function listTests(...args) {
  const command = [join(root, "node_modules/vitest/vitest.mjs"), "list", "--filesOnly", ...args, "--json"];
  return JSON.parse(execFileSync(process.execPath, command, { cwd: root, encoding: "utf8" })).map(({ file }) =>
    fromRoot(file),
  );
}
const quickSuite = listTests("--project=quick");

const settings = { module: ts.ModuleKind.NodeNext, customConditions: ["@st/source"], allowJs: true };
const resolutions = ts.createModuleResolutionCache(root, (name) => name, settings);
const imports = new Map();

/** Our own files that a file imports, as the compiler finds them. */
function importsOf(file) {
  if (!imports.has(file)) {
    const resolve = ({ fileName }) =>
      ts.resolveModuleName(fileName, join(root, file), settings, ts.sys, resolutions).resolvedModule?.resolvedFileName;
    const found = ts.preProcessFile(read(file)).importedFiles.map(resolve).filter(Boolean).map(fromRoot);
    imports.set(
      file,
      found.filter((path) => !/(node_modules|dist)\//.test(path)),
    );
  }
  return imports.get(file);
}

function reachedFrom(files) {
  const reached = new Set<string>(files);
  for (const file of reached) for (const imported of importsOf(file)) reached.add(imported);
  return [...reached];
}

/** The paths in the workspace that a file spells out: strings that start with `../` or with a folder of the root. */
function pathsNamedIn(file) {
  const strings = read(file).matchAll(/(?<!from )["`]((?:\.\.|apps|docs|examples|packages|tools)\/[\w./-]*)/g);
  const paths = [...strings].map(([, path]) => posix.join(path.startsWith("..") ? posix.dirname(file) : ".", path));
  // A string that is only the way up to the root gets its path from one of the others.
  return paths.filter((path) => path !== "./" && existsSync(join(root, path)));
}

test("every project has the three targets", () => {
  const targets = Object.entries(projects()).map(([folder, { targets }]) => [folder, Object.keys(targets)]);
  const folders = [".", ...packages.map(({ folder }) => folder)];
  expect(targets).toEqual(folders.map((folder) => [folder, ["test", "lint", "typecheck"]]));
});

test("the test targets run each file of `npm test` once", () => {
  const selected = Object.values(projects()).flatMap(({ targets }) => {
    const [, folders] = targets.test.command.match(/^vitest run --project=quick --passWithNoTests (.*)$/);
    // Vitest runs a file if its path holds one of the arguments.
    return quickSuite.filter((file) => folders.split(" ").some((folder) => file.includes(folder)));
  });
  expect(quickSuite.length).toBeGreaterThan(packages.length);
  expect(selected.sort()).toEqual(quickSuite.toSorted());
});

describe.each(packages)("$manifest.name", (project) => {
  const inputs = testInputs(project, packages);
  const reached = reachedFrom(quickSuite.filter((file) => isIn(file, project.folder)));
  const isSourceOf = (file, owners) => owners.includes(ownerOf(file)) && !file.includes("/test/");
  const isInput = (file) =>
    isSourceOf(file, inputs.packages) ||
    [`${project.folder}/test`, ...inputs.files, ...inputs.folders].some((path) => isIn(file, path));

  test("all that its tests import is an input", () => {
    expect(reached.filter((file) => !isInput(file))).toEqual([]);
  });

  // If one of the next two fails, mend NOT_IMPORTED in tools/nx/inputs.js.
  const programs = ts.sys.readDirectory(join(root, project.folder, "test"), [".js"]).map(fromRoot);
  const testCode = [...reached.filter((file) => file.includes("/test/")), ...programs];

  test("every path that its tests name is an input", () => {
    const addedToSource = inputs.packages.flatMap(({ manifest }) => manifest.nx?.namedInputs?.source ?? []);
    const isAdded = (folder) => addedToSource.includes(`{workspaceRoot}/${folder}/*`);
    const isKnown = (path) => isInput(path) || isAdded(path) || isAdded(posix.dirname(path));
    expect(testCode.flatMap(pathsNamedIn).filter((path) => !isKnown(path))).toEqual([]);
  });

  test("its tests wait for the build if they use it, and only then", () => {
    const usesBuild = (file) => /["`](\.\.\/)+([\w-]+\/)*(dist|bin)\//.test(read(file));
    expect(inputs.build).toBe(testCode.some(usesBuild));
  });

  test("all that its source imports is an input of the type check", () => {
    const source = ts.sys.readDirectory(join(root, project.folder, "src"), [".ts"]).map(fromRoot);
    const owners = sourceInputs(project, packages);
    expect(reachedFrom(source).filter((file) => !isSourceOf(file, owners))).toEqual([]);
  });

  test("it has a script `generate` if it has generated source", () => {
    const hasGeneratedSource = existsSync(join(root, project.folder, "src", "generated"));
    expect(project.manifest.scripts?.generate !== undefined).toBe(hasGeneratedSource);
  });
});
