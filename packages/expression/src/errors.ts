import { InputError } from "@st/core";

/** A fault at a place in an expression. */
export class ExpressionError extends InputError {
  /** The text of the whole expression. */
  readonly expression: string;
  /** The index in that text at which the fault is, from 0. */
  readonly offset: number;

  constructor(message: string, expression: string, offset: number, key?: string) {
    super(message, key);
    this.expression = expression;
    this.offset = offset;
  }
}

/** Runs `action`, and gives its errors the key if they have none. */
export function withKey<Result>(key: string | undefined, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError) || error.key !== undefined) throw error;
    if (error instanceof ExpressionError) throw new ExpressionError(error.message, error.expression, error.offset, key);
    throw new InputError(error.message, key);
  }
}
