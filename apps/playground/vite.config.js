import { fileURLToPath } from "node:url";
import { defaultClientConditions, defineConfig } from "vite";
import { workerLicences } from "./worker-licences.js";

export default defineConfig({
  root: fileURLToPath(new URL(".", import.meta.url)),
  // Relative addresses let the site run from any folder of a server.
  base: "./",
  resolve: { conditions: ["@st/source", ...defaultClientConditions] },
  // One file, since a browser may run a worker's entry a second time when a lazy chunk imports from it.
  worker: { format: "es", plugins: () => [workerLicences], rolldownOptions: { output: { codeSplitting: false } } },
  build: {
    license: { fileName: "THIRD-PARTY.md" },
    target: "es2023",
    chunkSizeWarningLimit: 1500,
    reportCompressedSize: false,
  },
});
