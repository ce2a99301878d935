import { InputError } from "@st/core";
import { checkOptions } from "@st/core/internal";
import { decodeText } from "@st/io/internal";
import { ExpressionError } from "@st/expression";
import { checkTextSize } from "../input-size.js";
import { type Place, placeIn, ProblemError } from "../problem-error.js";
import { KeyError, LengthError } from "../settings/faults.js";
import { parseJson } from "./json.js";
import { applyOverride } from "./overrides.js";
import { enclosingKeys, isMap, type Source, tooDeep } from "./source.js";
import { parseYaml } from "./yaml.js";

/** The most bytes or characters in a problem file. Larger meshes belong in a mesh file. */
export const MAX_SIZE = 4_000_000;

/** Digits round a comma that could be one number. */
const DECIMAL_COMMA = /(?<![\d.])\d+,\d*[1-9]\d*(?![\d.])/;

/** Where the data of a document came from. */
interface Origin {
  readonly file?: string;
  readonly source?: Source;
  readonly notes?: readonly string[];
  readonly overridden?: readonly string[];
}

/** Places an error at its key or its value in the text. A key that the text lacks is placed at the map that would hold it. */
function located(error: InputError, { text, spans }: Source, place: Place): ProblemError {
  const found = enclosingKeys(error.key ?? "").find((key) => key !== "" && spans.has(key));
  const span = found === undefined ? undefined : spans.get(found);
  if (!span) return new ProblemError(error.message, place);
  const written = text.slice(span.start, span.end);
  if (error instanceof ExpressionError && written.includes(error.expression)) {
    const offset = span.start + written.indexOf(error.expression) + error.offset;
    return new ProblemError(error.message, { ...place, ...placeIn(text, offset) });
  }
  const atKey = error instanceof KeyError || found !== error.key || text.slice(span.keyStart, span.end).includes("\n");
  const comma = error instanceof LengthError ? DECIMAL_COMMA.exec(written)?.[0] : undefined;
  const hint = comma ? `; if "${comma}" has a decimal comma, write ${comma.replace(",", ".")}` : "";
  return new ProblemError(error.message + hint, { ...placeIn(text, atKey ? span.keyStart : span.start), ...place });
}

/** Adds to an error on a name that the domain lacks the notes that mention this name. */
function addReasons(error: InputError, notes: readonly string[]): void {
  const name = /^the domain has no [a-z ]+ (".*?")/.exec(error.message)?.[1];
  const reasons = notes.filter((note) => name !== undefined && note.includes(name));
  if (reasons.length > 0) error.message += `. ${reasons.join(" ")}`;
}

/** The data of a problem file, which still know where they came from. */
export class ProblemDocument {
  /** The file's name, for messages. */
  readonly file: string | undefined;
  /** The plain data, not yet checked. */
  readonly data: unknown;
  /** Sentences for the user on how the file was read. */
  readonly notes: readonly string[];
  /** The keys that {@link ProblemDocument.with} has changed. */
  readonly overridden: readonly string[];
  /** @internal The notes on the mesh file, once it is read. They may tell why the domain lacks a name. */
  domainNotes: readonly string[] = [];
  private readonly origin: Origin;

  /** @internal */
  constructor(data: unknown, origin: Origin = {}) {
    this.file = origin.file;
    this.data = data;
    this.notes = origin.notes ?? [];
    this.overridden = origin.overridden ?? [];
    this.origin = origin;
  }

  /** A copy with these `key.path=value` applied in turn. An empty value or `null` removes the key. */
  with(overrides: readonly string[]): ProblemDocument {
    return overrides.reduce<ProblemDocument>((document, override) => {
      const { data, key } = applyOverride(document.data, override);
      return new ProblemDocument(data, { ...this.origin, overridden: [...document.overridden, key] });
    }, this);
  }

  /** Turns an `InputError` into a {@link ProblemError} with its place in this document. Other errors pass unchanged. */
  explain(error: unknown): unknown {
    if (!(error instanceof InputError) || error instanceof ProblemError) return error;
    addReasons(error, this.domainNotes);
    const { file, source } = this.origin;
    const { key = "" } = error;
    const place = {
      file,
      key,
      ...(error instanceof ExpressionError && { excerpt: placeIn(error.expression, error.offset).excerpt }),
    };
    const causedBy = (set: string): boolean =>
      enclosingKeys(key).includes(set) || (enclosingKeys(set).includes(key) && !source?.spans.has(key));
    if (this.overridden.some(causedBy)) {
      return new ProblemError(error.message, { ...place, file: file ? `${file} with --set` : "--set" });
    }
    return source ? located(error, source, place) : new ProblemError(error.message, place);
  }
}

