import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ESLint } from "eslint";
import { expect, test } from "vitest";
import { root } from "../packages.js";

const linter = new ESLint({ cwd: root });

async function refuses(file, code) {
  const [{ messages, fatalErrorCount }] = await linter.lintText(code, { filePath: join(root, "packages", file) });
  expect(fatalErrorCount).toBe(0);
  return messages.some(({ ruleId, severity }) => ruleId?.startsWith("no-restricted-") && severity === 2);
}

test.each([
  ["fosls/src/a.ts", "@st/core", false],
  ["fosls/src/a.ts", "@st/core/internal", false],
  ["fosls/src/deep/a.ts", "../b.js", false],
  ["fosls/test/a.test.ts", "@st/mesh-prism", false],
  ["io/src/node.ts", "node:fs", false],
  ["io/src/node/a.ts", "@st/linalg/node", false],
  ["fosls/src/a.ts", "@st/mesh-prism", true],
  ["fosls/src/a.ts", "@st/problem/internal", true],
  ["fosls/src/a.ts", "../../mesh-prism/src/index.js", true],
  ["fosls/src/a.ts", "st-fem/mesh-prism", true],
  ["pde-stokes/src/a.ts", "@st/pde-heat", true],
  ["pde-heat/src/a.ts", "@st/core/toolkit", false],
  ["pde-heat/src/a.ts", "@st/core/internal", true],
  ["pde-custom/src/a.ts", "@st/expression/internal", true],
  ["linalg/src/a.ts", "@st/core/internal", true],
  ["io/src/node.ts", "@st/adapt", true],
  ["io/src/a.ts", "node:fs", true],
  ["io/src/a.ts", "fs", true],
  ["io/src/a.ts", "@st/linalg/node", true],
  ["../apps/cli/src/a.ts", "node:fs", false],
  ["../apps/cli/src/a.ts", "@st/report/internal", false],
  ["../apps/playground/src/a.ts", "@st/core/toolkit", false],
  ["../apps/playground/src/a.ts", "@st/core/internal", true],
  ["../apps/cli/src/a.ts", "@st/fosls/internal", true],
  ["../apps/cli/src/a.ts", "../../../packages/core/src/index.js", true],
  ["../apps/playground/src/a.ts", "../../cli/src/main.js", true],
  ["../apps/playground/src/a.ts", "@st/cli", true],
])("%s importing %s is refused: %s", async (file, specifier, refused) => {
  expect(await refuses(file, `import "${specifier}";`)).toBe(refused);
  expect(await refuses(file, `export type { A } from "${specifier}";`)).toBe(refused);
  expect(await refuses(file, `await import("${specifier}");`)).toBe(refused);
});

test.each(readdirSync(join(root, "packages")))("%s has a layer", async (name) => {
  expect(await refuses(`${name}/src/a.ts`, 'import "@st/cli";')).toBe(true);
});
