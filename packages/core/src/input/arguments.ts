// Checks for callers without a compiler. Each names the mistake, where a TypeError would come from deep inside.
import { InputError } from "./errors.js";
import { quoted } from "./suggest.js";

/** The things that our functions take, each with a property that tells it from the others. */
const TELLING_PROPERTY = {
  "a domain": "cellRegions",
  "a mesh": "refine",
  "an equation": "residuals",
  "a space": "expand",
  "a solution": "cellValues",
  "a solver": "solve",
  "a problem": "createMesh",
  "an expression of the fields": "rows",
} as const;

/** A kind of thing that our functions take. */
export type Kind = keyof typeof TELLING_PROPERTY;

/** Whether a value is of this kind. */
export function isKind(value: unknown, kind: Kind): boolean {
  return typeof value === "object" && value !== null && TELLING_PROPERTY[kind] in value;
}

/** Says what a value is, and what to do if it shows a common slip. */
export function describeArgument(value: unknown): string {
  if (value instanceof Promise) return "a promise; put `await` before the call that made it";
  if (typeof value === "function")
    return value.name ? `the function ${value.name}; call it, as in ${value.name}()` : "a function";
  if (typeof value === "string") return `the text ${quoted(value)}`;
  if (value === undefined) return "nothing";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return "a list";
  const kind = (Object.keys(TELLING_PROPERTY) as Kind[]).find((name) => isKind(value, name));
  return kind ?? `{${Object.keys(value).slice(0, 8).join(", ")}}`;
}

/** Throws unless `isRight`, saying that `owner` needs `what` and what it got. */
export function requireKind(owner: string, what: string, value: unknown, isRight: boolean): void {
  if (!isRight) throw new InputError(`${owner} needs ${what}, but got ${describeArgument(value)}`);
}

/** Throws unless the argument of `owner` is of this kind. */
export function checkArgument(owner: string, kind: Kind, value: unknown): void {
  requireKind(owner, kind, value, isKind(value, kind));
}

/** Throws unless the value is a number, a function, or data by region. */
export function checkCoefficient(owner: string, value: unknown): void {
  const isRegional = typeof value === "object" && value !== null && "inRegion" in value;
  if (typeof value === "number" || typeof value === "function" || isRegional) return;
  let hint = "";
  if (typeof value === "string") hint = "; compileExpression turns a text into a function";
  if (isKind(value, "an expression of the fields")) {
    hint = "; put all terms in the fields on one side, as in inCylinder(minus(a, b))";
  }
  throw new InputError(
    `${owner} needs a number, a function of (t, x, y, z) or byRegion({…}), but got ${describeArgument(value)}${hint}`,
  );
}
