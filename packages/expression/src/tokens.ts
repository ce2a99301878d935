import { InputError } from "@st/core";
import { quoted } from "@st/core/internal";
import { ExpressionError } from "./errors.js";
import { characterHint } from "./hints.js";

/** The most characters in one expression. */
export const MAX_LENGTH = 100_000;

/** A piece of an expression. */
export interface Token {
  /** What the piece is. The last token of every expression is its `end`. */
  readonly kind: "number" | "name" | "symbol" | "end";
  /** The piece as text. A number or a symbol is in its plain spelling. */
  readonly text: string;
  /** The index in the expression at which the piece starts, from 0. */
  readonly offset: number;
}

const NAME = /[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*/u;
const NUMBER = /(?:\d+(?:_\d{3})*(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/;
const SYMBOL = /\*\*|[<>=!]=|&&|\|\||[-+*/^()<>!?:,≤≥≠]/;
const TOKEN = new RegExp(`(\\s+)|(${NUMBER.source})|(${NAME.source})|([⁻]?[⁰¹²³⁴-⁹]+)|(${SYMBOL.source})`, "uy");
const SPELLINGS: Readonly<Record<string, string>> = { "**": "^", "≤": "<=", "≥": ">=", "≠": "!=" };

/** Whether the text can be the name of a parameter. */
export function isName(text: string): boolean {
  return NAME.exec(text)?.[0] === text;
}

/** Replaces what word processors and PDF files put for plain signs, one character for one. */
function plain(text: string): string {
  return text
    .replace(/[\u2010-\u2015\u2212\uFE63]/g, "-")
    .replace(/[×·⋅∙∗]/g, "*")
    .replace(/[÷∕⁄]/g, "/")
    .replace(/[\u200B\u2060]/g, " ")
    .replace(/[\uFF01-\uFF5E]/g, (wide) => wide.normalize("NFKC"));
}

/** The tokens of x⁻², from the exponent on. */
function superscript(text: string, offset: number): Token[] {
  return [
    { kind: "symbol", text: "^", offset },
    { kind: "number", text: text.normalize("NFKC").replace("−", "-"), offset },
  ];
}

/** Splits an expression into tokens, of which the last is its end. Each character of `further` counts as a symbol too. */
export function tokenize(expression: string, further = ""): Token[] {
  if (expression.length > MAX_LENGTH) {
    throw new InputError(`the expression has ${expression.length} characters, but the limit is ${MAX_LENGTH}`);
  }
  const text = plain(expression);
  const tokens: Token[] = [];
  for (let offset = 0; offset < text.length;) {
    TOKEN.lastIndex = offset;
    const [whole, , number, name, exponent, symbol] = TOKEN.exec(text) ?? [];
    if (whole === undefined && further.includes(text[offset])) {
      tokens.push({ kind: "symbol", text: text[offset], offset });
      offset++;
      continue;
    }
    if (whole === undefined) {
      const character = String.fromCodePoint(text.codePointAt(offset) ?? 0);
      const advice = characterHint(text, offset);
      throw new ExpressionError(`unexpected ${quoted(character)}${advice ? `; ${advice}` : ""}`, expression, offset);
    }
    if (number) tokens.push({ kind: "number", text: number.replaceAll("_", ""), offset });
    if (name) tokens.push({ kind: "name", text: name.normalize(), offset });
    if (exponent) tokens.push(...superscript(exponent, offset));
    if (symbol) tokens.push({ kind: "symbol", text: SPELLINGS[symbol] ?? symbol, offset });
    offset += whole.length;
  }
  return [...tokens, { kind: "end", text: "", offset: text.trimEnd().length }];
}
