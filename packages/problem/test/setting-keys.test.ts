import { SettingKey } from "@st/core/internal";
import { expect, test } from "vitest";
import { problemSchema } from "../src/index.js";

/** Whether a schema, or one of its alternatives, has this path of properties. */
function hasPath(schema, [name, ...rest]: string[]): boolean {
  if (name === undefined) return true;
  const inner = schema.properties?.[name];
  if (inner && hasPath(inner, rest)) return true;
  const alternatives = [...(schema.anyOf ?? []), ...(schema.oneOf ?? [])];
  return alternatives.some((alternative) => hasPath(alternative, [name, ...rest]));
}

test("the keys that the libraries put into their errors are keys of a problem file", () => {
  const schema = problemSchema();
  const isMissing = (key: string) => !hasPath(schema, key.split("."));
  expect(Object.values(SettingKey).filter(isMissing)).toEqual([]);
  expect(isMissing("refinement.degree")).toBe(true);
});
