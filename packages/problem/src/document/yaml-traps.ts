// Where YAML gives a meaning of its own to the signs of an expression. We refuse such text or remark on it.
import { type ErrorCode, isScalar, type Scalar, type YAMLSeq } from "yaml";
import { placeIn, ProblemError } from "../problem-error.js";
import { quoted } from "../suggest.js";
import { BACKSLASH_HINT, childKey } from "./source.js";

/** The remedy for an expression that YAML has cut in two. */
export const QUOTE_IT = 'put an expression with ":" or "," in quotes, as in "x < 1 ? 2 : 3"';

/** What YAML makes of a sign at the start of a value. */
const SIGNS: Readonly<Record<string, string>> = {
  "!": "a tag",
  "&": "an anchor",
  "*": "an alias",
  "|": "the start of a block of text (an absolute value is abs(x))",
  ">": "the start of a block of text",
  "- ": "an entry of a list",
  "? ": "a key",
};

/** The first of these signs that starts a value in a line. */
const LEADING_SIGN = /(?::\s+|[[,]\s*|^\s*-\s+)([!&*|>]|[-?] )/;

/** The remedy for an expression that starts with one of YAML's own signs. */
export function signHint(sign: string): string {
  return `YAML reads a leading "${sign}" as ${SIGNS[sign]}, so put the expression in quotes`;
}

/** What may mend a line that YAML cannot parse. */
export function hintFor(line: string, code: ErrorCode): string | undefined {
  if (code === "BAD_DQ_ESCAPE") return BACKSLASH_HINT;
  const sign = code === "TAG_RESOLVE_FAILED" ? "!" : LEADING_SIGN.exec(line)?.[1];
  if (sign) return signHint(sign);
  if (/\?.*:/.test(line)) return QUOTE_IT;
  if (/:\s+[[{].*[\]}]\s*[-+*/^]/.test(line)) return "an expression takes round brackets only";
  return /^\s*\w+\s*(=|:\S)/.test(line) ? 'write "key: value"' : undefined;
}

/** In `[max(x, y), 0]`, YAML ends an entry at the first comma. */
export function refuseSplitItem(text: string, list: YAMLSeq, key: string): void {
  if (!list.flow) return;
  list.items.slice(0, -1).forEach((item, index) => {
    if (!isScalar(item) || item.type !== "PLAIN" || typeof item.value !== "string") return;
    if (item.value.split("(").length <= item.value.split(")").length) return;
    const reason = `a bracket is still open at the comma after ${quoted(item.value)}; close it, or ${QUOTE_IT}`;
    throw new ProblemError(reason, { key: childKey(key, index), ...placeIn(text, item.range?.[0] ?? 0) });
  });
}

/**
 * Refuses a value of which YAML has dropped a leading sign, and returns notes on text beside it that YAML left out,
 * maybe rightly. `aliases` are the anchors that the file uses.
 */
export function checkScalar(text: string, scalar: Scalar, key: string, aliases: ReadonlySet<string>): string[] {
  const [start, end] = scalar.range ?? [0, 0];
  const unusedAnchor = scalar.anchor !== undefined && !aliases.has(scalar.anchor) ? scalar.anchor : undefined;
  const dropped =
    scalar.tag === "!" ? "!" : unusedAnchor && !/^\p{L}[\p{L}\d_-]*$/u.test(unusedAnchor) ? "&" : undefined;
  if (dropped) throw new ProblemError(signHint(dropped), { key, ...placeIn(text, text.lastIndexOf(dropped, start)) });

  const notes: string[] = [];
  if (unusedAnchor) notes.push(`${key}: YAML reads "&${unusedAnchor}" as an anchor, which is not part of the value.`);
  const numberSign = scalar.type === "PLAIN" ? /^[ \t]+(#\d\S*)/.exec(text.slice(end, end + 40))?.[1] : undefined;
  if (numberSign)
    notes.push(
      `${key}: YAML reads ${quoted(numberSign)} as a comment. If it is part of the value, put that in quotes.`,
    );
  return notes;
}
