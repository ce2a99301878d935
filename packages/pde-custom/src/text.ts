import { InputError } from "@st/core";
import { quoted } from "@st/core/toolkit";
import { ExpressionError, type Token, tokenize } from "@st/expression";

/** The most brackets inside one another. */
const MAX_NESTING = 60;
const CLOSING = new Map([
  ["(", ")"],
  ["[", "]"],
]);

/** The tokens from `from` up to, but without, `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** The text of one equation, as tokens whose brackets are matched. Its errors point at a token. */
export class EquationText {
  readonly source: string;
  readonly key: string;
  readonly tokens: readonly Token[];
  /** By the index of an opening bracket, that of the closing one. */
  private readonly partners = new Map<number, number>();

  constructor(source: string, key: string) {
    this.source = source;
    this.key = key;
    try {
      this.tokens = tokenize(source, "=[]");
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw this.errorAt(error instanceof ExpressionError ? error.offset : 0, error.message);
    }
    this.matchBrackets();
  }

  get whole(): Span {
    return { from: 0, to: this.tokens.length - 1 };
  }

  errorAt(offset: number, message: string): ExpressionError {
    return new ExpressionError(message, this.source, offset, this.key);
  }

  fail(index: number, message: string): never {
    throw this.errorAt(this.tokens[index].offset, message);
  }

  /** Runs `action`, and points its complaints at a token. */
  at<Result>(index: number, action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      if (error instanceof InputError && error.key === undefined) this.fail(index, error.message);
      throw error;
    }
  }

  /** The index of the bracket that closes the one at `index`, if a bracket opens there. */
  closing(index: number): number | undefined {
    return this.partners.get(index);
  }

  /** The indices of these symbols in a span, outside all brackets. */
  find({ from, to }: Span, symbols: readonly string[]): number[] {
    const found: number[] = [];
    for (let k = from; k < to; k = (this.closing(k) ?? k) + 1) {
      if (this.tokens[k].kind === "symbol" && symbols.includes(this.tokens[k].text)) found.push(k);
    }
    return found;
  }

  /** The parts of a span between the tokens at these indices. */
  between({ from, to }: Span, cuts: readonly number[]): Span[] {
    return [from - 1, ...cuts].map((cut, k) => ({ from: cut + 1, to: cuts[k] ?? to }));
  }

  private matchBrackets(): void {
    const open: number[] = [];
    this.tokens.forEach(({ text }, k) => {
      if (CLOSING.has(text) && open.push(k) > MAX_NESTING) {
        this.fail(k, `the equation is nested too deeply; the limit is ${MAX_NESTING} levels`);
      }
      if (text !== ")" && text !== "]") return;
      const opening = open.pop();
      if (opening === undefined) this.fail(k, `this ${quoted(text)} closes nothing`);
      const expected = CLOSING.get(this.tokens[opening].text) as string;
      if (text !== expected) this.fail(k, `expected ${quoted(expected)}, but found ${quoted(text)}`);
      this.partners.set(opening, k);
    });
    const unclosed = open.pop();
    if (unclosed === undefined) return;
    const hint = "; between { and }, an equation with a comma needs quotes";
    this.fail(unclosed, `this ${quoted(this.tokens[unclosed].text)} is never closed${hint}`);
  }
}
