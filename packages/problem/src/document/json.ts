import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { decimalComma } from "@st/expression/internal";
import { placeIn, ProblemError } from "../problem-error.js";
import { BACKSLASH_HINT, childKey, MAX_DEPTH, type Source, type Span, tooDeep, uniqueKeys } from "./source.js";

function syntaxError(text: string, { error, offset }: ParseError): ProblemError {
  const before = /(\d+),$/.exec(text.slice(Math.max(0, offset - 20), offset));
  const after = /^\d+/.exec(text.slice(offset, offset + 20));
  const words = printParseErrorCode(error).replace(/\B[A-Z]/g, " $&");
  if (/Escape|Unicode/.test(words))
    return new ProblemError(`this is not valid JSON: ${BACKSLASH_HINT}`, placeIn(text, offset));
  const hint = /[\p{L}'‘’“”]/u.test(text[offset] ?? "")
    ? '; keys, words and expressions need plain "double quotes"'
    : "";
  const reason =
    before && after ? decimalComma(before[1], after[0]) : `this is not valid JSON: ${words.toLowerCase()}${hint}`;
  return new ProblemError(reason, placeIn(text, offset));
}

/** Parses JSON with comments and trailing commas. */
export function parseJson(original: string): Source {
  // A typographic minus before a digit, outside strings and comments.
  const text = original.includes("−")
    ? original.replace(/"(?:[^"\\\n]|\\.)*"|−(?=\d)/g, (match) => (match === "−" ? "-" : match))
    : original;
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors.length > 0) throw syntaxError(text, errors[0]);

  const spans = new Map<string, Span>();
  function read(node: Node, key: string, keyStart: number, depth: number): unknown {
    if (depth > MAX_DEPTH) throw tooDeep();
    spans.set(key, { keyStart, start: node.offset, end: node.offset + node.length });
    const children = node.children ?? [];
    if (node.type === "array") return children.map((item, i) => read(item, childKey(key, i), item.offset, depth + 1));
    if (node.type !== "object") return node.value;
    const checkUnique = uniqueKeys(text);
    const entries = children.map((property) => {
      const [name, value] = property.children as [Node, Node];
      const inner = childKey(key, name.value as string);
      checkUnique(inner, name.offset);
      return [name.value as string, read(value, inner, name.offset, depth + 1)];
    });
    return Object.fromEntries(entries);
  }
  return { text, data: root && read(root, "", root.offset, 0), spans };
}
