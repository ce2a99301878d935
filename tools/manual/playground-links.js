// "Open in the playground". The playground's own code says which problems it can run, and packs them into links.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runnerImport } from "vite";
import { root } from "../packages.js";
import { blocksOf } from "./pages.js";

/** Node 20 cannot import TypeScript, so Vite does. */
async function importFromPlayground(path) {
  const { module } = await runnerImport(join(root, "apps", "playground", "src", path), { root, logLevel: "warn" });
  return module;
}

/** The meshes of the bundled examples, by name. A link takes along the one that its problem uses. */
function exampleMeshes() {
  const folder = join(root, "examples", "problems");
  const names = readdirSync(folder).filter((name) => name.endsWith(".msh"));
  return new Map(names.map((name) => [name, readFileSync(join(folder, name))]));
}

/** Maps the text of each problem that can run in the playground to its address, from the root of the site. */
export async function playgroundLinks(pages) {
  const { DEFAULT_CHOICES } = await importFromPlayground("setup.ts");
  const { plan } = await importFromPlayground("worker/plan.ts");
  const { encodeSetup } = await importFromPlayground("worker/link.ts");
  const files = exampleMeshes();
  // With no choice of a mesh, the problem runs just as the page shows it.
  const choices = { ...DEFAULT_CHOICES, mesh: "" };

  const links = new Map();
  for (const text of pages.flatMap((page) => blocksOf(page, "yaml"))) {
    const setup = { text, files, choices };
    if (plan(setup).fault) continue;
    const { code, leftOut } = await encodeSetup(setup);
    if (code && !leftOut) links.set(text, `playground/index.html#problem=${code}`);
  }
  return links;
}
