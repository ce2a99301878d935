// A folder of results lists the files that st wrote into it, each with a checksum, in the format of sha256sum. A file is
// entered before it is written, so that the list is complete whenever the program stops.
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { appendFile, readFile } from "node:fs/promises";
import { join } from "node:path";
import { writeAtomically } from "@st/io/node";

/** The name of the list. */
export const LEDGER = ".st-files";

/** The line of the list for a file with this content. */
export function entryFor(name: string, content: string | Uint8Array): string {
  return `${createHash("sha256").update(content).digest("hex")}  ${name}`;
}

/** The line of the list for a file as it is now. */
export async function currentEntry(folder: string, name: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(join(folder, name), { highWaterMark: 1 << 20 })) hash.update(chunk);
  return `${hash.digest("hex")}  ${name}`;
}

/** The name of the file that a line stands for. */
export function nameIn(entry: string): string {
  return entry.slice(entry.indexOf(" ") + 2);
}

/** The lines of a folder's list; nothing if it has none. */
export async function readLedger(folder: string): Promise<Set<string> | undefined> {
  const text = await readFile(join(folder, LEDGER), "utf8").catch(() => undefined);
  return text ? new Set(text.split(/\r?\n/).filter((line) => line !== "")) : undefined;
}

/** Adds lines to the list. The first line break ends any line that a full disk cut short. */
export function extendLedger(folder: string, entries: Iterable<string>): Promise<void> {
  return appendFile(join(folder, LEDGER), `\n${[...entries].join("\n")}\n`);
}

/** Replaces the list. */
export function writeLedger(folder: string, entries: Iterable<string>): Promise<void> {
  return writeAtomically(
    join(folder, LEDGER),
    [...entries].map((entry) => `${entry}\n`),
  );
}
