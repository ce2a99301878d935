import { closeSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { InputError } from "@st/core";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission to read the file is denied",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its symbolic links form a loop",
  ERR_INVALID_ARG_VALUE: "this is no valid path",
};

/** The most bytes that Node reads at once. */
const MAX_BYTES = 2 ** 31 - 1;

/** A pipe that has nothing yet is asked again after so many milliseconds. */
const PAUSE = 10;

/** Reads from a pipe, and waits for it even if the program at its other end has made it non-blocking. */
function readWhenReady(descriptor: number, chunk: Buffer): number {
  for (;;) {
    try {
      return readSync(descriptor, chunk);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // Windows reports the end of a pipe as an error.
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE);
    }
  }
}

function readAtMost(descriptor: number, limit: number): Uint8Array {
  const tooLarge = new InputError(`the file is larger than the limit of ${Math.floor(limit / 1e6)} MB`);
  const status = fstatSync(descriptor);
  if (status.size > limit) throw tooLarge;
  if (status.isFile()) return readFileSync(descriptor);
  // A pipe or a device has no size, and may never end.
  const [chunks, chunk] = [[] as Buffer[], Buffer.allocUnsafe(1 << 16)];
  for (let total = 0, length; (length = readWhenReady(descriptor, chunk)) > 0;) {
    if ((total += length) > limit) throw tooLarge;
    chunks.push(Buffer.from(chunk.subarray(0, length)));
  }
  return Buffer.concat(chunks);
}

/** Reads a file, or standard input for 0. A failure is an `InputError` with the cause alone, without the path. */
export function readInput(path: string | 0, limit: number = MAX_BYTES): Uint8Array {
  let descriptor = 0;
  try {
    if (path !== 0) descriptor = openSync(path, "r");
    return readAtMost(descriptor, limit);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code === undefined ? error : new InputError(CAUSES[code] ?? message);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}
