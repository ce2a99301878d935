import { InputError, type NumberBounds, type Setting } from "@st/core";
import { isMap } from "../document/source.js";
import { quoted } from "../suggest.js";

export { withKey } from "@st/expression/internal";

/** A fault in a key itself, not in its value. */
export class KeyError extends InputError {}

/** A list of the wrong length, of which a decimal comma is a common cause. */
export class LengthError extends InputError {}

/** Writes alternatives, as in `a, b or c`. */
function alternatives(words: readonly string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} or ${words.at(-1)}` : words.join("");
}

/** Writes the numbers that are allowed, as in `a number in (0, 1]`. */
export function describeNumber({ integer, above, atLeast, below, atMost }: NumberBounds): string {
  const noun = integer ? "whole number" : "number";
  const [lower, upper] = [above ?? atLeast, below ?? atMost];
  if (lower !== undefined && upper !== undefined) {
    if (integer && above === undefined && below === undefined) return `a ${noun} from ${lower} to the limit ${upper}`;
    return `a ${noun} in ${above === undefined ? "[" : "("}${lower}, ${upper}${below === undefined ? "]" : ")"}`;
  }
  if (above === 0) return `a positive ${noun}`;
  if (lower !== undefined) return `a ${noun} ${above === undefined ? "of at least" : "above"} ${lower}`;
  if (upper !== undefined) return `a ${noun} ${below === undefined ? "of at most" : "below"} ${upper}`;
  return `a ${noun}`;
}

function forms(setting: Setting): string[] {
  switch (setting.kind) {
    case "number":
      return [describeNumber(setting)];
    case "scalar":
      return ["a number", "an expression", "{regions: …}"];
    case "vector":
      return ["a list with one expression for each space dimension"];
    case "matrix":
      return ["a number", "an expression", "a list of rows", "{regions: …}"];
    case "flag":
      return ["true", "false"];
    case "text":
      return ["a text", "a number"];
    case "choice":
      return [...setting.values];
    case "list":
      return ["a list"];
    case "named":
      return ["a map from names to values"];
    case "group": {
      const keys = Object.keys(setting.keys);
      const required = keys.filter((key) => setting.keys[key].required);
      return [`{${(required.length > 0 ? required : keys).map((key) => `${key}: …`).join(", ")}}`];
    }
    case "either":
      return setting.options.flatMap(forms);
  }
}

function describeValue(value: unknown): string {
  if (value === null || value === undefined) return "no value";
  if (Array.isArray(value)) return "a list";
  if (isMap(value)) return "a map";
  return typeof value === "string" ? quoted(value) : typeof value === "object" ? "something else" : String(value);
}

/** The error for a value of the wrong type. */
export function mismatch(setting: Setting, value: unknown, key: string, hint = ""): InputError {
  const wantsExpression = setting.kind === "scalar" || setting.kind === "number";
  if (wantsExpression && Array.isArray(value) && value.length === 1)
    hint += '; YAML reads "[…]" and a leading "- " as a list, so use round brackets, or put the expression in quotes';
  return new InputError(
    `expected ${alternatives([...new Set(forms(setting))])}, but got ${describeValue(value)}${hint}`,
    key,
  );
}
