import { fstatSync, realpathSync, statSync } from "node:fs";

/** Is the same for all paths that lead to one regular file, through links too. Nothing if there is no such file. */
function identity(path: string): string | undefined {
  try {
    const status = path === "-" ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
    if (!status.isFile()) return undefined;
    // Some network drives do not number their files.
    return status.ino === 0n ? realpathSync.native(path) : `${status.dev}:${status.ino}`;
  } catch {
    return undefined;
  }
}

/** Whether a path leads to one of the files that a run reads. Among those, `-` is standard input. */
export function isInput(path: string, inputs: readonly string[]): boolean {
  const file = identity(path);
  return file !== undefined && inputs.some((input) => identity(input) === file);
}
