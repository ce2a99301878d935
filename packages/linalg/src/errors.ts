/** The matrix is indefinite, or so nearly singular that round-off hides the difference. */
export class NotPositiveDefiniteError extends Error {
  override name = "NotPositiveDefiniteError";
  /** The unknown at which this showed, if there is one. */
  readonly unknown: number | undefined;

  constructor(unknown?: number) {
    const place = unknown === undefined ? "" : ` (at unknown ${unknown})`;
    super(`The matrix is not positive definite to working precision${place}.`);
    this.unknown = unknown;
  }
}

function formatBytes(bytes: number): string {
  const [unit, name] = bytes >= 1e9 ? [1e9, "GB"] : bytes >= 1e6 ? [1e6, "MB"] : [1e3, "kB"];
  return `${Number((bytes / unit).toPrecision(3))} ${name}`;
}

/** Without this flag, each WebAssembly memory reserves 10 GB of addresses. */
const ADDRESS_ADVICE = " Under ulimit -v, a program needs Node's flag --disable-wasm-trap-handler.";

/** A factorisation needs more memory than it may take, or than the system gave it. */
export class MemoryLimitError extends Error {
  override name = "MemoryLimitError";
  /** Bytes needed. */
  readonly needed: number;
  /** Bytes allowed; undefined if an allocation failed. */
  readonly allowed: number | undefined;

  constructor(needed: number, allowed?: number) {
    const reason = allowed === undefined ? "which could not be allocated" : `but the limit is ${formatBytes(allowed)}`;
    const advice = allowed === undefined ? ADDRESS_ADVICE : "";
    super(`The Cholesky factorisation needs ${formatBytes(needed)} of memory, ${reason}.${advice}`);
    this.needed = needed;
    this.allowed = allowed;
  }
}

/** An iteration used up its steps before it met its tolerance. */
export class NotConvergedError extends Error {
  override name = "NotConvergedError";
  /** The number of steps taken. */
  readonly iterations: number;

  constructor(iterations: number) {
    super(`Conjugate gradients did not converge in ${iterations} iterations.`);
    this.iterations = iterations;
  }
}
