import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const base = ["core", "linalg"];
const engine = [...base, "elements", "fosls"];
const onSpaces = [...base, "fosls"];
const equation = [...base, "elements"];

/** The layers of docs/architecture.md: what the source of each package may import. */
const layers = {
  core: [],
  linalg: [],
  elements: base,
  expression: ["core"],
  "mesh-prism": ["core"],
  "mesh-simplex": ["core"],
  fosls: equation,
  adapt: onSpaces,
  goals: [...engine, "adapt", "mesh-prism", "solver-auto"],
  "pde-custom": [...equation, "expression"],
  "pde-heat": equation,
  "pde-stokes": equation,
  "pde-wave": equation,
  "solver-multigrid": onSpaces,
  "solver-product": onSpaces,
  "solver-auto": [...onSpaces, "solver-multigrid", "solver-product"],
  "solver-petsc": onSpaces,
  io: onSpaces,
  plot: onSpaces,
  conformance: [...engine, "mesh-prism", "mesh-simplex"],
};
layers.problem = Object.keys(layers);
layers.report = Object.keys(layers);

const byName = { regex: "^(\\.\\./)+[^./][^/]*/(src|dist)/", message: "Import another package by its name." };
const portable = {
  regex: `^node:|^@st/.*/node$|^(${builtinModules.join("|")})$`,
  message: "Node-only code belongs in src/node.ts or src/node/.",
};

/** The rules that refuse imports which match these patterns. */
function restrict(patterns) {
  // The first rule does not see import(). A selector cannot hold a slash.
  const dynamic = ({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll("/", "\\x2F")}/]`,
    message,
  });
  return {
    "no-restricted-imports": ["error", { patterns }],
    "no-restricted-syntax": ["error", ...patterns.map(dynamic)],
  };
}

/** An app reaches the numerics through their public API. It may share helpers with the packages for files and reports. */
const appPatterns = [
  { regex: "^(st-fem|@st/(cli|playground)(/|$))", message: "No app imports an app: move the code to @st/report." },
  { regex: "^(\\.\\./)+(packages|apps)/", message: byName.message },
  byName,
  {
    regex: "^@st/(?!(problem|io|plot|report)/)[^/]+/internal$",
    message: "An app uses only the public API of this package: try @st/core/toolkit.",
  },
];

function layerRules(name, allowed) {
  const layer = [
    { regex: `^(st-fem|@st/(?!(${allowed.join("|")})(/|$)))`, message: `@st/${name} may not import this layer.` },
    byName,
  ];
  if (name.startsWith("pde-")) {
    layer.push({
      regex: "^@st/.*/internal$",
      message: "An equation uses only what an outsider can: try @st/core/toolkit.",
    });
  }
  const source = `packages/${name}/src`;
  const nodeOnly = name === "solver-petsc" ? [`${source}/**`] : [`${source}/node.ts`, `${source}/node/**`];
  return [
    { files: [`${source}/**`], rules: restrict([...layer, portable]) },
    { files: nodeOnly, rules: restrict(layer) },
  ];
}

export default defineConfig(
  { ignores: ["**/dist/", "**/bundle/", "site/", ".nx/", "packages/linalg/assembly/", "packages/*/src/generated/"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { eqeqeq: "error", "no-eval": "error", "no-new-func": "error" },
  },
  {
    files: ["{packages,apps}/*/src/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["**/test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  Object.entries(layers).flatMap(([name, allowed]) => layerRules(name, allowed)),
  { files: ["apps/*/src/**"], rules: restrict(appPatterns) },
);
