// Vite's option `license` covers only the libraries of the page. This plugin lists those of the worker.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The folder of the package that holds a module. */
const PACKAGE_FOLDER = /^[^\0]*\/node_modules\/(@[^/]+\/)?[^/]+/;

function notice(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying)/i.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  return [`## ${name} - ${version} (${license})`, ...texts].join("\n\n");
}

export const workerLicences = {
  name: "worker-licences",
  generateBundle(_, bundle) {
    const modules = Object.values(bundle).flatMap((chunk) => chunk.moduleIds ?? []);
    const folders = new Set(modules.flatMap((id) => PACKAGE_FOLDER.exec(id)?.[0] ?? []));
    const notices = [...folders].map(notice).sort();
    const source = `${["# Licences of the libraries in the worker", ...notices].join("\n\n")}\n`;
    this.emitFile({ type: "asset", fileName: "THIRD-PARTY-worker.md", source });
  },
};
