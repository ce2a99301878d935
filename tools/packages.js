// What the workspace publishes. Every list comes from the package.json files.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

export function readManifest(folder) {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

/** All `@st/*` packages, each as its folder and its manifest. */
export function workspacePackages(checkout = root) {
  return ["packages", "apps"]
    .flatMap((parent) => readdirSync(join(checkout, parent)).map((name) => join(checkout, parent, name)))
    .filter((folder) => existsSync(join(folder, "package.json")))
    .map((folder) => ({ folder, manifest: readManifest(folder) }));
}

/** Those that are not private. */
export function publicPackages(checkout = root) {
  return workspacePackages(checkout).filter(({ manifest }) => !manifest.private);
}

/** What `st-fem` offers: `st-fem/io/node` is `@st/io/node`. The command and internal entry points are left out. */
export function umbrellaEntries() {
  return publicPackages()
    .filter(({ manifest }) => !manifest.bin)
    .flatMap(({ folder, manifest }) =>
      Object.entries(manifest.exports)
        .filter(([subpath]) => subpath !== "./internal")
        .map(([subpath, target]) => {
          const specifier = manifest.name + subpath.slice(1);
          return {
            specifier,
            name: specifier.replace("@st/", ""),
            file: join(folder, target.default ?? target),
            source: target["@st/source"] && join(folder, target["@st/source"]),
          };
        }),
    );
}
