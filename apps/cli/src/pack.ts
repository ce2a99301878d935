// Node takes far longer to find, read and compile st's several hundred modules than st takes to solve a small problem. So
// the build also packs them into a few scripts, each with V8's compiled code; see scripts/pack.js. The modules are loaded
// as they are wherever the pack is missing, out of date or not wanted.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type { Script } from "node:vm";

const require = createRequire(import.meta.url);
// An import of node:fs would load all its streams and promises.
const { existsSync, readFileSync, statSync } = require("node:fs") as typeof import("node:fs");

/** The modules at which the main thread and the worker start. */
export const ENTRIES = { main: "launch.js", worker: "run/worker.js" } as const;

const pathOf = (name: string): string => fileURLToPath(new URL(`pack/${name}`, import.meta.url));
const loaded = new Map<string, { exports: unknown }>();

/** Compiles a script of the pack. Code that another version of V8 has stored is ignored. */
export function compile(filename: string, cachedData?: Buffer): Script {
  const vm = require("node:vm") as typeof import("node:vm");
  const source = `(function (exports, require, module, importMetaOf) {${readFileSync(filename, "utf8")}\n})`;
  return new vm.Script(source, { filename, cachedData });
}

/**
 * What `import.meta` is in a packed module, given by its package and its path from that package's main module. Only there
 * does it have the key `packed`.
 */
function importMetaOf(packageName: string, path: string): Pick<ImportMeta, "url"> & { packed: true } {
  return { url: new URL(path, import.meta.resolve(packageName)).href, packed: true };
}

function requireInPack(specifier: string): unknown {
  if (!specifier.startsWith("./")) return require(specifier);
  let module = loaded.get(specifier);
  if (!module) {
    loaded.set(specifier, (module = { exports: {} }));
    const file = pathOf(specifier);
    compile(file, readFileSync(`${file}.v8`)).runInThisContext()(module.exports, requireInPack, module, importMetaOf);
  }
  return module.exports;
}

/** Whether the pack exists and has the present code. Only in a checkout can one package be built again without it. */
export function packIsCurrent(): boolean {
  const list = pathOf("sources.json");
  const packed = statSync(list, { throwIfNoEntry: false });
  if (!packed) return false;
  if (!existsSync(new URL("../tsconfig.json", import.meta.url))) return true;
  const sources = JSON.parse(readFileSync(list, "utf8")) as Record<string, string>;
  const folder = pathOf("");
  return Object.entries(sources).every(([path, checksum]) => {
    const status = statSync(folder + path, { throwIfNoEntry: false });
    if (!status || status.mtimeMs <= packed.mtimeMs) return status !== undefined;
    const { createHash } = require("node:crypto") as typeof import("node:crypto");
    return (
      createHash("sha256")
        .update(readFileSync(folder + path))
        .digest("hex") === checksum
    );
  });
}

/** Runs an entry module, from the pack or as it is, and gives its exports. */
export async function load(entry: keyof typeof ENTRIES, fromPack: boolean): Promise<unknown> {
  return fromPack ? requireInPack(`./${entry}.cjs`) : import(`./${ENTRIES[entry]}`);
}
