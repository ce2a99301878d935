import { InputError } from "@st/core";

/** Where a fault is. */
export interface Place {
  /** The name of the file. */
  readonly file?: string;
  /** The path of the key, such as `refinement.maxDofs`. */
  readonly key?: string;
  /** The line, from 1. */
  readonly line?: number;
  /** The column, from 1. */
  readonly column?: number;
  /** Two lines: the text at fault, and a mark below the place. */
  readonly excerpt?: string;
}

/** A fault in a problem file. Its message reads `file:line:column: key: reason`, as far as these are known. */
export class ProblemError extends InputError implements Place {
  override readonly name: string = "ProblemError";
  /** The cause alone. */
  readonly reason: string;
  /** The name of the file, if it is known. */
  readonly file: string | undefined;
  /** The line, from 1, if it is known. */
  readonly line: number | undefined;
  /** The column, from 1, if it is known. */
  readonly column: number | undefined;
  readonly excerpt: string | undefined;

  constructor(reason: string, { file, key, line, column, excerpt }: Place = {}) {
    const position = [file, line, column].filter((part) => part !== undefined).join(":");
    super([position, key, reason].filter(Boolean).join(": "), key || undefined);
    this.reason = reason;
    this.file = file;
    this.line = line;
    this.column = column;
    this.excerpt = excerpt;
  }
}

/** How many characters an excerpt shows on each side of its mark. */
const CONTEXT = 56;

/** The line, the column and an excerpt for an offset into a text. */
export function placeIn(text: string, offset: number): Place {
  const before = text.slice(0, offset).split("\n");
  const head = before[before.length - 1];
  const [tail] = text.slice(offset, offset + CONTEXT + 1).split("\n");
  const left = head.length > CONTEXT ? `…${head.slice(-CONTEXT)}` : head;
  const right = tail.length > CONTEXT ? `${tail.slice(0, CONTEXT)}…` : tail;
  const excerpt = `${(left + right).replace(/\p{Cc}/gu, " ")}\n${" ".repeat(left.length)}^`;
  return { line: before.length, column: head.length + 1, excerpt };
}
