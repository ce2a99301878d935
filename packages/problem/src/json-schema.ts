import { setting, type Settings } from "@st/core";
import { builtIn } from "./built-in.js";
import { commonKeys, pluginKeys } from "./keys.js";
import { catalogueOf, type Plugin } from "./plugin.js";
import { definitions, groupSchema, settingSchema } from "./settings/schema.js";

/**
 * The JSON Schema (draft 7) of problem files, for editors. It covers the built-in names and those of these plugins.
 *
 * @example
 * ```ts
 * import { writeFileSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 * import { problemSchema } from "st-fem/problem";
 *
 * const file = join(tmpdir(), "st-schema.json");
 * writeFileSync(file, JSON.stringify(problemSchema()));
 * console.log(`# yaml-language-server: \$schema=${file}`); // The first line for your problem files.
 * ```
 */
export function problemSchema(plugins: readonly Plugin[] = []): Record<string, unknown> {
  const catalogue = catalogueOf([builtIn, ...plugins]);
  const { either, named, vector, matrix } = setting;
  const exact = either([named(matrix()), vector()], "An exact solution: the first field, or fields by name");
  const shared: Settings = { ...commonKeys, ...pluginKeys(catalogue), exact };
  const anyValue = Object.fromEntries(Object.keys(shared).map((name) => [name, true]));
  const byEquation = Object.entries(catalogue.equations).map(([name, { keys }]) => {
    const own = groupSchema(keys);
    return {
      if: { properties: { equation: { const: name } }, required: name === "heat" ? [] : ["equation"] },
      then: { ...own, properties: { ...anyValue, ...(own.properties as object) } },
    };
  });
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "A problem file of st",
    type: "object",
    properties: Object.fromEntries(Object.entries(shared).map(([name, inner]) => [name, settingSchema(inner)])),
    required: ["domain"],
    allOf: byEquation,
    definitions,
  };
  // This drops the entries that are undefined.
  return JSON.parse(JSON.stringify(schema)) as Record<string, unknown>;
}