/** An old code page cannot be told from its bytes, so say which one was assumed. */
function encodingNotes(content: string | Uint8Array): string[] {
  if (typeof content === "string" || content.includes(0)) return [];
  const isUtf8 = !new TextDecoder().decode(content).includes("\uFFFD");
  return isUtf8 ? [] : ["The problem file is not in UTF-8, and was read as Windows-1252."];
}

function parseText(text: string, file: string, memoryLimit: number): Source {
  const parseAs = (format: "YAML" | "JSON"): Source => {
    checkTextSize(text, format, memoryLimit);
    return format === "YAML" ? parseYaml(text) : parseJson(text);
  };
  if (/\.json[c5]?$/i.test(file) || /^\s*\/[/*]/.test(text)) return parseAs("JSON");
  if (!/^\s*\{/.test(text)) return parseAs("YAML");
  try {
    return parseAs("JSON");
  } catch (error) {
    if (/^\s*\{\s*["/]/.test(text) && !/\.ya?ml$/i.test(file)) throw error;
    return parseAs("YAML");
  }
}

function checkedSource(content: string | Uint8Array, file: string, memoryLimit: number): Source {
  if (content.length > MAX_SIZE) {
    throw new ProblemError(
      `the file is larger than the limit of ${MAX_SIZE / 1e6} MB; put a large mesh in a mesh file`,
    );
  }
  const text = (typeof content === "string" ? content : decodeText(content))
    .replace(/\r\n?/g, "\n")
    .replace(/[\u00A0\u2007\u2009\u202F\u3000]/g, " ")
    // eslint-disable-next-line no-control-regex -- DOS editors end a file with Ctrl-Z
    .replace(/\uFEFF|\u200B|\x1A\s*$/g, "");
  if (text.startsWith("$MeshFormat"))
    throw new ProblemError("this is a mesh; name it in a problem file as domain.file");
  if (/^\s*```/.test(text))
    throw new ProblemError("remove the lines with ```, which belong to Markdown", placeIn(text, 0));
  if (text.includes("\0")) throw new ProblemError("this is not a text file");
  const source = parseText(text, file, memoryLimit);
  if (source.data === undefined || source.data === null) {
    throw new ProblemError('the file is empty; a problem needs at least a domain, as in "domain: square"');
  }
  if (!isMap(source.data))
    throw new ProblemError('expected keys with values, as in "domain: square"', placeIn(text, 0));
  return source;
}

/**
 * Parses a problem file: YAML, or JSON with comments. Bytes may be in UTF-8, UTF-16 or Windows-1252.
 * `file` names it in messages. A file that would take too much of `memoryLimit`, in bytes, is refused before it is parsed.
 * A fault is a {@link ProblemError}.
 *
 * @example
 * ```ts
 * import { parseProblem } from "st-fem/problem";
 *
 * const document = parseProblem("domain: interval\ninitial: sin(pi*x)", "bump.yaml");
 * console.log(document.with(["endTime=0.5"]).data);
 * ```
 */
export function parseProblem(
  content: string | Uint8Array,
  file?: string,
  options: { readonly memoryLimit?: number } = {},
): ProblemDocument {
  checkOptions("parseProblem", options, { memoryLimit: true });
  try {
    const source = checkedSource(content, file ?? "", options.memoryLimit ?? Infinity);
    return new ProblemDocument(source.data, {
      file,
      source,
      notes: [...encodingNotes(content), ...(source.notes ?? [])],
    });
  } catch (caught) {
    // The parsers recurse, so endless nesting overflows the stack.
    const error = caught instanceof RangeError ? tooDeep() : caught;
    if (error instanceof ProblemError) {
      // In Shift JIS, for one, the second byte of a letter may look like a backslash.
      const hint = encodingNotes(content).map((note) => `. ${note} Save it as UTF-8`);
      throw new ProblemError(error.reason + hint.join(""), { ...error, file });
    }
    throw error instanceof InputError ? new ProblemError(error.message, { file }) : error;
  }
}
