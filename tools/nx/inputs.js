// Works out what the tasks of a package read. All paths here start at the workspace's root, and use forward slashes.
//
// The manifests cannot tell it alone. A test may import a package of a higher layer, and as a dev dependency that
// would make a cycle, which nx cannot build. So the imports of the tests are read too.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix, relative, sep } from "node:path";
import { root, workspacePackages } from "../packages.js";

/** What the quick tests of a package use without importing it: folders that they read, and the package's own build. */
const NOT_IMPORTED = {
  "@st/cli": { build: true },
  "@st/conformance": { folders: ["docs/how-to", "examples/plugins"] },
  "@st/solver-petsc": { build: true },
};

const IMPORT = /\b(?:from|import)\s*\(?"([^"]+)"/g;

export function fromRoot(path) {
  return relative(root, path).replaceAll(sep, "/");
}

/** Every package and app, as its folder and its manifest. */
export function listPackages() {
  return workspacePackages().map(({ folder, manifest }) => ({ folder: fromRoot(folder), manifest }));
}

/** These packages, with all that they depend on, directly or not. */
function withDependencies(start, packages) {
  const found = new Set(start);
  // A loop over a set also visits what is added on the way.
  for (const { manifest } of found) {
    // A private app is bundled, so it lists what its source imports as dev dependencies.
    const dependencies = { ...manifest.dependencies, ...(manifest.private ? manifest.devDependencies : {}) };
    for (const other of packages) if (other.manifest.name in dependencies) found.add(other);
  }
  return [...found];
}

function quickTests({ folder }) {
  const tests = `${folder}/test`;
  if (!existsSync(join(root, tests))) return [];
  return readdirSync(join(root, tests), { recursive: true })
    .filter((name) => name.endsWith(".test.ts") && !name.endsWith(".slow.test.ts"))
    .map((name) => fromRoot(join(root, tests, name)));
}

/** The file behind a relative import, if there is one. TypeScript files are imported with the ending .js. */
function importedFile(importer, specifier) {
  const file = posix.join(posix.dirname(importer), specifier);
  return [file.replace(/\.js$/, ".ts"), file].find((candidate) => existsSync(join(root, candidate)));
}

/** Follows the imports of some tests through their helpers, as far as the source of a package. */
function followImports(tests, packages) {
  const files = new Set(tests);
  const imported = new Set();
  for (const file of files) {
    for (const [, specifier] of readFileSync(join(root, file), "utf8").matchAll(IMPORT)) {
      const target = specifier.startsWith(".") ? importedFile(file, specifier) : undefined;
      const owner = packages.find(
        ({ folder, manifest }) =>
          `${specifier}/`.startsWith(`${manifest.name}/`) || target?.startsWith(`${folder}/src/`),
      );
      if (owner) imported.add(owner);
      else if (target) files.add(target);
    }
  }
  return { files: [...files], imported: [...imported] };
}

/** The packages whose source the type checker reads for one of them. */
export function sourceInputs(project, packages) {
  return withDependencies([project], packages);
}

/**
 * What the quick tests of a package depend on, besides its own folder: the source of `packages`, helper `files`,
 * whole `folders`, and perhaps its `build`.
 */
export function testInputs(project, packages) {
  const { files, imported } = followImports(quickTests(project), packages);
  const { folders = [], build = false } = NOT_IMPORTED[project.manifest.name] ?? {};
  return {
    packages: withDependencies([project, ...imported], packages),
    files: files.filter((file) => !file.startsWith(`${project.folder}/`)),
    folders,
    build,
  };
}
