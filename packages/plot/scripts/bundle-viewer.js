// Bundles the script of a report into a module that holds it as a string, so that any installation and any browser can
// write a report without reading a file.
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "vite";

const source = new URL("../src/", import.meta.url);

const [{ output }] = await build({
  root: fileURLToPath(new URL("..", import.meta.url)),
  configFile: false,
  logLevel: "warn",
  resolve: { conditions: ["@st/source"] },
  build: {
    write: false,
    target: "es2023",
    lib: { entry: fileURLToPath(new URL("viewer/in-report.ts", source)), formats: ["iife"], name: "viewer" },
  },
});
const [{ code, moduleIds }] = output;

// Every report is a copy of this script, and would have to carry the licence of any library in it.
const foreign = moduleIds.find((id) => id.includes("node_modules"));
if (foreign) throw new Error(`the script of a report must hold only our own code, but it has ${foreign}`);
if (/<\/script|<!--/i.test(code)) throw new Error("the script of a report has text that would end its element");

const hash = `sha256-${createHash("sha256").update(code).digest("base64")}`;
mkdirSync(new URL("generated", source), { recursive: true });
writeFileSync(
  new URL("generated/viewer-script.ts", source),
  `// Written by scripts/bundle-viewer.js.\nexport const code: string = ${JSON.stringify(code)};\nexport const hash: string = "${hash}";\n`,
);
