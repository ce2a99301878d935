// Checks the data of an equation as a program gives them. Problem files are checked against their settings instead.
import { checkCoefficient, describeArgument } from "./arguments.js";
import type { Coefficient } from "../data/coefficient.js";
import { range } from "../util/combinatorics.js";
import type { Cylinder } from "../equation/equation.js";
import { InputError } from "./errors.js";
import { keySuggestion } from "./options.js";
import { cellCorners } from "../domain/simplices.js";
import { quoted, suggestion } from "./suggest.js";

/**
 * What a function returns at one point of the cylinder. An error is ignored here: the solve will report it if it
 * matters.
 */
function trialValue(data: (...point: number[]) => unknown, { domain, endTime }: Cylinder): unknown {
  const corners = cellCorners(domain, 0);
  const centre = range(3).map((axis) => corners.reduce((sum, corner) => sum + (corner[axis] ?? 0), 0) / corners.length);
  try {
    return data(endTime / 2, ...centre);
  } catch {
    return NaN;
  }
}

/** Throws if a coefficient is a function that returns a list, or anything else that arithmetic would make NaN. */
export function checkReturnValue(name: string, coefficient: Coefficient, cylinder: Cylinder): void {
  if (typeof coefficient !== "function") return;
  const value = trialValue(coefficient, cylinder);
  if (typeof value === "function")
    throw new InputError(`${name} is a function that returns a function; it must return a number`);
  if (typeof value !== "object" || value === null) return;
  const isList = "length" in value;
  const kind = isList ? "an array" : "an object";
  const what = value instanceof Promise ? "a promise, so it must not be async" : kind;
  throw new InputError(
    `${name} is a function that returns ${what}; it must return a number` +
      (isList ? ". Give a vector as a list of functions, one for each component" : ""),
  );
}

/** Checks each coefficient, or list of them, in `data`, whose keys name them in messages. */
export function checkData(data: Readonly<Record<string, unknown>>, cylinder: Cylinder): void {
  for (const [name, value] of Object.entries(data)) {
    if (value === undefined || value === null) continue;
    for (const entry of [value].flat(2)) {
      checkCoefficient(name, entry);
      checkReturnValue(name, entry as Coefficient, cylinder);
    }
  }
}

/** Throws unless a word, if it is given, is one of the known ones. */
export function checkWord(key: string, word: unknown, known: readonly string[]): void {
  if (word === undefined || known.includes(word as string)) return;
  const advice = suggestion(String(word), known, "values");
  throw new InputError(`${key} cannot be ${describeArgument(word)}; ${advice}`, key);
}

/**
 * Checks that each boundary condition has one of the forms, which are written as in `"slip"` or `{dirichlet: g}`.
 * Returns the data of the conditions, by their dotted keys.
 */
export function checkConditions(
  boundary: Readonly<Record<string, unknown>> | undefined,
  forms: readonly string[],
): Record<string, unknown> {
  const words = forms.flatMap((form) => /^"(.*)"$/.exec(form)?.[1] ?? []);
  const kinds = forms.flatMap((form) => /^\{(\w+):/.exec(form)?.[1] ?? []);
  if (typeof (boundary ?? {}) !== "object")
    throw new InputError(`boundary needs a condition for each name, as in {default: {${kinds[0]}: …}}`, "boundary");
  const values: Record<string, unknown> = {};
  for (const [name, condition] of Object.entries(boundary ?? {})) {
    if (words.includes(condition as string)) continue;
    const entries = Object.entries(typeof condition === "object" ? (condition ?? {}) : {});
    const given = entries.filter(([kind, value]) => kinds.includes(kind) && value !== undefined);
    if (given.length === 1) {
      // A periodic side names its partner, which is no data.
      if (given[0][0] !== "periodic") values[`boundary.${name}.${given[0][0]}`] = given[0][1];
      continue;
    }
    const word = typeof condition === "string" ? condition : entries[0]?.[0];
    const near = word === undefined || given.length > 0 ? "" : keySuggestion(word, [...kinds, ...words], "conditions");
    let hint = near.endsWith("?") ? `; ${near}` : "";
    if (kinds.includes(name)) hint = `; name the boundary, as in {default: {${name}: …}}`;
    throw new InputError(
      `expected ${forms.slice(0, -1).join(", ")} or ${forms.at(-1)} on the boundary ${quoted(name)}, ` +
        `but got ${describeArgument(condition)}${hint}`,
      `boundary.${name}`,
    );
  }
  return values;
}
