import { readdir, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@st/core";
import type { ResultFile } from "@st/io";
import { ensureWritableFolder, writeAtomically } from "@st/io/node";
import { isInput } from "./inputs.js";
import { currentEntry, entryFor, extendLedger, nameIn, readLedger, writeLedger } from "./ledger.js";
import { SAVED_SOLUTION } from "./names.js";
import { Receipt } from "./receipt.js";
import { isSavedSolution, recogniser } from "./recognise.js";

/** The files in a folder that are st's own, each with its line of the ledger. */
type OwnFiles = Map<string, string>;

/** What a run that was killed while writing leaves behind. */
const TEMPORARY = /^\.st-[\da-f-]{36}\.tmp$/;

const no = (): false => false;

/**
 * The folder of `--out`. It holds the files of one run: the first that are written remove those of the run before. A
 * file that st did not write, that was changed since, or that the run reads, is never replaced or removed.
 */
export class ResultFolder {
  readonly path: string;
  private readonly inputs: readonly string[];
  /** The files of this run so far. */
  private readonly written = new Set<string>();

  constructor(path: string, inputs: readonly string[]) {
    this.path = path;
    this.inputs = inputs;
  }

  /** Makes the folder, and refuses it if it cannot be written or someone else's file has the name of a result. */
  async check(isResult: (name: string) => boolean): Promise<void> {
    await ensureWritableFolder(this.path);
    const own = await this.ownFiles();
    for (const name of (await readdir(this.path)).filter(isResult)) {
      const obstacle = own.has(name) ? undefined : await this.obstacle(name);
      if (obstacle) {
        throw new InputError(`cannot write ${join(this.path, name)}: ${obstacle}; move it, or choose another --out`);
      }
    }
  }

  /** Writes as many of the files as it can, in their order. The receipt tells how that went. */
  async write(files: AsyncIterable<ResultFile> | Iterable<ResultFile>): Promise<Receipt> {
    const receipt = new Receipt();
    // The user may have removed it during the run. Any other failure shows with each file.
    await ensureWritableFolder(this.path).catch(no);
    const own = await this.ownFiles();
    await extendLedger(this.path, own.values()).catch(no);
    let isFirst = true;
    try {
      for await (const file of files) {
        // The earlier run goes once the most valuable file is safe, or else to make room for it.
        const isSafe = isFirst && (await this.put(file, own).then(() => true, no));
        if (isFirst) await this.removeEarlierRun(own, file.name);
        isFirst = false;
        try {
          if (!isSafe) await this.put(file, own);
          receipt.saved.push(file.name);
        } catch (error) {
          receipt.lose(file.name, error);
        }
      }
    } catch (error) {
      receipt.lose("the remaining files", error);
    }
    const saved = new Set(receipt.saved);
    receipt.leave([...own.keys()].filter((name) => !saved.has(name)));
    // This only drops lines that are out of date.
    await writeLedger(this.path, own.values()).catch(no);
    return receipt;
  }

  /** Counts a file that was written into the folder in another way as part of the run. */
  async adopt(name: string): Promise<void> {
    if (await this.isFile(name)) await extendLedger(this.path, [await currentEntry(this.path, name)]);
  }

  private async put({ name, content }: ResultFile, own: OwnFiles): Promise<void> {
    const entry = entryFor(name, content);
    if (!own.has(name) && (await this.isFile(name))) {
      const obstacle = await this.obstacle(name);
      // The shell may have put the same report there, with `--json > out/report.json`.
      if (obstacle && entry !== (await currentEntry(this.path, name))) throw new Error(obstacle);
    }
    if (own.get(name) !== entry) {
      // A saved solution is known by its content, and must not fail for want of a line in the ledger.
      if (name !== SAVED_SOLUTION) await extendLedger(this.path, [entry]);
      await writeAtomically(join(this.path, name), content);
    }
    own.set(name, entry);
    this.written.add(name);
  }

  private async removeEarlierRun(own: OwnFiles, spared: string): Promise<void> {
    const temporary = (await this.names()).filter((name) => TEMPORARY.test(name));
    const earlier = [...own.keys()].filter((name) => name !== spared && !this.written.has(name));
    for (const name of [...temporary, ...earlier]) {
      await rm(join(this.path, name), { force: true }).then(() => own.delete(name), no);
    }
  }

  /** Why a file that is not st's own must stay. An empty one, or a device, has nothing to lose. */
  private async obstacle(name: string): Promise<string | undefined> {
    const path = join(this.path, name);
    if (isInput(path, this.inputs)) return "it is an input of this run";
    const status = await stat(path).catch(() => undefined);
    return status?.isFile() && status.size > 0 ? "st did not write that file, or it was changed since" : undefined;
  }

  private async ownFiles(): Promise<OwnFiles> {
    const ledger = await readLedger(this.path);
    const listed = new Set([...(ledger ?? [])].map(nameIn));
    const isRecognised = ledger ? no : await recogniser(this.path);
    const entryIfOwn = async (name: string): Promise<string | false> => {
      if (!(await this.isFile(name))) return false;
      const isKnown = (await isSavedSolution(this.path, name)) || (await isRecognised(name));
      if (!(isKnown || listed.has(name)) || isInput(join(this.path, name), this.inputs)) return false;
      const entry = await currentEntry(this.path, name);
      return isKnown || ledger?.has(entry) ? entry : false;
    };
    const own: OwnFiles = new Map();
    for (const name of await this.names()) {
      const entry = await entryIfOwn(name).catch(no);
      if (entry) own.set(name, entry);
    }
    return own;
  }

  private names(): Promise<string[]> {
    return readdir(this.path).catch(() => []);
  }

  private isFile(name: string): Promise<boolean> {
    return stat(join(this.path, name)).then((status) => status.isFile(), no);
  }
}
