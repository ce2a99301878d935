// Packs the built command, with all that it imports, into a few scripts that V8 has compiled already. src/pack.ts loads
// them, and says why.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { build } from "vite";
import { compile, ENTRIES } from "../dist/pack.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const folder = join(root, "dist", "pack");
const slashed = (path) => path.replaceAll(sep, "/");

/** The checksum of each of our modules in the pack, by its path from there. */
const sources = {};

/** Notes our modules, and lets each go on finding the files beside it, wherever its package is installed. */
const ownModules = {
  name: "own-modules",
  transform(code, id) {
    if (!existsSync(id) || relative(root, id).includes("node_modules")) return undefined;
    sources[slashed(relative(folder, id))] = createHash("sha256").update(readFileSync(id)).digest("hex");
    if (!code.includes("import.meta")) return undefined;
    const dist = id.slice(0, slashed(id).lastIndexOf("/dist/") + "/dist".length);
    const { name } = JSON.parse(readFileSync(join(dirname(dist), "package.json"), "utf8"));
    const place = [name, slashed(relative(dist, id))].map((text) => JSON.stringify(text));
    return code.replaceAll("import.meta", `importMetaOf(${place.join(", ")})`);
  },
};

await build({
  root,
  configFile: false,
  logLevel: "warn",
  oxc: false,
  plugins: [ownModules],
  ssr: { noExternal: true },
  build: {
    ssr: true,
    outDir: folder,
    target: "node20",
    // Beside a file whose name starts with LICENSE, pnpm would leave our own licence out of the package.
    license: { fileName: "THIRD-PARTY.md" },
    rolldownOptions: {
      input: Object.fromEntries(Object.entries(ENTRIES).map(([name, path]) => [name, join(root, "dist", path)])),
      onwarn(warning, warn) {
        // How the modules are shared out among the scripts hardly matters.
        if (!warning.code?.startsWith("INEFFECTIVE_")) warn(warning);
      },
      output: {
        format: "cjs",
        strict: true,
        entryFileNames: "[name].cjs",
        chunkFileNames: "[name]-[hash].cjs",
        dynamicImportInCjs: false,
        comments: false,
      },
    },
  },
});

for (const name of readdirSync(folder).filter((file) => file.endsWith(".cjs"))) {
  // V8 would leave each function until its first call. It accepts compiled code only under the flags that stored it.
  setFlagsFromString("--no-lazy");
  const script = compile(join(folder, name));
  setFlagsFromString("--lazy");
  writeFileSync(join(folder, `${name}.v8`), script.createCachedData());
}
// This comes last, since it tells that the pack is whole.
writeFileSync(join(folder, "sources.json"), JSON.stringify(sources));
