// Fills bundle/, the content of the umbrella package st-fem, from the built packages.
//
//   bundle/node_modules/@st/*   a copy of each package, so that they import each other as they do in the workspace
//   bundle/exports/             a module and its types for each entry point
//   bundle/st.js                the command
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { publicPackages, root, umbrellaEntries } from "./packages.js";

export function bundle(target = join(root, "bundle")) {
  function write(path, text, options) {
    mkdirSync(dirname(join(target, path)), { recursive: true });
    writeFileSync(join(target, path), text, options);
  }

  rmSync(target, { recursive: true, force: true });
  for (const { folder, manifest } of publicPackages()) {
    const { name, version, license, type, sideEffects, exports, imports, files, bin } = manifest;
    const copy = join("node_modules", name);
    write(
      join(copy, "package.json"),
      JSON.stringify({ name, version, license, type, sideEffects, exports, imports }, null, 2),
    );
    for (const path of files) cpSync(join(folder, path), join(target, copy, path), { recursive: true });
    if (bin) write("st.js", `#!/usr/bin/env node\nimport "./node_modules/${name}/${bin.st}";\n`, { mode: 0o755 });
  }
  for (const { name, specifier, file } of umbrellaEntries()) {
    if (name.endsWith(".json")) cpSync(file, join(target, "exports", name));
    else
      for (const ending of [".js", ".d.ts"]) write(join("exports", name + ending), `export * from "${specifier}";\n`);
  }
}
