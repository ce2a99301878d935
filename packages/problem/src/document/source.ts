import { placeIn, ProblemError } from "../problem-error.js";

/** The most lists and maps inside one another. */
export const MAX_DEPTH = 32;

/** The remedy for a Windows path in double quotes. */
export const BACKSLASH_HINT =
  "in double quotes a backslash starts an escape, such as \\n for a new line; write a path with / instead, as in meshes/part.msh";

/** Where a value stands in the text, and where its key does. */
export interface Span {
  readonly keyStart: number;
  readonly start: number;
  readonly end: number;
}

/** A parsed text. */
export interface Source {
  readonly text: string;
  readonly data: unknown;
  /** By dotted key, such as `boundary.xmin` or `probes[0][1]`. */
  readonly spans: ReadonlyMap<string, Span>;
  /** Sentences for the user on text that may have been meant otherwise. */
  readonly notes?: readonly string[];
}

/** The dotted key of an entry of a map or a list. */
export function childKey(parent: string, name: string | number): string {
  return typeof name === "number" ? `${parent}[${name}]` : parent === "" ? name : `${parent}.${name}`;
}

/** The key itself and the keys that hold it, innermost first. */
export function enclosingKeys(key: string): string[] {
  return [key, ...Array.from(key.matchAll(/[.[]/g), ({ index }) => key.slice(0, index)).reverse()];
}

/** Whether a parsed value is a map. */
export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** The error for a text that is nested too deeply. */
export function tooDeep(): ProblemError {
  return new ProblemError(`lists and maps are nested too deeply; the limit is ${MAX_DEPTH} levels`);
}

/** Returns a check for the keys of one map, which refuses a key that it has seen. */
export function uniqueKeys(text: string): (key: string, offset: number) => void {
  const seen = new Map<string, number>();
  return (key, offset) => {
    const first = seen.get(key);
    if (first !== undefined) {
      const reason = `the key is given twice, first in line ${placeIn(text, first).line}; keep one`;
      throw new ProblemError(reason, { key, ...placeIn(text, offset) });
    }
    seen.set(key, offset);
  };
}
