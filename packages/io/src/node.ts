import { randomUUID } from "node:crypto";
import { mkdir, open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { InputError } from "@st/core";

/** Text, which is written as UTF-8, or bytes; whole or in chunks. */
export type FileContent = string | Uint8Array | Iterable<string | Uint8Array>;

/** The failures that a better path would avoid. */
const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOTDIR: "a part of the path is a file",
  EISDIR: "a folder has that name",
  ENOENT: "the folder does not exist",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its symbolic links form a loop",
};

/** The failures that come from the state of the machine. */
const CONDITIONS: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
  EBUSY: "another program has it open",
  EIO: "the disk does not answer",
};

/** On Windows, a virus scanner or a viewer that has a file open keeps it from being replaced, with one of these codes. */
const LOCKED = ["EPERM", "EACCES", "EBUSY"];
/** The milliseconds to wait before each further attempt. A scanner lets go in that time. */
const PAUSES = [10, 30, 100, 300, 1000];

/** Why a file could not be written, in words such as "the disk is full"; or nothing, for an error of another kind. */
export function describeWriteFailure(error: unknown): string | undefined {
  const { code = "", syscall } = ((error as Error | undefined)?.cause ?? error ?? {}) as NodeJS.ErrnoException;
  if (process.platform === "win32" && syscall === "rename" && LOCKED.includes(code)) return CONDITIONS.EBUSY;
  return CAUSES[code] ?? CONDITIONS[code];
}

function explained(error: unknown, what: string): unknown {
  const reason = describeWriteFailure(error);
  if (reason === undefined) return error;
  const { code = "" } = error as NodeJS.ErrnoException;
  const Kind = reason === CAUSES[code] ? InputError : Error;
  return Object.assign(new Kind(`cannot write ${what}: ${reason}`), { code, cause: error });
}

async function renamePatiently(from: string, to: string): Promise<void> {
  for (const milliseconds of process.platform === "win32" ? PAUSES : []) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!LOCKED.includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
      await pause(milliseconds);
    }
  }
  await rename(from, to);
}

const temporaryIn = (folder: string): string => join(folder, `.st-${randomUUID()}.tmp`);

async function replaceFile(path: string, content: FileContent, mode: number | undefined): Promise<void> {
  const temporary = temporaryIn(dirname(path));
  const file = await open(temporary, "wx");
  try {
    try {
      if (mode !== undefined) await file.chmod(mode);
      await writeFile(file, content);
      await file.datasync();
    } finally {
      await file.close();
    }
    await renamePatiently(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

/**
 * Writes a file so that it has either its old or its whole new content, whenever the program stops. A symbolic link is
 * followed, and a pipe or a device is written to as it is.
 *
 * @example
 * ```ts
 * import { readFileSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 * import { ensureWritableFolder, writeAtomically } from "st-fem/io/node";
 *
 * const folder = join(tmpdir(), "st-results");
 * await ensureWritableFolder(folder);
 * await writeAtomically(join(folder, "note.txt"), ["whole ", "or not at all"]);
 * console.log(readFileSync(join(folder, "note.txt"), "utf8"));
 * ```
 */
export async function writeAtomically(path: string, content: FileContent): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    if (existing && !existing.isFile()) await writeFile(path, content);
    else await replaceFile(existing ? await realpath(path) : path, content, existing?.mode);
  } catch (error) {
    throw explained(error, `the file ${path}`);
  }
}

/** Node's own recursive `mkdir` never returns where a file system denies that an existing parent exists, as /proc does. */
async function makeFolder(path: string): Promise<void> {
  const exists = (): Promise<boolean> =>
    stat(path).then(
      (found) => found.isDirectory(),
      () => false,
    );
  if (await exists()) return;
  if (dirname(path) !== path) await makeFolder(dirname(path));
  try {
    await mkdir(path);
  } catch (error) {
    if (!(await exists())) throw error;
  }
}

/** Makes a folder if need be, and tries writing into it. Call it before long work whose results go there. */
export async function ensureWritableFolder(path: string): Promise<void> {
  try {
    await makeFolder(path);
    const trial = temporaryIn(path);
    await writeFile(trial, "", { flag: "wx" });
    await rm(trial, { force: true });
  } catch (error) {
    const { code, path: culprit } = error as NodeJS.ErrnoException;
    if (code === "EEXIST") throw new InputError(`cannot write into the folder ${path}: ${culprit} is a file`);
    if (code === "ENOENT") throw new InputError(`cannot write into the folder ${path}: nothing can be created there`);
    throw explained(error, `into the folder ${path}`);
  }
}
