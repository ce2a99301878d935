import {
  type Alias,
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseDocument,
  type Scalar,
  type YAMLError,
  type YAMLMap,
} from "yaml";
import { decimalComma } from "@st/expression/internal";
import { placeIn, ProblemError } from "../problem-error.js";
import { childKey, MAX_DEPTH, type Source, type Span, tooDeep, uniqueKeys } from "./source.js";
import { checkScalar, hintFor, QUOTE_IT, refuseSplitItem, signHint } from "./yaml-traps.js";

/** The keys whose values stay as they are written, even if they look like numbers. */
const TEXT_KEYS = ["title", "description", "domain.file"];

function parsed(text: string): Document.Parsed {
  // A %YAML 1.1 line would otherwise make the coordinate y mean true, and 010 mean 8. Names such as 1.10 stay as written.
  return parseDocument(text, {
    schema: "core",
    stringKeys: true,
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: "error",
  });
}

/** YAML forbids tabs for indenting. We take the first usual tab width at which the text is well formed. */
function withoutTabs(text: string): string {
  if (!/^ *\t/m.test(text)) return text;
  const expanded = [4, 2, 8].map((width) =>
    text.replace(/^[ \t]+/gm, (indent) =>
      " ".repeat([...indent].reduce((n, blank) => (blank === "\t" ? n + width - (n % width) : n + 1), 0)),
    ),
  );
  return expanded.find((candidate) => parsed(candidate).errors.length === 0) ?? expanded[0];
}

function syntaxError(text: string, { code, message, pos }: YAMLError): ProblemError {
  if (code === "RESOURCE_EXHAUSTION") return tooDeep();
  const place = placeIn(text, pos[0]);
  if (code === "NON_STRING_KEY") return new ProblemError("a key must be a word", place);
  if (code === "MULTIPLE_DOCS") return new ProblemError("a problem file holds one YAML document, not several", place);
  const line = text.split("\n")[(place.line ?? 1) - 1];
  const advice = hintFor(line, code);
  const hint = advice ? `; ${advice}` : "";
  return new ProblemError(`this is not valid YAML: ${message[0].toLowerCase()}${message.slice(1)}${hint}`, place);
}

/** In `{a: 0,5}` and `{a: max(x, y)}`, YAML ends the value at the comma and takes the rest for a key. */
function refuseSplitValue(text: string, map: YAMLMap, index: number, key: string): void {
  const [previous, { key: name, value }] = [map.items[index - 1], map.items[index]];
  if (!map.flow || !previous || value !== null || !isScalar(name) || !name.range) return;
  const [start] = name.range;
  const before = /(\d+),$/.exec(text.slice(Math.max(0, start - 20), start));
  const after = /^\d+/.exec(text.slice(start, start + 20));
  if (!(before && after) && /^\w+$/.test(String(name.value))) return;
  const reason = before && after ? decimalComma(before[1], after[0]) : QUOTE_IT;
  throw new ProblemError(reason, { key: childKey(key, String(previous.key)), ...placeIn(text, start) });
}

/** Parses YAML 1.2, with anchors and merge keys. */
export function parseYaml(original: string): Source {
  const text = withoutTabs(original);
  const document = parsed(text);
  const fault = document.errors[0] ?? document.warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
  if (fault) throw syntaxError(text, fault);

  const spans = new Map<string, Span>();
  const scalars: [Scalar, string][] = [];
  const aliases: Alias[] = [];
  function visit(node: unknown, key: string, keyStart: number | undefined, depth: number): void {
    if (depth > MAX_DEPTH) throw tooDeep();
    if (!isNode(node) || !node.range) return;
    const [start, end] = node.range;
    spans.set(key, { keyStart: keyStart ?? start, start, end });
    if (isAlias(node)) aliases.push(node);
    if (isScalar(node)) {
      scalars.push([node, key]);
      if (TEXT_KEYS.includes(key) && node.value !== null) node.value = node.source;
    }
    if (isSeq(node)) refuseSplitItem(text, node, key);
    if (isSeq(node)) node.items.forEach((item, i) => visit(item, childKey(key, i), undefined, depth + 1));
    if (!isMap(node)) return;
    const checkUnique = uniqueKeys(text);
    node.items.forEach(({ key: name, value }, index) => {
      refuseSplitValue(text, node, index, key);
      const offset = (isNode(name) ? name.range?.[0] : undefined) ?? start;
      if (!isScalar(name)) throw new ProblemError("a key must be a word", { key, ...placeIn(text, offset) });
      if (name.type === "PLAIN" && /\?./.test(String(name.source)))
        throw new ProblemError(QUOTE_IT, { key, ...placeIn(text, offset) });
      const inner = childKey(key, typeof name.value === "symbol" ? "<<" : String(name.value));
      checkUnique(inner, offset);
      spans.set(inner, { keyStart: offset, start: offset, end: offset });
      visit(value, inner, offset, depth + 1);
    });
  }
  visit(document.contents, "", undefined, 0);
  const used = new Set(aliases.map(({ source }) => source));
  const notes = scalars.flatMap(([scalar, key]) => checkScalar(text, scalar, key, used));
  try {
    return { text, data: document.toJS({ maxAliasCount: 1000 }), spans, notes };
  } catch (error) {
    const { message } = error as Error;
    const hint = message.startsWith("Unresolved") ? `; ${signHint("*")}` : "";
    throw new ProblemError(`the YAML aliases cannot be used: ${message}${hint}`);
  }
}
